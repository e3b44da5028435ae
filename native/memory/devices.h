#pragma once

#include <algorithm>
#include <array>

#include "memory/data_cache.h"
#include "memory/instruction_cache.h"
#include "memory/settings.h"

namespace pelsim {

// The caches' device registers, at the offsets that ts/isa/mmio.ts gives.
class Devices {
 public:
  static constexpr Word kBase = 0xefe00000;
  static constexpr Word kSize = 0x200000;

  Devices(InstructionCache& icache, DataCache& dcache) : icache_(icache), dcache_(dcache) {}

  // Gives null where there is no such register.
  const Word* Read(Word offset) { return Find(offset); }

  bool Write(Word offset, Word value) {
    Word* word = Find(offset);
    if (word == nullptr) return false;
    const bool changed = *word != value;
    *word = value;
    const bool on = (value & 1) != 0;
    if (word == &words_[kFreeze]) {
      icache_.Freeze(on);
    } else if (word == &words_[kDcacheLock]) {
      on ? dcache_.Lock(word[1], word[2]) : dcache_.tags().UnlockAll();
    } else if (word == &words_[kIcacheLock]) {
      on ? icache_.Lock(word[1], word[2]) : icache_.tags().UnlockAll();
    } else if (changed) {
      // A line that lay outside every prefetch region may now lie in one.
      dcache_.tags().HideAll();
    }
    return true;
  }

  Section Save() const { return {words_.begin(), words_.end()}; }

  void Restore(const Section& saved) {
    for (size_t index = 0; index < words_.size(); index++) {
      words_[index] = static_cast<Word>(Whole(saved.at(index)));
    }
    icache_.Freeze((words_[kFreeze] & 1) != 0);
  }

 private:
  enum Index : uint8_t { kDcacheLock = 0, kIcacheLock = 3, kFreeze = 6 };
  static constexpr std::array<Word, 7> kOffsets = {0x100010, 0x100014, 0x100018, 0x100210,
                                                   0x100214, 0x100218, 0x10021c};
  static constexpr Word kRegionsOffset = 0x100040;
  static constexpr Word kRegionSpacing = 16;

  Word* Find(Word offset) {
    const Word region = (offset - kRegionsOffset) / kRegionSpacing;
    const Word field = offset % kRegionSpacing / 4;
    if (offset % 4 == 0 && region < PrefetchUnit::kRegions && field < PrefetchUnit::kFields) {
      return &dcache_.prefetch_unit().region(region)[field];
    }
    const auto found = std::find(kOffsets.begin(), kOffsets.end(), offset);
    return found == kOffsets.end() ? nullptr : &words_[found - kOffsets.begin()];
  }

  InstructionCache& icache_;
  DataCache& dcache_;
  std::array<Word, kOffsets.size()> words_{};
};

}  // namespace pelsim
