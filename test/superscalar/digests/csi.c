// Every stream instruction on random operands, formats, strides, groups and masks. The argument
// `sequential` chooses that mode, and `verbose` prints each case. Lines that start with "lanes"
// depend on the width.
#include <superscalar/csi.h>

#include "digest.h"

// Three sets of each kind. Each has an area of its own, and starts in the middle of it.
enum { D = 3, A = 8, B = 15, M = 2, M1 = 9, M2 = 15, AREA_WORDS = 256, BIT_BYTES = 256 };

static _Alignas(64) uint32_t areas[3][AREA_WORDS];
static uint8_t bit_areas[3][BIT_BYTES];
static uint32_t r;
static float f;

static uint8_t* middle(int area) { return (uint8_t*)&areas[area][AREA_WORDS / 2]; }

SHARED void describe(int area, uint32_t format, int offset, const int shape[4]) {
  if (is_verbose) {
    printf("  %d: %08x at %d, %d by %d, %d by %d\n", area, (unsigned)format, offset, shape[1],
           shape[0], shape[3], shape[2]);
  }
#define DESCRIBE(set)                                             \
  csi_block(set, format, shape[0], shape[1], shape[2], shape[3]), \
      csi_base(set, middle(area) + offset)
  if (area == 0) DESCRIBE(D);
  if (area == 1) DESCRIBE(A);
  if (area == 2) DESCRIBE(B);
}

SHARED void fill(int area, int is_float) {
  // A short cycle is cheaper than a random word each, and makes equal elements likely.
  uint32_t words[23];
  for (int i = 0; i < 23; i++) words[i] = is_float ? random_float() : random_lanes();
  for (int i = 0, j = 0; i < AREA_WORDS; i++, j = j == 22 ? 0 : j + 1) areas[area][i] = words[j];
}

// Strides may be negative or zero, rows may overlap, and a stream may be empty.
SHARED void random_stream(int area, uint32_t format) {
  int size = (int)(format >> 28 & 3) + 1;
  int group = size == 1 && below(2) ? 1 + below(4) : 1;
  int shape[4];
  shape[0] = size * (below(2) ? group : below(7) - 2);
  shape[1] = below(30) == 0 ? 0 : group * (1 + below(18 / group));
  shape[2] = size * (below(25) - 12);
  shape[3] = 1 + below(4);
  fill(area, format >> 27 & 1);
  describe(area, format | CSI_GROUP(group), size * below(16), shape);
}

SHARED void plain_stream(int area, uint32_t format, int length, int rows) {
  int size = (int)(format >> 28 & 3) + 1;
  fill(area, 0);
  describe(area, format, 0, (int[]){size, length, size * (length + below(3)), rows});
}

SHARED uint32_t random_format(int processed, int shift_limit) {
  int stored = 1 << below(processed / 2 + 1);
  uint32_t format = below(2) ? CSI_SIGNED(stored, processed) : CSI_UNSIGNED(stored, processed);
  if (below(2)) format |= CSI_LEFT(below(shift_limit));
  if (below(2)) format |= CSI_RIGHT(0) | (below(2) ? CSI_ROUND : 0);
  return format | (below(2) ? CSI_SATURATE : 0);
}

SHARED void prepare(void) {
  for (int i = 0; i < 3 * 16; i++) bit_areas[i / 16][i % 16] = (uint8_t)random_word();
  csi_bits(M, bit_areas[0], below(4) ? 100 : below(40));
  csi_bits(M1, bit_areas[1] + 1, below(100));
  csi_bits(M2, bit_areas[2], below(100));
  csi_mode(CSI_MASK_MODE, below(2));
  uint32_t bits = random_float();
  memcpy(&f, &bits, sizeof f);
  r = random_lanes();
  if (is_verbose) {
    printf("  r %08x, f %08x, masked %d, %d bits\n", (unsigned)r, (unsigned)bits,
           (int)(csi_mf_ssr_pacc(0, 0) >> 31), (int)csi_mf_scr(M, CSI_LENGTH, 1));
  }
}

SHARED void integers(int processed, int target_processed) {
  prepare();
  random_stream(0, random_format(target_processed, 8 * target_processed));
  for (int area = 1; area < 3; area++) random_stream(area, random_format(processed, 8));
}

SHARED void any_integers(void) {
  int processed = 1 << below(3);
  integers(processed, processed);
}

SHARED void factors(void) {
  int processed = 1 + below(2);
  integers(processed, processed << below(2));
}

SHARED void all_alike(uint32_t format) {
  prepare();
  for (int area = 0; area < 3; area++) random_stream(area, format);
}

SHARED void floats(void) { all_alike(CSI_FLOAT); }

// Their sums are exact, in any order.
SHARED void small_floats(void) {
  floats();
  for (int i = 0; i < 2 * AREA_WORDS; i++) {
    float value = (float)(i * (int)(r % 997) % 61 - 30);
    memcpy(&areas[1 + i / AREA_WORDS][i % AREA_WORDS], &value, sizeof value);
  }
}

