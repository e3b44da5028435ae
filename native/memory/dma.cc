#include "memory/dma.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <stdexcept>

namespace pelsim {
namespace {

constexpr Word kPut = 0x20;
constexpr Word kGet = 0x40;
constexpr Word kList = 0x04;
constexpr Word kLargestTransfer = 16 * 1024;
constexpr Word kListElementBytes = 8;
constexpr Word kPacketBytes = 128;
constexpr Word kUpdateRequested = Word{1} << 31;
enum TagUpdate : uint8_t { kAtOnce, kAnyTag, kAllTags };
constexpr Cycle kNever = std::numeric_limits<Cycle>::max();

Word Latched(const Word* latches, Dma::Latch latch) { return latches[Dma::kLatchSpacing * latch]; }

bool IsBarrier(Word command) { return command == 0xc0 || command == 0xc8 || command == 0xcc; }

Word BigEndianAt(const uint8_t* bytes) {
  return Word{bytes[0]} << 24 | Word{bytes[1]} << 16 | Word{bytes[2]} << 8 | bytes[3];
}

}  // namespace

void Dma::Connect(const DmaSettings& settings) {
  const uint64_t end = std::max<uint64_t>(settings.local_store, settings.main_end);
  if (settings.queue == 0 || settings.bandwidth <= 0 || end > memory_settings_.memory_size) {
    throw std::range_error("impossible DMA settings");
  }
  settings_ = settings;
}

bool Dma::Serve(Request request, Word command, Word* latches, Word& answer) {
  CatchUp();
  if (request == kStart) return Start(command & 0xffff, latches);
  if (request == kCountRoom) {
    answer = static_cast<Word>(settings_.queue - std::min(queue_.size(), settings_.queue));
    return true;
  }
  const Cycle ready = StatusReadyAt(latches);
  if (request == kCountStatus) {
    answer = ready <= timeline_.now;
    return true;
  }
  if (ready == kNever) return false;
  WaitUntil(ready, kWaitCycles);
  latches[kLatchSpacing * kUpdate] = 0;
  answer = Latched(latches, kMask);
  for (const Queued& busy : queue_) answer &= ~(Word{1} << busy.tag);
  return true;
}

void Dma::CatchUp() {
  for (; !queue_.empty() && queue_.front().end <= timeline_.now; queue_.pop_front()) {
    for (size_t left = queue_.front().move_count; left > 0; left--, moves_.pop_front()) {
      const Move& move = moves_.front();
      std::memmove(memory_ + move.to, memory_ + move.from, move.size);
    }
  }
}

bool Dma::Start(Word command, const Word* latches) {
  const Word local = Latched(latches, kLocal) & (settings_.local_store - 1);
  if (Latched(latches, kHigh) != 0 ||
      !Plan(command, local, Latched(latches, kLow), Latched(latches, kSize) & 0xffff)) {
    return false;
  }
  if (queue_.size() >= settings_.queue) {
    WaitUntil(queue_[queue_.size() - settings_.queue].end, kFullCycles);
  }
  bus_free_ = std::max(bus_free_, timeline_.now);
  for (const Move& move : planned_) {
    const Word reach = std::max(move.to, move.from) % kPacketBytes + move.size;
    const Cycle bytes = (reach + kPacketBytes - 1) & ~(kPacketBytes - 1);
    bus_free_ += (bytes + settings_.bandwidth - 1) / settings_.bandwidth;
    counts_[kTransfers]++;
    counts_[kBytes] += move.size;
    moves_.push_back(move);
  }
  const Cycle end = std::max(bus_free_ + settings_.latency, queue_.empty() ? 0 : queue_.back().end);
  queue_.push_back({Latched(latches, kTag) % 32, end, planned_.size()});
  return true;
}

bool Dma::Plan(Word command, Word local, Word effective, Word size) {
  planned_.clear();
  if (IsBarrier(command)) return true;
  const Word direction = command & ~Word{7};
  if ((direction != kPut && direction != kGet) || command % 4 == 3) return false;
  if ((command & kList) == 0) return PlanMove(direction == kGet, local, effective, size);

  const uint64_t end = uint64_t{effective} + size;
  if ((effective | size) % kListElementBytes != 0 || size > kLargestTransfer ||
      end > settings_.local_store) {
    return false;
  }
  for (Word at = effective, next = local & ~Word{15}; at < end; at += kListElementBytes) {
    const Word head = BigEndianAt(memory_ + at);
    const Word bytes = head & 0xffff;
    const Word address = BigEndianAt(memory_ + at + 4);
    if (Signed(head) < 0 || !PlanMove(direction == kGet, next + address % 16, address, bytes)) {
      return false;
    }
    next += (bytes + 15) & ~Word{15};
  }
  return true;
}

bool Dma::PlanMove(bool is_get, Word local, Word effective, Word size) {
  if (size == 0) return true;
  const Move move = is_get ? Move{local, effective, size} : Move{effective, local, size};
  planned_.push_back(move);
  const bool is_whole = size < 16 ? CountBits(size) == 1 : size % 16 == 0;
  return is_whole && size <= kLargestTransfer && (move.to & (std::min<Word>(size, 16) - 1)) == 0 &&
         move.to % 16 == move.from % 16 && effective >= settings_.main_start &&
         uint64_t{effective} + size <= settings_.main_end &&
         uint64_t{local} + size <= settings_.local_store && move.to >= memory_settings_.upper_start;
}

Cycle Dma::IdleAt(Word tags) const {
  const auto last = std::find_if(queue_.rbegin(), queue_.rend(),
                                 [&](const Queued& each) { return (tags >> each.tag & 1) != 0; });
  return last == queue_.rend() ? 0 : last->end;
}

Cycle Dma::StatusReadyAt(const Word* latches) const {
  const Word mask = Latched(latches, kMask);
  const Word update = Latched(latches, kUpdate) ^ kUpdateRequested;
  if (update == kAllTags) return IdleAt(mask);
  if (update != kAnyTag) return update == kAtOnce ? 0 : kNever;
  Cycle first = kNever;
  for (Word tags = mask; tags != 0; tags &= tags - 1) {
    first = std::min(first, IdleAt(tags & (0 - tags)));
  }
  return first;
}

void Dma::WaitUntil(Cycle cycle, Count cause) {
  if (cycle <= timeline_.now) return;
  timeline_.Log(ProbeKind::kStall, settings_.first_cause + cause, cycle - timeline_.now);
  counts_[cause] += cycle - timeline_.now;
  timeline_.now = cycle;
  CatchUp();
}

Snapshot Dma::Save() const {
  Section commands;
  Section moves;
  Append(commands, bus_free_);
  auto move = moves_.begin();
  for (size_t index = 0; index < queue_.size(); index++) {
    Append(commands, queue_[index].tag);
    Append(commands, queue_[index].end);
    for (size_t left = queue_[index].move_count; left > 0; left--, ++move) {
      Append(moves, index);
      for (const Word field : {move->to, move->from, move->size}) Append(moves, field);
    }
  }
  return {{"commands", commands}, {"moves", moves}};
}

// The moves must be in the order of their commands.
void Dma::Restore(const Snapshot& saved) {
  const Section& commands = saved.at("commands");
  const Section& moves = saved.at("moves");
  const auto word = [](double number) { return static_cast<Word>(Whole(number)); };
  queue_.clear();
  moves_.clear();
  bus_free_ = Whole(commands.at(0));
  for (size_t at = 1; at + 1 < commands.size(); at += 2) {
    queue_.push_back({word(commands[at]) % 32, Whole(commands[at + 1]), 0});
  }
  for (size_t at = 0; at + 3 < moves.size(); at += 4) {
    const Move move = {word(moves[at + 1]), word(moves[at + 2]), word(moves[at + 3])};
    if (uint64_t{std::max(move.to, move.from)} + move.size > memory_settings_.memory_size) {
      throw std::range_error("a transfer lies outside memory");
    }
    queue_.at(word(moves[at])).move_count++;
    moves_.push_back(move);
  }
}

}  // namespace pelsim
