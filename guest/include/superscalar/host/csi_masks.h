// The stream instructions that make, combine and follow bit streams, in plain C.
#ifndef PELSIM_SUPERSCALAR_HOST_CSI_MASKS_H
#define PELSIM_SUPERSCALAR_HOST_CSI_MASKS_H

#include "csi_arithmetic.h"

RV_INLINE void csi_host_compare(int m, int a, int b, uint32_t scalar, int condition) {
  while (csi_host_has_bit(m) && csi_host_has_both(a, b)) {
    double x = csi_host_number(a, csi_host_read(a));
    double y = csi_host_number(a, csi_host_read_second(a, b, scalar));
    const int outcomes[] = {x < y, x <= y, x == y, x != y};
    csi_host_write_bit(m, outcomes[condition]);
  }
  csi_host_finish_both(a, b);
  csi_host_finish_bits(m);
}

RV_INLINE void csi_cmp(int m, int a, int b, int condition) {
  csi_host_compare(m, a, b, 0, condition);
}

RV_INLINE void csi_cmp_reg(int m, int a, uint32_t r, int condition) {
  csi_host_compare(m, a, CSI_HOST_REGISTER, r, condition);
}

RV_INLINE void csi_cmp_reg_f(int m, int a, float r, int condition) {
  csi_cmp_reg(m, a, rv_host_bits(r), condition);
}

RV_INLINE void csi_host_copy(int d, int a) {
  __builtin_memmove(csi_host_step(d), csi_host_step(a), (unsigned)csi_host_format(a).size);
}

// Each bit chooses one of two streams, to copy an element to `whole` or from it. A stream of -1
// lets that element pass.
RV_INLINE void csi_host_route(int whole, int is_target, int for_zero, int for_one, int m) {
  while (csi_host_has_bit(m) && csi_host_has(whole)) {
    int part = csi_host_peek_bit(m) ? for_one : for_zero;
    if (!csi_host_has(for_zero < 0 ? for_one : part)) break;
    csi_host_read_bit(m);
    if (part < 0) {
      csi_host_step(whole);
    } else {
      csi_host_copy(is_target ? whole : part, is_target ? part : whole);
    }
  }
  csi_host_finish(whole);
  csi_host_finish_both(for_one, for_zero);
  csi_host_finish_bits(m);
}

RV_INLINE void csi_extract(int d, int a, int m) { csi_host_route(a, 0, -1, d, m); }
RV_INLINE void csi_insert(int d, int a, int m) { csi_host_route(d, 1, -1, a, m); }
RV_INLINE void csi_split(int d0, int d1, int a, int m) { csi_host_route(a, 0, d0, d1, m); }
RV_INLINE void csi_merge(int d, int a0, int a1, int m) { csi_host_route(d, 1, a0, a1, m); }

RV_INLINE void csi_host_combine(CsiOperation operation, int m, int m1, int m2) {
  while (csi_host_has_bit(m) && csi_host_has_bit(m1) && csi_host_has_bit(m2)) {
    int64_t bit = csi_host_compute(operation, 0, csi_host_read_bit(m1), csi_host_read_bit(m2));
    csi_host_write_bit(m, (int)bit);
  }
  csi_host_finish_bits(m);
  csi_host_finish_bits(m1);
  csi_host_finish_bits(m2);
}

RV_INLINE void csi_and_bitstr(int m, int m1, int m2) { csi_host_combine(CSI_HOST_AND, m, m1, m2); }
RV_INLINE void csi_or_bitstr(int m, int m1, int m2) { csi_host_combine(CSI_HOST_OR, m, m1, m2); }
RV_INLINE void csi_xor_bitstr(int m, int m1, int m2) { csi_host_combine(CSI_HOST_XOR, m, m1, m2); }

RV_INLINE uint32_t csi_cnt_ones(uint32_t r, int m) {
  while (csi_host_has_bit(m)) r += (uint32_t)csi_host_read_bit(m);
  csi_host_finish_bits(m);
  return r;
}

#endif
