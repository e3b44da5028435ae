// The stream instructions that obey mask mode, in plain C.
#ifndef PELSIM_SUPERSCALAR_HOST_CSI_ARITHMETIC_H
#define PELSIM_SUPERSCALAR_HOST_CSI_ARITHMETIC_H

#include "csi_streams.h"

typedef enum {
  CSI_HOST_ADD,
  CSI_HOST_SUB,
  CSI_HOST_MUL,
  CSI_HOST_MUL_ADD,
  CSI_HOST_DIV,
  CSI_HOST_AND,
  CSI_HOST_OR,
  CSI_HOST_XOR,
  CSI_HOST_SQRT,
  CSI_HOST_TO_FLOAT,
  CSI_HOST_TO_INTEGER
} CsiOperation;

// Exact for integers, and rounded for floats.
RV_INLINE int64_t csi_host_compute(CsiOperation operation, int is_float, int64_t a, int64_t b) {
  float x = rv_host_float((uint32_t)a), y = rv_host_float((uint32_t)b);
  switch (operation) {
    case CSI_HOST_ADD:
      return is_float ? rv_host_result(x + y) : a + b;
    case CSI_HOST_SUB:
      return is_float ? rv_host_result(x - y) : a - b;
    case CSI_HOST_DIV:
      return rv_host_result(x / y);
    case CSI_HOST_AND:
      return a & b;
    case CSI_HOST_OR:
      return a | b;
    case CSI_HOST_XOR:
      return a ^ b;
    case CSI_HOST_SQRT:
      return rv_host_result(__builtin_sqrtf(x));
    case CSI_HOST_TO_FLOAT:
      return rv_host_bits((float)a);
    case CSI_HOST_TO_INTEGER:
      return x != x ? 0 : (int64_t)(x < -1e10f ? -1e10f : x > 1e10f ? 1e10f : x);
    default:
      return is_float ? rv_host_result(x * y) : a * b;
  }
}

// Brings an exact result to the form in which it is packed.
RV_INLINE int64_t csi_host_settle(CsiOperation operation, int64_t value, int d, int a, int b) {
  CsiFormat target = csi_host_format(d), first = csi_host_format(a);
  if (target.is_float || operation == CSI_HOST_MUL || operation == CSI_HOST_MUL_ADD) return value;
  if (operation == CSI_HOST_TO_INTEGER) {
    return csi_host_saturate(value, target.process_bits, target.is_signed);
  }
  int is_signed = target.is_signed || first.is_signed ||
                  (b != CSI_HOST_REGISTER && csi_host_format(b).is_signed);
  int saturates = first.saturates && (operation == CSI_HOST_ADD || operation == CSI_HOST_SUB);
  return (saturates ? csi_host_saturate : rv_host_wrap)(value, first.process_bits, is_signed);
}

RV_INLINE void csi_host_map(CsiOperation operation, int d, int a, int b, uint32_t scalar, int m) {
  CsiFormat target = csi_host_format(d), reverse = target;
  reverse.right = -target.right;
  while (csi_host_has(d) && csi_host_has_both(a, b) && csi_host_mask_has(m)) {
    void* address = csi_host_step(d);
    if (!csi_host_mask_allows(m)) {
      csi_host_skip_both(a, b);
      continue;
    }
    int64_t first = csi_host_read(a);
    int64_t second = csi_host_read_second(a, b, scalar);
    int64_t value = csi_host_compute(operation, target.is_float, first, second);
    if (operation == CSI_HOST_MUL_ADD) {
      value =
          csi_host_compute(CSI_HOST_ADD, target.is_float, csi_host_unpack(address, reverse), value);
    }
    csi_host_pack(address, target, csi_host_settle(operation, value, d, a, b));
  }
  csi_host_finish(d);
  csi_host_finish_both(a, b);
  csi_host_finish_mask(m);
}

