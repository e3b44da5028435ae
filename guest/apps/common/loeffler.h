// The 12-multiply flow graph of Loeffler, Ligtenberg and Moschytz, "Practical Fast 1-D DCT
// Algorithms with 11 Multiplications". Each pass has a gain of sqrt(8).
#ifndef LOEFFLER_H
#define LOEFFLER_H

#include <stdint.h>

enum {
  CONSTANT_BITS = 13,
  GUARD_BITS = 4,  // The fraction that is kept between the passes.
  ROW_SHIFT = CONSTANT_BITS - GUARD_BITS,
  COLUMN_SHIFT = CONSTANT_BITS + GUARD_BITS + 3,
};

// Sums are unsigned, so that coefficients which no picture could produce wrap instead of
// overflowing.
typedef uint32_t Sum;

// Each is sqrt(2) * 2^13 times the value named, with Cn = cos(n * pi / 16).
enum {
  C6 = 4433,
  C2_MINUS_C6 = 6270,
  C2_PLUS_C6 = 15137,
  C3 = 9633,
  C3_MINUS_C7 = 7373,
  C3_PLUS_C1 = 20995,
  C3_PLUS_C5 = 16069,
  C3_MINUS_C5 = 3196,
  OWN_1 = 12299,  // C1 + C3 - C5 - C7
  OWN_3 = 25172,  // C1 + C3 + C5 - C7
  OWN_5 = 16819,  // C1 + C3 - C5 + C7
  OWN_7 = 2446,   // C3 + C5 - C1 - C7
};

// Output n is even[n] + odd[n], and output 7 - n is even[n] - odd[n].
typedef struct {
  Sum term[4];
} Half;

static inline Half even_half(Sum x0, Sum x2, Sum x4, Sum x6, int shift) {
  Sum rounding = (Sum)1 << (shift - 1);
  Sum sum = ((x0 + x4) << CONSTANT_BITS) + rounding;
  Sum difference = ((x0 - x4) << CONSTANT_BITS) + rounding;
  Sum shared = (x2 + x6) * C6;
  Sum outer = shared + x2 * C2_MINUS_C6;
  Sum inner = shared - x6 * C2_PLUS_C6;
  return (Half){{sum + outer, difference + inner, difference - inner, sum - outer}};
}

static inline Half odd_half(Sum x1, Sum x3, Sum x5, Sum x7) {
  Sum shared = (x1 + x5 + x3 + x7) * C3;
  Sum pair15 = shared - (x1 + x5) * C3_MINUS_C5;
  Sum pair37 = shared - (x3 + x7) * C3_PLUS_C5;
  Sum pair17 = (x1 + x7) * C3_MINUS_C7;
  Sum pair35 = (x3 + x5) * C3_PLUS_C1;
  return (Half){{x1 * OWN_1 + pair15 - pair17, x3 * OWN_3 + pair37 - pair35,
                 x5 * OWN_5 + pair15 - pair35, x7 * OWN_7 + pair37 - pair17}};
}

static inline int32_t descale(Sum sum, int shift) { return (int32_t)sum >> shift; }

#endif
