// Device registers. The window is the TM1300's at reset; the TM3270's offsets are unpublished, so
// all offsets here are assumptions. guest/include/pelsim/mmio.h gives them to C.

export const MMIO_BASE = 0xefe00000;
export const MMIO_SIZE = 0x200000;

export const Mmio = {
  /** Writing 1 loads and locks the lines from the address and size that follow; 0 unlocks all. */
  dcacheLockControl: 0x100010,
  dcacheLockAddress: 0x100014,
  dcacheLockSize: 0x100018,
  icacheLockControl: 0x100210,
  icacheLockAddress: 0x100214,
  icacheLockSize: 0x100218,
  /** While bit 0 is set, instruction fetches leave the LRU order alone. */
  icacheFreeze: 0x10021c,
  /** Start, last address and stride of each of four regions, 16 bytes apart. */
  prefetchRegions: 0x100040,
} as const;
