// VIS intrinsics and helpers. docs/superscalar.md describes them.
//
// For pelsim each intrinsic is one instruction. For any other target it is plain C.
#ifndef PELSIM_SUPERSCALAR_VIS_H
#define PELSIM_SUPERSCALAR_VIS_H

#include "inline.h"

#ifdef __PELSIM_RV32__
#include "generated/vis.h"
#else
#include "host/vis.h"
#endif

typedef double __attribute__((may_alias)) VisMemory;

// Both take a multiple of 8, as SPARC does.
RV_INLINE double vis_load(const void* address) { return *(const VisMemory*)address; }
RV_INLINE void vis_store(void* address, double value) { *(VisMemory*)address = value; }

// Changes the offset in the GSR, and reads up to 8 bytes beyond those that it gives.
RV_INLINE double vis_load_unaligned(const void* address) {
  const VisMemory* aligned = (const VisMemory*)vis_alignaddr(address, 0);
  return vis_faligndata(aligned[0], aligned[1]);
}

RV_INLINE double vis_from_bits(uint64_t bits) {
  double value;
  __builtin_memcpy(&value, &bits, sizeof value);
  // A variable goes through memory. Behind an intrinsic, clang does not repeat that in a loop.
  return __builtin_constant_p(bits) ? value : vis_for(value, value);
}

RV_INLINE double vis_halves(int first, int second, int third, int fourth) {
  return vis_from_bits((uint16_t)first | (uint64_t)(uint16_t)second << 16 |
                       (uint64_t)(uint16_t)third << 32 | (uint64_t)(uint16_t)fourth << 48);
}

RV_INLINE double vis_each16(int value) { return vis_halves(value, value, value, value); }
RV_INLINE double vis_each8(int value) { return vis_each16((uint8_t)value * 0x0101); }

// Four bytes as 16-bit lanes, without the scaling of fexpand.
#define vis_widen(value, half) vis_fpmerge(value, half, vis_fzero(), 0)

// Eight 16-bit lanes as bytes.
RV_INLINE double vis_pack_bytes(double low, double high) {
  return vis_fpack16_high(vis_fpack16(low), high);
}

RV_INLINE void vis_set_scale(int scale) { vis_write_gsr((uint32_t)scale << 3); }

#endif
