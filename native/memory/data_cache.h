#pragma once

#include <cstdint>
#include <vector>

#include "memory/miss_history.h"
#include "memory/prefetch_unit.h"
#include "memory/sdram.h"
#include "memory/settings.h"
#include "memory/tags.h"
#include "memory/timeline.h"

namespace pelsim {

class DataCache {
 public:
  DataCache(const MemorySettings& settings, Timeline& timeline, Sdram& sdram, uint8_t* memory);

  Tags& tags() { return tags_; }
  PrefetchUnit& prefetch_unit() { return prefetch_unit_; }
  Cycle& copy_back_free_at() { return copy_back_free_at_; }

  // Each takes bytes of one line, and leaves the line fast if it can.
  void Read(Word address, Word size);
  void Write(Word address, Word size);

  void Prefetch(Word line);
  int Allocate(Word line);
  void MakeDirty(int slot);
  void Clean(Word line);
  void Invalidate(Word line);
  void Lock(Word address, Word size);
  void HostWrote(Word address, Word length);

  void Save(Snapshot& saved);
  void Restore(const Snapshot& saved);

 private:
  int FindArrived(Word line);
  void AwaitPrefetch();
  int AwaitVictim(Word line);
  int Fetch(Word line, Cause cause);
  void Merge(int slot, Cause cause);
  int AllocateEmpty(Word line, Cause cause);
  void CopyBack(int slot);
  void Extract(int slot);
  void AwaitCopyBackUnit();
  Cycle ReadLine(Word line);
  void WriteLine(int slot);
  void Replace(int slot, Word line, int flags);
  void CountMiss(Event event, ProbeKind kind, Word line);
  void Expose(int slot, bool for_stores);

  size_t FirstByte(int slot) const { return static_cast<size_t>(slot) * line_size_; }
  bool Lacks(int slot, Word offset, Word size) const;
  void SetMissing(int slot, uint8_t value);

  Tags tags_;
  const MemorySettings& settings_;
  Timeline& timeline_;
  Sdram& sdram_;
  uint8_t* const memory_;
  const Word line_size_;
  PrefetchUnit prefetch_unit_;
  MissHistory history_;
  // After the slots comes a line of zeroes that every whole line shares, to spare the host's cache.
  std::vector<uint8_t> missing_;
  // By slot. Where this is 0, so are all of the line's flags, and they need not be touched.
  std::vector<uint8_t> may_lack_;
  std::vector<uint8_t> underlying_;
  Cycle copy_back_free_at_ = 0;
};

}  // namespace pelsim
