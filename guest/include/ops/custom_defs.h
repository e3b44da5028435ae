// TriMedia intrinsics, in lower and upper case. docs/intrinsics.md describes them.
//
// For pelsim each is one operation. For any other target it is plain C, so that the same source
// runs natively.
#ifndef PELSIM_OPS_CUSTOM_DEFS_H
#define PELSIM_OPS_CUSTOM_DEFS_H

// C23's <math.h> declares fadd, fsub, fmul, fdiv and fsqrt, so it must come before our macros.
#include <math.h>
#include <stdint.h>

#define TM_INLINE static __inline__ __attribute__((always_inline, nodebug, unused))

// Two results travel as one 64-bit number, the first in its low half.
#define TM_STORE_PAIR(type, first, second, pair) \
  __extension__({                                \
    uint64_t tm_pair = (pair);                   \
    *(first) = (type)tm_pair;                    \
    *(second) = (type)(tm_pair >> 32);           \
    (void)0;                                     \
  })

#include "generated/names.h"

#if defined(__wasm__) && !defined(__PELSIM_RV32__)

#define TM_IMPORT(name, ...) __attribute__((import_module("tm"), import_name(name), __VA_ARGS__))
#define TM_FITS(n, least, greatest, scale)                                             \
  (__builtin_constant_p(n) && (int32_t)(n) >= (least) && (int32_t)(n) <= (greatest) && \
   (int32_t)(n) % (scale) == 0)

#ifdef __cplusplus
extern "C" {
#endif
#include "generated/imports.h"
TM_IMPORT("restrict", nothrow, const) void* tm_unaliased(const volatile void* pointer);
// Starts an arm of a branch, and says how often that arm is taken: a constant from 1 to 99.
TM_IMPORT("branch-chance", nothrow, nomerge) void tm_chance(int percent);
#ifdef __cplusplus
}
#endif

// Returns its argument, with the promise of C's `restrict`, which WebAssembly cannot carry: in this
// function, what is written through the result is reached through no other pointer.
#define tm_restrict(pointer) ((__typeof__(1 ? (pointer) : 0))tm_unaliased(pointer))

#else

#undef TM_INLINE
#define TM_INLINE static __inline__ __attribute__((unused))

#include "host/cabac.h"
#include "host/filters.h"
#include "host/lanes.h"
#include "host/memory.h"
#include "host/special.h"
#include "host/words.h"

// These need rounding modes and exception flags, which the superscalar host does not have.
#ifndef __PELSIM_RV32__
#include "host/floats.h"
#endif

#define tm_restrict(pointer) (pointer)
#define tm_chance(percent) ((void)0)

#endif

// Philips's compiler makes these from guarded operations, and so does ours.
TM_INLINE int32_t tm_mux(uint32_t condition, int32_t a, int32_t b) { return condition ? a : b; }
TM_INLINE float tm_fmux(uint32_t condition, float a, float b) { return condition ? a : b; }
TM_INLINE float tm_fmin(float a, float b) { return b < a ? b : a; }
TM_INLINE float tm_fmax(float a, float b) { return b > a ? b : a; }

#define mux(condition, a, b) tm_mux(condition, a, b)
#define imux(condition, a, b) tm_mux(condition, a, b)
#define fmux(condition, a, b) tm_fmux(condition, a, b)
#define MUX(condition, a, b) tm_mux(condition, a, b)
#define IMUX(condition, a, b) tm_mux(condition, a, b)
#define FMUX(condition, a, b) tm_fmux(condition, a, b)
// In lower case, these two stay the double-precision functions of <math.h>.
#define FMIN(a, b) tm_fmin(a, b)
#define FMAX(a, b) tm_fmax(a, b)

#endif
