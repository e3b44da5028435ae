#include "sets.h"

enum { BLOCK_SET = FIRST_KEPT_SET, ZERO_SET, PICTURE_SET, CLIPPED_SET, CURRENT_SET, REFERENCE_SET };

__attribute__((constructor)) static void describe_kept_sets(void) {
  csi_row(BLOCK_SET, HALVES, 2, 64);
  csi_row(ZERO_SET, HALVES, 0, 64);
  csi_block(PICTURE_SET, WIDENED_BYTES, 1, 8, 0, 8);
  csi_block(CLIPPED_SET, SAMPLES(0), 1, 8, 0, 8);
  csi_block(CURRENT_SET, BYTES, 1, 16, 0, 16);
  csi_block(REFERENCE_SET, BYTES, 1, 16, 0, 16);
  // With no stride, its Base stays.
  static const int16_t zero = 0;
  csi_base(ZERO_SET, &zero);
}

ALWAYS_INLINE void set_row_stride(int set, int stride) { csi_mt_scr(stride, set, CSI_VSTRIDE, 0); }

MEDIA_KERNEL void add_block(uint8_t* out, int stride, const int16_t* samples) {
  set_row_stride(CLIPPED_SET, stride);
  set_row_stride(PICTURE_SET, stride);
  CSI_BINARY(csi_add, CLIPPED_SET, out, BLOCK_SET, samples, PICTURE_SET, out);
}

MEDIA_KERNEL void put_block(uint8_t* out, int stride, const int16_t* samples, int offset) {
  set_row_stride(CLIPPED_SET, stride);
  CSI_WITH(csi_add_reg, CLIPPED_SET, out, BLOCK_SET, samples, offset);
}

ALWAYS_INLINE uint32_t sum_of_magnitudes(const int16_t* coefficients) {
  csi_zero_pacc(CSI_PACC_24);
  csi_base(BLOCK_SET, coefficients);
  return csi_sad(BLOCK_SET, ZERO_SET);
}

// The magnitudes' sum has the parity of the sum, and mostly shows that there is nothing to clip.
MEDIA_KERNEL void saturate_block(int16_t* coefficients) {
  uint32_t sum = sum_of_magnitudes(coefficients);
  if (sum > 2047) {
    // Packing clips after its shift, so the shift back takes a second pass.
    csi_row(0, HALVES | CSI_LEFT(4) | CSI_SATURATE, 2, 64);
    CSI_WITH(csi_add_reg, 0, coefficients, BLOCK_SET, coefficients, 0);
    csi_mt_scr(HALVES | CSI_RIGHT(4), 0, CSI_MISC, 0);
    CSI_WITH(csi_add_reg, 0, coefficients, BLOCK_SET, coefficients, 0);
    sum = sum_of_magnitudes(coefficients);
  }
  coefficients[63] ^= ~sum & 1;
}

MEDIA_KERNEL int block_distance(const uint8_t* current, const uint8_t* reference, int stride,
                                int half, int limit) {
  enum { MEANS, LEFT, RIGHT };
  static _Alignas(32) uint8_t means[256];
  csi_zero_pacc(CSI_PACC_24);
  csi_base(CURRENT_SET, current);
  set_row_stride(CURRENT_SET, stride);
  if (!half) {
    csi_base(REFERENCE_SET, reference);
    set_row_stride(REFERENCE_SET, stride);
    return smaller((int)csi_sad(CURRENT_SET, REFERENCE_SET), limit);
  }
  csi_row(MEANS, SAMPLES(1), 1, 256);
  csi_block(LEFT, WIDENED_BYTES, 1, 16, stride, 16);
  csi_block(RIGHT, WIDENED_BYTES, 1, 16, stride, 16);
  CSI_BINARY(csi_add, MEANS, means, LEFT, reference, RIGHT, reference + 1);
  csi_mt_scr(BYTES, MEANS, CSI_MISC, 0);
  csi_base(MEANS, means);
  return smaller((int)csi_sad(CURRENT_SET, MEANS), limit);
}
