#include "superscalar/core.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "superscalar/pipeline.h"

namespace pelsim::superscalar {
namespace {

constexpr size_t kTimingWords = sizeof(Timing) / sizeof(Word);
constexpr size_t kActionWords = 6;
constexpr Word kWidestAccess = 16;

void Require(bool condition) {
  if (!condition) throw std::range_error("the core was given something that does not fit it");
}

bool IsPowerOfTwo(size_t number) { return number > 0 && (number & (number - 1)) == 0; }

// With a length that the compiler knows, a copy is one move.
void Copy(void* to, const void* from, Word size) {
  switch (size) {
    case 1:
      return void(std::memcpy(to, from, 1));
    case 2:
      return void(std::memcpy(to, from, 2));
    case 4:
      return void(std::memcpy(to, from, 4));
    default:
      std::memcpy(to, from, size);
  }
}

}  // namespace

Core::Core(const Settings& settings, const State& state)
    : settings_(settings), state_(state), code_(settings.instructions) {
  const size_t slots = size_t{settings.sets} * settings.ways;
  Require(state.cells.size == kCells && state.scalars.size >= kScalarCount);
  Require(state.stalls.size >= kStallCount && state.events.size >= kEventCount);
  for (const auto& ring : {state.dispatches, state.commits, state.access_commits}) {
    Require(ring.size == kLongestQueue);
  }
  Require(state.stores.size == kLongestQueue * kStoreWords && state.returns.size > 0);
  Require(state.booked_cycles.size == kCalendarCycles);
  Require(state.bookings.size == kCalendarCycles * kResources);
  Require(IsPowerOfTwo(state.branch_counters.size) && IsPowerOfTwo(state.branch_targets.size / 2));
  Require(IsPowerOfTwo(settings.sets) && IsPowerOfTwo(settings.line) && state.dirty.size == slots);
  for (const auto& tags : {state.lines, state.uses, state.arrivals}) Require(tags.size == slots);
  while (Word{1} << line_shift_ < settings.line) line_shift_++;
}

bool Core::IsCode(Word address) const {
  const Word offset = address - settings_.text_start;
  return offset % kInstructionBytes == 0 && offset / kInstructionBytes < settings_.instructions;
}

Word* Core::CellAt(Word index) const {
  Require(index < kCells - 1);
  return &state_.cells[index];
}

void Core::Define(Word pc, Span<Word> words) {
  Require(IsCode(pc) && words.size >= kTimingWords);
  auto instruction = std::make_unique<Instruction>();
  Timing& timing = instruction->timing;
  std::memcpy(&timing, words.data, sizeof timing);
  instruction->actions.resize((words.size - kTimingWords) / kActionWords);
  Require(timing.unit < state_.units.size && timing.resource < kResources);
  Require(timing.size <= kWidestAccess && timing.harmless_actions <= instruction->actions.size());
  for (const Word cell : timing.sources) Require(cell < state_.ready_at.size);
  for (const Word cell : timing.results) Require(cell < state_.ready_at.size);

  const Word* next = &words[kTimingWords];
  const size_t micro_count = MicroOperations().size();
  for (Action& action : instruction->actions) {
    if (next[0] < micro_count) {
      action.function = MicroOperations()[next[0]].function;
    } else {
      action.in_place = InPlaceOperations().at(next[0] - micro_count).function;
      Require(next[2] == 0);
    }
    action.result = CellAt(next[1]);
    for (int index = 0; index < 3; index++) {
      action.constants[index] = next[3 + index];
      const bool is_constant = ((next[2] >> index) & 1) != 0;
      action.operands[index] = is_constant ? &action.constants[index] : CellAt(next[3 + index]);
    }
    next += kActionWords;
  }
  code_[(pc - settings_.text_start) / kInstructionBytes] = std::move(instruction);
}

void Core::Watch(Span<double> runs, Span<double> log) {
  Require(runs.size >= 2 * code_.size() && log.size > 0);
  state_.runs = runs;
  state_.log = log;
}

size_t Core::SlotFor(const Timing& timing, Word address, int64_t heap_end) const {
  const int64_t end = int64_t{address} + timing.size;
  const Word offset = address & (settings_.line - 1);
  if (end > static_cast<int64_t>(state_.memory.size) || offset + timing.size > settings_.line) {
    return kNoSlot;
  }
  if (timing.access == kStore) {
    const bool in_heap = address >= settings_.heap_start && end <= heap_end;
    if (!(address >= settings_.upper_start ? end <= settings_.upper_end : in_heap)) return kNoSlot;
  }
  const size_t first = size_t{(address >> line_shift_) & (settings_.sets - 1)} * settings_.ways;
  for (size_t slot = first; slot < first + settings_.ways; slot++) {
    if (state_.lines[slot] == address - offset) return slot;
  }
  return kNoSlot;
}

// With everything in line, the pipeline's fields can stay in registers.
[[gnu::flatten]] void Core::Run(int64_t limit) {
  Pipeline pipeline(settings_, state_);
  const Span<Word> cells = state_.cells;
  const Span<double> log = state_.log;
  // An instruction's stall has at most one record for each cause.
  const double fullest_log = static_cast<double>(log.size) - kStallCount * Pipeline::kRecordLength;
  while (pipeline[kCycle] < limit && (log.size == 0 || log[0] < fullest_log)) {
    const auto pc = static_cast<Word>(pipeline[kPc]);
    if (pc != pipeline[kPc] || !IsCode(pc)) break;
    const Instruction* instruction = code_[(pc - settings_.text_start) / kInstructionBytes].get();
    if (instruction == nullptr) break;
    const Timing& timing = instruction->timing;
    const Action* action = instruction->actions.data();
    const Action* const end = action + instruction->actions.size();
    for (Word done = 0; done < timing.harmless_actions; done++) (action++)->Run();

    const Word address = cells[kAddress];
    const bool is_taken = timing.flow != kOnward && (cells[kTaken] & 1) != 0;
    if (timing.access == kNoAccess) {
      if (is_taken && !IsCode(cells[kTarget])) break;
      pipeline.Compute(timing, is_taken, cells[kTarget]);
    } else {
      const size_t slot = SlotFor(timing, address, pipeline[kHeapEnd]);
      if (slot == kNoSlot) break;
      if (timing.access == kLoad) {
        pipeline.Load(timing, address, slot);
      } else {
        pipeline.Store(timing, address, slot);
      }
      cells[kLoaded] = 0;
      Copy(&cells[kLoaded], &state_.memory[address], timing.size);
    }
    for (; action < end; action++) action->Run();
    if (timing.access == kStore) Copy(&state_.memory[address], &cells[kStored], timing.size);
    pipeline[kPc] = is_taken ? cells[kTarget] : pc + kInstructionBytes;
  }
  pipeline.Save();
}

}  // namespace pelsim::superscalar
