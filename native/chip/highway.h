#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "chip/line_filter.h"
#include "memory/memory_system.h"

namespace pelsim {

// Plays the bursts that the media units have planned, by the rules of ts/chip/media/highway.ts and
// on its own bookings. ts/chip/media/plans.ts explains the plans. Times are doubles, as they are
// there.
class Highway {
 public:
  static constexpr size_t kMasters = 7;
  enum Row : uint8_t { kWeight, kTotal, kPatience, kLeft, kLongestWait, kNotBefore, kRows };
  enum Field : uint8_t {
    kLastGrant = kRows * kMasters,
    kOtherWake,
    kTimersDue,
    kLine,
    kBurstsLeft,
    kFilteredAt,
    kTableLength,
  };

  struct Shared {
    double* requests;
    double* alarms;
    double* credits;
    double* table;
    double burst_cycles;
    double delay_cycles;
  };

  Highway(MemorySystem& system, const Shared& shared) : system_(system), shared_(shared) {}

  void PlanCopies(size_t master, const double* rows, size_t words, uint8_t* buffer,
                  size_t buffer_size, bool is_capture);
  void PlanLines(size_t master, std::vector<Word> line_bursts, double line_cycles,
                 std::optional<LineFilter> filter);

  // Both return false if the chip has something left to do.
  bool Play(double cycle, bool core_asks);
  // Takes the request that is in the chip's port.
  bool Serve();

 private:
  struct Copy {
    double deadline;
    double next;
    double address;
    double offset;
    double count;
  };
  struct CopyPlan {
    std::vector<Copy> copies;
    uint8_t* buffer = nullptr;
    double buffer_size = 0;
    bool is_capture = false;
  };
  using Credits = std::array<double, kMasters - 1>;

  double& At(Row row, size_t master) const { return shared_.table[row * kMasters + master]; }
  Word ContendersAt(double cycle, bool core_asks) const;
  size_t Choose(Word contenders, Credits& credits) const;
  // Serves the master's burst, and then any that would start before `horizon`. Returns false if
  // the first is not as planned.
  bool Grant(size_t master, double horizon);
  bool GrantLines(double horizon);
  // `serve` takes the bursts left and this one's end, and sets the cycle of the next request.
  template <typename Serving>
  bool GrantUntil(size_t master, double horizon, Serving serve);
  bool Move(const CopyPlan& plan, const Copy& copy);
  void Publish();

  MemorySystem& system_;
  const Shared shared_;
  std::array<CopyPlan, kMasters> copy_plans_;
  // The core's number, until there has been a plan of lines.
  size_t line_master_ = 0;
  std::vector<Word> line_bursts_;
  double line_cycles_ = 0;
  std::optional<LineFilter> filter_;
};

}  // namespace pelsim
