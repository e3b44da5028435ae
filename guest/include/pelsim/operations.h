// The operations that this machine's designs add, and its reconfigurable unit. pelsim declares
// them when it compiles; `pelsim header` shows how. docs/own-operations.md describes them.
#ifndef PELSIM_OPERATIONS_H
#define PELSIM_OPERATIONS_H

#include <stdint.h>

#if defined(__wasm__) && !defined(__PELSIM_RV32__)

#define TM_INLINE static __inline__ __attribute__((always_inline, nodebug, unused))
#define TM_IMPORT(name, ...) __attribute__((import_module("tm"), import_name(name), __VA_ARGS__))

#ifdef __cplusplus
extern "C" {
#endif
// The second result of the operation before it, since a WebAssembly call from C has only one.
TM_IMPORT("second", nothrow, nomerge) uint64_t tm_second(void);
#ifdef __TCS_cpu64__
#include "generated/wide.h"
#endif
#ifdef PELSIM_OPERATIONS
PELSIM_OPERATIONS
#endif
#ifdef __cplusplus
}
#endif

// Loads a whole context with `designs`, a sum of RFU_<NAME>. Gives 0, or the unit's error code.
#define rfu_load(context, designs)                                          \
  __extension__({                                                           \
    uint32_t rfu_error = set_context(context, designs, 0, 0);               \
    if (rfu_error == 0) {                                                   \
      for (int rfu_left = PELSIM_RFU_UPLOADS - 1; rfu_left > 0; rfu_left--) \
        set_context(context, 0, 0, 0);                                      \
    }                                                                       \
    rfu_error;                                                              \
  })

#else
#include "../ops/host/wide.h"
#endif

#endif
