// SSE intrinsics and helpers. docs/superscalar.md describes them.
//
// For pelsim each intrinsic is one instruction. For any other target it is plain C.
#ifndef PELSIM_SUPERSCALAR_SSE_H
#define PELSIM_SUPERSCALAR_SSE_H

#include "inline.h"

#ifdef __PELSIM_RV32__
#include "generated/sse.h"
#else
#include "host/sse.h"
#endif

// The choice of shufps: two lanes of its destination, then two of its source.
#define SSE_LANES(first, second, third, fourth) \
  ((first) | (second) << 2 | (third) << 4 | (fourth) << 6)

// One float in all four lanes.
RV_INLINE void sse_load_each(int x, int offset, const void* address) {
  sse_loadss(x, offset, address);
  sse_shufps(x, x, 0);
}

#endif
