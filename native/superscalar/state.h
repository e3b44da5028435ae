// The arrays of ts/superscalar/engine/state.ts, which JavaScript owns. A checkpoint can put any
// number into them, so each one that becomes an index is masked or checked first.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "micro/operations.h"

namespace pelsim::superscalar {

template <typename Item>
struct Span {
  Item& operator[](size_t index) const { return data[index]; }

  Item* data = nullptr;
  size_t size = 0;
};

enum Scalar : uint8_t {
  kPc,
  kCycle,
  kHeapEnd,
  kFetchAt,
  kDispatchAt,
  kWasMispredicted,
  kInstructions,
  kAccesses,
  kStoreCount,
  kAddressesAt,
  kReturnTop,
  kUses,
  kScalarCount,
};

enum Stall : uint8_t { kFrontEnd, kBranchMiss, kUnitBusy, kLatency, kReadMiss, kStallCount };
enum Event : uint8_t { kLoads, kStores, kBranches, kBranchMisses, kForwardedLoads, kEventCount };
enum Cell : uint16_t {
  kLoaded = 400,
  kStored = 404,
  kAddress = 408,
  kTarget,
  kTaken,
  kCells = 512
};
enum Resource : uint8_t { kSlot, kPort, kResources = 9 };
enum StoreField : uint8_t { kStart, kEnd, kDataAt, kCommitAt, kStoreWords };
enum Flow : uint8_t { kOnward, kBranch, kJump, kCall, kComputedJump, kComputedCall, kReturn };
enum Access : uint8_t { kNoAccess, kLoad, kStore };

constexpr size_t kLongestQueue = 1024;
constexpr size_t kCalendarCycles = 2048;
constexpr Word kInstructionBytes = 4;

struct Settings {
  Word width;
  Word window;
  Word memory_queue;
  Word penalty;
  std::array<Word, kResources> capacities;
  // Of the first cache.
  Word sets;
  Word ways;
  Word line;
  Word latency;
  Word text_start;
  Word instructions;
  Word heap_start;
  Word upper_start;
  Word upper_end;
};

struct State {
  Span<uint8_t> memory;
  Span<Word> cells;
  Span<double> scalars;
  Span<double> stalls;
  Span<double> events;
  Span<double> units;
  Span<double> ready_at;
  Span<double> dispatches;
  Span<double> commits;
  Span<double> access_commits;
  Span<double> stores;
  Span<double> booked_cycles;
  Span<uint8_t> bookings;
  Span<uint8_t> branch_counters;
  Span<Word> branch_targets;
  Span<Word> returns;
  Span<double> lines;
  Span<double> uses;
  Span<uint8_t> dirty;
  Span<double> arrivals;
  // Both are empty unless the run is being profiled.
  Span<double> runs;
  Span<double> log;
};

// The first words that ts/superscalar/engine/lower.ts writes for an instruction.
struct Timing {
  Word flow;
  Word unit;
  Word resource;
  Word latency;
  Word recovery;
  Word access;
  Word size;
  Word harmless_actions;
  // For an access: its base, and then the data of a store.
  std::array<Word, 3> sources;
  std::array<Word, 2> results;
};

}  // namespace pelsim::superscalar
