// A block is straight-line micro-code with side exits. ts/engine/blocks/ forms it from any
// instruction set, with every latency settled; ts/engine/blocks/code.ts gives the format.

#pragma once

#include <cstdint>
#include <vector>

#include "memory/settings.h"

namespace pelsim {

// An index into the machine's words: architectural state, then temporaries, then constants.
using Cell = uint32_t;

constexpr Cell kFirstTemporary = 1 << 13;
constexpr Cell kFirstConstant = 1 << 16;
constexpr Cell kCellCount = 1 << 19;

enum class StepKind : uint8_t {
  kFetch,
  kChunkStall,
  kLoad,
  kStore,
  kControl,
  kLookup,
  kClock,
  kExit,
  // Any micro-operation, by its index in `detail`.
  kMicro,
  // These go through memory, so a block must not mix them with other steps that have results.
  kEach,
  kPermute,
  kQuadLoad,
  kQuadStore,
  kDma,
};

struct Machine;
struct Step;
using Handler = int (*)(Machine& machine, const Step* step);

struct Step {
  static constexpr Word kSignedLoad = 16;

  bool IsQuad() const { return kind >= StepKind::kEach; }
  bool IsPure() const { return kind >= StepKind::kLookup && kind != StepKind::kExit && !IsQuad(); }
  Word size() const { return detail & ~kSignedLoad; }
  bool is_signed() const { return (detail & kSignedLoad) != 0; }

  Handler handler;
  StepKind kind;
  // Whether the guard can be false. Only such accesses are counted as they run.
  bool is_guarded;
  // Cycles since the block began, apart from memory stalls.
  uint16_t time;
  Cell result;
  Cell a;
  Cell b;
  Cell c;
  Cell guard;
  Word detail;
  Word pc;
};

struct Block {
  std::vector<Step> steps;
  // Translated code, once the block is hot.
  const uint8_t* code = nullptr;
  uint32_t runs = 0;
};

// Counts of a whole block are added when it is left, so each exit knows what lies before it.
struct Exit {
  // For an exit to a computed address: what is in flight there, which is part of a block's key.
  Word context;
  bool is_indirect;
  // Whether the chip may interrupt here.
  bool is_interruptible;
  Block* next;
  uint32_t loads;
  uint32_t stores;
  int64_t taken;
};

}  // namespace pelsim