SHARED void copies(void) {
  int size = 1 << below(3);
  all_alike(size == 4 && below(2) ? CSI_FLOAT : CSI_UNSIGNED(size, size));
}

SHARED void conversion(int integer_area) {
  floats();
  random_stream(integer_area, random_format(4, 8));
}

SHARED void pixels(void) {
  int length = 1 + below(30), rows = 1 + below(3);
  prepare();
  plain_stream(0, CSI_UNSIGNED(1, 2), length, rows);
  for (int area = 1; area < 3; area++) {
    fill(area, 0);
    describe(area, CSI_UNSIGNED(1, 2) | CSI_GROUP(2), below(8), (int[]){1, 2 * length, 40, rows});
  }
}

SHARED void transforms(void) {
  int rows = 1 + below(4);
  prepare();
  plain_stream(0, random_format(2, 20), 8, rows);
  plain_stream(1, CSI_SIGNED(2, 2), 8 * rows, 1);
}

SHARED void alpha_blocks(void) {
  prepare();
  for (int area = 1; area < 3; area++) plain_stream(area, CSI_UNSIGNED(1, 1), 16, 16);
  r = 100 + (uint32_t)below(100);
}

// A block for JPEG, with runs of all lengths. The bit stream starts within a byte.
SHARED void coefficients(void) {
  int sparseness = 1 + below(30);
  prepare();
  plain_stream(1, CSI_SIGNED(2, 2), 64, 1);
  for (int i = 0; i < 64; i++) {
    int level = below(2047) - 1023;
    int16_t value = below(sparseness) == 0 ? (int16_t)(level / (1 << below(10))) : 0;
    memcpy(middle(1) + 2 * i, &value, sizeof value);
  }
  r = (uint32_t)(below(2047) - 1023);
  csi_bits(M, bit_areas[0], 8 * BIT_BYTES);
  csi_mt_scr((uint32_t)below(8), M, CSI_CURRELEM, 1);
}

static const struct {
  int run, level;
  struct {
    int bits, length;
  } codes[2];
} pair_codes[] = {
#include <pelsim/tables/mpeg2_coefficients.inc>
};

static int written_bits;

SHARED void put(int bits, int count) {
  for (; count-- > 0; written_bits++) {
    bit_areas[0][written_bits / 8] |= (uint8_t)((bits >> count & 1) << (7 - written_bits % 8));
  }
}

// An MPEG-2 block, with escapes.
SHARED void coded_block(void) {
  prepare();
  for (int area = 0; area < 2; area++) plain_stream(area, CSI_SIGNED(2, 2), 64, 1);
  memset(bit_areas[0], 0, BIT_BYTES);
  csi_bits(M, bit_areas[0], 8 * BIT_BYTES);
  written_bits = below(8);
  csi_mt_scr((uint32_t)written_bits, M, CSI_CURRELEM, 1);
  r = (uint32_t)below(3);
  for (int i = 0, count = below(20) + (r == 2); i < count; i++) {
    int choice = below(3) == 0 ? 0 : below(120);
    if (choice >= 111) {
      put(1 << 6 | below(64), 12);
      put(1 + below(4095), 12);
    } else if (choice == 0 && i == 0 && r == 2) {
      put(2 + below(2), 2);
    } else {
      put(pair_codes[choice].codes[r & 1].bits << 1 | below(2),
          pair_codes[choice].codes[r & 1].length + 1);
    }
  }
  put(r == 1 ? 6 : 2, r == 1 ? 4 : 2);
}

#define NOTE_SET(set, area)                                               \
  note(csi_mf_scr(set, CSI_BASE, 0) - (uint32_t)(uintptr_t)middle(area)), \
      note(csi_mf_scr(set, CSI_CURRCOL, 0)), note(csi_mf_scr(set, CSI_CURRROW, 0))
#define NOTE_BITS(set, area)                                                 \
  note(csi_mf_scr(set, CSI_BASE, 1) - (uint32_t)(uintptr_t)bit_areas[area]), \
      note(csi_mf_scr(set, CSI_CURRELEM, 1))

SHARED void keep(void) {
  note_words(areas[0], 2 * sizeof areas[0]);
  note_words(bit_areas[0], BIT_BYTES);
  if (is_verbose) printf("  results %08x\n", (unsigned)digest);
  NOTE_SET(D, 0), NOTE_SET(A, 1), NOTE_SET(B, 2);
  NOTE_BITS(M, 0), NOTE_BITS(M1, 1), NOTE_BITS(M2, 2);
}

