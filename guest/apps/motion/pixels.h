// Four pixels at a time: the pieces that the block matchers and the up-converters share.
// The leftmost pixel is a word's lowest byte.
#ifndef PIXELS_H
#define PIXELS_H

#include <ops/custom_defs.h>

#include "picture.h"

#define INLINE static inline __attribute__((always_inline))
#define OUT_OF_LINE static __attribute__((noinline))

// A host's compiler would spend half a minute on unrolled copies of the intrinsics' C bodies.
#ifdef __TCS__
#define UNROLLED _Pragma("unroll")
#else
#define UNROLLED
#endif

typedef uint32_t Quad;

// What super_quaduscalemixui multiplies two quads by, in 64ths, repeated in every byte.
typedef struct {
  Quad first;
  Quad second;
} Weights;

// Moves a block's position, and keeps the block within the picture, whose last position is `limit`.
INLINE Vector displace(Vector position, Vector vector, Vector limit) {
  return dualimax(dualimin(dspidualadd(position, vector), limit), 0);
}

// Where the whole pixel at or before a position is, from the start of its plane.
INLINE int offset_of(Vector position, int stride) {
  return ifir16(dualasr(position, 2), VECTOR(1, stride));
}

INLINE uint32_t quarters_across(Vector position) { return position & 3; }
INLINE uint32_t quarters_down(Vector position) { return position >> 16 & 3; }

// The weight for ld_frac8 and ld_packfrac8, which ignore all but four bits.
INLINE uint32_t sixteenths_across(Vector position) { return position << 2; }

INLINE Weights weights_of(Quad second) { return (Weights){0x40404040 - second, second}; }
INLINE Weights quarter_weights(uint32_t quarters) { return weights_of(quarters * 0x10101010); }

INLINE Quad mix(Quad first, Quad second, Weights weights) {
  return super_quaduscalemixui(first, weights.first, second, weights.second);
}

// The quad that starts one pixel to the right of `quad`.
INLINE Quad one_further(Quad quad, Quad following) { return funshift3(following, quad); }

// Without unaligned loads, a quad is spliced from the two words that it straddles.
typedef struct {
  int offset;     // Of the first word.
  uint32_t bits;  // To skip in it.
} Alignment;

INLINE Alignment alignment_of(int offset) { return (Alignment){offset & ~3, (offset & 3) * 8}; }

INLINE Quad splice(Quad word, Quad following, Alignment alignment) {
  // Unlike C's <<, asl gives 0 for a shift by 32.
  return word >> alignment.bits | asl(following, 32 - alignment.bits);
}

#endif
