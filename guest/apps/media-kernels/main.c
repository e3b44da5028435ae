// media-kernels: the kernels of chapter 5 of Cheresiz, "Complex Streamed Media Processor
// Architecture". What it prints is the same on every machine.
#include <errno.h>
#include <stdlib.h>

#include "../common/ppm.h"
#include "../common/words.h"
#include "workloads.h"

enum { EXIT_USAGE = 2, MOST_DIGESTS = 8 };

static const char USAGE[] = "usage: media-kernels codecs <in.ppm> | images <in.ppm> | geometry\n";

static struct {
  const char* name;
  uint32_t value;
} digests[MOST_DIGESTS];

void digest(const char* name, const void* start, size_t size) {
  int i = 0;
  while (digests[i].name && strcmp(digests[i].name, name) != 0) i++;
  uint32_t value = digests[i].value;
  for (size_t offset = 0; offset < size; offset += 4) {
    value = (value ^ value >> 15 ^ load_word((const char*)start + offset)) * 16777619;
  }
  digests[i].name = name;
  digests[i].value = value;
}

void copy_pixels(const Picture* picture, int x, int y, uint8_t* out, int count) {
  const uint8_t* row = picture->rgb + (size_t)(y % picture->height) * picture->width * 3;
  for (x %= picture->width; count > 0; x = 0) {
    int length = smaller(count, picture->width - x);
    memcpy(out, row + 3 * x, 3 * length);
    out += 3 * length;
    count -= length;
  }
}

// No workload looks at more rows than this.
enum { MOST_ROWS = 512 };

static Problem read_picture(const char* path, Picture* picture) {
  FILE* file = fopen(path, "rb");
  if (!file) return strerror(errno);
  Problem problem = ppm_read_header(file, &picture->width, &picture->height);
  if (!problem) {
    picture->height = smaller(picture->height, MOST_ROWS);
    size_t count = (size_t)picture->width * picture->height;
    uint8_t* rgb = malloc(3 * count);
    picture->rgb = rgb;
    if (!rgb) problem = "there is not enough memory for a picture of this size";
    if (rgb && fread(rgb, 3, count, file) != count) problem = "the picture is truncated";
  }
  fclose(file);
  return problem;
}

int main(int argc, char** argv) {
  bool is_codecs = argc == 3 && strcmp(argv[1], "codecs") == 0;
  if (is_codecs || (argc == 3 && strcmp(argv[1], "images") == 0)) {
    static Picture picture;
    Problem problem = read_picture(argv[2], &picture);
    if (problem) {
      fprintf(stderr, "media-kernels: %s: %s\n", argv[2], problem);
      return EXIT_FAILURE;
    }
    (is_codecs ? run_codec_kernels : run_image_kernels)(&picture);
  } else if (argc == 2 && strcmp(argv[1], "geometry") == 0) {
    run_geometry_stage();
  } else {
    fputs(USAGE, stderr);
    return EXIT_USAGE;
  }
  for (int i = 0; i < MOST_DIGESTS && digests[i].name; i++) {
    printf("%s %08x\n", digests[i].name, (unsigned)digests[i].value);
  }
  return EXIT_SUCCESS;
}
