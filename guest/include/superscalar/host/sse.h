// SSE in plain C.
#ifndef PELSIM_SUPERSCALAR_HOST_SSE_H
#define PELSIM_SUPERSCALAR_HOST_SSE_H

#include "parts.h"

typedef union {
  uint32_t bits[4];
  float floats[4];
} SseLanes;

// Weak, so that all of a program's files share them.
__attribute__((weak)) SseLanes sse_host_registers[8];

// Defines an instruction by the bits of its result in lane i, from the registers a and b.
#define SSE_HOST(name, lane)                                                      \
  RV_INLINE void sse_##name(int x, int y) {                                       \
    __attribute__((unused)) SseLanes a = sse_host_registers[x];                   \
    SseLanes b = sse_host_registers[y];                                           \
    for (int i = 0; i < 4; i++) sse_host_registers[x].bits[i] = (uint32_t)(lane); \
  }

// clang-format off
SSE_HOST(addps, rv_host_result(a.floats[i] + b.floats[i]))
SSE_HOST(subps, rv_host_result(a.floats[i] - b.floats[i]))
SSE_HOST(mulps, rv_host_result(a.floats[i] * b.floats[i]))
SSE_HOST(divps, rv_host_result(a.floats[i] / b.floats[i]))
SSE_HOST(sqrtps, rv_host_result(__builtin_sqrtf(b.floats[i])))
SSE_HOST(minps, a.floats[i] < b.floats[i] ? a.bits[i] : b.bits[i])
SSE_HOST(maxps, a.floats[i] > b.floats[i] ? a.bits[i] : b.bits[i])
SSE_HOST(movaps, b.bits[i])
SSE_HOST(andps, a.bits[i] & b.bits[i])
SSE_HOST(andnps, ~a.bits[i] & b.bits[i])
SSE_HOST(orps, a.bits[i] | b.bits[i])
SSE_HOST(xorps, a.bits[i] ^ b.bits[i])
SSE_HOST(cvtdq2ps, rv_host_bits((float)(int32_t)b.bits[i]))
SSE_HOST(cvttps2dq, __builtin_fabsf(b.floats[i]) < 2147483648.0f ? (int32_t)b.floats[i] : INT32_MIN)
SSE_HOST(unpcklps, (i % 2 ? b : a).bits[i / 2])
SSE_HOST(unpckhps, (i % 2 ? b : a).bits[i / 2 + 2])
SSE_HOST(movhlps, i < 2 ? b.bits[i % 2 + 2] : a.bits[i])
SSE_HOST(movlhps, i < 2 ? a.bits[i] : b.bits[i % 2])
SSE_HOST(cmpeqps, -(a.floats[i] == b.floats[i]))
SSE_HOST(cmpltps, -(a.floats[i] < b.floats[i]))
SSE_HOST(cmpleps, -(a.floats[i] <= b.floats[i]))
SSE_HOST(cmpneqps, -(a.floats[i] != b.floats[i]))
// clang-format on

RV_INLINE void sse_shufps(int x, int y, int choice) {
  SseLanes a = sse_host_registers[x], b = sse_host_registers[y];
  for (int i = 0; i < 4; i++) {
    sse_host_registers[x].bits[i] = (i < 2 ? a : b).bits[choice >> 2 * i & 3];
  }
}

RV_INLINE uint32_t sse_movmskps(int x) {
  uint32_t mask = 0;
  for (int i = 0; i < 4; i++) mask |= sse_host_registers[x].bits[i] >> 31 << i;
  return mask;
}

RV_INLINE void sse_loadps(int x, int offset, const void* address) {
  __builtin_memcpy(&sse_host_registers[x], (const char*)address + offset, 16);
}

RV_INLINE void sse_loadss(int x, int offset, const void* address) {
  sse_xorps(x, x);
  __builtin_memcpy(&sse_host_registers[x], (const char*)address + offset, 4);
}

RV_INLINE void sse_storeps(int x, int offset, void* address) {
  __builtin_memcpy((char*)address + offset, &sse_host_registers[x], 16);
}

RV_INLINE void sse_storess(int x, int offset, void* address) {
  __builtin_memcpy((char*)address + offset, &sse_host_registers[x], 4);
}

RV_INLINE void sse_from_float(int x, float value) { sse_loadss(x, 0, &value); }
RV_INLINE float sse_to_float(int x) { return sse_host_registers[x].floats[0]; }

#endif
