// VIS in plain C, for a little-endian host.
#ifndef PELSIM_SUPERSCALAR_HOST_VIS_H
#define PELSIM_SUPERSCALAR_HOST_VIS_H

#include "parts.h"

typedef union {
  double value;
  uint64_t bits;
  uint8_t u8[8];
  int8_t s8[8];
  int16_t s16[4];
  int32_t s32[2];
} VisLanes;

// Weak, so that all of a program's files share it.
__attribute__((weak)) uint32_t vis_host_gsr = 0;

RV_INLINE VisLanes vis_lanes(double value) {
  VisLanes lanes;
  lanes.value = value;
  return lanes;
}

RV_INLINE int64_t vis_host_scaled(int64_t lane) { return lane * (1 << (vis_host_gsr >> 3 & 15)); }

// Defines an instruction by its result in lane i.
#define VIS_HOST(name, parameters, field, lane)                   \
  RV_INLINE double vis_##name parameters {                        \
    VisLanes result;                                              \
    for (int i = 0; i < (int)(8 / sizeof result.field[0]); i++) { \
      result.field[i] = (__typeof__(result.field[0]))(lane);      \
    }                                                             \
    return result.value;                                          \
  }

#define VIS_HOST_COMPARE(name, field, operator)                        \
  RV_INLINE uint32_t vis_##name(double a, double b) {                  \
    uint32_t mask = 0;                                                 \
    for (unsigned i = 0; i < 8 / sizeof VIS_A.field[0]; i++) {         \
      mask |= (uint32_t)(VIS_A.field[i] operator VIS_B.field[i]) << i; \
    }                                                                  \
    return mask;                                                       \
  }

#define VIS_HOST_STORE(name, size)                                    \
  RV_INLINE void vis_##name(double a, void* address, uint32_t mask) { \
    for (int i = 0; i < 8; i++) {                                     \
      if (mask >> i / size & 1) ((uint8_t*)address)[i] = VIS_A.u8[i]; \
    }                                                                 \
  }

#define VIS_A vis_lanes(a)
#define VIS_B vis_lanes(b)
#define VIS_WHOLE (double a, double b)
#define VIS_HALVES (double a, int a_half, double b, int b_half)
#define VIS_A_BYTE VIS_A.u8[4 * a_half + i]

// clang-format off
VIS_HOST(fpadd16, VIS_WHOLE, s16, VIS_A.s16[i] + VIS_B.s16[i])
VIS_HOST(fpsub16, VIS_WHOLE, s16, VIS_A.s16[i] - VIS_B.s16[i])
VIS_HOST(fpadd32, VIS_WHOLE, s32, (int64_t)VIS_A.s32[i] + VIS_B.s32[i])
VIS_HOST(fpsub32, VIS_WHOLE, s32, (int64_t)VIS_A.s32[i] - VIS_B.s32[i])
VIS_HOST(fand, VIS_WHOLE, s32, VIS_A.s32[i] & VIS_B.s32[i])
VIS_HOST(for, VIS_WHOLE, s32, VIS_A.s32[i] | VIS_B.s32[i])
VIS_HOST(fxor, VIS_WHOLE, s32, VIS_A.s32[i] ^ VIS_B.s32[i])
VIS_HOST(fandnot, VIS_WHOLE, s32, VIS_A.s32[i] & ~VIS_B.s32[i])
VIS_HOST(fzero, (void), s32, 0)
VIS_HOST(fone, (void), s32, -1)

VIS_HOST(fexpand, (double a, int a_half), s16, VIS_A_BYTE * 16)
VIS_HOST(fpmerge, VIS_HALVES, u8,
         i % 2 ? VIS_B.u8[4 * b_half + i / 2] : VIS_A.u8[4 * a_half + i / 2])

