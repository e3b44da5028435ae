#include "memory/data_cache.h"

#include <algorithm>
#include <cstring>

namespace pelsim {
namespace {

// A fast load reads eight bytes, whatever its size.
constexpr Word kOverread = 8;

Section ToWords(const std::vector<uint8_t>& bytes, size_t size) {
  std::vector<Word> words(size / 4);
  std::memcpy(words.data(), bytes.data(), size);
  return {words.begin(), words.end()};
}

void FromWords(const Section& saved, std::vector<uint8_t>& bytes, size_t size) {
  for (size_t index = 0; index < size / 4; index++) {
    const auto word = static_cast<Word>(Whole(saved.at(index)));
    std::memcpy(&bytes[4 * index], &word, 4);
  }
}

}  // namespace

DataCache::DataCache(const MemorySettings& settings, Timeline& timeline, Sdram& sdram,
                     uint8_t* memory)
    : tags_(settings.dcache),
      settings_(settings),
      timeline_(timeline),
      sdram_(sdram),
      memory_(memory),
      line_size_(settings.dcache.line),
      prefetch_unit_(settings, tags_, sdram),
      history_(tags_),
      missing_(FirstByte(tags_.slots() + 1) + kOverread),
      may_lack_(tags_.slots()),
      underlying_(FirstByte(tags_.slots())) {}

void DataCache::Read(Word address, Word size) {
  const Word line = tags_.LineOf(address);
  int slot = FindArrived(line);
  if (slot == kNone) {
    CountMiss(kDcacheReadMisses, ProbeKind::kReadMiss, line);
    slot = Fetch(line, kDcacheReadMiss);
  } else if (Lacks(slot, address - line, size)) {
    timeline_.events[kDcacheReadMisses]++;
    timeline_.events[kDcacheMerges]++;
    timeline_.Log(ProbeKind::kReadMiss, line, kMerge);
    Merge(slot, kDcacheReadMiss);
  }
  tags_.LastUse(slot) = timeline_.now;

  if (!tags_.Has(slot, kMayPrefetch) ||
      prefetch_unit_.RegionOf(line, line + line_size_ - 1) == nullptr) {
    return Expose(slot, false);
  }
  const PrefetchUnit::Region* region = prefetch_unit_.RegionOf(address, address);
  prefetch_unit_.CatchUp(timeline_.now);
  if (region == nullptr || prefetch_unit_.IsFull()) return;
  tags_.Flags(slot) &= ~kMayPrefetch;
  // First, because the prefetch may evict this very line.
  Expose(slot, false);
  Prefetch(tags_.LineOf(address + (*region)[PrefetchUnit::kStride]));
}

void DataCache::Write(Word address, Word size) {
  const Word line = tags_.LineOf(address);
  int slot = FindArrived(line);
  if (slot == kNone) {
    CountMiss(kDcacheWriteMisses, ProbeKind::kWriteMiss, line);
    slot = settings_.fetch_on_write ? Fetch(line, kDcacheWriteMiss)
                                    : AllocateEmpty(line, kDcacheWriteMiss);
  }
  tags_.LastUse(slot) = timeline_.now;
  MakeDirty(slot);
  if (may_lack_[slot]) std::memset(&missing_[FirstByte(slot) + address - line], 0, size);
  Expose(slot, true);
}

void DataCache::Expose(int slot, bool for_stores) {
  const Word line = tags_.Address(slot);
  if (timeline_.probing_accesses || line + line_size_ + kOverread > settings_.memory_size) return;
  FastLine& fast = tags_.Expose(slot);
  (for_stores ? fast.store_base : fast.load_base) = line;
  may_lack_[slot] = Lacks(slot, 0, line_size_);
  const int flags_slot = may_lack_[slot] ? slot : tags_.slots();
  fast.missing_bias = reinterpret_cast<uintptr_t>(&missing_[FirstByte(flags_slot)]) - line;
}

void DataCache::Prefetch(Word line) {
  prefetch_unit_.CatchUp(timeline_.now);
  if (line >= settings_.memory_size || prefetch_unit_.IsFull() || tags_.Find(line) != kNone) return;
  const int slot = tags_.Victim(line);
  if (slot == kNone) return;
  timeline_.events[kPrefetches]++;
  timeline_.Log(ProbeKind::kPrefetchRequested, line);
  if (tags_.Has(slot, kDirty)) Extract(slot);
  Replace(slot, line, kInFlight | kUnused);
  prefetch_unit_.CatchUp(timeline_.now);
  prefetch_unit_.Request(slot, timeline_.now);
  if (prefetch_unit_.IsUrgent()) timeline_.Stall(kBankConflict, settings_.move_cycles);
}

int DataCache::Allocate(Word line) {
  int slot = FindArrived(line);
  if (slot == kNone) slot = AllocateEmpty(line, kCacheControl);
  tags_.LastUse(slot) = timeline_.now;
  SetMissing(slot, 0);
  return slot;
}

void DataCache::MakeDirty(int slot) {
  if (tags_.Has(slot, kDirty)) return;
  tags_.Flags(slot) |= kDirty;
  std::memcpy(&underlying_[FirstByte(slot)], memory_ + tags_.Address(slot), line_size_);
}

void DataCache::Clean(Word line) {
  const int slot = tags_.Find(line);
  if (slot != kNone) CopyBack(slot);
}

void DataCache::Invalidate(Word line) {
  const int slot = FindArrived(line);
  if (slot == kNone || tags_.Has(slot, kLocked)) return;
  if (tags_.Has(slot, kDirty))
    std::memcpy(memory_ + line, &underlying_[FirstByte(slot)], line_size_);
  if (timeline_.probing) history_.NoteEviction(line, tags_.LastUse(slot));
  tags_.Clear(slot);
  SetMissing(slot, 0);
}

void DataCache::Lock(Word address, Word size) {
  for (const Word line : tags_.LinesToLock(address, size, settings_.memory_size)) {
    if (!tags_.CanLock(line)) continue;
    int slot = FindArrived(line);
    if (slot == kNone) slot = Fetch(line, kCacheControl);
    if (Lacks(slot, 0, line_size_)) Merge(slot, kCacheControl);
    tags_.Flags(slot) |= kLocked;
  }
}

void DataCache::HostWrote(Word address, Word length) {
  const uint64_t end = std::min(uint64_t{address} + length, settings_.memory_size);
  for (uint64_t line = tags_.LineOf(address); line < end; line += line_size_) {
    const int slot = tags_.Find(static_cast<Word>(line));
    if (slot == kNone) continue;
    const uint64_t first = std::max<uint64_t>(address, line);
    const uint64_t count = std::min(end, line + line_size_) - first;
    std::memcpy(&underlying_[FirstByte(slot) + first - line], memory_ + first, count);
  }
}

int DataCache::FindArrived(Word line) {
  const int slot = tags_.Find(line);
  if (slot == kNone || !tags_.Has(slot, kUnused)) return slot;
  prefetch_unit_.CatchUp(timeline_.now);
  const bool is_late = tags_.Has(slot, kInFlight);
  if (is_late) timeline_.events[kLatePrefetches]++;
  timeline_.Log(is_late ? ProbeKind::kPrefetchLate : ProbeKind::kPrefetchTimely, line);
  while (tags_.Has(slot, kInFlight)) AwaitPrefetch();
  tags_.Flags(slot) &= ~kUnused;
  return slot;
}

void DataCache::AwaitPrefetch() {
  timeline_.StallUntil(kPrefetchWait, prefetch_unit_.next_arrival());
  prefetch_unit_.CatchUp(timeline_.now);
}

int DataCache::AwaitVictim(Word line) {
  prefetch_unit_.CatchUp(timeline_.now);
  int slot = tags_.Victim(line);
  for (; slot == kNone; slot = tags_.Victim(line)) AwaitPrefetch();
  return slot;
}

int DataCache::Fetch(Word line, Cause cause) {
  const int slot = AwaitVictim(line);
  const bool is_dirty = tags_.Has(slot, kDirty);
  if (is_dirty) AwaitCopyBackUnit();
  const Cycle arrival = ReadLine(line);
  if (is_dirty) WriteLine(slot);
  timeline_.StallUntil(cause, arrival);
  Replace(slot, line, 0);
  return slot;
}

void DataCache::Merge(int slot, Cause cause) {
  timeline_.StallUntil(cause, ReadLine(tags_.Address(slot)));
  SetMissing(slot, 0);
}

int DataCache::AllocateEmpty(Word line, Cause cause) {
  const int slot = AwaitVictim(line);
  CopyBack(slot);
  timeline_.Stall(cause, settings_.allocate_cycles);
  Replace(slot, line, 0);
  SetMissing(slot, 1);
  return slot;
}

void DataCache::CopyBack(int slot) {
  if (!tags_.Has(slot, kDirty)) return;
  AwaitCopyBackUnit();
  Extract(slot);
}

void DataCache::Extract(int slot) {
  WriteLine(slot);
  timeline_.Stall(kCopyBack, settings_.move_cycles);
}

void DataCache::AwaitCopyBackUnit() {
  timeline_.StallUntil(kCopyBack, copy_back_free_at_);
  prefetch_unit_.CatchUp(timeline_.now);
}

Cycle DataCache::ReadLine(Word line) {
  prefetch_unit_.CatchUp(timeline_.now);
  return sdram_.Read(line, settings_.dcache.transfer_cycles, timeline_.now);
}

void DataCache::WriteLine(int slot) {
  timeline_.events[kCopyBacks]++;
  tags_.Flags(slot) &= ~kDirty;
  tags_.Hide(slot);
  copy_back_free_at_ =
      sdram_.Write(tags_.Address(slot), settings_.dcache.transfer_cycles, timeline_.now);
}

void DataCache::Replace(int slot, Word line, int flags) {
  if (timeline_.probing) {
    const Word old = tags_.Address(slot);
    if (tags_.Has(slot, kUnused)) timeline_.Log(ProbeKind::kPrefetchUseless, old);
    history_.NoteReturn(line);
    if (!tags_.IsEmpty(slot)) history_.NoteEviction(old, tags_.LastUse(slot));
  }
  tags_.Assign(slot, line);
  tags_.LastUse(slot) = timeline_.now;
  tags_.Flags(slot) = static_cast<uint8_t>(flags | kMayPrefetch);
  SetMissing(slot, 0);
}

void DataCache::CountMiss(Event event, ProbeKind kind, Word line) {
  timeline_.events[event]++;
  if (timeline_.probing) timeline_.Log(kind, line, history_.Classify(line));
}

bool DataCache::Lacks(int slot, Word offset, Word size) const {
  return may_lack_[slot] && std::memcmp(&missing_[FirstByte(slot) + offset],
                                        &missing_[FirstByte(tags_.slots())], size) != 0;
}

void DataCache::SetMissing(int slot, uint8_t value) {
  if (value == 0 && !may_lack_[slot]) return;
  may_lack_[slot] = value;
  std::memset(&missing_[FirstByte(slot)], value, line_size_);
}

void DataCache::Save(Snapshot& saved) {
  for (int slot = 0; slot < tags_.slots(); slot++) {
    if (!tags_.Has(slot, kDirty)) std::memset(&underlying_[FirstByte(slot)], 0, line_size_);
  }
  saved["dcache"] = tags_.Save();
  saved["missingBytes"] = ToWords(missing_, underlying_.size());
  saved["underlyingBytes"] = ToWords(underlying_, underlying_.size());
  saved["prefetch"] = prefetch_unit_.Save();
}

void DataCache::Restore(const Snapshot& saved) {
  tags_.Restore(saved.at("dcache"));
  FromWords(saved.at("missingBytes"), missing_, underlying_.size());
  std::fill(may_lack_.begin(), may_lack_.end(), 1);
  FromWords(saved.at("underlyingBytes"), underlying_, underlying_.size());
  prefetch_unit_.Restore(saved.at("prefetch"));
}

}  // namespace pelsim
