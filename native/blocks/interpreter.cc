// Each handler ends by calling the next, which compilers turn into a jump. The host then predicts
// each of those jumps apart. Without that optimisation the depth is still only a block's length.

#include "blocks/interpreter.h"

#include <algorithm>
#include <functional>
#include <map>
#include <string>

#include "blocks/quads.h"

namespace pelsim {
namespace {

int Next(Machine& machine, const Step* step) { return step[1].handler(machine, step + 1); }
bool IsOn(const Machine& machine, const Step* step) {
  return (machine.cells[step->guard] & 1) != 0;
}

template <typename Operation>
int Compute(Machine& machine, const Step* step) {
  auto& cells = machine.cells;
  cells[step->result] = static_cast<Word>(Operation()(cells[step->a], cells[step->b]));
  return Next(machine, step);
}

template <typename Comparison>
struct AsSigned {
  bool operator()(Word a, Word b) const { return Comparison()(Signed(a), Signed(b)); }
};
struct First {
  Word operator()(Word a, Word /*unused*/) const { return a; }
};
struct ShiftLeft {
  Word operator()(Word a, Word count) const { return count < 32 ? a << count : 0; }
};
struct ShiftRight {
  Word operator()(Word a, Word count) const { return count < 32 ? a >> count : 0; }
};
struct ShiftRightSigned {
  int32_t operator()(Word a, Word count) const { return Signed(a) >> std::min<Word>(count, 31); }
};
struct Least {
  int32_t operator()(Word a, Word b) const { return std::min(Signed(a), Signed(b)); }
};
struct Greatest {
  int32_t operator()(Word a, Word b) const { return std::max(Signed(a), Signed(b)); }
};

int Select(Machine& machine, const Step* step) {
  auto& cells = machine.cells;
  // A mask, because the host cannot predict a guest's data.
  const Word mask = 0 - (cells[step->a] & 1);
  cells[step->result] = (cells[step->b] & mask) | (cells[step->c] & ~mask);
  return Next(machine, step);
}

int AnyMicro(Machine& machine, const Step* step) {
  auto& cells = machine.cells;
  const MicroFunction function = machine.micro_operations[step->detail].function;
  cells[step->result] = function(cells[step->a], cells[step->b], cells[step->c]);
  return Next(machine, step);
}

int Lookup(Machine& machine, const Step* step) {
  auto& cells = machine.cells;
  cells[step->result] = cells[step->detail + (cells[step->a] & cells[step->b])];
  return Next(machine, step);
}

int Clock(Machine& machine, const Step* step) {
  machine.cells[step->result] = static_cast<Word>(machine.Clock(step->time) >> (32 * step->detail));
  return Next(machine, step);
}

int ChunkStall(Machine& machine, const Step* step) {
  machine.system.timeline().stalled++;
  return Next(machine, step);
}

int AnyAccess(Machine& machine, const Step* step) {
  auto& cells = machine.cells;
  Timeline& timeline = machine.system.timeline();
  timeline.now += step->time;
  const uint64_t loaded = machine.Access(*step, cells[step->a] + cells[step->b], cells[step->c]);
  if (machine.refused != nullptr) return kRefused;
  timeline.now -= step->time;
  cells[step->result] = static_cast<Word>(loaded);
  if (step->kind == StepKind::kLoad && step->size() > 4) {
    cells[step->result + 1] = static_cast<Word>(loaded >> 32);
  }
  return Next(machine, step);
}

int Fetch(Machine& machine, const Step* step) {
  const Cycle cycle = machine.system.timeline().now + step->time;
  if (!machine.system.TryFetch(machine.cells[step->a], cycle)) return AnyAccess(machine, step);
  return Next(machine, step);
}

template <typename Number>
int Load(Machine& machine, const Step* step) {
  auto& cells = machine.cells;
  const Cycle cycle = machine.system.timeline().now + step->time;
  Number value = 0;
  if (!machine.system.TryLoad(cells[step->a] + cells[step->b], cycle, value)) {
    return AnyAccess(machine, step);
  }
  // NOLINTNEXTLINE(bugprone-signed-char-misuse): a signed load does extend the sign.
  cells[step->result] = static_cast<Word>(value);
  if constexpr (sizeof value > 4) cells[step->result + 1] = static_cast<Word>(value >> 32);
  return Next(machine, step);
}

template <typename Number>
int Store(Machine& machine, const Step* step) {
  auto& cells = machine.cells;
  const Cycle cycle = machine.system.timeline().now + step->time;
  const auto value = static_cast<Number>(cells[step->c]);
  if (!machine.system.TryStore(cells[step->a] + cells[step->b], cycle, value)) {
    return AnyAccess(machine, step);
  }
  return Next(machine, step);
}

template <Handler kAccess>
int Guarded(Machine& machine, const Step* step) {
  if (!IsOn(machine, step)) return Next(machine, step);
  auto& events = machine.system.timeline().events;
  events[kLoads] += step->kind == StepKind::kLoad;
  events[kStores] += step->kind == StepKind::kStore;
  return kAccess(machine, step);
}

int Leave(Machine& machine, const Step* exit) {
  auto& cells = machine.cells;
  const Step* const last_move = exit + cells[exit->b];
  if (!IsOn(machine, exit)) return Next(machine, last_move);
  machine.target = cells[exit->a];
  for (const Step* move = exit + 1; move <= last_move; move++) cells[move->result] = cells[move->a];
  machine.system.timeline().now += exit->time;
  machine.exit_counts[exit->detail]++;
  return static_cast<int>(exit->detail);
}

template <Handler kAccess>
Handler WithGuardOf(const Step& step) {
  return step.is_guarded ? Guarded<kAccess> : kAccess;
}

Handler LoadHandler(const Step& step) {
  switch (step.detail) {
    case 1:
      return WithGuardOf<Load<uint8_t>>(step);
    case 1 + Step::kSignedLoad:
      return WithGuardOf<Load<int8_t>>(step);
    case 2:
      return WithGuardOf<Load<uint16_t>>(step);
    case 2 + Step::kSignedLoad:
      return WithGuardOf<Load<int16_t>>(step);
    case 4:
      return WithGuardOf<Load<uint32_t>>(step);
    case 8:
      return WithGuardOf<Load<uint64_t>>(step);
    default:
      return WithGuardOf<AnyAccess>(step);
  }
}

Handler StoreHandler(const Step& step) {
  if (step.size() == 1) return WithGuardOf<Store<uint8_t>>(step);
  return step.size() == 2 ? WithGuardOf<Store<uint16_t>>(step) : WithGuardOf<Store<uint32_t>>(step);
}

// The commonest micro-operations run without a call.
Handler MicroHandler(const Step& step) {
  static const std::map<std::string, Handler> common = {
      {"move", Compute<First>},
      {"select", Select},
      {"add.s32", Compute<std::plus<>>},
      {"sub.s32", Compute<std::minus<>>},
      {"mul.s32", Compute<std::multiplies<>>},
      {"and", Compute<std::bit_and<>>},
      {"or", Compute<std::bit_or<>>},
      {"xor", Compute<std::bit_xor<>>},
      {"shl.s32", Compute<ShiftLeft>},
      {"shr.u32", Compute<ShiftRight>},
      {"shr.s32", Compute<ShiftRightSigned>},
      {"min.s32", Compute<Least>},
      {"max.s32", Compute<Greatest>},
      {"eq.s32", Compute<std::equal_to<>>},
      {"ne.s32", Compute<std::not_equal_to<>>},
      {"gt.u32", Compute<std::greater<>>},
      {"ge.u32", Compute<std::greater_equal<>>},
      {"gt.s32", Compute<AsSigned<std::greater<>>>},
      {"ge.s32", Compute<AsSigned<std::greater_equal<>>>},
  };
  const auto found = common.find(MicroOperations().at(step.detail).name);
  return found == common.end() ? AnyMicro : found->second;
}

}  // namespace

Handler HandlerFor(const Step& step) {
  switch (step.kind) {
    case StepKind::kFetch:
      return Fetch;
    case StepKind::kChunkStall:
      return ChunkStall;
    case StepKind::kLoad:
      return LoadHandler(step);
    case StepKind::kStore:
      return StoreHandler(step);
    case StepKind::kControl:
    case StepKind::kDma:
      return WithGuardOf<AnyAccess>(step);
    case StepKind::kLookup:
      return Lookup;
    case StepKind::kClock:
      return Clock;
    case StepKind::kExit:
      return Leave;
    case StepKind::kEach:
    case StepKind::kPermute:
    case StepKind::kQuadLoad:
    case StepKind::kQuadStore:
      return QuadHandlerFor(step);
    case StepKind::kMicro:
      break;
  }
  return MicroHandler(step);
}

}  // namespace pelsim
