// The names and meanings of a TriMedia's counters.

/** Every stall cycle has exactly one of these causes. The addon numbers them in this order. */
export const stallCauses = {
  icacheMiss: 'an instruction line was fetched',
  fetchChunk: 'a jump target straddled two fetch chunks',
  dcacheReadMiss: 'a load fetched a line, or the bytes that it lacked',
  dcacheWriteMiss: 'a store allocated or fetched a line',
  prefetchWait: 'an access reached a line that was still being prefetched',
  copyBack: 'a dirty line left the cache',
  bankConflict: 'an urgent prefetch held the data banks, or two accesses wanted the same one',
  writeBufferFull: 'a store found the write buffer full',
  storeToLoad: 'a load overlapped a store that was still in the write buffer',
  cacheControl: 'a cache operation or locking',
  mmio: 'an access to a device register',
} as const;

/** What the memory system counts. The addon numbers these in this order. */
export const eventNames = {
  loads: 'loads whose guard was true',
  stores: 'stores whose guard was true',
  icacheMisses: 'instruction lines fetched',
  dcacheReadMisses: 'lines fetched for a load',
  dcacheMerges: 'read misses on a line that was present but lacked bytes',
  dcacheWriteMisses: 'lines allocated or fetched for a store',
  copyBacks: 'dirty lines written to memory',
  prefetches: 'lines requested by a prefetch region or operation',
  latePrefetches: 'prefetched lines that were needed before they arrived',
  memoryReads: 'lines read from SDRAM',
  rowMisses: 'SDRAM transfers that had to open a row',
} as const;
