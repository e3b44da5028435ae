#include <superscalar/vis.h>

// A perfect shuffle moves byte n of 24 to 2n modulo 23. Three of them move it to 8n, which splits
// eight pixels into planes, and eight move it to 3n, which joins them.
ALWAYS_INLINE void shuffle_24(double bytes[3], int times) {
  UNROLLED for (int i = 0; i < times; i++) {
    double first = bytes[0], second = bytes[1], third = bytes[2];
    bytes[0] = vis_fpmerge(first, 0, second, 1);
    bytes[1] = vis_fpmerge(first, 1, third, 0);
    bytes[2] = vis_fpmerge(second, 0, third, 1);
  }
}

ALWAYS_INLINE double add_term(double sum, double samples, int half, int gain) {
  return vis_fpadd16(sum, vis_fmul8x16(samples, half, vis_each16(gain)));
}

MEDIA_KERNEL void rgb_to_ycc(const uint8_t* rgb, uint8_t* const planes[3], int count) {
  uint8_t* outputs[3] = {planes[0], planes[1], planes[2]};
  vis_set_scale(7 - YCC_BITS);
  for (int x = 0; x < count; x += 8, rgb += 24) {
    double colours[3] = {vis_load(rgb), vis_load(rgb + 8), vis_load(rgb + 16)};
    shuffle_24(colours, 3);
    UNROLLED for (int out = 0; out < 3; out++) {
      double low = vis_each16(ycc_offsets[out]), high = low;
      UNROLLED for (int in = 0; in < 3; in++) {
        low = add_term(low, colours[in], 0, ycc_gains[out][in]);
        high = add_term(high, colours[in], 1, ycc_gains[out][in]);
      }
      vis_store(outputs[out] + x, vis_pack_bytes(low, high));
    }
  }
}

// Rounds, and takes off what these gains make of chroma's offset.
ALWAYS_INLINE double centred(double luma, int gains) {
  return vis_fpadd16(luma, vis_each16((1 << (RGB_BITS - 1)) - gains / 2));
}

MEDIA_KERNEL void ycc_to_rgb(const uint8_t* const planes[3], uint8_t* rgb, int count) {
  const uint8_t* inputs[3] = {planes[0], planes[1], planes[2]};
  vis_set_scale(7 - RGB_BITS);
  for (int x = 0; x < count; x += 8, rgb += 24) {
    double y = vis_load(inputs[0] + x), cb = vis_load(inputs[1] + x), cr = vis_load(inputs[2] + x);
    double sums[3][2], colours[3];
    UNROLLED for (int half = 0; half < 2; half++) {
      double luma = vis_fmul8x16(y, half, vis_each16(256 << RGB_BITS));
      double green = centred(luma, GREEN_FROM_CB + GREEN_FROM_CR);
      sums[0][half] = add_term(centred(luma, RED_FROM_CR), cr, half, RED_FROM_CR);
      sums[1][half] = add_term(add_term(green, cb, half, GREEN_FROM_CB), cr, half, GREEN_FROM_CR);
      sums[2][half] = add_term(centred(luma, BLUE_FROM_CB), cb, half, BLUE_FROM_CB);
    }
    UNROLLED for (int i = 0; i < 3; i++) colours[i] = vis_pack_bytes(sums[i][0], sums[i][1]);
    shuffle_24(colours, 8);
    UNROLLED for (int i = 0; i < 3; i++) vis_store(rgb + 8 * i, colours[i]);
  }
}

// The sums of four pairs, less 128. There is no shift, so a multiply gets at the signed high bytes.
ALWAYS_INLINE double pair_sums(const uint8_t* in) {
  double pairs = vis_load(in);
  double high = vis_fmul8sux16(vis_fxor(pairs, vis_each16(0x8000)), vis_each16(256));
  return vis_fpadd16(vis_fand(pairs, vis_each16(0xff)), high);
}

ALWAYS_INLINE double square_sums(const uint8_t* upper, const uint8_t* lower) {
  return vis_fpadd16(vis_fpadd16(pair_sums(upper), vis_each16(2 * 128 + 2)), pair_sums(lower));
}

MEDIA_KERNEL void downsample(const uint8_t* in, uint8_t* out, int width) {
  vis_set_scale(5);
  for (int y = 0; y < 8; y++, in += 2 * width) {
    const uint8_t* lower = in + 2 * width;
    for (int x = 0; x < width; x += 8, in += 16, lower += 16, out += 8) {
      vis_store(out, vis_pack_bytes(square_sums(in, lower), square_sums(in + 8, lower + 8)));
    }
  }
}
