// Two matrix products, as in the thesis, which leaves `csi_idct` aside because VIS has no such
// unit. The matrix is the one that `idct`'s flow graph multiplies by, and its symmetry saves half
// of the products. Factors have 16 bits, so a batch with a block of extreme contrast is left
// to `idct`.
#include "../../loeffler.h"
#include "sets.h"

// They are side by side, so that none evicts another from a direct-mapped cache.
static _Alignas(32) struct {
  int16_t pairs[64 * IDCT_BATCH];      // By pair of columns, block, row and column.
  int32_t halves[2][32 * IDCT_BATCH];  // Even and odd, by output, block and row.
  int16_t even_factors[2][4];          // For columns 0 and 2, then 4 and 6, by output and column.
  int16_t odd_factors[4][4];           // By column and output.
} idct_space;

__attribute__((constructor)) static void fill_factors(void) {
  for (int j = 0; j < 4; j++) {
    // A shift of 1 makes the even half add 1.
    Half even = even_half(j == 0, j == 1, j == 2, j == 3, 1);
    Half odd = odd_half(j == 0, j == 1, j == 2, j == 3);
    for (int n = 0; n < 4; n++) {
      if (n < 2) idct_space.even_factors[j / 2][2 * n + j % 2] = (int16_t)(even.term[n] - 1);
      idct_space.odd_factors[j][n] = (int16_t)odd.term[n];
    }
  }
}

enum { BY_COLUMN, IN_A_ROW, INPUTS, FACTORS, FIRSTS, SECONDS, REVERSED, OUTPUTS, HIGH_BYTES };

// A column is read several times, and as it lies it would have only two elements in a line. So the
// columns are gathered first, two at a time as words.
ALWAYS_INLINE void gather_columns(const int16_t* in, int rows) {
  csi_block(BY_COLUMN, WORDS, 16, rows, 4, 4);
  csi_row(IN_A_ROW, WORDS, 4, 4 * rows);
  csi_block(FACTORS, HALVES, 0, rows, 2, 4);
  CSI_WITH(csi_add_reg, IN_A_ROW, idct_space.pairs, BY_COLUMN, in, 0);
}

// Outputs 0 and 1 are the terms of columns 0 and 4 plus those of 2 and 6, and 3 and 2 are the
// differences. The terms borrow the place of the odd half.
ALWAYS_INLINE void make_even_half(int rows) {
  const int16_t* pairs = idct_space.pairs;
  int32_t *even = idct_space.halves[0], *terms = idct_space.halves[1];
  csi_block(INPUTS, HALVES, 4, 2 * rows, 0, 2);
  CSI_BINARY(csi_mul, IN_A_ROW, terms, FACTORS, idct_space.even_factors[0], INPUTS, pairs);
  pairs += 4 * rows;
  CSI_BINARY(csi_mul_add, IN_A_ROW, terms, FACTORS, idct_space.even_factors[1], INPUTS, pairs);
  csi_block(FIRSTS, WORDS, 4, rows, 8 * rows, 2);
  csi_block(SECONDS, WORDS, 4, rows, 8 * rows, 2);
  csi_block(REVERSED, WORDS, 4, rows, -4 * rows, 2);
  CSI_BINARY(csi_add, IN_A_ROW, even, FIRSTS, terms, SECONDS, terms + rows);
  CSI_BINARY(csi_sub, REVERSED, even + 3 * rows, FIRSTS, terms, SECONDS, terms + rows);
}

ALWAYS_INLINE void make_odd_half(int rows) {
  const int16_t* column = idct_space.pairs + 1;
  int32_t* odd = idct_space.halves[1];
  csi_block(INPUTS, HALVES, 4, rows, 0, 4);
  CSI_BINARY(csi_mul, IN_A_ROW, odd, FACTORS, idct_space.odd_factors[0], INPUTS, column);
  UNROLLED for (int j = 1; j < 4; j++) {
    column += 2 * rows;
    CSI_BINARY(csi_mul_add, IN_A_ROW, odd, FACTORS, idct_space.odd_factors[j], INPUTS, column);
  }
}

// The outputs are by block, output and row, and the halves by output, block and row. A stream has
// two dimensions, so a loop takes the outputs.
ALWAYS_INLINE void join_halves(int16_t* out, int count, int shift) {
  uint32_t format = CSI_SIGNED(2, 4) | CSI_RIGHT(shift) | CSI_ROUND | CSI_SATURATE;
  csi_block(OUTPUTS, format, 2, 8, 128, count);
  csi_row(FIRSTS, WORDS, 4, 8 * count);
  csi_row(SECONDS, WORDS, 4, 8 * count);
  UNROLLED for (int n = 0; n < 4; n++) {
    const int32_t* even = idct_space.halves[0] + 8 * count * n;
    const int32_t* odd = idct_space.halves[1] + 8 * count * n;
    CSI_BINARY(csi_add, OUTPUTS, out + 8 * n, FIRSTS, even, SECONDS, odd);
    CSI_BINARY(csi_sub, OUTPUTS, out + 8 * (7 - n), FIRSTS, even, SECONDS, odd);
  }
}

// Transforms each row, and transposes each block.
NEVER_INLINE void matrix_pass(const int16_t* in, int16_t* out, int count, int shift) {
  gather_columns(in, 8 * count);
  make_even_half(8 * count);
  make_odd_half(8 * count);
  join_halves(out, count, shift);
}

// Only the high bytes are looked at, since twice as many of them fit in the datapath. So a value
// within 1% of the limit counts too.
ALWAYS_INLINE bool may_be_clipped(const int16_t* values, int count) {
  csi_row(HIGH_BYTES, CSI_SIGNED(1, 1), 2, 64 * count);
  const int8_t* high_bytes = (const int8_t*)values + 1;
  csi_base(HIGH_BYTES, high_bytes);
  int8_t greatest = (int8_t)csi_max(0, HIGH_BYTES, 0);
  csi_base(HIGH_BYTES, high_bytes);
  int8_t least = (int8_t)csi_min(0, HIGH_BYTES, 0);
  return greatest == INT8_MAX || least == INT8_MIN;
}

MEDIA_KERNEL void idct_blocks(const int16_t* coefficients, int16_t* samples, int count) {
  for (; count > 0; count -= IDCT_BATCH) {
    int batch = smaller(count, IDCT_BATCH);
    matrix_pass(coefficients, samples, batch, ROW_SHIFT);
    if (may_be_clipped(samples, batch)) {
      for (int i = 0; i < 64 * batch; i += 64) idct(coefficients + i, samples + i);
    } else {
      matrix_pass(samples, samples, batch, COLUMN_SHIFT);
    }
    coefficients += 64 * batch, samples += 64 * batch;
  }
}
