#pragma once

#include <cstdint>
#include <vector>

#include "memory/memory_system.h"

namespace pelsim {

// `PlainFilter` in ts/chip/media/plans.ts.
struct FilterSettings {
  bool is_vertical;
  std::vector<Word> taps;
  std::vector<Word> phases;
  std::vector<Word> coefficients;
  int64_t input;
  int64_t input_offset;
  int64_t output;
  int64_t output_offset;
  Word width;
};

// The image coprocessor's filter. It follows ts/chip/media/icp-filter.ts.
class LineFilter {
 public:
  static constexpr size_t kTaps = 5;

  explicit LineFilter(FilterSettings settings);

  // Returns false, and writes nothing, if the line lies where the unit may not reach.
  bool Make(Word line, MemorySystem& system);

 private:
  // Outputs are made in groups of a fixed size, which compilers turn into vector code.
  static constexpr size_t kGroup = 16;

  int64_t RowAt(Word row) const { return settings_.input + settings_.input_offset * row; }
  int16_t Weight(size_t output, size_t tap) const {
    return static_cast<int16_t>(settings_.coefficients[settings_.phases[output] + tap]);
  }
  bool Across(Word line, const MemorySystem& system);
  bool Down(Word line, const MemorySystem& system);

  FilterSettings settings_;
  // For a filter across. An output mostly reads a few bytes in a row, its window, with a weight
  // for each. `reach_` is the bytes of a row that any may read.
  static constexpr Word kWindow = 8;
  uint64_t reach_ = 0;
  std::vector<Word> starts_;
  std::vector<int16_t> weights_;
  // By group.
  std::vector<uint8_t> is_in_windows_;
  std::vector<uint8_t> made_;
};

}  // namespace pelsim