VIS_HOST(fmul8x16, (double a, int a_half, double b), s16, (VIS_A_BYTE * VIS_B.s16[i] + 128) >> 8)
VIS_HOST(fmul8x16al, VIS_HALVES, s16, (VIS_A_BYTE * VIS_B.s16[2 * b_half] + 128) >> 8)
VIS_HOST(fmul8x16au, VIS_HALVES, s16, (VIS_A_BYTE * VIS_B.s16[2 * b_half + 1] + 128) >> 8)
VIS_HOST(fmul8sux16, VIS_WHOLE, s16, (VIS_A.s8[2 * i + 1] * VIS_B.s16[i] + 128) >> 8)
VIS_HOST(fmul8ulx16, VIS_WHOLE, s16, (VIS_A.u8[2 * i] * VIS_B.s16[i] + 32768) >> 16)
VIS_HOST(fmuld8sux16, VIS_HALVES, s32,
         VIS_A.s8[4 * a_half + 2 * i + 1] * VIS_B.s16[2 * b_half + i] * 256)
VIS_HOST(fmuld8ulx16, VIS_HALVES, s32, VIS_A.u8[4 * a_half + 2 * i] * VIS_B.s16[2 * b_half + i])

VIS_HOST(fpack16_high, VIS_WHOLE, u8,
         i < 4 ? VIS_A.u8[i] : rv_host_clip(vis_host_scaled(VIS_B.s16[i % 4]) >> 7, 0, 255))
VIS_HOST(fpack16, (double a), s32, i ? 0 : vis_lanes(vis_fpack16_high(a, a)).s32[1])
VIS_HOST(fpackfix_high, VIS_WHOLE, s16,
         i < 2 ? VIS_A.s16[i]
               : rv_host_clip(vis_host_scaled(VIS_B.s32[i % 2]) >> 16, INT16_MIN, INT16_MAX))
VIS_HOST(fpackfix, (double a), s32, i ? 0 : vis_lanes(vis_fpackfix_high(a, a)).s32[1])
VIS_HOST(fpack32, VIS_WHOLE, u8,
         i % 4 < 3 ? VIS_A.u8[i + 1] : rv_host_clip(vis_host_scaled(VIS_B.s32[i / 4]) >> 23, 0, 255))

VIS_HOST(faligndata, VIS_WHOLE, u8,
         (i + vis_host_gsr % 8 < 8 ? VIS_A : VIS_B).u8[(i + vis_host_gsr) % 8])

VIS_HOST_COMPARE(fcmpgt16, s16, >)
VIS_HOST_COMPARE(fcmple16, s16, <=)
VIS_HOST_COMPARE(fcmpeq16, s16, ==)
VIS_HOST_COMPARE(fcmpne16, s16, !=)
VIS_HOST_COMPARE(fcmpgt32, s32, >)
VIS_HOST_COMPARE(fcmple32, s32, <=)
VIS_HOST_COMPARE(fcmpeq32, s32, ==)
VIS_HOST_COMPARE(fcmpne32, s32, !=)

VIS_HOST_STORE(pst8, 1)
VIS_HOST_STORE(pst16, 2)
VIS_HOST_STORE(pst32, 4)
// clang-format on

RV_INLINE double vis_pdist(double sum, double a, double b) {
  VisLanes result = vis_lanes(sum);
  for (int i = 0; i < 8; i++) result.bits += (uint64_t)__builtin_abs(VIS_A.u8[i] - VIS_B.u8[i]);
  return result.value;
}

RV_INLINE void vis_write_gsr(uint32_t value) { vis_host_gsr = value; }

RV_INLINE void* vis_alignaddr(const void* address, int step) {
  uintptr_t sum = (uintptr_t)address + (uintptr_t)step;
  vis_host_gsr = (vis_host_gsr & ~7u) | (uint32_t)(sum % 8);
  return (void*)(sum - sum % 8);
}

RV_INLINE double vis_load32(int offset, const void* address) {
  VisLanes result = vis_lanes(vis_fone());
  __builtin_memcpy(&result, (const char*)address + offset, 4);
  return result.value;
}

RV_INLINE void vis_store32(double value, int offset, void* address) {
  __builtin_memcpy((char*)address + offset, &value, 4);
}

RV_INLINE uint32_t vis_low(double a) { return (uint32_t)VIS_A.bits; }

#undef VIS_A
#undef VIS_B
#undef VIS_WHOLE
#undef VIS_HALVES
#undef VIS_A_BYTE

#endif
