// The device registers that steer the caches: prefetch regions, locking and the LRU freeze.
// In a build for the host these functions do nothing.
#ifndef PELSIM_MMIO_H
#define PELSIM_MMIO_H

#include <stddef.h>
#include <stdint.h>

#include "generated/mmio_offsets.h"

#define TM_PREFETCH_REGION_COUNT 4

#if defined(__wasm__) && !defined(__PELSIM_RV32__)

static __inline__ void tm_mmio_write(uint32_t offset, uintptr_t value) {
  *(volatile uint32_t*)(TM_MMIO_BASE + offset) = value;
}

static __inline__ uint32_t tm_mmio_read(uint32_t offset) {
  return *(volatile uint32_t*)(TM_MMIO_BASE + offset);
}

#else

static __inline__ void tm_mmio_write(uint32_t offset, uintptr_t value) {
  (void)offset, (void)value;
}

static __inline__ uint32_t tm_mmio_read(uint32_t offset) { return (void)offset, 0; }

#endif

// A load from an address in `first` to `last` then prefetches that address plus `stride`.
static __inline__ void tm_prefetch_range(int region, uintptr_t first, uintptr_t last,
                                         int32_t stride) {
  uint32_t registers = TM_MMIO_PREFETCH_REGIONS + 16 * (uint32_t)region;
  tm_mmio_write(registers, first);
  tm_mmio_write(registers + 4, last);
  tm_mmio_write(registers + 8, (uint32_t)stride);
}

// Makes the region match no address.
static __inline__ void tm_prefetch_off(int region) { tm_prefetch_range(region, 1, 0, 0); }

// Sets a region, 0 to 3, to the `size` bytes at `start`. At reset, region 3 covers all memory
// with a stride of one line.
static __inline__ void tm_prefetch_region(int region, const void* start, size_t size,
                                          int32_t stride) {
  if (size == 0) {
    tm_prefetch_off(region);
  } else {
    tm_prefetch_range(region, (uintptr_t)start, (uintptr_t)start + size - 1, stride);
  }
}

// Loads the lines that hold these bytes, and keeps them until `tm_dcache_unlock`.
static __inline__ void tm_dcache_lock(const void* start, size_t size) {
  tm_mmio_write(TM_MMIO_DCACHE_LOCK_ADDRESS, (uintptr_t)start);
  tm_mmio_write(TM_MMIO_DCACHE_LOCK_SIZE, size);
  tm_mmio_write(TM_MMIO_DCACHE_LOCK_CONTROL, 1);
}

static __inline__ void tm_dcache_unlock(void) { tm_mmio_write(TM_MMIO_DCACHE_LOCK_CONTROL, 0); }

// `address` is a machine address, as `pelsim disasm` shows it. A C function pointer is not one.
static __inline__ void tm_icache_lock(uint32_t address, size_t size) {
  tm_mmio_write(TM_MMIO_ICACHE_LOCK_ADDRESS, address);
  tm_mmio_write(TM_MMIO_ICACHE_LOCK_SIZE, size);
  tm_mmio_write(TM_MMIO_ICACHE_LOCK_CONTROL, 1);
}

static __inline__ void tm_icache_unlock(void) { tm_mmio_write(TM_MMIO_ICACHE_LOCK_CONTROL, 0); }

// While frozen, fetches leave the instruction cache's LRU order alone.
static __inline__ void tm_icache_freeze(int frozen) {
  tm_mmio_write(TM_MMIO_ICACHE_FREEZE, frozen != 0);
}

#endif
