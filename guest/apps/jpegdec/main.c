// jpegdec: decodes sequential JPEG with Huffman codes and 8-bit samples to PPM.
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../common/file_command.h"
#include "decoder.h"

static const char USAGE[] = "usage: jpegdec <in.jpg> <out.ppm>   (- is standard input or output)\n";

static Problem read_all(FILE* file, uint8_t** bytes, size_t* length) {
  for (size_t capacity = 1 << 16; capacity <= 1 << 30; capacity *= 2) {
    uint8_t* larger = realloc(*bytes, capacity);
    if (!larger) break;
    *bytes = larger;
    *length += fread(larger + *length, 1, capacity - *length, file);
    if (*length < capacity) return ferror(file) ? strerror(errno) : NULL;
  }
  return "there is not enough memory for a file of this size";
}

static bool write_picture(const FileCommand* command, const Decoder* decoder) {
  uint8_t* rows = malloc(ROW_SPACE(decoder->width));
  if (!rows) report_bad_input(command, NO_MEMORY, "nothing was written");
  FILE* output = rows ? open_output(command) : NULL;
  if (output) write_pixels(decoder, rows, output);
  free(rows);
  return output && close_output(command, output);
}

int main(int argc, char** argv) {
  if (argc == 2 && strcmp(argv[1], "--help") == 0) return fputs(USAGE, stdout) < 0;
  if (argc != 3) {
    fputs(USAGE, stderr);
    return EXIT_USAGE;
  }
  FileCommand command = {"jpegdec", argv[1], argv[2]};
  if (!has_two_files(&command)) return EXIT_USAGE;
  FILE* input = open_input(&command);
  if (!input) return EXIT_FAILURE;

  static Decoder decoder;
  uint8_t* bytes = NULL;
  size_t length = 0;
  Problem problem = read_all(input, &bytes, &length);
  fclose(input);
  if (!problem) {
    decoder.next = bytes;
    decoder.end = bytes + length;
    problem = decode_segments(&decoder);
  }
  free(bytes);

  bool is_written = decoder.has_samples && write_picture(&command, &decoder);
  if (problem) {
    const char* outcome = is_written ? "what came before was written" : "nothing was written";
    report_bad_input(&command, problem, outcome);
  }
  if (problem || !is_written) return EXIT_FAILURE;
  if (strcmp(command.output, "-") != 0) printf("%dx%d\n", decoder.width, decoder.height);
  return EXIT_SUCCESS;
}
