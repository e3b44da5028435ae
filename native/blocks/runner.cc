#include "blocks/runner.h"

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <string>

#include "blocks/interpreter.h"
#include "blocks/quads.h"

namespace pelsim {
namespace {

enum Field : uint8_t { kKind, kResult, kA, kB, kC, kGuard, kConstants, kTime, kDetail, kPc };

void Require(bool condition, const char* what) {
  if (!condition) throw std::invalid_argument(std::string("malformed block: ") + what);
}

uint64_t TargetKey(Word target, Word context) { return (uint64_t{context} << 32) | target; }

}  // namespace

Runner::Runner(const MemorySettings& settings, uint8_t* memory, uint32_t hot_runs,
               size_t tally_count)
    : machine_(std::make_unique<Machine>(settings, memory)),
      translator_(hot_runs > 0 ? CreateTranslator(*machine_) : nullptr),
      hot_runs_(hot_runs),
      tallies_(tally_count) {
  std::fill_n(machine_->cells.begin(), kFirstConstant, 0);
  Clear();
}

void Runner::Clear() {
  Settle();
  blocks_.clear();
  exits_.clear();
  exit_tallies_.clear();
  computed_targets_.clear();
  constants_.clear();
  machine_->jumps.fill({0, Machine::kNoContext, nullptr});
  if (translator_) translator_->Clear();
}

Cell Runner::Constant(Word value) {
  const auto next = static_cast<Cell>(kFirstConstant + constants_.size());
  const Cell cell = constants_.emplace(value, next).first->second;
  machine_->cells[cell] = value;
  return cell;
}

Step Runner::ReadStep(const int32_t* words) {
  const auto operand = [&](Field field) {
    const auto value = static_cast<Word>(words[field]);
    if (((words[kConstants] >> (field - kA)) & 1) != 0) return Constant(value);
    Require(value < kFirstConstant, "operand");
    return value;
  };
  Step step{};
  step.kind = static_cast<StepKind>(words[kKind]);
  step.time = static_cast<uint16_t>(words[kTime]);
  step.result = words[kResult];
  step.a = operand(kA);
  step.b = operand(kB);
  step.c = operand(kC);
  step.guard = operand(kGuard);
  step.is_guarded = step.guard != Constant(1);
  step.detail = words[kDetail];
  step.pc = words[kPc];
  Require(step.kind <= StepKind::kDma, "kind");
  Require(step.result < kFirstConstant - 3, "result");
  if (step.kind == StepKind::kDma) {
    Require(step.detail <= Dma::kCountStatus, "request");
    Require(step.result < kFirstConstant - kDmaResultWords, "result");
    Require(step.c < kFirstTemporary - Dma::kLatchCount * Dma::kLatchSpacing, "latches");
  }
  if (step.kind == StepKind::kQuadLoad || step.kind == StepKind::kQuadStore) {
    const uint64_t end = uint64_t{step.detail} + kQuadBytes;
    Require(end <= machine_->system.settings().memory_size, "mask");
  }
  if (step.kind == StepKind::kLoad) Require(step.size() - 1 < 8, "size");
  if (step.kind == StepKind::kStore)
    Require(step.size() <= 4 && CountBits(step.size()) == 1, "size");
  if (step.kind == StepKind::kLookup) {
    const uint64_t last = uint64_t{step.detail} + machine_->cells[step.b];
    Require(step.b >= kFirstConstant && last < kFirstTemporary, "table");
  }
  step.handler = HandlerFor(step);
  return step;
}

int Runner::AddBlock(const int32_t* words, size_t step_count, const int32_t* tallies,
                     size_t exit_count) {
  const bool has_room = exits_.size() + exit_count <= kMostExits &&
                        constants_.size() + 4 * step_count < kCellCount - kFirstConstant;
  if (!has_room) return kNone;
  Block block;
  block.steps.reserve(step_count);
  Exit exit{};
  const size_t first_exit = exits_.size();
  bool is_closed = false;
  for (size_t index = 0; index < step_count; index++) {
    Step step = ReadStep(words + index * kStepWords);
    exit.loads += step.kind == StepKind::kLoad && !step.is_guarded;
    exit.stores += step.kind == StepKind::kStore && !step.is_guarded;
    if (step.kind == StepKind::kExit) {
      Require(step.b >= kFirstConstant && machine_->cells[step.b] < step_count - index, "moves");
      Require(exits_.size() < first_exit + exit_count, "exits");
      exit.context = step.detail;
      exit.is_indirect = step.a < kFirstConstant;
      exit.is_interruptible = step.c == Constant(1);
      step.detail = static_cast<Word>(exits_.size());
      exits_.push_back(exit);
      machine_->exit_counts[step.detail] = 0;
      machine_->exit_code[step.detail] = translator_ ? translator_->Unlinked() : nullptr;
      is_closed = !step.is_guarded;
    }
    block.steps.push_back(step);
  }
  Require(is_closed, "no last exit");
  exit_tallies_.insert(exit_tallies_.end(), tallies, tallies + exit_count * tallies_.size());
  blocks_.push_back(std::move(block));
  return static_cast<int>(blocks_.size()) - 1;
}

void Runner::Link(int exit, Word target, int block) {
  Exit& from = exits_.at(exit);
  (from.is_indirect ? computed_targets_[TargetKey(target, from.context)] : from.next) =
      &blocks_.at(block);
}

Block* Runner::Follow(int exit) {
  const Exit& from = exits_[exit];
  if (!from.is_indirect) {
    if (from.next != nullptr && from.next->code != nullptr) {
      machine_->exit_code[exit] = from.next->code;
    }
    return from.next;
  }
  const Word target = machine_->target;
  const auto found = computed_targets_.find(TargetKey(target, from.context));
  if (found == computed_targets_.end()) return nullptr;
  if (const uint8_t* code = found->second->code) {
    machine_->jumps[Machine::JumpIndex(target, from.context)] = {target, from.context, code};
  }
  return found->second;
}

int Runner::Run(int first_block, Cycle limit) {
  Machine& machine = *machine_;
  machine.limit = limit;
  machine.system.chip().SetLimit(limit);
  machine.refused = nullptr;
  for (Block* block = &blocks_.at(first_block);;) {
    if (translator_ && block->runs < hot_runs_ && ++block->runs == hot_runs_) {
      block->code = translator_->Translate(*block, exits_);
    }
    const int exit =
        block->code != nullptr ? translator_->Run(block->code) : Interpret(machine, *block);
    if (exit == kRefused) {
      CountRefusedBlock();
      return kRefused;
    }
    block = Follow(exit);
    if (block == nullptr || machine.system.timeline().now >= limit) return exit;
    if (exits_[exit].is_interruptible && machine.system.WakeChip()) return exit;
  }
}

// A block that ends at a refused store takes no exit, so its accesses so far are counted here.
void Runner::CountRefusedBlock() {
  const Step* refused = machine_->refused;
  const auto holder = std::find_if(blocks_.begin(), blocks_.end(), [&](const Block& block) {
    return std::less_equal<>()(&block.steps.front(), refused) &&
           std::less_equal<>()(refused, &block.steps.back());
  });
  refusing_block_ = static_cast<int>(holder - blocks_.begin());
  auto& events = machine_->system.timeline().events;
  for (const Step* step = holder->steps.data(); step <= refused; step++) {
    events[kLoads] += step->kind == StepKind::kLoad && !step->is_guarded;
    events[kStores] += step->kind == StepKind::kStore && !step->is_guarded;
  }
}

void Runner::Settle() {
  auto& events = machine_->system.timeline().events;
  for (size_t index = 0; index < exits_.size(); index++) {
    const int64_t count = machine_->exit_counts[index];
    if (count == 0) continue;
    machine_->exit_counts[index] = 0;
    Exit& exit = exits_[index];
    exit.taken += count;
    events[kLoads] += count * exit.loads;
    events[kStores] += count * exit.stores;
    for (size_t tally = 0; tally < tallies_.size(); tally++) {
      tallies_[tally] += count * exit_tallies_[index * tallies_.size() + tally];
    }
  }
  machine_->system.Settle();
}

}  // namespace pelsim
