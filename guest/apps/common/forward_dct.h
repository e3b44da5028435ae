// The 8x8 DCT in 32-bit integers: the inverse's flow graph, backwards.
#ifndef FORWARD_DCT_H
#define FORWARD_DCT_H

#include "loeffler.h"
#include "words.h"

enum { FORWARD_GUARD_BITS = 2 };

ALWAYS_INLINE void forward_dct_pass(int32_t* x, int step, int shift) {
  Sum sums[4], differences[4];
  UNROLLED for (int i = 0; i < 4; i++) {
    sums[i] = x[i * step] + x[(7 - i) * step];
    differences[i] = x[i * step] - x[(7 - i) * step];
  }
  Sum rounding = (Sum)1 << (shift - 1);
  Sum outer = sums[0] - sums[3], inner = sums[1] - sums[2];
  Sum shared = (outer + inner) * C6 + rounding;
  Sum ends = sums[0] + sums[3], middles = sums[1] + sums[2];
  x[0] = descale(((ends + middles) << CONSTANT_BITS) + rounding, shift);
  x[2 * step] = descale(shared + outer * C2_MINUS_C6, shift);
  x[4 * step] = descale(((ends - middles) << CONSTANT_BITS) + rounding, shift);
  x[6 * step] = descale(shared - inner * C2_PLUS_C6, shift);
  // The odd half's matrix is its own transpose.
  Half odd = odd_half(differences[0], differences[1], differences[2], differences[3]);
  UNROLLED for (int i = 0; i < 4; i++) x[(2 * i + 1) * step] =
      descale(odd.term[i] + rounding, shift);
}

// Replaces samples in -255..255 by 8 times their coefficients, in raster order.
static inline void forward_dct_in_place(int32_t block[64]) {
  NOT_UNROLLED for (int i = 0; i < 8; i++) {
    forward_dct_pass(block + 8 * i, 1, CONSTANT_BITS - FORWARD_GUARD_BITS);
  }
  NOT_UNROLLED for (int i = 0; i < 8; i++) {
    forward_dct_pass(block + i, 8, CONSTANT_BITS + FORWARD_GUARD_BITS);
  }
}

#endif
