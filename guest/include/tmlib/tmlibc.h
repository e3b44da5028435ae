// Philips's additions to the C library: memory that a media unit shares with the data cache.
#ifndef PELSIM_TMLIBC_H
#define PELSIM_TMLIBC_H

#include <stdlib.h>

#include "../tmNxTypes.h"

// The shortest and the longest cache line of the presets.
#define TM_CACHE_STEP 64u
#define TM_CACHE_ALIGNMENT 128u

// These stand in for <ops/custom_defs.h>, whose short macro names a program may not expect.
#if defined(__wasm__) && !defined(__PELSIM_RV32__)
__attribute__((import_module("tm"), import_name("dcb"), nomerge)) void tm_clean_line(int,
                                                                                     uintptr_t);
__attribute__((import_module("tm"), import_name("dinvalid"), nomerge)) void tm_drop_line(int,
                                                                                         uintptr_t);
#else
#define tm_clean_line(offset, line) (void)0
#define tm_drop_line(offset, line) (void)0
#endif

// Whole cache lines. A wish for a particular cache set is ignored.
static __inline__ void* _cache_malloc(size_t size, int set) {
  size_t whole = (size + TM_CACHE_ALIGNMENT - 1) & ~(size_t)(TM_CACHE_ALIGNMENT - 1);
  return (void)set, whole < size ? NULL : aligned_alloc(TM_CACHE_ALIGNMENT, whole);
}

static __inline__ void _cache_free(void* block) { free(block); }

// Before a unit reads what the program has written.
static __inline__ void _cache_copyback(const volatile void* start, size_t size) {
  uintptr_t line = (uintptr_t)start & ~(uintptr_t)(TM_CACHE_STEP - 1);
  for (; line < (uintptr_t)start + size; line += TM_CACHE_STEP) tm_clean_line(0, line);
}

// Before the program reads what a unit has written. Stores to those lines are lost.
static __inline__ void _cache_invalidate(const volatile void* start, size_t size) {
  uintptr_t line = (uintptr_t)start & ~(uintptr_t)(TM_CACHE_STEP - 1);
  for (; line < (uintptr_t)start + size; line += TM_CACHE_STEP) tm_drop_line(0, line);
}

#endif
