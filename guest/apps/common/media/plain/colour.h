// The terms come from tables, since the host has one multiplier.
#include "clip.h"

static inline int16_t colour_term(int sample, int gain) { return (sample * gain + 128) >> 8; }

MEDIA_KERNEL void rgb_to_ycc(const uint8_t* rgb, uint8_t* const planes[3], int count) {
  // No sum is negative or needs 16 bits, so the two of chroma are made in one word.
  static struct Terms {
    int32_t luma;
    int32_t chroma;
  } terms[3][256];
  if (terms[0][0].luma == 0) {
    for (int value = 0; value < 256; value++) {
      UNROLLED for (int in = 0; in < 3; in++) {
        int term[3];
        UNROLLED for (int out = 0; out < 3; out++) {
          term[out] = colour_term(value, ycc_gains[out][in]) + !in * ycc_offsets[out];
        }
        terms[in][value] = (struct Terms){term[0], term[1] + term[2] * 65536};
      }
    }
  }
  uint8_t *luma = planes[0], *cb = planes[1], *cr = planes[2];
  for (int x = 0; x < count; x += 8) {
    UNROLLED for (int i = 0; i < 8; i++, rgb += 3) {
      struct Terms red = terms[0][rgb[0]], green = terms[1][rgb[1]], blue = terms[2][rgb[2]];
      int32_t chroma = red.chroma + green.chroma + blue.chroma;
      *luma++ = (uint8_t)((red.luma + green.luma + blue.luma) >> YCC_BITS);
      *cb++ = (uint8_t)(chroma >> YCC_BITS);
      *cr++ = (uint8_t)(chroma >> (16 + YCC_BITS));
    }
  }
}

MEDIA_KERNEL void ycc_to_rgb(const uint8_t* const planes[3], uint8_t* rgb, int count) {
  enum { HALF = 1 << (RGB_BITS - 1) };
  static struct {
    int16_t own;  // Whole, for blue or red.
    int16_t green;
  } from_cb[256], from_cr[256];
  if (from_cb[0].own == 0) {
    for (int value = 0; value < 256; value++) {
      from_cb[value].own = (colour_term(value - 128, BLUE_FROM_CB) + HALF) >> RGB_BITS;
      from_cr[value].own = (colour_term(value - 128, RED_FROM_CR) + HALF) >> RGB_BITS;
      from_cb[value].green = colour_term(value - 128, GREEN_FROM_CB) + HALF;
      from_cr[value].green = colour_term(value - 128, GREEN_FROM_CR);
    }
  }
  const uint8_t *luma = planes[0], *cb = planes[1], *cr = planes[2];
  for (int x = 0; x < count; x += 4) {
    UNROLLED for (int i = 0; i < 4; i++, luma++, cb++, cr++, rgb += 3) {
      int red = *luma + from_cr[*cr].own, blue = *luma + from_cb[*cb].own;
      int green = *luma + ((from_cb[*cb].green + from_cr[*cr].green) >> RGB_BITS);
      rgb[0] = to_byte(red);
      rgb[1] = to_byte(green);
      rgb[2] = to_byte(blue);
    }
  }
}

MEDIA_KERNEL void downsample(const uint8_t* in, uint8_t* out, int width) {
  for (int y = 0; y < 8; y++, in += 2 * width) {
    const uint8_t* lower = in + 2 * width;
    for (int x = 0; x < width; x += 8) {
      UNROLLED for (int i = 0; i < 8; i++, in += 2, lower += 2) {
        *out++ = (uint8_t)((in[0] + in[1] + lower[0] + lower[1] + 2) >> 2);
      }
    }
  }
}
