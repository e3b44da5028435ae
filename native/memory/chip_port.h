#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>

#include "memory/settings.h"

namespace pelsim {

// The way to ts/chip/, which holds the interrupt controller, the timers and the media units for
// every engine. ts/chip/chip.ts explains the signals.
class ChipPort {
 public:
  enum Signal : uint8_t {
    kDue,
    kWake,
    kFreeAt,
    kAperture,
    kStall,
    kRequest,
    kCycle,
    kAddress,
    kValue,
    kSignalCount,
  };
  enum Request : uint8_t { kAdvance, kClaim, kRead, kWrite };

  void Connect(double* signals, std::function<void()> serve) {
    signals_ = signals;
    serve_ = std::move(serve);
  }

  double* signals() { return signals_; }
  Cycle Get(Signal signal) const { return Whole(signals_[signal]); }
  void Set(Signal signal, Cycle value) { signals_[signal] = static_cast<double>(value); }
  bool HasCome(Signal signal, Cycle cycle) const {
    return static_cast<double>(cycle) >= signals_[signal];
  }
  bool IsInAperture(Word address) const { return Get(kAperture) == address >> kApertureShift; }

  Word Ask(Request request, Cycle cycle, Word address = 0, Word value = 0) {
    Set(kRequest, request);
    Set(kCycle, cycle);
    Set(kAddress, address);
    Set(kValue, value);
    serve_();
    SetLimit(limit_);
    return static_cast<Word>(Get(kValue));
  }

  // The run's limit, or the cycle at which the chip wakes if that is sooner.
  const Cycle& interruptible_limit() const { return interruptible_limit_; }

  void SetLimit(Cycle limit) {
    limit_ = limit;
    interruptible_limit_ = HasCome(kWake, limit) ? Get(kWake) : limit;
  }

 private:
  static constexpr int kApertureShift = 26;

  // Until it is connected, the port leads to a chip that has no registers and wants nothing.
  std::array<double, kSignalCount> absent_ = {HUGE_VAL, HUGE_VAL, 0, -1};
  double* signals_ = absent_.data();
  std::function<void()> serve_ = [this] { Set(kValue, 0); };
  Cycle limit_ = 0;
  Cycle interruptible_limit_ = 0;
};

}  // namespace pelsim
