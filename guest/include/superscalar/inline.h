// How the helpers of these headers are declared. Once inlined, their arguments are constants where
// an intrinsic needs one.
#ifndef PELSIM_SUPERSCALAR_INLINE_H
#define PELSIM_SUPERSCALAR_INLINE_H

#include <stdint.h>

#ifdef __PELSIM_RV32__
#define RV_INLINE static __inline__ __attribute__((always_inline, nodebug, unused))
#else
#define RV_INLINE static __inline__ __attribute__((unused))
#endif

#endif
