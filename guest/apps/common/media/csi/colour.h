// Long rows go in pieces, so that what one instruction leaves for the next stays in the cache.
#include "sets.h"

enum { COLOUR_PIECE = 1024 };

static _Alignas(32) struct {
  int16_t sums[3 * COLOUR_PIECE];
  int8_t centred[2][COLOUR_PIECE];
} colour_space;

// The sums have a row for each output, and one instruction adds an input's terms to all three.
MEDIA_KERNEL void rgb_to_ycc(const uint8_t* rgb, uint8_t* const planes[3], int count) {
  // The gains are the first source, whose address generator `csi_mul_add` shares.
  enum { COLOUR, GAIN, TERMS_OUT, TERMS, PLANE };
  int16_t* sums = colour_space.sums;
  for (int x = 0; x < count; x += COLOUR_PIECE, rgb += 3 * COLOUR_PIECE) {
    int length = smaller(count - x, COLOUR_PIECE);
    csi_block(COLOUR, WIDENED_BYTES, 3, length, 0, 3);
    csi_block(GAIN, HALVES, 0, length, sizeof ycc_gains[0], 3);
    csi_row(TERMS_OUT, PRODUCT_OVER_256, 2, 3 * length);
    csi_row(TERMS, HALVES, 2, length);
    csi_row(PLANE, WIDENED_BYTES | CSI_RIGHT(YCC_BITS), 1, length);
    CSI_BINARY(csi_mul, TERMS_OUT, sums, GAIN, &ycc_gains[0][0], COLOUR, rgb);
    CSI_BINARY(csi_mul_add, TERMS_OUT, sums, GAIN, &ycc_gains[0][1], COLOUR, rgb + 1);
    CSI_BINARY(csi_mul_add, TERMS_OUT, sums, GAIN, &ycc_gains[0][2], COLOUR, rgb + 2);
    UNROLLED for (int out = 0; out < 3; out++) {
      CSI_WITH(csi_add_reg, PLANE, planes[out] + x, TERMS, sums + out * length, ycc_offsets[out]);
    }
  }
}

MEDIA_KERNEL void ycc_to_rgb(const uint8_t* const planes[3], uint8_t* rgb, int count) {
  // An instruction ends with its shortest stream, which is the centred chroma in the products.
  enum { PLANE, CENTRED_OUT, CENTRED, GAIN, TERMS_OUT, TERMS, LUMA, COLOUR };
  static const int16_t cr_gains[2] = {RED_FROM_CR, GREEN_FROM_CR};
  int16_t* sums = colour_space.sums;
  int8_t *cb = colour_space.centred[0], *cr = colour_space.centred[1];
  for (int x = 0; x < count; x += COLOUR_PIECE, rgb += 3 * COLOUR_PIECE) {
    int length = smaller(count - x, COLOUR_PIECE);
    csi_row(PLANE, BYTES, 1, length);
    csi_row(CENTRED_OUT, BYTES, 1, length);
    csi_block(CENTRED, CSI_SIGNED(1, 2), 1, length, 0, 2);
    csi_block(GAIN, HALVES, 0, length, 2, 2);
    csi_row(TERMS_OUT, PRODUCT_OVER_256, 2, 2 * length);
    csi_row(TERMS, HALVES, 2, 3 * length);
    csi_block(LUMA, WIDENED_BYTES | CSI_LEFT(RGB_BITS), 1, length, 0, 3);
    csi_block(COLOUR, SAMPLES(RGB_BITS), 3, length, 1, 3);
    CSI_WITH(csi_xor_reg, CENTRED_OUT, cb, PLANE, planes[1] + x, 0x80);
    CSI_WITH(csi_xor_reg, CENTRED_OUT, cr, PLANE, planes[2] + x, 0x80);
    CSI_BINARY(csi_mul, TERMS_OUT, sums, GAIN, cr_gains, CENTRED, cr);
    csi_mt_scr(1, CENTRED, CSI_VLENGTH, 0);
    CSI_WITH(csi_mul_add_reg, TERMS_OUT, sums + length, CENTRED, cb, GREEN_FROM_CB);
    CSI_WITH(csi_mul_reg, TERMS_OUT, sums + 2 * length, CENTRED, cb, BLUE_FROM_CB);
    CSI_BINARY(csi_add, COLOUR, rgb, TERMS, sums, LUMA, planes[0] + x);
  }
}

MEDIA_KERNEL void downsample(const uint8_t* in, uint8_t* out, int width) {
  enum { LEFT, RIGHT, PAIRS_OUT, UPPER, LOWER, MEANS, MOST_COLUMNS = 2 * COLOUR_PIECE / 16 };
  int16_t* pairs = colour_space.sums;
  for (int x = 0; x < width; x += MOST_COLUMNS) {
    int length = smaller(width - x, MOST_COLUMNS);
    csi_block(LEFT, WIDENED_BYTES, 2, length, 2 * width, 16);
    csi_block(RIGHT, WIDENED_BYTES, 2, length, 2 * width, 16);
    csi_row(PAIRS_OUT, HALVES, 2, 16 * length);
    csi_block(UPPER, HALVES, 2, length, 4 * length, 8);
    csi_block(LOWER, HALVES, 2, length, 4 * length, 8);
    csi_block(MEANS, SAMPLES(2), 1, length, width, 8);
    CSI_BINARY(csi_add, PAIRS_OUT, pairs, LEFT, in + 2 * x, RIGHT, in + 2 * x + 1);
    CSI_BINARY(csi_add, MEANS, out + x, UPPER, pairs, LOWER, pairs + length);
  }
}
