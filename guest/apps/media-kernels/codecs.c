// The seven kernels of section 5.2, on 224x144 pixels. They go a strip of macroblocks at a time, so
// that the caches are as warm as in a codec.
#include <limits.h>

#include "workloads.h"

#include "../common/forward_dct.h"
#include "../common/media/blocks.h"
#include "../common/media/colour.h"

enum { WIDTH = 224, HEIGHT = 144, AREA = 16 * WIDTH, COLUMNS = WIDTH / 16, BLOCKS = 6 * COLUMNS };
// No codec holds the samples of more blocks than this at once.
enum { GROUP = 24 };
// Assumed: the motion between the strip and its reference, and a quantiser scale of middling
// quality.
enum { MOTION = 2, SCALE = 12, CANDIDATES = 8 };

static _Alignas(64) struct {
  uint8_t planes[3][AREA];
  uint8_t chroma[2][AREA / 4];
  uint8_t reference[AREA + 32];
  uint8_t rgb[3 * AREA];
  int16_t coefficients[BLOCKS][64];
  int16_t samples[GROUP][64];
} strip;

static uint8_t* block_in(uint8_t* luma, int block) {
  int column = block / 6, part = block % 6;
  if (part >= 4) return strip.chroma[part - 4] + 8 * column;
  return luma + 16 * column + 8 * (part / 2 * WIDTH + part % 2);
}

static int stride_of(int block) { return block % 6 < 4 ? WIDTH : WIDTH / 2; }

static void convert_strip(const Picture* picture, int y) {
  uint8_t* planes[3] = {strip.reference, strip.planes[1], strip.planes[2]};
  for (int x = 0; x <= MOTION; x += MOTION) {
    for (int row = 0; row < 16; row++) {
      copy_pixels(picture, x, y + row, strip.rgb + 3 * WIDTH * row, WIDTH);
    }
    REGION("rgb_ycc_convert", rgb_to_ycc(strip.rgb, planes, AREA));
    planes[0] = strip.planes[0];
  }
  for (int i = 0; i < 2; i++) {
    REGION("h2v2_downsample", downsample(strip.planes[1 + i], strip.chroma[i], WIDTH / 2));
  }
  digest("rgb_ycc_convert", strip.planes, sizeof strip.planes);
  digest("h2v2_downsample", strip.chroma, sizeof strip.chroma);
}

// As in a full search, a match may stop once it is worse than the best, and few are at a half.
static void search_strip(void) {
  int32_t best[COLUMNS];
  pelsim_region_begin("dist1");
  for (int column = 0; column < COLUMNS; column++) {
    const uint8_t* current = strip.planes[0] + 16 * column;
    const uint8_t* reference = strip.reference + 16 * column;
    int distance = INT_MAX;
    for (int i = CANDIDATES - 1; i >= 0; i--) {
      distance = block_distance(current, reference + MOTION + i, WIDTH, i == 0, distance);
    }
    best[column] = distance;
  }
  pelsim_region_end("dist1");
  digest("dist1", best, sizeof best);
}

// What a decoder would be given: luma less its reference, and chroma less mid grey.
static void code_strip(void) {
  for (int block = 0; block < BLOCKS; block++) {
    const uint8_t* current = block_in(strip.planes[0], block);
    const uint8_t* reference = block_in(strip.reference, block);
    int stride = stride_of(block);
    int32_t values[64];
    for (int i = 0; i < 64; i++) {
      int offset = (i >> 3) * stride + (i & 7);
      values[i] = current[offset] - (block % 6 < 4 ? reference[offset] : 128);
    }
    forward_dct_in_place(values);
    for (int i = 0; i < 64; i++) {
      int level = values[i] / (8 * SCALE), sign = (level > 0) - (level < 0);
      strip.coefficients[block][i] = (int16_t)((2 * level + sign) * SCALE / 2);
    }
  }
}

static void reconstruct_group(int first, int count) {
  uint8_t* places[GROUP];
  int strides[GROUP];
  for (int i = 0; i < count; i++) {
    places[i] = block_in(strip.reference, first + i);
    strides[i] = stride_of(first + i);
  }
  const int16_t* coefficients = (const int16_t*)strip.coefficients + 64 * first;
  REGION("idct", idct_blocks(coefficients, (int16_t*)strip.samples, count));
  REGION("add_block",
         for (int i = 0; i < count; i++) add_block(places[i], strides[i], strip.samples[i]));
  digest("idct", strip.samples, count * sizeof strip.samples[0]);
}

static void reconstruct_strip(void) {
  REGION("saturate", for (int i = 0; i < BLOCKS; i++) saturate_block(strip.coefficients[i]));
  digest("saturate", strip.coefficients, sizeof strip.coefficients);
  for (int i = 0; i < BLOCKS; i += GROUP) reconstruct_group(i, smaller(BLOCKS - i, GROUP));
  const uint8_t* planes[3] = {strip.reference, strip.planes[1], strip.planes[2]};
  REGION("ycc_rgb_convert", ycc_to_rgb(planes, strip.rgb, AREA));
  digest("add_block", strip.reference, AREA);
  digest("add_block", strip.chroma, sizeof strip.chroma);
  digest("ycc_rgb_convert", strip.rgb, sizeof strip.rgb);
}

void run_codec_kernels(const Picture* picture) {
  for (int y = 0; y < HEIGHT; y += 16) {
    convert_strip(picture, y);
    search_strip();
    code_strip();
    reconstruct_strip();
  }
}