#define CSI_HOST_STREAMS(name, operation) \
  RV_INLINE void csi_##name(int d, int a, int b, int m) { csi_host_map(operation, d, a, b, 0, m); }

#define CSI_HOST_INTEGER(name, operation)                            \
  RV_INLINE void csi_##name##_reg(int d, int a, uint32_t r, int m) { \
    csi_host_map(operation, d, a, CSI_HOST_REGISTER, r, m);          \
  }

#define CSI_HOST_FLOAT(name, operation)                                   \
  RV_INLINE void csi_##name##_reg_f(int d, int a, float r, int m) {       \
    csi_host_map(operation, d, a, CSI_HOST_REGISTER, rv_host_bits(r), m); \
  }

#define CSI_HOST_LOGIC(name, operation) \
  CSI_HOST_STREAMS(name, operation) CSI_HOST_INTEGER(name, operation)

#define CSI_HOST_ARITHMETIC(name, operation) \
  CSI_HOST_LOGIC(name, operation) CSI_HOST_FLOAT(name, operation)

#define CSI_HOST_UNARY(name, operation)                     \
  RV_INLINE void csi_##name(int d, int a, int m) {          \
    csi_host_map(operation, d, a, CSI_HOST_REGISTER, 0, m); \
  }

// clang-format off
CSI_HOST_ARITHMETIC(add, CSI_HOST_ADD)
CSI_HOST_ARITHMETIC(sub, CSI_HOST_SUB)
CSI_HOST_ARITHMETIC(mul, CSI_HOST_MUL)
CSI_HOST_ARITHMETIC(mul_add, CSI_HOST_MUL_ADD)
CSI_HOST_STREAMS(div, CSI_HOST_DIV)
CSI_HOST_FLOAT(div, CSI_HOST_DIV)
CSI_HOST_STREAMS(and, CSI_HOST_AND)
CSI_HOST_INTEGER(and, CSI_HOST_AND)
CSI_HOST_STREAMS(or, CSI_HOST_OR)
CSI_HOST_INTEGER(or, CSI_HOST_OR)
CSI_HOST_STREAMS(xor, CSI_HOST_XOR)
CSI_HOST_INTEGER(xor, CSI_HOST_XOR)
CSI_HOST_UNARY(sqrt, CSI_HOST_SQRT)
CSI_HOST_UNARY(cvt_w_fp, CSI_HOST_TO_FLOAT)
CSI_HOST_UNARY(cvt_fp_w, CSI_HOST_TO_INTEGER)
// clang-format on

// An element of `set` as a number that can be compared.
RV_INLINE double csi_host_number(int set, int64_t value) {
  return csi_host_format(set).is_float ? rv_host_float((uint32_t)value) : (double)value;
}

// `direction` is 1 for the greatest element and -1 for the least.
RV_INLINE uint32_t csi_host_extreme(uint32_t r, int a, int m, int direction) {
  int64_t best = csi_host_scalar(a, r);
  while (csi_host_has(a) && csi_host_mask_has(m)) {
    const void* address = csi_host_step(a);
    if (!csi_host_mask_allows(m)) continue;
    int64_t value = csi_host_unpack(address, csi_host_format(a));
    if (direction * csi_host_number(a, value) > direction * csi_host_number(a, best)) {
      best = value;
      r = (uint32_t)value;
    }
  }
  csi_host_finish(a);
  csi_host_finish_mask(m);
  return r;
}

RV_INLINE uint32_t csi_max(uint32_t r, int a, int m) { return csi_host_extreme(r, a, m, 1); }
RV_INLINE uint32_t csi_min(uint32_t r, int a, int m) { return csi_host_extreme(r, a, m, -1); }

RV_INLINE float csi_max_f(float r, int a, int m) {
  return rv_host_float(csi_max(rv_host_bits(r), a, m));
}

RV_INLINE float csi_min_f(float r, int a, int m) {
  return rv_host_float(csi_min(rv_host_bits(r), a, m));
}

