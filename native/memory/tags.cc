#include "memory/tags.h"

#include <algorithm>
#include <limits>

namespace pelsim {

Tags::Tags(const CacheSettings& geometry)
    : geometry_(geometry),
      line_shift_(CountBits(geometry.line - 1)),
      lines_(static_cast<size_t>(geometry.sets) * geometry.ways) {
  for (Word entry = 0; entry < kFastLines; entry++) Vacate(entry << line_shift_);
}

int Tags::Find(Word line) const {
  const int first = FirstSlot(line);
  for (int slot = first; slot < first + geometry_.ways; slot++) {
    if (lines_[slot].address == line) return slot;
  }
  return kNone;
}

int Tags::Victim(Word line) {
  const int first = FirstSlot(line);
  const bool has_pairs = geometry_.hierarchical && geometry_.ways > 1;
  int best = kNone;
  Cycle best_use = std::numeric_limits<Cycle>::max();
  Cycle best_pair_use = best_use;
  for (int slot = first; slot < first + geometry_.ways; slot++) {
    if (Has(slot, kLocked | kInFlight)) continue;
    const Cycle use = LastUse(slot);
    if (use == kNone) return slot;
    // Under hierarchical LRU, ways of different pairs compare as their pairs do.
    const Cycle pair_use = has_pairs ? std::max(use, LastUse(slot ^ 1)) : use;
    const bool is_older = slot >> 1 == best >> 1 ? use < best_use : pair_use < best_pair_use;
    best = is_older ? slot : best;
    best_use = is_older ? use : best_use;
    best_pair_use = is_older ? pair_use : best_pair_use;
  }
  return best;
}

bool Tags::CanLock(Word line) const {
  const int first = FirstSlot(line);
  int locked = 0;
  for (int slot = first; slot < first + geometry_.ways; slot++) locked += Has(slot, kLocked);
  return locked < geometry_.ways / 2;
}

std::vector<Word> Tags::LinesToLock(Word address, Word size, uint64_t memory_size) const {
  const uint64_t first = LineOf(address);
  const uint64_t half = uint64_t{geometry_.line} * geometry_.sets * (geometry_.ways / 2);
  const uint64_t end = std::min({uint64_t{address} + size, first + half, memory_size});
  std::vector<Word> lines;
  for (uint64_t next = first; size > 0 && next < end; next += geometry_.line) {
    lines.push_back(static_cast<Word>(next));
  }
  return lines;
}

void Tags::UnlockAll() {
  for (Line& line : lines_) line.flags &= ~kLocked;
}

void Tags::Assign(int slot, Word line) {
  Hide(slot);
  lines_[slot].address = line;
}

void Tags::Clear(int slot) {
  Hide(slot);
  lines_[slot] = Line();
}

FastLine& Tags::Expose(int slot) {
  FastLine& fast = Fast(Address(slot));
  if (fast.slot == slot) return fast;
  if (fast.slot != kNone) Hide(fast.slot);
  fast.slot = slot;
  fast.last_use = lines_[slot].last_use;
  return fast;
}

void Tags::Hide(int slot) {
  const FastLine& fast = Fast(Address(slot));
  if (fast.slot != slot) return;
  lines_[slot].last_use = fast.last_use;
  Vacate(Address(slot));
}

void Tags::HideAll() {
  for (int slot = 0; slot < slots(); slot++) Hide(slot);
}

void Tags::Vacate(Word address) {
  const Word far_away = LineOf(address) + geometry_.line * (kFastLines / 2);
  Fast(address) = {far_away, far_away, kNone, 0, kNone};
}

Section Tags::Save() {
  Section saved;
  for (int slot = 0; slot < slots(); slot++) {
    Append(saved, lines_[slot].address);
    Append(saved, LastUse(slot));
    Append(saved, lines_[slot].flags);
  }
  return saved;
}

void Tags::Restore(const Section& saved) {
  HideAll();
  size_t next = 0;
  for (Line& line : lines_) {
    line.address = Whole(saved.at(next++));
    line.last_use = Whole(saved.at(next++));
    line.flags = static_cast<uint8_t>(saved.at(next++));
  }
}

}  // namespace pelsim
