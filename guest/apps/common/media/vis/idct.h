// The flow graph of `idct` on two lanes of 32 bits. Four lanes of 16 would be faster, but would
// round each product, and so give other samples. The factors must fit in 16 bits, which they do
// unless a block has extreme contrast. Such a block is left to `idct`.
#include <superscalar/vis.h>

#include "../../loeffler.h"

// Two constants share a register, one in each half. `which` picks one.
ALWAYS_INLINE double wide_product(int first, int second, int which, double x, int half) {
  double factors = vis_halves(first, first, second, second);
  return vis_fpadd32(vis_fmuld8sux16(factors, which, x, half),
                     vis_fmuld8ulx16(factors, which, x, half));
}

// Four transforms side by side, and the sums that they multiply.
typedef struct {
  double x[8];
  double sum26, sum15, sum37, sum17, sum35, odd_sum;
} Factors;

ALWAYS_INLINE void add_up(Factors* in) {
  in->sum26 = vis_fpadd16(in->x[2], in->x[6]);
  in->sum15 = vis_fpadd16(in->x[1], in->x[5]);
  in->sum37 = vis_fpadd16(in->x[3], in->x[7]);
  in->sum17 = vis_fpadd16(in->x[1], in->x[7]);
  in->sum35 = vis_fpadd16(in->x[3], in->x[5]);
  in->odd_sum = vis_fpadd16(in->sum15, in->sum37);
}

// The pack drops 16 bits, and the multiply rounds the rest away.
ALWAYS_INLINE void store_samples(double sums, int16_t* samples, int row) {
  double scale = vis_each16(1 << (32 - COLUMN_SHIFT));
  vis_store32(vis_fmul8sux16(scale, vis_fpackfix(sums)), 16 * row, samples);
}

// Two of the four transforms. The first pass packs its results into the low halves of `out`, and
// the second, which has no `out`, stores two columns of samples.
ALWAYS_INLINE void wide_pass(const Factors* in, int half, double out[8], int16_t* samples) {
  // The low byte of 2^13 is zero.
  double unit = vis_each16(1 << CONSTANT_BITS), rounding = vis_halves(256, 0, 256, 0);
  double x0 = vis_fmuld8sux16(unit, 0, in->x[0], half);
  double x4 = vis_fmuld8sux16(unit, 0, in->x[4], half);
  if (out) x0 = vis_fpadd32(x0, rounding);
  double shared = wide_product(C6, C3, 0, in->sum26, half);
  double outer = vis_fpadd32(shared, wide_product(C2_MINUS_C6, C2_PLUS_C6, 0, in->x[2], half));
  double inner = vis_fpsub32(shared, wide_product(C2_MINUS_C6, C2_PLUS_C6, 1, in->x[6], half));
  double sum = vis_fpadd32(x0, x4), difference = vis_fpsub32(x0, x4);
  double even[4] = {vis_fpadd32(sum, outer), vis_fpadd32(difference, inner),
                    vis_fpsub32(difference, inner), vis_fpsub32(sum, outer)};

  shared = wide_product(C6, C3, 1, in->odd_sum, half);
  double pair15 = vis_fpsub32(shared, wide_product(C3_MINUS_C5, C3_PLUS_C5, 0, in->sum15, half));
  double pair37 = vis_fpsub32(shared, wide_product(C3_MINUS_C5, C3_PLUS_C5, 1, in->sum37, half));
  double pair17 = wide_product(C3_MINUS_C7, C3_PLUS_C1, 0, in->sum17, half);
  double pair35 = wide_product(C3_MINUS_C7, C3_PLUS_C1, 1, in->sum35, half);
  UNROLLED for (int n = 0; n < 4; n++) {
    double own = n < 2 ? wide_product(OWN_1, OWN_3, n % 2, in->x[2 * n + 1], half)
                       : wide_product(OWN_5, OWN_7, n % 2, in->x[2 * n + 1], half);
    double pairs = vis_fpsub32(n % 2 ? pair37 : pair15, n % 3 ? pair35 : pair17);
    double odd = vis_fpadd32(own, pairs);
    double early = vis_fpadd32(even[n], odd), late = vis_fpsub32(even[n], odd);
    if (out) {
      out[n] = vis_fpackfix(early);
      out[7 - n] = vis_fpackfix(late);
    } else {
      store_samples(early, samples, n);
      store_samples(late, samples, 7 - n);
    }
  }
}

// Two columns of four rows become two rows. Only bytes can be merged, so that takes three rounds.
ALWAYS_INLINE void turn_two_columns(const double rows[4], int half, double* first, double* second) {
  double even = vis_fpmerge(rows[0], half, rows[2], half);
  double odd = vis_fpmerge(rows[1], half, rows[3], half);
  double low = vis_fpmerge(even, 0, odd, 0), high = vis_fpmerge(even, 1, odd, 1);
  *first = vis_fpmerge(low, 0, low, 1);
  *second = vis_fpmerge(high, 0, high, 1);
}

ALWAYS_INLINE bool is_any_set(double value) { return vis_fcmpne16(value, vis_fzero()) != 0; }

