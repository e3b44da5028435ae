#ifndef MEDIA_PLAIN_CLIP_H
#define MEDIA_PLAIN_CLIP_H

#include "../../words.h"

// RV32 has no minimum or maximum, and there a branch that is rarely taken costs the least.
ALWAYS_INLINE uint8_t to_byte(int value) {
#ifdef __PELSIM_RV32__
  if (__builtin_expect((unsigned)value > 255, 0)) value = ~value >> 31;
  return (uint8_t)value;
#else
  return clip_sample(value);
#endif
}

#endif
