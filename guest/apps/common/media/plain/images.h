#include "clip.h"

MEDIA_KERNEL void add_images(const uint8_t* a, const uint8_t* b, uint8_t* out, int count) {
  for (const uint8_t* end = out + count; out < end; a += 8, b += 8, out += 8) {
    UNROLLED for (int i = 0; i < 8; i++) out[i] = (uint8_t)((a[i] + b[i]) >> 1);
  }
}

MEDIA_KERNEL void blend_images(const uint8_t* a, const uint8_t* b, const uint8_t* alpha,
                               uint8_t* out, int count) {
  for (const uint8_t* end = out + count; out < end; a += 8, b += 8, alpha += 8, out += 8) {
    UNROLLED for (int i = 0; i < 8; i++) {
      out[i] = (uint8_t)(b[i] + ((alpha[i] * (a[i] - b[i]) + 128) >> 8));
    }
  }
}

MEDIA_KERNEL void scale_image(const uint8_t* in, uint8_t* out, int count, int gain, int offset) {
  int bias = 256 * offset + 128;
  for (const uint8_t* end = out + count; out < end; in += 8, out += 8) {
    UNROLLED for (int i = 0; i < 8; i++) out[i] = to_byte((in[i] * gain + bias) >> 8);
  }
}

MEDIA_KERNEL void convolve_image(const uint8_t* in, int stride, uint8_t* out, int count,
                                 const int16_t weights[9]) {
  int factors[9];
  UNROLLED for (int k = 0; k < 9; k++) factors[k] = weights[k];
  const uint8_t* rows[3] = {in, in + stride, in + 2 * stride};
  for (const uint8_t* end = out + count; out < end; out += 2) {
    UNROLLED for (int i = 0; i < 2; i++) {
      int sum = 1 << (WEIGHT_BITS - 1);
      UNROLLED for (int k = 0; k < 9; k++) sum += factors[k] * rows[k / 3][i + 3 * (k % 3)];
      out[i] = to_byte(sum >> WEIGHT_BITS);
    }
    UNROLLED for (int y = 0; y < 3; y++) rows[y] += 2;
  }
}

MEDIA_KERNEL void predict_paeth(const uint8_t* upper, const uint8_t* row, uint8_t* out, int count) {
  for (int x = 0; x < count; x++) {
    int left = row[x - 1], above = upper[x], corner = upper[x - 1];
    int to_left = magnitude_of(above - corner), to_above = magnitude_of(left - corner);
    int to_corner = magnitude_of(left + above - 2 * corner);
    bool is_left = to_left <= to_above && to_left <= to_corner;
    out[x] = (uint8_t)(is_left ? left : to_above <= to_corner ? above : corner);
  }
}
