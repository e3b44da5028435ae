// The special-purpose stream instructions, in plain C.
#ifndef PELSIM_SUPERSCALAR_HOST_CSI_SPECIAL_H
#define PELSIM_SUPERSCALAR_HOST_CSI_SPECIAL_H

#include "../../pelsim/tables/jpeg_huffman.h"
#include "csi_arithmetic.h"

RV_INLINE int64_t csi_host_distance(int64_t a, int64_t b) { return a < b ? b - a : a - b; }

RV_INLINE uint32_t csi_sad(int a, int b) {
  int64_t sum = 0;
  while (csi_host_has_both(a, b)) sum += csi_host_distance(csi_host_read(a), csi_host_read(b));
  csi_host_finish_both(a, b);
  return (uint32_t)csi_host_add_to_lane(CSI_PACC_24, 0, sum);
}

RV_INLINE uint32_t csi_acq(uint32_t r, int a, int b) {
  int64_t sums[16] = {0};
  uint32_t is_accepted = 1;
  for (int i = 0; i < 256 && csi_host_has_both(a, b); i++) {
    int64_t* sum = &sums[i / 64 * 4 + i % 16 / 4];
    *sum += csi_host_distance(csi_host_read(a), csi_host_read(b));
    if (*sum > 16 * (int64_t)r) is_accepted = 0;
  }
  csi_host_finish_both(a, b);
  return is_accepted;
}

RV_INLINE void csi_paeth(int d, int a, int b, int mode) {
  int64_t result = 0;
  while (csi_host_has(d) && csi_host_left(a) >= 2 && csi_host_left(b) >= 2) {
    int64_t corner = csi_host_read(a), upper = csi_host_read(a);
    int64_t left = csi_host_read(b), own = csi_host_read(b);
    if (mode == CSI_PAETH_DECODE && csi_host_set(d)->registers[CSI_CURRCOL] > 0) left = result;
    int64_t guess = left + upper - corner, nearest = left;
    if (csi_host_distance(guess, upper) < csi_host_distance(guess, nearest)) nearest = upper;
    if (csi_host_distance(guess, corner) < csi_host_distance(guess, nearest)) nearest = corner;
    const int64_t results[] = {nearest, own - nearest, own + nearest};
    result = results[mode] & 255;
    csi_host_write(d, result);
  }
  csi_host_finish(d);
  csi_host_finish_both(a, b);
}

// round(2^14 * C(j) / 2 * cos((2i + 1) * j * pi / 16))
RV_INLINE int csi_host_idct_factor(int i, int j) {
  static const int cosines[9] = {8192, 8035, 7568, 6811, 5793, 4551, 3135, 1598, 0};
  int angle = j == 0 ? 4 : (2 * i + 1) * j % 32;
  if (angle > 16) angle = 32 - angle;
  return angle > 8 ? -cosines[16 - angle] : cosines[angle];
}

RV_INLINE void csi_idct(int d, int a) {
  while (csi_host_left(d) >= 8 && csi_host_left(a) >= 8) {
    int64_t sums[8] = {0};
    for (int j = 0; j < 8; j++) {
      int64_t value = csi_host_read(a);
      for (int i = 0; i < 8; i++) sums[i] += value * csi_host_idct_factor(i, j);
    }
    for (int i = 0; i < 8; i++) csi_host_write(d, sums[i]);
  }
  csi_host_finish_both(d, a);
}

RV_INLINE void csi_host_put_bits(int m, int64_t bits, int count) {
  while (count-- > 0 && csi_host_has_bit(m)) csi_host_write_bit(m, bits >> count & 1);
}

// Clause F.1.2 of ITU-T T.81: the code for a run and a size, then that many bits of the value.
RV_INLINE void csi_host_put_value(int m, const JpegCode* codes, int run, int64_t value) {
  int size = 0;
  while (size < 15 && csi_host_distance(value, 0) >> size) size++;
  csi_host_put_bits(m, codes[16 * run + size].bits, codes[16 * run + size].length);
  csi_host_put_bits(m, value - (value < 0), size);
}

RV_INLINE void csi_huff(int m, int a, uint32_t r, int table) {
  JpegCode dc[256] = {{0, 0}}, ac[256] = {{0, 0}};
  jpeg_assign_codes(&jpeg_usual_tables[0][table], dc);
  jpeg_assign_codes(&jpeg_usual_tables[1][table], ac);
  if (csi_host_has(a)) csi_host_put_value(m, dc, 0, csi_host_read(a) - csi_host_scalar(a, r));
  int run = 0;
  for (int i = 1; i < 64 && csi_host_has(a); i++, run++) {
    int64_t level = csi_host_read(a);
    if (level == 0) continue;
    for (; run > 15; run -= 16) csi_host_put_value(m, ac, 15, 0);
    csi_host_put_value(m, ac, run, level);
    run = -1;
  }
  if (run > 0) csi_host_put_value(m, ac, 0, 0);
  csi_host_finish(a);
}

typedef struct {
  int run;
  int level;
  struct {
    int bits;
    int length;
  } codes[2];
} CsiCoefficientCode;

__attribute__((unused)) static const CsiCoefficientCode csi_host_coefficient_codes[] = {
#include "../../pelsim/tables/mpeg2_coefficients.inc"
};

RV_INLINE int csi_host_get_bits(int m, int count) {
  int bits = 0;
  while (count-- > 0) bits = bits << 1 | (csi_host_has_bit(m) ? csi_host_read_bit(m) : 0);
  return bits;
}

// Clause 7.2.2 of ISO/IEC 13818-2. Gives the level, or 0 for the end code or for no code at all.
RV_INLINE int csi_host_get_pair(int m, int table, int is_first, int* run) {
  enum { COUNT = sizeof csi_host_coefficient_codes / sizeof csi_host_coefficient_codes[0] };
  for (int length = 1, bits = 0; length <= 16 && csi_host_has_bit(m); length++) {
    bits = bits << 1 | csi_host_read_bit(m);
    *run = 0;
    if (is_first && length == 1 && bits == 1) return csi_host_get_bits(m, 1) ? -1 : 1;
    if (table ? length == 4 && bits == 6 : length == 2 && bits == 2) return 0;
    if (length == 6 && bits == 1) {
      *run = csi_host_get_bits(m, 6);
      return (int)rv_host_wrap(csi_host_get_bits(m, 12), 12, 1);
    }
    for (int i = 0; i < COUNT; i++) {
      const CsiCoefficientCode* entry = &csi_host_coefficient_codes[i];
      if (entry->codes[table].length != length || entry->codes[table].bits != bits) continue;
      *run = entry->run;
      return csi_host_get_bits(m, 1) ? -entry->level : entry->level;
    }
  }
  return 0;
}

RV_INLINE uint32_t csi_vld(uint32_t r, int runs, int levels, int m) {
  uint32_t count = 0;
  for (; csi_host_has_both(runs, levels); count++) {
    int run, level = csi_host_get_pair(m, r & 1, count == 0 && (r & 2), &run);
    if (level == 0) break;
    csi_host_write(runs, run);
    csi_host_write(levels, level);
  }
  csi_host_finish_both(runs, levels);
  return count;
}

#endif
