// What the plain C bodies share. They are written from the manual, and not from the simulator's
// records, so that each checks the other.
#ifndef PELSIM_SUPERSCALAR_HOST_PARTS_H
#define PELSIM_SUPERSCALAR_HOST_PARTS_H

#include "../inline.h"

RV_INLINE int64_t rv_host_clip(int64_t value, int64_t least, int64_t greatest) {
  return value < least ? least : value > greatest ? greatest : value;
}

// The low `bits` bits, as a number.
RV_INLINE int64_t rv_host_wrap(int64_t value, int bits, int is_signed) {
  uint64_t top = (uint64_t)value << (64 - bits);
  return is_signed ? (int64_t)top >> (64 - bits) : (int64_t)(top >> (64 - bits));
}

RV_INLINE float rv_host_float(uint32_t bits) {
  float value;
  __builtin_memcpy(&value, &bits, sizeof value);
  return value;
}

RV_INLINE uint32_t rv_host_bits(float value) {
  uint32_t bits;
  __builtin_memcpy(&bits, &value, sizeof bits);
  return bits;
}

// RISC-V's arithmetic makes only one NaN.
RV_INLINE uint32_t rv_host_result(float value) {
  return value != value ? 0x7fc00000 : rv_host_bits(value);
}

#endif
