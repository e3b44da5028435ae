#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <vector>

#include "memory/settings.h"
#include "memory/timeline.h"

namespace pelsim {

struct DmaSettings {
  size_t queue;
  Cycle bandwidth;
  Cycle latency;
  Word local_store;
  uint64_t main_start;
  uint64_t main_end;
  // The probe's number for the first of the two causes of a wait.
  int first_cause;
};

// The transfers between a local store and main memory. It follows ts/spu/engine/dma.ts, which also
// finds the words for anything that is refused here.
class Dma {
 public:
  // In the order of ts/engine/blocks/code.ts.
  enum Request : uint8_t { kStart, kAwaitStatus, kCountRoom, kCountStatus };
  // In the order of ts/spu/engine/channels.ts. Each is one word of a quad.
  enum Latch : uint8_t { kLocal, kHigh, kLow, kSize, kTag, kMask, kUpdate, kLatchCount };
  static constexpr Word kLatchSpacing = 4;
  enum Count : uint8_t { kWaitCycles, kFullCycles, kTransfers, kBytes, kCountCount };

  Dma(const MemorySettings& memory_settings, Timeline& timeline, uint8_t* memory)
      : memory_settings_(memory_settings), timeline_(timeline), memory_(memory) {}

  void Connect(const DmaSettings& settings);
  const std::array<int64_t, kCountCount>& counts() const { return counts_; }

  // Returns false, and starts nothing, if the request is a mistake.
  bool Serve(Request request, Word command, Word* latches, Word& answer);
  void CatchUp();

  Snapshot Save() const;
  void Restore(const Snapshot& saved);

 private:
  struct Move {
    Word to;
    Word from;
    Word size;
  };
  struct Queued {
    Word tag;
    Cycle end;
    size_t move_count;
  };

  bool Start(Word command, const Word* latches);
  bool Plan(Word command, Word local, Word effective, Word size);
  bool PlanMove(bool is_get, Word local, Word effective, Word size);
  Cycle IdleAt(Word tags) const;
  Cycle StatusReadyAt(const Word* latches) const;
  void WaitUntil(Cycle cycle, Count cause);

  const MemorySettings& memory_settings_;
  Timeline& timeline_;
  uint8_t* const memory_;
  // Until it is connected, no address is in either memory.
  DmaSettings settings_{1, 1, 0, 0, 0, 0, 0};
  std::deque<Queued> queue_;
  std::deque<Move> moves_;
  std::vector<Move> planned_;
  Cycle bus_free_ = 0;
  std::array<int64_t, kCountCount> counts_{};
};

}  // namespace pelsim