// Most rows of a coded block are empty, and are passed over in pairs.
ALWAYS_INLINE void transform_four_rows(const int16_t* coefficients, double out[4][2]) {
  double left[4], right[4];
  bool is_coded[2];
  UNROLLED for (int row = 0; row < 4; row++) {
    left[row] = vis_load(coefficients + 8 * row);
    right[row] = vis_load(coefficients + 8 * row + 4);
    if (row % 2 == 0) continue;
    double upper = vis_for(left[row - 1], right[row - 1]);
    is_coded[row / 2] = is_any_set(vis_for(upper, vis_for(left[row], right[row])));
  }
  if (!(is_coded[0] | is_coded[1])) {
    UNROLLED for (int row = 0; row < 4; row++) out[row][0] = out[row][1] = vis_fzero();
    return;
  }
  Factors in;
  UNROLLED for (int i = 0; i < 4; i++) {
    turn_two_columns(i < 2 ? left : right, i % 2, &in.x[2 * i], &in.x[2 * i + 1]);
  }
  add_up(&in);
  UNROLLED for (int half = 0; half < 2; half++) {
    double *upper = out[2 * half], *lower = out[2 * half + 1], results[8];
    if (is_coded[half]) {
      wide_pass(&in, half, results, NULL);
      turn_two_columns(results, 0, &upper[0], &lower[0]);
      turn_two_columns(results + 4, 0, &upper[1], &lower[1]);
    } else {
      upper[0] = upper[1] = lower[0] = lower[1] = vis_fzero();
    }
  }
}

// Each pass takes several blocks, so that its registers are saved and filled once for all of them.
NEVER_INLINE void transform_rows(const int16_t* coefficients, double rows[][2], int count) {
  vis_set_scale(16 - ROW_SHIFT);
  NOT_UNROLLED for (; count > 0; count -= 4, coefficients += 32, rows += 4) {
    transform_four_rows(coefficients, rows);
  }
}

// Zero in the lanes where all the chosen rows lie from -limit to limit - 1, a power of two.
ALWAYS_INLINE double beyond(double rows[8][2], int chosen, int limit) {
  double any = vis_fzero();
  UNROLLED for (int i = 0; i < 16; i++) {
    if (chosen >> i / 2 & 1) any = vis_for(any, vis_fpadd16(rows[i / 2][i % 2], vis_each16(limit)));
  }
  return vis_fand(any, vis_each16(-2 * limit));
}

// Whether nothing was clipped by the first pass, and no sum will wrap in the second.
ALWAYS_INLINE bool fits(double rows[8][2]) {
  enum { EVEN = 1 << 2 | 1 << 4 | 1 << 6, ODD = 1 << 1 | 1 << 3 | 1 << 5 | 1 << 7 };
  double any = vis_for(beyond(rows, 1 << 1 | EVEN, 16384),
                       vis_for(beyond(rows, 1 << 3, 8192), beyond(rows, 1 << 5 | 1 << 7, 4096)));
  uint32_t lanes = vis_fcmpne16(any, vis_fzero());
  // Interlaced video has large high frequencies, and fits if the odd rows share the range equally.
  if (lanes) {
    lanes &= vis_fcmpne16(vis_for(beyond(rows, EVEN, 16384), beyond(rows, ODD, 8192)), vis_fzero());
  }
  UNROLLED for (int side = 0; side < 2; side++) {
    lanes |= vis_fcmpeq16(rows[0][side], vis_each16(INT16_MAX)) |
             vis_fcmpeq16(rows[0][side], vis_each16(INT16_MIN));
  }
  return lanes == 0;
}

NEVER_INLINE void transform_columns(double rows[][2], int16_t* samples, int count) {
  vis_set_scale(0);
  NOT_UNROLLED for (int i = 0; i < 2 * count; i++) {
    const double* columns = &rows[i / 2 * 8][i % 2];
    int16_t* out = samples + i / 2 * 64 + i % 2 * 4;
    Factors in;
    UNROLLED for (int j = 0; j < 8; j++) in.x[j] = columns[2 * j];
    add_up(&in);
    UNROLLED for (int half = 0; half < 2; half++) wide_pass(&in, half, NULL, out + 2 * half);
  }
}

// A bit for each block that does not fit.
NEVER_INLINE uint32_t find_misfits(double rows[][2], int count) {
  uint32_t misfits = 0;
  NOT_UNROLLED for (int i = 0; i < count; i++) misfits |= (uint32_t)!fits(rows + 8 * i) << i;
  return misfits;
}

MEDIA_KERNEL void idct_blocks(const int16_t* coefficients, int16_t* samples, int count) {
  double rows[8 * IDCT_BATCH][2];
  for (int first = 0; first < count; first += IDCT_BATCH) {
    int batch = smaller(count - first, IDCT_BATCH);
    transform_rows(coefficients + 64 * first, rows, 8 * batch);
    transform_columns(rows, samples + 64 * first, batch);
    for (uint32_t misfits = find_misfits(rows, batch), i = first; misfits; misfits >>= 1, i++) {
      if (misfits & 1) idct(coefficients + 64 * i, samples + 64 * i);
    }
  }
}
