// A kernel of several instructions goes in pieces, so that what one leaves for the next stays in
// the cache.
#include "sets.h"

// The convolution has three rows in the cache beside its sums, and takes half as much.
enum { IMAGE_PIECE = 2048, CONVOLVED_PIECE = IMAGE_PIECE / 2 };

static _Alignas(32) int16_t image_sums[IMAGE_PIECE];

MEDIA_KERNEL void add_images(const uint8_t* a, const uint8_t* b, uint8_t* out, int count) {
  enum { FIRST, SECOND, OUT };
  csi_row(FIRST, WIDENED_BYTES, 1, count);
  csi_row(SECOND, WIDENED_BYTES, 1, count);
  csi_row(OUT, WIDENED_BYTES | CSI_RIGHT(1), 1, count);
  CSI_BINARY(csi_add, OUT, out, FIRST, a, SECOND, b);
}

MEDIA_KERNEL void blend_images(const uint8_t* a, const uint8_t* b, const uint8_t* alpha,
                               uint8_t* out, int count) {
  enum { FIRST, SECOND, SUMS, PRODUCTS };
  for (int x = 0; x < count; x += IMAGE_PIECE) {
    int length = smaller(count - x, IMAGE_PIECE);
    csi_row(FIRST, WIDENED_BYTES, 1, length);
    csi_row(SECOND, WIDENED_BYTES, 1, length);
    csi_row(SUMS, HALVES, 2, length);
    csi_row(PRODUCTS, PRODUCT_OVER_256, 2, length);
    CSI_BINARY(csi_sub, SUMS, image_sums, FIRST, a + x, SECOND, b + x);
    CSI_BINARY(csi_mul, PRODUCTS, image_sums, SUMS, image_sums, FIRST, alpha + x);
    CSI_BINARY(csi_add, FIRST, out + x, SUMS, image_sums, SECOND, b + x);
  }
}

MEDIA_KERNEL void scale_image(const uint8_t* in, uint8_t* out, int count, int gain, int offset) {
  enum { IN, PRODUCTS, SUMS, OUT };
  for (int x = 0; x < count; x += IMAGE_PIECE) {
    int length = smaller(count - x, IMAGE_PIECE);
    csi_row(IN, WIDENED_BYTES, 1, length);
    csi_row(PRODUCTS, PRODUCT_OVER_256, 2, length);
    csi_row(SUMS, HALVES, 2, length);
    csi_row(OUT, SAMPLES(0), 1, length);
    CSI_WITH(csi_mul_reg, PRODUCTS, image_sums, IN, in + x, gain);
    CSI_WITH(csi_add_reg, OUT, out + x, SUMS, image_sums, offset);
  }
}

MEDIA_KERNEL void convolve_image(const uint8_t* in, int stride, uint8_t* out, int count,
                                 const int16_t weights[9]) {
  // The sums fit in 16 bits, so the weights' missing sign makes no difference to them.
  enum { IN, SUMS, OUT };
  for (int x = 0; x < count; x += CONVOLVED_PIECE, in += CONVOLVED_PIECE) {
    int length = smaller(count - x, CONVOLVED_PIECE);
    csi_row(IN, WIDENED_BYTES, 1, length);
    csi_row(SUMS, HALVES, 2, length);
    csi_row(OUT, SAMPLES(WEIGHT_BITS), 1, length);
    CSI_WITH(csi_mul_reg, SUMS, image_sums, IN, in, weights[0]);
    UNROLLED for (int k = 1; k < 9; k++) {
      const uint8_t* tap = in + k / 3 * stride + 3 * (k % 3);
      CSI_WITH(csi_mul_add_reg, SUMS, image_sums, IN, tap, weights[k]);
    }
    CSI_WITH(csi_add_reg, OUT, out + x, SUMS, image_sums, 0);
  }
}

MEDIA_KERNEL void predict_paeth(const uint8_t* upper, const uint8_t* row, uint8_t* out, int count) {
  enum { UPPER_PAIRS, OWN_PAIRS, OUT };
  csi_row(UPPER_PAIRS, WIDENED_BYTES | CSI_GROUP(2), 1, 2 * count);
  csi_row(OWN_PAIRS, WIDENED_BYTES | CSI_GROUP(2), 1, 2 * count);
  csi_row(OUT, WIDENED_BYTES, 1, count);
  csi_base(UPPER_PAIRS, upper - 1);
  csi_base(OWN_PAIRS, row - 1);
  csi_base(OUT, out);
  csi_paeth(OUT, UPPER_PAIRS, OWN_PAIRS, CSI_PAETH_PREDICT);
}
