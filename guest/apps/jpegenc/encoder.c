// A strip of minimum coded units at a time: colour, downsampling, transform and quantisation.
#include "encoder.h"

#include <stdlib.h>

#include "../common/forward_dct.h"
#include "../common/jpeg.h"
#include "../common/media/colour.h"

enum { RECIPROCAL_BITS = 20 };

// clang-format off
static const uint8_t usual_steps[2][64] = {
    {16, 11, 10, 16,  24,  40,  51,  61,
     12, 12, 14, 19,  26,  58,  60,  55,
     14, 13, 16, 24,  40,  57,  69,  56,
     14, 17, 22, 29,  51,  87,  80,  62,
     18, 22, 37, 56,  68, 109, 103,  77,
     24, 35, 55, 64,  81, 104, 113,  92,
     49, 64, 78, 87, 103, 121, 120, 101,
     72, 92, 95, 98, 112, 100, 103,  99},
    {17, 18, 24, 47, 99, 99, 99, 99,
     18, 21, 26, 66, 99, 99, 99, 99,
     24, 26, 56, 99, 99, 99, 99, 99,
     47, 66, 99, 99, 99, 99, 99, 99,
     99, 99, 99, 99, 99, 99, 99, 99,
     99, 99, 99, 99, 99, 99, 99, 99,
     99, 99, 99, 99, 99, 99, 99, 99,
     99, 99, 99, 99, 99, 99, 99, 99},
};
// clang-format on

void choose_steps(Format* format, int quality) {
  int percentage = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  for (int i = 0; i < 2 * 64; i++) {
    int step = (usual_steps[i / 64][JPEG_ZIGZAG[i % 64]] * percentage + 50) / 100;
    format->steps[i / 64][i % 64] = (uint8_t)clamp(step, 1, 255);
  }
}

typedef struct {
  int size;   // Of a minimum coded unit, in pixels.
  int width;  // Padded to whole units.
  uint8_t* rgb;
  uint8_t* planes[3];
  uint8_t* chroma[2];  // Downsampled, or else the last two planes.
  int32_t reciprocals[2][64];
} Strip;

// The last column and row are repeated to fill the strip.
static bool read_strip(FILE* input, Strip* strip, int width, int rows) {
  int stride = 3 * strip->width;
  for (int y = 0; y < strip->size; y++) {
    uint8_t* row = strip->rgb + y * stride;
    if (y >= rows) {
      memcpy(row, row - stride, stride);
      continue;
    }
    if (fread(row, 3, width, input) != (size_t)width) return false;
    for (int i = 3 * width; i < stride; i++) row[i] = row[i - 3];
  }
  return true;
}

static void code_block(Writer* writer, const Strip* strip, int component, const uint8_t* samples,
                       int stride) {
  int32_t block[64];
  int16_t levels[64];
  NOT_UNROLLED for (int y = 0; y < 8; y++, samples += stride) {
    UNROLLED for (int x = 0; x < 8; x++) block[8 * y + x] = samples[x];
  }
  forward_dct_in_place(block);
  block[0] -= 64 * 128;
  const int32_t* reciprocals = strip->reciprocals[component > 0];
  _Pragma("GCC unroll 8") for (int i = 0; i < 64; i++) {
    int32_t scaled = block[JPEG_ZIGZAG[i]] * reciprocals[i];
    // Ties go toward zero, which saves bits.
    int32_t rounding = (1 << (RECIPROCAL_BITS - 1)) - (scaled > 0);
    levels[i] = (int16_t)((scaled + rounding) >> RECIPROCAL_BITS);
  }
  write_block(writer, component, levels);
}

static void code_strip(Writer* writer, const Strip* strip) {
  int blocks = strip->size / 8, width = strip->width;
  rgb_to_ycc(strip->rgb, strip->planes, strip->size * width);
  for (int i = 0; i < 2 && blocks == 2; i++) {
    downsample(strip->planes[1 + i], strip->chroma[i], width / 2);
  }
  for (int unit = 0; unit < width / strip->size; unit++) {
    const uint8_t* luma = strip->planes[0] + unit * strip->size;
    for (int i = 0; i < blocks * blocks; i++) {
      code_block(writer, strip, 0, luma + 8 * (i / 2 * width + i % 2), width);
    }
    for (int i = 0; i < 2; i++) {
      code_block(writer, strip, 1 + i, strip->chroma[i] + 8 * unit, width >> (blocks - 1));
    }
  }
}

static bool open_strip(Strip* strip, const Format* format) {
  strip->size = 8 * format->luma_blocks;
  strip->width = strip->size * rounded_up_quotient(format->width, strip->size);
  size_t area = (size_t)strip->size * strip->width;
  strip->rgb = malloc(6 * area + area / 2);
  if (!strip->rgb) return false;
  for (int i = 0; i < 3; i++) strip->planes[i] = strip->rgb + (3 + i) * area;
  for (int i = 0; i < 2; i++) {
    uint8_t* downsampled = strip->rgb + 6 * area + i * area / 4;
    strip->chroma[i] = format->luma_blocks == 2 ? downsampled : strip->planes[1 + i];
  }
  for (int i = 0; i < 2 * 64; i++) {
    int divisor = 8 * format->steps[i / 64][i % 64];
    strip->reciprocals[i / 64][i % 64] = ((1 << RECIPROCAL_BITS) + divisor / 2) / divisor;
  }
  return true;
}

static const char NO_MEMORY[] = "there is not enough memory for a picture of this size";

static Problem code_strips(FILE* input, const Format* format, Writer* writer, Strip* strip) {
  for (int y = 0; y < format->height; y += strip->size) {
    if (!reserve_blocks(writer, 3 * strip->width / 8)) return NO_MEMORY;
    if (y == 0) write_headers(writer, format);
    if (!read_strip(input, strip, format->width, format->height - y)) {
      return "the picture is truncated";
    }
    code_strip(writer, strip);
  }
  write_end(writer);
  return NULL;
}

Problem encode_picture(FILE* input, const Format* format, Writer* writer) {
  Strip strip;
  if (!open_strip(&strip, format)) return NO_MEMORY;
  Problem problem = code_strips(input, format, writer, &strip);
  free(strip.rgb);
  return problem;
}
