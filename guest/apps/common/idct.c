// Rows, then columns.
#include "idct.h"

#include "loeffler.h"

void idct(const int16_t* restrict coefficients, int16_t* restrict samples) {
  int32_t rows[64];

  for (int row = 0; row < 8; row++) {
    const int16_t* in = coefficients + 8 * row;
    int32_t* out = rows + 8 * row;
    // Most rows of a coded block have no AC terms.
    if ((in[1] | in[2] | in[3] | in[4] | in[5] | in[6] | in[7]) == 0) {
      int32_t flat = in[0] * (1 << GUARD_BITS);
      for (int n = 0; n < 8; n++) out[n] = flat;
      continue;
    }
    Half even = even_half(in[0], in[2], in[4], in[6], ROW_SHIFT);
    Half odd = odd_half(in[1], in[3], in[5], in[7]);
    for (int n = 0; n < 4; n++) {
      out[n] = descale(even.term[n] + odd.term[n], ROW_SHIFT);
      out[7 - n] = descale(even.term[n] - odd.term[n], ROW_SHIFT);
    }
  }

  for (int column = 0; column < 8; column++) {
    const int32_t* in = rows + column;
    int16_t* out = samples + column;
    Half even = even_half(in[0], in[16], in[32], in[48], COLUMN_SHIFT);
    Half odd = odd_half(in[8], in[24], in[40], in[56]);
    for (int n = 0; n < 4; n++) {
      out[8 * n] = (int16_t)descale(even.term[n] + odd.term[n], COLUMN_SHIFT);
      out[8 * (7 - n)] = (int16_t)descale(even.term[n] - odd.term[n], COLUMN_SHIFT);
    }
  }
}
