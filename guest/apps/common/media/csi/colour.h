// Long rows go in pieces, so that what one instruction leaves for the next stays in the cache.
#include "sets.h"

enum { COLOUR_PIECE = 1024 };

static _Alignas(32) struct {
  int16_t sums[2 * COLOUR_PIECE];
  int8_t centred[2][COLOUR_PIECE];
} colour_space;

MEDIA_KERNEL void rgb_to_ycc(const uint8_t* rgb, uint8_t* const planes[3], int count) {
  // A register would have the sign of the stream beside it, so the gains come as a stream.
  // It is the first source, whose address generator `csi_mul_add` shares.
  enum { COLOUR, GAIN, TERMS_OUT, TERMS, PLANE };
  int16_t* sums = colour_space.sums;
  for (int x = 0; x < count; x += COLOUR_PIECE, rgb += 3 * COLOUR_PIECE) {
    int length = smaller(count - x, COLOUR_PIECE);

    csi_row(COLOUR, WIDENED_BYTES, 3, length);
    csi_row(GAIN, HALVES, 0, length);
    csi_row(TERMS_OUT, PRODUCT_OVER_256, 2, length);
    csi_row(TERMS, HALVES, 2, length);
    csi_row(PLANE, WIDENED_BYTES | CSI_RIGHT(YCC_BITS), 1, length);
    for (int out = 0; out < 3; out++) {
      CSI_BINARY(csi_mul, TERMS_OUT, sums, GAIN, &ycc_gains[out][0], COLOUR, rgb);
      CSI_BINARY(csi_mul_add, TERMS_OUT, sums, GAIN, &ycc_gains[out][1], COLOUR, rgb + 1);
      CSI_BINARY(csi_mul_add, TERMS_OUT, sums, GAIN, &ycc_gains[out][2], COLOUR, rgb + 2);
      CSI_WITH(csi_add_reg, PLANE, planes[out] + x, TERMS, sums, ycc_offsets[out]);
    }
  }
}

MEDIA_KERNEL void ycc_to_rgb(const uint8_t* const planes[3], uint8_t* rgb, int count) {
  enum { PLANE, CENTRED_OUT, CENTRED, TERMS_OUT, TERMS, LUMA, COLOUR };
  int16_t* sums = colour_space.sums;
  int8_t *cb = colour_space.centred[0], *cr = colour_space.centred[1];
  for (int x = 0; x < count; x += COLOUR_PIECE, rgb += 3 * COLOUR_PIECE) {
    int length = smaller(count - x, COLOUR_PIECE);
    const uint8_t* luma = planes[0] + x;
    csi_row(PLANE, BYTES, 1, length);
    csi_row(CENTRED_OUT, BYTES, 1, length);
    csi_row(CENTRED, CSI_SIGNED(1, 2), 1, length);
    csi_row(TERMS_OUT, PRODUCT_OVER_256, 2, length);
    csi_row(TERMS, HALVES, 2, length);
    csi_row(LUMA, WIDENED_BYTES | CSI_LEFT(RGB_BITS), 1, length);
    csi_row(COLOUR, SAMPLES(RGB_BITS), 3, length);
    CSI_WITH(csi_xor_reg, CENTRED_OUT, cb, PLANE, planes[1] + x, 0x80);
    CSI_WITH(csi_xor_reg, CENTRED_OUT, cr, PLANE, planes[2] + x, 0x80);
    CSI_WITH(csi_mul_reg, TERMS_OUT, sums, CENTRED, cr, RED_FROM_CR);
    CSI_BINARY(csi_add, COLOUR, rgb, TERMS, sums, LUMA, luma);
    CSI_WITH(csi_mul_reg, TERMS_OUT, sums, CENTRED, cb, GREEN_FROM_CB);
    CSI_WITH(csi_mul_add_reg, TERMS_OUT, sums, CENTRED, cr, GREEN_FROM_CR);
    CSI_BINARY(csi_add, COLOUR, rgb + 1, TERMS, sums, LUMA, luma);
    CSI_WITH(csi_mul_reg, TERMS_OUT, sums, CENTRED, cb, BLUE_FROM_CB);
    CSI_BINARY(csi_add, COLOUR, rgb + 2, TERMS, sums, LUMA, luma);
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
