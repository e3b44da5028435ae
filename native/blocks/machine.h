#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "blocks/block.h"
#include "memory/memory_system.h"

namespace pelsim {

constexpr int kMostExits = 1 << 18;
// What running a block returns in place of an exit when a store or a transfer was refused.
constexpr int kRefused = -1;
constexpr Word kDmaResultWords = 6;

// Everything that running code touches. It is one object, so that translated code reaches all of
// it from one register. While a block runs, `now` is the cycle of its start plus its stalls.
struct Machine {
  struct Jump {
    Word target;
    Word context;
    const uint8_t* code;
  };
  static constexpr Word kJumps = 1 << 12;
  static constexpr Word kNoContext = ~Word{0};

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): see the arrays' comment.
  Machine(const MemorySettings& settings, uint8_t* memory) : system(settings, memory) {}

  // Jump targets are more than 16 bytes apart.
  static Word JumpIndex(Word target, Word context) { return ((target >> 4) + context) % kJumps; }

  // CCCOUNT, which may leave stalls out.
  Cycle Clock(Cycle time) {
    const Timeline& timeline = system.timeline();
    return timeline.now + time - clock_offset - (timeline.stalled & clock_mask);
  }

  // Performs the access of a step whose guard is true. A refused store sets `refused`.
  uint64_t Access(const Step& step, Word address, Word value);
  bool UseDma(const Step& step);

  MemorySystem system;
  const MicroOperation* const micro_operations = MicroOperations().data();
  Cycle limit = 0;
  Cycle clock_offset = 0;
  Cycle clock_mask = 0;
  // Where the last exit led.
  Word target = 0;
  const Step* refused = nullptr;
  Word refused_address = 0;

  // Entries are set as they come into use, so that a small program touches few pages.
  std::array<Word, kCellCount> cells;
  std::array<int64_t, kMostExits> exit_counts;
  // Where translated code goes after each exit.
  std::array<const uint8_t*, kMostExits> exit_code;
  std::array<Jump, kJumps> jumps;
};

inline uint64_t Machine::Access(const Step& step, Word address, Word value) {
  Timeline& timeline = system.timeline();
  timeline.pc = step.pc;
  uint64_t loaded = 0;
  bool is_allowed = true;
  if (step.kind == StepKind::kLoad) {
    loaded = system.Load(address, step.size());
    if (step.is_signed()) {
      loaded = static_cast<Word>(step.size() == 1 ? int32_t{static_cast<int8_t>(loaded)}
                                                  : int32_t{static_cast<int16_t>(loaded)});
    }
  } else if (step.kind == StepKind::kStore) {
    is_allowed = system.Store(address, step.size(), value);
  } else if (step.kind == StepKind::kFetch) {
    system.Fetch(address);
  } else if (step.kind == StepKind::kDma) {
    is_allowed = UseDma(step);
  } else {
    Word answer = 0;
    is_allowed = system.Control(static_cast<CacheAction>(step.detail), address, value, answer);
    loaded = answer;
  }
  if (!is_allowed) {
    refused = &step;
    refused_address = address;
  }
  return loaded;
}

inline bool Machine::UseDma(const Step& step) {
  Cycle& now = system.timeline().now;
  const Cycle asked = now;
  Word answer = 0;
  const auto request = static_cast<Dma::Request>(step.detail);
  if (!system.dma().Serve(request, cells[step.a], &cells[step.c], answer)) {
    // As after a quad store that is refused, the clock shows the start of the block.
    now -= step.time;
    return false;
  }
  const auto waited = static_cast<Word>(std::min<Cycle>(now - asked, cells[step.b]));
  const std::array<Word, kDmaResultWords> results = {0, 0, 0, answer, waited, waited > 0};
  std::copy(results.begin(), results.end(), &cells[step.result]);
  return true;
}

}  // namespace pelsim
