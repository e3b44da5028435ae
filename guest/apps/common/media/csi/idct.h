// Two matrix products, as in the thesis, which leaves `csi_idct` aside because VIS has no such
// unit. The matrix is the one that `idct`'s flow graph multiplies by, and its symmetry saves half
// of the products. Factors have 16 bits, so blocks of extreme contrast are left to `idct`.
#include "../../loeffler.h"
#include "sets.h"

enum { BATCH_BLOCKS = 6 };

// They are side by side, so that none evicts another from a direct-mapped cache.
static _Alignas(32) struct {
  // The upper four rows of the matrix, by even or odd column, and each repeated.
  int16_t factors[2][4][8 * BATCH_BLOCKS][4];
  int32_t products[4 * 64 * BATCH_BLOCKS];
  int32_t halves[64 * BATCH_BLOCKS];  // By even or odd, output, block and row.
  int16_t between[64 * BATCH_BLOCKS];
} idct_space;

static void fill_factors(void) {
  for (int j = 0; j < 8; j++) {
    // A shift of 1 makes the even half add 1.
    Half half = j % 2 ? odd_half(j == 1, j == 3, j == 5, j == 7)
                      : even_half(j == 0, j == 2, j == 4, j == 6, 1);
    for (int n = 0; n < 4; n++) {
      for (int i = 0; i < 8 * BATCH_BLOCKS; i++) {
        idct_space.factors[j % 2][n][i][j / 2] = (int16_t)(half.term[n] - !(j % 2));
      }
    }
  }
}

enum { INPUTS, FACTORS, PRODUCTS, TERMS, HALF_SUMS, EVENS, ODDS, EARLY, LATE };

// The outputs are by block, output and row, and the halves by output, block and row. A stream has
// two dimensions, so a loop takes the shorter of blocks and outputs.
typedef struct {
  int count;
  int halves_step;
  int early_step;
  int late_step;
} OuterLoop;

ALWAYS_INLINE OuterLoop describe_batch(int count) {
  csi_block(INPUTS, HALVES, 4, 32 * count, 0, 4);
  csi_block(FACTORS, HALVES, 2, 32 * count, sizeof idct_space.factors[0][0], 4);
  csi_row(PRODUCTS, WORDS, 4, 128 * count);
  csi_row(TERMS, WORDS, 4, 256 * count);
  csi_row(HALF_SUMS, WORDS, 4, 64 * count);
  bool by_block = count < 4;
  int rows = by_block ? 4 : count, halves_stride = by_block ? 32 * count : 32;
  csi_block(EVENS, WORDS, 4, 8, halves_stride, rows);
  csi_block(ODDS, WORDS, 4, 8, halves_stride, rows);
  csi_block(EARLY, 0, 2, 8, by_block ? 16 : 128, rows);
  csi_block(LATE, 0, 2, 8, by_block ? -16 : 128, rows);
  return by_block ? (OuterLoop){count, 8, 64, 64} : (OuterLoop){4, 8 * count, 8, -8};
}

// Transforms each row, and transposes each block.
ALWAYS_INLINE void matrix_pass(const int16_t* in, int16_t* out, int count, OuterLoop loop,
                               int shift) {
  uint32_t format = CSI_SIGNED(2, 4) | CSI_RIGHT(shift) | CSI_ROUND | CSI_SATURATE;
  csi_mt_scr(format, EARLY, CSI_MISC, 0);
  csi_mt_scr(format, LATE, CSI_MISC, 0);
  UNROLLED for (int odd = 0; odd < 2; odd++) {
    int32_t* products = idct_space.products + odd * 128 * count;
    CSI_BINARY(csi_mul, PRODUCTS, products, INPUTS, in + odd, FACTORS, idct_space.factors[odd]);
  }
  CSI_WITH(csi_acc_section, HALF_SUMS, idct_space.halves, TERMS, idct_space.products, 3);
  const int32_t *even = idct_space.halves, *odd = even + 32 * count;
  int16_t *early = out, *late = out + 56;
  for (int i = 0; i < loop.count; i++) {
    CSI_BINARY(csi_add, EARLY, early, EVENS, even, ODDS, odd);
    CSI_BINARY(csi_sub, LATE, late, EVENS, even, ODDS, odd);
    even += loop.halves_step, odd += loop.halves_step;
    early += loop.early_step, late += loop.late_step;
  }
}

ALWAYS_INLINE bool was_clipped(const int16_t* values, int count) {
  csi_row(TERMS, HALVES, 2, 64 * count);
  csi_base(TERMS, values);
  int16_t greatest = (int16_t)csi_max(0, TERMS, 0);
  csi_base(TERMS, values);
  int16_t least = (int16_t)csi_min(0, TERMS, 0);
  csi_row(TERMS, WORDS, 4, 256 * count);
  return greatest == INT16_MAX || least == INT16_MIN;
}

MEDIA_KERNEL void idct_blocks(const int16_t* coefficients, int16_t* samples, int count) {
  if (idct_space.factors[0][0][0][0] == 0) fill_factors();
  for (int first = 0; first < count; first += BATCH_BLOCKS) {
    int batch = smaller(count - first, BATCH_BLOCKS);
    OuterLoop loop = describe_batch(batch);
    matrix_pass(coefficients + 64 * first, idct_space.between, batch, loop, ROW_SHIFT);
    if (was_clipped(idct_space.between, batch)) {
      for (int i = first; i < first + batch; i++) idct(coefficients + 64 * i, samples + 64 * i);
    } else {
      matrix_pass(idct_space.between, samples + 64 * first, batch, loop, COLUMN_SHIFT);
    }
  }
}
