// jpegenc: encodes a PPM picture as baseline JPEG.
#include <stdlib.h>
#include <string.h>

#include "../common/file_command.h"
#include "../common/ppm.h"
#include "encoder.h"

static const char USAGE[] =
    "usage: jpegenc <in.ppm> <out.jpg> [options]   (- is standard input or output)\n"
    "  --quality <1..100>    scales the standard's tables (75)\n"
    "  --sampling 420|444    halves the chroma in both directions, or keeps it (420)\n";

static Problem parse_option(Format* format, const char* name, const char* text) {
  if (strcmp(name, "--quality") == 0) {
    char* rest;
    long quality = strtol(text, &rest, 10);
    if (*rest || quality < 1 || quality > 100) return "must be a whole number from 1 to 100";
    choose_steps(format, (int)quality);
    return NULL;
  }
  if (strcmp(name, "--sampling") != 0) return "is not an option (--help lists them)";
  format->luma_blocks = strcmp(text, "420") == 0 ? 2 : strcmp(text, "444") == 0;
  return format->luma_blocks ? NULL : "must be 420 or 444";
}

static bool encode_file(const FileCommand* command, Format* format, Writer* writer) {
  FILE* input = open_input(command);
  if (!input) return false;
  Problem problem = ppm_read_header(input, &format->width, &format->height);
  if (!problem) problem = encode_picture(input, format, writer);
  fclose(input);
  if (problem) {
    report_bad_input(command, problem, "nothing was written");
    return false;
  }
  FILE* output = open_output(command);
  if (!output) return false;
  bool is_file = output != stdout;
  fwrite(writer->bytes, 1, writer->length, output);
  if (!close_output(command, output)) return false;
  if (is_file) printf("%dx%d, %zu bytes\n", format->width, format->height, writer->length);
  return true;
}

int main(int argc, char** argv) {
  FileCommand command = {.program = "jpegenc"};
  Format format = {.luma_blocks = 2};
  choose_steps(&format, 75);
  int file_count = 0;
  for (int i = 1; i < argc; i++) {
    const char* argument = argv[i];
    if (strcmp(argument, "--help") == 0) return fputs(USAGE, stdout) < 0;
    if (strncmp(argument, "--", 2) != 0) {
      *(file_count++ == 0 ? &command.input : &command.output) = argument;
      continue;
    }
    Problem problem = parse_option(&format, argument, ++i < argc ? argv[i] : "");
    if (!problem) continue;
    fprintf(stderr, "jpegenc: %s %s\n", argument, problem);
    return EXIT_USAGE;
  }
  if (file_count != 2) fputs(USAGE, stderr);
  if (file_count != 2 || !has_two_files(&command)) return EXIT_USAGE;
  Writer writer = {0};
  bool has_succeeded = encode_file(&command, &format, &writer);
  free(writer.bytes);
  return has_succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