#define RUN(name, operands, ...) CHECK(#name, operands, csi_##name(__VA_ARGS__), keep())
#define VALUE(name, operands, ...) CHECK(#name, operands, note(csi_##name(__VA_ARGS__)), keep())
#define FLOAT(name, ...) CHECK(#name, floats(), note_float(csi_##name(__VA_ARGS__)), keep())
#define ON_INTEGERS(name, operands) \
  RUN(name, operands, D, A, B, M) RUN(name##_reg, operands, D, A, r, M)
#define ON_FLOATS(name) RUN(name, floats(), D, A, B, M) RUN(name##_reg_f, floats(), D, A, f, M)
#define COMPARE(condition)                         \
  RUN(cmp, any_integers(), M, A, B, condition)     \
  RUN(cmp_reg, any_integers(), M, A, r, condition) \
  RUN(cmp, floats(), M, A, B, condition) RUN(cmp_reg_f, floats(), M, A, f, condition)
#define SUM(name, operands, p, ...)                                               \
  CHECK(#name, operands, csi_zero_pacc(p), csi_##name(__VA_ARGS__, M, p), keep(), \
        note(csi_acc_psum(p, 0, 3, 1)), note(csi_acc_psum(p, 3, 1, 0)),           \
        note(csi_acc_psum(p, 9, 0, 1)), note(csi_acc_psum(p, 5, 3, 0)))
#define FLOAT_SUM(label, name, operands, ...)                                     \
  CHECK(label, operands, csi_zero_pacc(0), csi_##name(__VA_ARGS__, M, 0), keep(), \
        note_float(csi_acc_psum_f(0, 0, 3, 0)))

// clang-format off
SHARED void check_arithmetic(void) {
  ON_INTEGERS(add, any_integers()) ON_INTEGERS(sub, any_integers())
  ON_INTEGERS(mul, factors()) ON_INTEGERS(mul_add, factors())
  RUN(and, any_integers(), D, A, B, M) RUN(and_reg, any_integers(), D, A, r, M)
  RUN(or, any_integers(), D, A, B, M) RUN(or_reg, any_integers(), D, A, r, M)
  RUN(xor, any_integers(), D, A, B, M) RUN(xor_reg, any_integers(), D, A, r, M)
  ON_FLOATS(add) ON_FLOATS(sub) ON_FLOATS(mul) ON_FLOATS(mul_add) ON_FLOATS(div)
  RUN(sqrt, floats(), D, A, M)
  RUN(cvt_w_fp, conversion(1), D, A, M) RUN(cvt_fp_w, conversion(0), D, A, M)
}

SHARED void check_reductions(void) {
  VALUE(max, any_integers(), r, A, M) VALUE(min, any_integers(), r, A, M)
  FLOAT(max_f, f, A, M) FLOAT(min_f, f, A, M)
  SUM(acc, integers(1, 1), 1, A) SUM(acc, integers(2, 2), 1, A) SUM(acc, integers(4, 4), 2, A)
  SUM(mul_acc, integers(1, 1), 1, A, B) SUM(mul_acc, integers(2, 2), 2, A, B)
  FLOAT_SUM("acc_psum_f", acc, small_floats(), A)
  FLOAT_SUM("acc_psum_f", mul_acc, small_floats(), A, B)
  FLOAT_SUM("lanes of acc", acc, floats(), A) FLOAT_SUM("lanes of mul_acc", mul_acc, floats(), A, B)
  CHECK("lanes of words", integers(2, 2), csi_zero_pacc(1), csi_mt_ssr_pacc(r, 2, 1),
        csi_acc(A, M, 1), note(csi_mf_ssr_pacc(2, 0)), note(csi_mf_ssr_pacc(2, 2)),
        csi_mt_ssr_pacc(r, 1, 1), note(csi_mf_ssr_pacc(1, 1)))
  RUN(acc_section, any_integers(), D, A, r, M) RUN(acc_section, floats(), D, A, r, M)
}

SHARED void check_masks(void) {
  COMPARE(0) COMPARE(1) COMPARE(2) COMPARE(3)
  RUN(extract, copies(), D, A, M) RUN(insert, copies(), D, A, M)
  RUN(split, copies(), D, A, B, M) RUN(merge, copies(), D, A, B, M)
  RUN(and_bitstr, copies(), M, M1, M2) RUN(or_bitstr, copies(), M, M1, M2)
  RUN(xor_bitstr, copies(), M, M1, M2) VALUE(cnt_ones, copies(), r, M1)
}

SHARED void check_special(void) {
  CHECK("sad", factors(), csi_zero_pacc(1), csi_mt_ssr_pacc(r, 2, 0), note(csi_sad(A, B)), keep())
  RUN(paeth, pixels(), D, A, B, 0) RUN(paeth, pixels(), D, A, B, 1) RUN(paeth, pixels(), D, A, B, 2)
  RUN(idct, transforms(), D, A) VALUE(acq, alpha_blocks(), r, A, B)
  RUN(huff, coefficients(), M, A, r, 0) RUN(huff, coefficients(), M, A, r, 1)
  VALUE(vld, coded_block(), r, D, A, M)
}
// clang-format on

int main(int argc, char** argv) {
  rounds = 25;
  for (int i = 1; i < argc; i++) {
    if (strcmp(argv[i], "sequential") == 0) csi_mode(CSI_SEQUENTIAL_MODE, 1);
    if (strcmp(argv[i], "verbose") == 0) is_verbose = 1;
  }
  check_arithmetic();
  check_reductions();
  check_masks();
  check_special();
}
