#include "chip/highway.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

namespace pelsim {
namespace {

// Without SSE4.1, std::ceil is several times slower than this.
double Ceiling(double cycle) {
  if (!(std::abs(cycle) < 0x1p52)) return cycle;
  const auto whole = static_cast<double>(Whole(cycle));
  return whole < cycle ? whole + 1 : whole;
}

}  // namespace

void Highway::PlanCopies(size_t master, const double* rows, size_t words, uint8_t* buffer,
                         size_t buffer_size, bool is_capture) {
  CopyPlan& plan = copy_plans_.at(master);
  plan.copies.resize(words * sizeof(double) / sizeof(Copy));
  std::copy_n(reinterpret_cast<const Copy*>(rows), plan.copies.size(), plan.copies.begin());
  plan.buffer = buffer;
  plan.buffer_size = static_cast<double>(buffer_size);
  plan.is_capture = is_capture;
}

void Highway::PlanLines(size_t master, std::vector<Word> line_bursts, double line_cycles,
                        std::optional<LineFilter> filter) {
  line_master_ = master % kMasters;
  line_bursts_ = std::move(line_bursts);
  line_cycles_ = line_cycles;
  filter_ = std::move(filter);
}

bool Highway::Serve() {
  const double* signals = system_.chip().signals();
  const double cycle = signals[ChipPort::kCycle];
  const auto request = system_.chip().Get(ChipPort::kRequest);
  if (!Play(cycle, request == ChipPort::kClaim)) return false;
  const bool is_quiet = request == ChipPort::kAdvance && cycle < shared_.table[kTimersDue];
  if (request != ChipPort::kClaim && !is_quiet) return false;
  Publish();
  return true;
}

bool Highway::Play(double cycle, bool core_asks) {
  const double* requests = shared_.requests;
  const double& free_at = system_.chip().signals()[ChipPort::kFreeAt];
  const double alarm = *std::min_element(shared_.alarms + 1, shared_.alarms + kMasters);
  for (;;) {
    size_t master = 0;
    double asked = core_asks ? cycle : HUGE_VAL;
    double second = HUGE_VAL;
    for (size_t other = 1; other < kMasters; other++) {
      second = std::min(second, std::max(asked, requests[other]));
      master = requests[other] < asked ? other : master;
      asked = std::min(asked, requests[other]);
    }
    const double start = std::max(asked, free_at);
    if (std::min(start, alarm) > cycle && !core_asks) return true;
    if (alarm <= start) return false;

    // A master that is alone needs no arbiter, and goes on until something else is due.
    if (second > start) {
      if (master == 0) return true;
      if (!Grant(master, std::min({second, alarm, cycle + 1}))) return false;
      continue;
    }
    // The credits change only with a grant that is made here.
    Credits credits;
    std::copy_n(shared_.credits, credits.size(), credits.begin());
    master = Choose(ContendersAt(start, core_asks && cycle <= start), credits);
    if (master != 0 && !Grant(master, start)) return false;
    std::copy(credits.begin(), credits.end(), shared_.credits);
    if (master == 0) return true;
  }
}

Word Highway::ContendersAt(double cycle, bool core_asks) const {
  Word waiting = 0;
  Word raised = core_asks;
  for (size_t master = 1; master < kMasters; master++) {
    if (shared_.requests[master] > cycle) continue;
    waiting |= 1U << master;
    if (shared_.requests[master] + At(kPatience, master) <= cycle) raised |= 1U << master;
  }
  return raised != 0 ? raised : waiting;
}

size_t Highway::Choose(Word contenders, Credits& credits) const {
  size_t master = 0;
  for (; contenders >> (master + 1) != 0; master++) {
    if ((contenders >> master & 1) == 0) continue;
    const double credit = credits[master] + At(kWeight, master);
    credits[master] = std::fmod(credit, At(kTotal, master));
    if (credit >= At(kTotal, master)) break;
  }
  return master;
}

template <typename Serving>
bool Highway::GrantUntil(size_t master, double horizon, Serving serve) {
  double& shared_free_at = system_.chip().signals()[ChipPort::kFreeAt];
  const double burst_cycles = shared_.burst_cycles;
  const double delay_cycles = shared_.delay_cycles;
  double free_at = shared_free_at;
  double request = shared_.requests[master];
  double left = At(kLeft, master);
  double longest_wait = At(kLongestWait, master);
  for (double start = std::max(request, free_at); left >= 1;) {
    double next = 0;
    if (!serve(left, start + burst_cycles, next)) break;
    left--;
    free_at = start + burst_cycles;
    longest_wait = std::max(longest_wait, free_at - (request - delay_cycles));
    request = std::max(Ceiling(next), start) + delay_cycles;
    start = std::max(request, free_at);
    if (start >= horizon) break;
  }
  if (!(left < At(kLeft, master))) return false;
  shared_free_at = free_at;
  shared_.table[kLastGrant] = free_at - burst_cycles;
  shared_.requests[master] = request;
  At(kLeft, master) = left;
  At(kLongestWait, master) = longest_wait;
  return true;
}

bool Highway::Grant(size_t master, double horizon) {
  if (master == line_master_) return GrantLines(horizon);
  return GrantUntil(master, horizon, [&](double left, double end, double& next) {
    const CopyPlan& plan = copy_plans_[master];
    if (left > static_cast<double>(plan.copies.size())) return false;
    const Copy& copy = plan.copies[plan.copies.size() - Whole(left)];
    next = copy.next;
    return end <= copy.deadline && Move(plan, copy);
  });
}

bool Highway::Move(const CopyPlan& plan, const Copy& copy) {
  const auto fits = [&](double first, double size) {
    return first >= 0 && first + copy.count <= size;
  };
  const auto memory_size = static_cast<double>(system_.settings().memory_size);
  if (!(copy.count > 0 && fits(copy.offset, plan.buffer_size) && fits(copy.address, memory_size))) {
    return false;
  }
  const auto address = static_cast<Word>(copy.address);
  const auto count = static_cast<Word>(copy.count);
  uint8_t* const staged = plan.buffer + Whole(copy.offset);
  if (!plan.is_capture) {
    std::memcpy(staged, system_.memory() + address, count);
    return true;
  }
  if (!system_.IsWritable(address, count)) return false;
  std::memcpy(system_.memory() + address, staged, count);
  system_.HostWrote(address, count);
  return true;
}

bool Highway::GrantLines(double horizon) {
  double* const table = shared_.table;
  const auto lines = static_cast<double>(line_bursts_.size());
  if (!(table[kLine] >= 0 && table[kLine] < lines)) return false;
  auto line = static_cast<Word>(table[kLine]);
  double bursts_left = table[kBurstsLeft];
  double filtered_at = table[kFilteredAt];
  double share = line_cycles_ / line_bursts_[line];
  const auto serve = [&](double /*left*/, double end, double& next) {
    const bool ends_line = bursts_left == 1;
    if (ends_line && (line + 1 == lines || !filter_ || !filter_->Make(line, system_))) return false;
    next = filtered_at = std::max(filtered_at + share, end);
    bursts_left--;
    if (ends_line) share = line_cycles_ / (bursts_left = line_bursts_[++line]);
    return true;
  };
  if (!GrantUntil(line_master_, horizon, serve)) return false;
  table[kLine] = line;
  table[kBurstsLeft] = bursts_left;
  table[kFilteredAt] = filtered_at;
  double& not_before = At(kNotBefore, line_master_);
  if (std::isfinite(not_before)) not_before = filtered_at + (lines - line - 1) * line_cycles_ - 1;
  return true;
}

void Highway::Publish() {
  const double* table = shared_.table;
  double due = HUGE_VAL;
  double wake = table[kOtherWake];
  for (size_t master = 1; master < kMasters; master++) {
    const double own = std::min(shared_.requests[master], shared_.alarms[master]);
    due = std::min(due, own);
    wake = std::min(wake, std::max(own, std::floor(At(kNotBefore, master))));
  }
  double* signals = system_.chip().signals();
  signals[ChipPort::kDue] = due;
  signals[ChipPort::kWake] = wake;
}

}  // namespace pelsim
