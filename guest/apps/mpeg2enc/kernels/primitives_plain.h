// The kernels' primitives, with aligned loads and the TM3260's operations.
// primitives_optimised.h says what each one does.
#ifndef PRIMITIVES_H
#define PRIMITIVES_H

#include <ops/custom_defs.h>

#include "kernels.h"

// The four samples from `column + step`, cut from two aligned words. The stride is a multiple of 4,
// and `step` is 0 or 1. A TriMedia shift by 32 gives zero.
INLINE Quad unaligned_quad(Window window, int row, int column, int step) {
  int skipped = (uintptr_t)window.samples & 3;
  const Quad* words = (const Quad*)(window.samples - skipped + row * window.stride + column);
  int shift = 8 * (skipped + step);
  return lsr(words[0], shift) | asl(words[1], 32 - shift);
}

INLINE Quad window_quad(Window window, int row, int column) {
  return quadavg(unaligned_quad(window, row, column, 0),
                 unaligned_quad(window, row, column, window.half));
}

INLINE Quad whole_quad(Window window, int row, int column) {
  return unaligned_quad(window, row, column, 0);
}

INLINE Quad window_reduced(Window window, int row, int column) {
  Quad left = unaligned_quad(window, row, column, 0);
  Quad right = unaligned_quad(window, row, column + 4, 0);
  Quad even = mergedual16lsb(right, left);
  Quad odd = mergedual16lsb(right >> 8, left >> 8);
  // Rounding down and then up is exactly (3 * heavy + light + 2) / 4.
  return quadavg(window.half ? odd : even, quadavg0(even, odd));
}

INLINE void subtract_quads(Quad a, Quad b, Pair differences[2]) {
  differences[0] = dspidualsub(mergelsb(0, a), mergelsb(0, b));
  differences[1] = dspidualsub(mergemsb(0, a), mergemsb(0, b));
}

// Gains below a half fit in 16 fraction bits, which leaves the sums ready to pack.
INLINE Pair mix_small(Pair a, int a_gain, Pair b, int b_gain) {
  Pair gains = pair_of(4 * b_gain, 4 * a_gain);
  uint32_t first = (uint32_t)ifir16(pack16lsb(a, b), gains) + 0x8000;
  uint32_t second = (uint32_t)ifir16(pack16msb(a, b), gains) + 0x8000;
  return pack16msb(second, first);
}

// This form may wrap where the other saturates, which no block of 8-bit differences can reach.
INLINE Pair mix(Pair a, int a_gain, Pair b, int b_gain) {
  enum { UNITY = 0x4000 };
  // Taking the unity out of the one large gain costs an addition, and saves two shifts.
  if (__builtin_abs(b_gain) < UNITY / 2 && a_gain > UNITY / 2) {
    return dspidualadd(mix_small(a, a_gain - UNITY, b, b_gain), a);
  }
  if (__builtin_abs(a_gain) < UNITY / 2 && b_gain < -UNITY / 2) {
    return dspidualsub(mix_small(a, a_gain, b, b_gain + UNITY), b);
  }
  Pair gains = pair_of(b_gain, a_gain);
  uint32_t first = (uint32_t)ifir16(pack16lsb(a, b), gains) + 0x2000;
  uint32_t second = (uint32_t)ifir16(pack16msb(a, b), gains) + 0x2000;
  return pack16msb(second << 2, first << 2);
}

// In 32-bit arithmetic, like the baseline of the thesis's Table 6.6.
INLINE Pair scale_down(Pair values, Pair gains) {
  int first = ifir16(values, gains & 0x0000ffff);
  int second = ifir16(values, gains & 0xffff0000);
  return pack16lsb(second / 0x4000, first / 0x4000);
}

INLINE Pair add_to_magnitudes(Pair values, Pair amounts) {
  Pair signs = dualuclipi(values, 1) | dualasr(values, 15);
  return dspidualadd(values, amounts == twice(1) ? signs : (Pair)dspidualmul(signs, amounts));
}

INLINE Vector clip_vector(Vector vector, Vector least, Vector greatest) {
  int x = imin(imax(first_of(vector), first_of(least)), first_of(greatest));
  int y = imin(imax(second_of(vector), second_of(least)), second_of(greatest));
  return pack16lsb(y, x);
}

INLINE int vector_distance(Vector a, Vector b) {
  return ifir16(dspidualabs(dspidualsub(a, b)), twice(1));
}

#endif
