#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "memory/settings.h"

namespace pelsim {

enum LineFlag : uint8_t {
  kDirty = 1,
  kLocked = 2,
  kMayPrefetch = 4,
  kInFlight = 8,
  kUnused = 16,
};

constexpr int kNone = -1;

// A line on which a hit has nothing to do but note the time. A base is the line's address if such
// an access is allowed, and otherwise an address that is far from all that use this entry.
struct alignas(32) FastLine {
  Word load_base;
  Word store_base;
  Cycle last_use;
  // Added to a guest address, it gives the host address of that byte's "missing" flag.
  uintptr_t missing_bias;
  int slot;
};

// Which lines a cache holds, and a direct-mapped table of those that are in use.
class Tags {
 public:
  static constexpr Word kFastLines = 4096;

  explicit Tags(const CacheSettings& geometry);

  int slots() const { return static_cast<int>(lines_.size()); }
  int line_shift() const { return line_shift_; }
  Word LineOf(Word address) const { return address & ~(geometry_.line - 1); }
  int FirstSlot(Word address) const {
    return static_cast<int>((address >> line_shift_) & (geometry_.sets - 1)) * geometry_.ways;
  }

  bool IsEmpty(int slot) const { return lines_[slot].address == kNone; }
  Word Address(int slot) const { return static_cast<Word>(lines_[slot].address); }
  uint8_t& Flags(int slot) { return lines_[slot].flags; }
  bool Has(int slot, int flags) const { return (lines_[slot].flags & flags) != 0; }
  Cycle& LastUse(int slot) {
    FastLine& fast = Fast(Address(slot));
    return fast.slot == slot ? fast.last_use : lines_[slot].last_use;
  }

  int Find(Word line) const;
  int Victim(Word line);
  bool CanLock(Word line) const;
  std::vector<Word> LinesToLock(Word address, Word size, uint64_t memory_size) const;
  void UnlockAll();
  void Assign(int slot, Word line);
  void Clear(int slot);

  FastLine& Fast(Word address) { return fast_[(address >> line_shift_) & (kFastLines - 1)]; }
  // Gives the line its entry. The caller then allows loads or stores.
  FastLine& Expose(int slot);
  // Sends every access to the line down the slow path again.
  void Hide(int slot);
  void HideAll();

  Section Save();
  void Restore(const Section& saved);

 private:
  struct Line {
    int64_t address = kNone;
    Cycle last_use = kNone;
    uint8_t flags = 0;
  };

  void Vacate(Word address);

  std::array<FastLine, kFastLines> fast_{};
  const CacheSettings geometry_;
  const int line_shift_;
  std::vector<Line> lines_;
};

}  // namespace pelsim
