#include <superscalar/vis.h>

MEDIA_KERNEL void add_images(const uint8_t* a, const uint8_t* b, uint8_t* out, int count) {
  vis_set_scale(2);
  for (const uint8_t* end = out + count; out < end; a += 8, b += 8, out += 8) {
    double first = vis_load(a), second = vis_load(b);
    // A multiply in place of half the expands gives both kinds of unit a share.
    double low = vis_fpadd16(vis_fexpand(first, 0), vis_fmul8x16(second, 0, vis_each16(4096)));
    double high = vis_fpadd16(vis_fexpand(first, 1), vis_fexpand(second, 1));
    vis_store(out, vis_pack_bytes(low, high));
  }
}

// The samples are negated and have 7 fraction bits, so that the product loses only half of a place,
// and loses it downwards.
ALWAYS_INLINE double blend_four(double a, double b, double alpha, int half) {
  double first = vis_fmul8x16(a, half, vis_each16(INT16_MIN));
  double second = vis_fmul8x16(b, half, vis_each16(INT16_MIN));
  double share = vis_fmul8x16(alpha, half, vis_fpsub16(first, second));
  return vis_fpsub16(vis_fpsub16(vis_each16(64), second), share);
}

MEDIA_KERNEL void blend_images(const uint8_t* a, const uint8_t* b, const uint8_t* alpha,
                               uint8_t* out, int count) {
  vis_set_scale(0);
  for (const uint8_t* end = out + count; out < end; a += 8, b += 8, alpha += 8, out += 8) {
    double first = vis_load(a), second = vis_load(b), shares = vis_load(alpha);
    double low = blend_four(first, second, shares, 0), high = blend_four(first, second, shares, 1);
    vis_store(out, vis_pack_bytes(low, high));
  }
}

MEDIA_KERNEL void scale_image(const uint8_t* in, uint8_t* out, int count, int gain, int offset) {
  double gains = vis_each16(gain), offsets = vis_each16(offset);
  vis_set_scale(7);
  for (const uint8_t* end = out + count; out < end; in += 8, out += 8) {
    double samples = vis_load(in);
    double low = vis_fpadd16(vis_fmul8x16(samples, 0, gains), offsets);
    double high = vis_fpadd16(vis_fmul8x16(samples, 1, gains), offsets);
    vis_store(out, vis_pack_bytes(low, high));
  }
}

MEDIA_KERNEL void convolve_image(const uint8_t* in, int stride, uint8_t* out, int count,
                                 const int16_t weights[9]) {
  // The multiply divides by 256, so these products are exact.
  double factors[9];
  UNROLLED for (int k = 0; k < 9; k++) factors[k] = vis_each16(256 * weights[k]);
  vis_write_gsr((7 - WEIGHT_BITS) << 3 | 3);
  const uint8_t* rows[3] = {in, in + stride, in + 2 * stride};
  for (const uint8_t* end = out + count; out < end; out += 8) {
    double low = vis_each16(1 << (WEIGHT_BITS - 1)), high = low;
    UNROLLED for (int y = 0; y < 3; y++) {
      double left = vis_load(rows[y]), next = vis_load(rows[y] += 8);
      double middle = vis_faligndata(left, next);
      double taps[3] = {left, middle, vis_faligndata(middle, vis_faligndata(next, next))};
      UNROLLED for (int x = 0; x < 3; x++) {
        low = vis_fpadd16(low, vis_fmul8x16(taps[x], 0, factors[3 * y + x]));
        high = vis_fpadd16(high, vis_fmul8x16(taps[x], 1, factors[3 * y + x]));
      }
    }
    vis_store(out, vis_pack_bytes(low, high));
  }
}

// There is no absolute value, but a pack makes zero of whichever sign is negative. It also clips at
// 255, which changes none of Paeth's comparisons.
ALWAYS_INLINE double magnitudes(double values) {
  double negated = vis_fpsub16(vis_fzero(), values);
  return vis_fexpand(vis_for(vis_fpack16(values), vis_fpack16(negated)), 0);
}

MEDIA_KERNEL void predict_paeth(const uint8_t* upper, const uint8_t* row, uint8_t* out, int count) {
  vis_write_gsr(3 << 3 | 7);
  for (const uint8_t* end = out + count; out < end; upper += 8, row += 8, out += 8) {
    double above = vis_load(upper), corner = vis_faligndata(vis_load(upper - 8), above);
    double left = vis_faligndata(vis_load(row - 8), vis_load(row));
    uint32_t is_left = 0, is_above = 0;
    UNROLLED for (int half = 0; half < 2; half++) {
      double across = vis_fpsub16(vis_fexpand(above, half), vis_fexpand(corner, half));
      double down = vis_fpsub16(vis_fexpand(left, half), vis_fexpand(corner, half));
      double to_left = magnitudes(across), to_above = magnitudes(down);
      double to_corner = magnitudes(vis_fpadd16(across, down));
      is_left |= (vis_fcmple16(to_left, to_above) & vis_fcmple16(to_left, to_corner)) << 4 * half;
      is_above |= vis_fcmple16(to_above, to_corner) << 4 * half;
    }
    vis_store(out, corner);
    vis_pst8(above, out, is_above);
    vis_pst8(left, out, is_left);
  }
}
