// ts/superscalar/engine/pipeline.ts with its calendar and predictor, for accesses that hit. One
// lasts for one call of the addon, and holds the scalars as integers for that long.

#pragma once

#include <algorithm>
#include <cstring>

#include "superscalar/state.h"

namespace pelsim::superscalar {

class Pipeline {
 public:
  static constexpr size_t kRecordLength = 5;

  Pipeline(const Settings& settings, const State& state) : settings_(settings), state_(state) {
    for (int index = 0; index < kScalarCount; index++) scalars_[index] = At(state.scalars[index]);
  }

  void Save() const {
    for (int index = 0; index < kScalarCount; index++)
      state_.scalars[index] = Held(scalars_[index]);
  }

  int64_t& operator[](Scalar scalar) { return scalars_[scalar]; }

  void Compute(const Timing& timing, bool is_taken, Word target) {
    Dispatch(false);
    const int64_t ready_at = std::max(ReadyAt(timing.sources[0]), DataAt(timing));
    const int64_t done_at = Issue(timing, ready_at) + timing.latency;
    if (Commit(timing, done_at, done_at + 1)) Charge(kLatency, commit_at_);
    if (timing.flow != kOnward) Steer(timing.flow, is_taken, target, done_at);
  }

  void Load(const Timing& timing, Word address, size_t slot) {
    Dispatch(true);
    state_.events[kLoads]++;
    const int64_t issued_at = Issue(timing, ReadyAt(timing.sources[0]));
    int64_t access_at = std::max(issued_at + 1, scalars_[kAddressesAt]);
    const double start = address;
    const double* store = StoreOver(start, start + timing.size, Held(access_at));
    int64_t done_at = 0;
    if (store != nullptr && store[kStart] <= start && store[kEnd] >= start + timing.size) {
      state_.events[kForwardedLoads]++;
      access_at = std::max(access_at, At(store[kDataAt]));
      done_at = access_at + 1;
    } else {
      access_at = Port(store != nullptr ? At(store[kCommitAt]) + 1 : access_at);
      state_.uses[slot] = Held(++scalars_[kUses]);
      done_at = std::max(access_at + settings_.latency, At(state_.arrivals[slot]));
    }
    if (Commit(timing, done_at, done_at + 1)) {
      Charge(kLatency, access_at + settings_.latency + 1);
      Charge(kReadMiss, commit_at_);
    }
    state_.access_commits[Ring(scalars_[kAccesses]++)] = Held(commit_at_);
  }

  void Store(const Timing& timing, Word address, size_t slot) {
    Dispatch(true);
    state_.events[kStores]++;
    const int64_t address_at = Issue(timing, ReadyAt(timing.sources[0])) + 1;
    scalars_[kAddressesAt] = std::max(scalars_[kAddressesAt], address_at);
    const int64_t done_at = std::max(address_at, DataAt(timing));
    state_.uses[slot] = Held(++scalars_[kUses]);
    state_.dirty[slot] = 1;
    if (Commit(timing, done_at, Port(EarliestCommit(done_at + 1)))) Charge(kUnitBusy, commit_at_);
    state_.access_commits[Ring(scalars_[kAccesses]++)] = Held(commit_at_);
    double* store = &state_.stores[Ring(scalars_[kStoreCount]++) * kStoreWords];
    store[kStart] = address;
    store[kEnd] = store[kStart] + timing.size;
    store[kDataAt] = Held(done_at);
    store[kCommitAt] = Held(commit_at_);
  }

 private:
  enum class Discovery : uint8_t { kNone, kDispatch, kExecute };
  static constexpr int64_t kShortestStay = 3;

  static int64_t At(double held) { return static_cast<int64_t>(held); }
  static double Held(int64_t number) { return static_cast<double>(number); }
  static size_t Ring(int64_t number) { return static_cast<size_t>(number) & (kLongestQueue - 1); }

  int64_t ReadyAt(Word cell) const { return At(state_.ready_at[cell]); }
  int64_t DataAt(const Timing& timing) const {
    return At(std::max(state_.ready_at[timing.sources[1]], state_.ready_at[timing.sources[2]]));
  }

  void Dispatch(bool is_access) {
    const int64_t number = scalars_[kInstructions];
    const int64_t before = At(state_.dispatches[Ring(number - settings_.width)]);
    scalars_[kFetchAt] = std::max(scalars_[kFetchAt], before);
    int64_t cycle = std::max({scalars_[kFetchAt] + 1, scalars_[kDispatchAt],
                              At(state_.commits[Ring(number - settings_.window)])});
    if (is_access) {
      const size_t oldest = Ring(scalars_[kAccesses] - settings_.memory_queue);
      cycle = std::max(cycle, At(state_.access_commits[oldest]));
    }
    scalars_[kDispatchAt] = cycle;
    state_.dispatches[Ring(number)] = Held(cycle);
  }

  bool IsFree(Word resource, int64_t cycle) const {
    const size_t row = static_cast<size_t>(cycle) & (kCalendarCycles - 1);
    return At(state_.booked_cycles[row]) != cycle ||
           state_.bookings[row * kResources + resource] < settings_.capacities[resource];
  }

  bool IsFreeFor(Word resource, int64_t first, Word cycles) const {
    for (Word later = 0; later < cycles; later++) {
      if (!IsFree(resource, first + later)) return false;
    }
    return true;
  }

  uint8_t* Bookings(int64_t cycle) {
    const size_t row = static_cast<size_t>(cycle) & (kCalendarCycles - 1);
    uint8_t* bookings = &state_.bookings[row * kResources];
    if (At(state_.booked_cycles[row]) != cycle) std::memset(bookings, 0, kResources);
    state_.booked_cycles[row] = Held(cycle);
    return bookings;
  }