RV_INLINE int csi_host_lane_count(int p) {
  return p == CSI_PACC_FLOAT ? CSI_HOST_FLOAT_LANES : CSI_HOST_WIDTH / p;
}

// Adds to a lane, and gives what it then holds.
RV_INLINE int64_t csi_host_add_to_lane(int p, int64_t index, int64_t value) {
  unsigned size = p == CSI_PACC_FLOAT ? 4 : 3 * (unsigned)p;
  uint8_t* lanes = p == CSI_PACC_FLOAT ? (uint8_t*)csi_host.float_lanes : csi_host.integer_lanes;
  uint8_t* lane = lanes + index % csi_host_lane_count(p) * size;
  int64_t sum = 0;
  __builtin_memcpy(&sum, lane, size);
  sum = csi_host_compute(CSI_HOST_ADD, p == CSI_PACC_FLOAT, sum, value);
  __builtin_memcpy(lane, &sum, size);
  return rv_host_wrap(sum, 8 * (int)size, 0);
}

RV_INLINE void csi_mul_acc(int a, int b, int m, int p) {
  while (csi_host_has_both(a, b) && csi_host_mask_has(m)) {
    if (!csi_host_mask_allows(m)) {
      csi_host_skip_both(a, b);
      continue;
    }
    int64_t index = csi_host_index(a), value = csi_host_read(a);
    if (b != CSI_HOST_REGISTER) {
      value = csi_host_compute(CSI_HOST_MUL, p == CSI_PACC_FLOAT, value, csi_host_read(b));
    }
    csi_host_add_to_lane(p, index, value);
  }
  csi_host_finish_both(a, b);
  csi_host_finish_mask(m);
}

RV_INLINE void csi_acc(int a, int m, int p) { csi_mul_acc(a, CSI_HOST_REGISTER, m, p); }

RV_INLINE void csi_zero_pacc(int p) {
  if (p == CSI_PACC_FLOAT) {
    __builtin_memset(csi_host.float_lanes, 0, sizeof csi_host.float_lanes);
  } else {
    __builtin_memset(csi_host.integer_lanes, 0, sizeof csi_host.integer_lanes);
  }
}

RV_INLINE uint32_t csi_acc_psum(int p, int shift, int size, int is_signed) {
  int64_t sum = shift > 0 ? (int64_t)1 << (shift - 1) : 0;
  for (int i = 0; i < csi_host_lane_count(p); i++) sum += csi_host_add_to_lane(p, i, 0);
  sum = rv_host_wrap(sum, 24 * p, is_signed) >> shift;
  return (uint32_t)rv_host_wrap(sum, 8 * (size + 1), is_signed);
}

RV_INLINE float csi_acc_psum_f(int p, int shift, int size, int is_signed) {
  (void)p, (void)shift, (void)size, (void)is_signed;
  int64_t sum = csi_host.float_lanes[0];
  for (int i = 1; i < CSI_HOST_FLOAT_LANES; i++) {
    sum = csi_host_compute(CSI_HOST_ADD, 1, sum, csi_host.float_lanes[i]);
  }
  return rv_host_float((uint32_t)sum);
}

RV_INLINE void csi_acc_section(int d, int a, uint32_t r, int m) {
  CsiFormat format = csi_host_format(a);
  while (csi_host_has(d) && csi_host_has(a) && csi_host_mask_has(m)) {
    int64_t sum = 0;
    int terms = 0;
    for (uint32_t i = 0; i <= (r & 15) && csi_host_has(a) && csi_host_mask_has(m); i++) {
      const void* address = csi_host_step(a);
      if (!csi_host_mask_allows(m)) continue;
      int64_t value = csi_host_unpack(address, format);
      sum = terms++ ? csi_host_compute(CSI_HOST_ADD, format.is_float, sum, value) : value;
    }
    csi_host_write(d, sum);
  }
  csi_host_finish_both(d, a);
  csi_host_finish_mask(m);
}

#endif
