#include "clip.h"

MEDIA_KERNEL void idct_blocks(const int16_t* coefficients, int16_t* samples, int count) {
  for (int i = 0; i < count; i++) idct(coefficients + 64 * i, samples + 64 * i);
}

MEDIA_KERNEL void add_block(uint8_t* out, int stride, const int16_t* samples) {
  NOT_UNROLLED for (int y = 0; y < 8; y++, out += stride, samples += 8) {
    UNROLLED for (int x = 0; x < 8; x++) out[x] = to_byte(out[x] + samples[x]);
  }
}

MEDIA_KERNEL void put_block(uint8_t* out, int stride, const int16_t* samples, int offset) {
  NOT_UNROLLED for (int y = 0; y < 8; y++, out += stride, samples += 8) {
    UNROLLED for (int x = 0; x < 8; x++) out[x] = to_byte(offset + samples[x]);
  }
}

// As in the other forms, a first look mostly shows that there is nothing to clip.
MEDIA_KERNEL void saturate_block(int16_t* coefficients) {
  int sum = 0, any = 0;
  NOT_UNROLLED for (const int16_t* row = coefficients; row < coefficients + 64; row += 8) {
    UNROLLED for (int x = 0; x < 8; x++) {
      sum += row[x] + 2048;
      any |= row[x] + 2048;
    }
  }
  if (!is_within(any, 0, 4095)) {
    sum = 0;
    NOT_UNROLLED for (int i = 0; i < 64; i++) {
      sum += coefficients[i] = (int16_t)clamp(coefficients[i], -2048, 2047);
    }
  }
  coefficients[63] ^= ~sum & 1;
}

ALWAYS_INLINE int distance_at(const uint8_t* current, const uint8_t* reference, int stride,
                              int half, int limit) {
  int sum = 0;
  NOT_UNROLLED for (int y = 0; y < 16 && sum < limit; y++) {
    UNROLLED for (int x = 0; x < 16; x++) {
      sum += magnitude_of(current[x] - ((reference[x] + reference[x + half] + 1) >> 1));
    }
    current += stride;
    reference += stride;
  }
  return smaller(sum, limit);
}

MEDIA_KERNEL int block_distance(const uint8_t* current, const uint8_t* reference, int stride,
                                int half, int limit) {
  return half ? distance_at(current, reference, stride, 1, limit)
              : distance_at(current, reference, stride, 0, limit);
}
