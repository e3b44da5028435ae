// Words that hold several values. The first in memory is always the least significant.
#ifndef LANES_H
#define LANES_H

#include <stdint.h>

#ifdef __TCS__
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("unroll")
#else
// On a host each intrinsic is many lines, and straight-line code would take minutes to compile.
#define INLINE static inline
#define UNROLLED
#endif

// Four unsigned bytes, or two signed halves. Either may be read from an array of its parts.
typedef uint32_t __attribute__((may_alias)) Quad;
typedef uint32_t __attribute__((may_alias)) Pair;

INLINE Pair pair_of(int first, int second) { return (uint32_t)second << 16 | (uint16_t)first; }
INLINE Pair twice(int value) { return pair_of(value, value); }
INLINE int first_of(Pair pair) { return (int16_t)pair; }
INLINE int second_of(Pair pair) { return (int32_t)pair >> 16; }

// x, then y, in half samples. A luma vector's y is even: the search keeps to whole rows.
typedef Pair Vector;

#endif