  int64_t Issue(const Timing& timing, int64_t ready_at) {
    int64_t cycle = std::max(scalars_[kDispatchAt] + 1, ready_at);
    while (!IsFree(kSlot, cycle) || !IsFreeFor(timing.resource, cycle, timing.recovery)) cycle++;
    uint8_t* bookings = Bookings(cycle);
    bookings[kSlot]++;
    bookings[timing.resource]++;
    for (Word later = 1; later < timing.recovery; later++)
      Bookings(cycle + later)[timing.resource]++;
    return issued_at_ = cycle;
  }

  int64_t Port(int64_t cycle) {
    while (!IsFree(kPort, cycle)) cycle++;
    Bookings(cycle)[kPort]++;
    return cycle;
  }

  int64_t EarliestCommit(int64_t cycle) const {
    const int64_t before = At(state_.commits[Ring(scalars_[kInstructions] - settings_.width)]);
    return std::max({cycle, scalars_[kCycle], before + 1});
  }

  // Gives whether the instruction stalled.
  bool Commit(const Timing& timing, int64_t done_at, int64_t earliest) {
    for (const Word result : timing.results) state_.ready_at[result] = Held(done_at);
    commit_at_ = EarliestCommit(earliest);
    stalled_at_ = scalars_[kCycle] + 1;
    if (state_.runs.size > 0) {
      const size_t index = 2 * ((scalars_[kPc] - settings_.text_start) / kInstructionBytes);
      state_.runs[index]++;
      state_.runs[index + 1] += commit_at_ < stalled_at_ ? 1 : 0;
    }
    scalars_[kCycle] = commit_at_;
    state_.commits[Ring(scalars_[kInstructions]++)] = Held(commit_at_);
    state_.units[timing.unit]++;
    const Stall late = scalars_[kWasMispredicted] != 0 ? kBranchMiss : kFrontEnd;
    scalars_[kWasMispredicted] = 0;
    if (commit_at_ <= stalled_at_) return false;
    Charge(late, scalars_[kDispatchAt] + kShortestStay);
    Charge(kUnitBusy, issued_at_ + kShortestStay - 1);
    return true;
  }

  void Charge(Stall cause, int64_t end) {
    const int64_t cycles = std::min(end, commit_at_) - stalled_at_;
    if (cycles <= 0) return;
    state_.stalls[cause] += Held(cycles);
    if (state_.log.size > 0) {
      // A stall's kind of record is 0.
      const double record[kRecordLength] = {0, Held(stalled_at_ - 1), Held(scalars_[kPc]),
                                            Held(cause), Held(cycles)};
      std::memcpy(&state_.log[1 + At(state_.log[0])], record, sizeof record);
      state_.log[0] += kRecordLength;
    }
    stalled_at_ += cycles;
  }

  const double* StoreOver(double start, double end, double cycle) const {
    for (Word back = 1; back < settings_.memory_queue; back++) {
      const double* store = &state_.stores[Ring(scalars_[kStoreCount] - back) * kStoreWords];
      if (store[kCommitAt] <= cycle) break;
      if (store[kStart] < end && store[kEnd] > start) return store;
    }
    return nullptr;
  }

  Discovery Predict(Word flow, bool is_taken, Word target) {
    const auto pc = static_cast<Word>(scalars_[kPc]);
    const auto depth = static_cast<uint64_t>(state_.returns.size);
    if (flow == kReturn) {
      scalars_[kReturnTop] = (scalars_[kReturnTop] + depth - 1) % depth;
      return state_.returns[scalars_[kReturnTop]] == target ? Discovery::kNone
                                                            : Discovery::kExecute;
    }
    if (flow == kCall || flow == kComputedCall) {
      const uint64_t top = scalars_[kReturnTop] % depth;
      state_.returns[top] = pc + kInstructionBytes;
      scalars_[kReturnTop] = (top + 1) % depth;
    }

    const Word index = pc / kInstructionBytes;
    bool is_wrong_way = false;
    if (flow == kBranch) {
      uint8_t& counter = state_.branch_counters[index & (state_.branch_counters.size - 1)];
      is_wrong_way = (counter >= 2) != is_taken;
      counter = is_taken ? std::min(counter + 1, 3) : std::max(counter - 1, 0);
    }
    if (!is_taken) return is_wrong_way ? Discovery::kExecute : Discovery::kNone;

    Word* entry = &state_.branch_targets[(2 * index) & (state_.branch_targets.size - 1)];
    const bool is_known = entry[0] == pc && entry[1] == target;
    entry[0] = pc;
    entry[1] = target;
    if (is_wrong_way) return Discovery::kExecute;
    if (is_known) return Discovery::kNone;
    return flow >= kComputedJump ? Discovery::kExecute : Discovery::kDispatch;
  }

  void Steer(Word flow, bool is_taken, Word target, int64_t done_at) {
    state_.events[kBranches]++;
    const Discovery discovery = Predict(flow, is_taken, target);
    if (discovery == Discovery::kNone) {
      scalars_[kFetchAt] += is_taken ? 1 : 0;
      return;
    }
    state_.events[kBranchMisses]++;
    scalars_[kWasMispredicted] = 1;
    const int64_t found_at = discovery == Discovery::kExecute ? done_at : scalars_[kDispatchAt];
    scalars_[kFetchAt] = found_at + settings_.penalty;
  }

  // Copies, since the compiler must assume that a store of a byte can change the originals.
  const Settings settings_;
  const State state_;
  std::array<int64_t, kScalarCount> scalars_{};
  int64_t issued_at_ = 0;
  int64_t stalled_at_ = 0;
  int64_t commit_at_ = 0;
};

}  // namespace pelsim::superscalar
