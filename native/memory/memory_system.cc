#include "memory/memory_system.h"

#include <algorithm>

namespace pelsim {
namespace {

constexpr Word kReverseBytes = 0x04050607;

}  // namespace

MemorySystem::MemorySystem(const MemorySettings& settings, uint8_t* memory)
    : settings_(settings),
      memory_(memory),
      sdram_(settings_, timeline_, chip_),
      write_buffer_(settings_.write_buffer, timeline_),
      dcache_(settings_, timeline_, sdram_, memory),
      icache_(settings_, timeline_, sdram_, dcache_.prefetch_unit()),
      devices_(icache_, dcache_),
      dma_(settings_, timeline_, memory) {}

void MemorySystem::Fetch(Word line) {
  if (timeline_.probing_accesses) timeline_.Log(ProbeKind::kFetch, line, settings_.icache.line);
  icache_.Fetch(line, kIcacheMiss);
}

uint64_t MemorySystem::Load(Word address, Word size) {
  // Most loads that come here have a fast line, and only wait for a store or have an odd size.
  FastLine& fast = dcache_.tags().Fast(address);
  const uint64_t mask = ~uint64_t{0} >> (64 - 8 * size);
  if (address - fast.load_base <= settings_.dcache.line - size &&
      (Read<uint64_t>(MissingFlags(fast, address)) & mask) == 0) {
    write_buffer_.Load(address, size);
    fast.last_use = timeline_.now;
    return Read<uint64_t>(memory_ + address) & mask;
  }
  if (uint64_t{address} + size > settings_.memory_size) {
    if (!IsDevice(address, size)) return 0;
    timeline_.Stall(kMmio, settings_.device_cycles);
    const Word* word = devices_.Read(address - Devices::kBase);
    return InDeviceOrder(word != nullptr ? *word : AskChip(ChipPort::kRead, address, 0));
  }
  if (timeline_.probing_accesses) timeline_.Log(ProbeKind::kLoad, address, size);
  write_buffer_.Load(address, size);
  const Word in_first_line = BytesInLine(address, size);
  dcache_.Read(address, in_first_line);
  if (in_first_line < size) dcache_.Read(address + in_first_line, size - in_first_line);
  uint64_t value = 0;
  std::memcpy(&value, memory_ + address, size);
  return value;
}

bool MemorySystem::Store(Word address, Word size, Word value) {
  FastLine& fast = dcache_.tags().Fast(address);
  if (address - fast.store_base <= settings_.dcache.line - size) {
    fast.last_use = timeline_.now;
    WriteBytes(MissingFlags(fast, address), size, 0);
    write_buffer_.Store(address, size);
    WriteBytes(memory_ + address, size, value);
    return true;
  }
  if (!IsWritable(address, size)) {
    if (!IsDevice(address, size)) return false;
    timeline_.Stall(kMmio, settings_.device_cycles);
    const Word word = InDeviceOrder(value);
    return devices_.Write(address - Devices::kBase, word) ||
           AskChip(ChipPort::kWrite, address, word) != 0;
  }
  if (timeline_.probing_accesses) timeline_.Log(ProbeKind::kStore, address, size);
  const Word in_first_line = BytesInLine(address, size);
  dcache_.Write(address, in_first_line);
  if (in_first_line < size) dcache_.Write(address + in_first_line, size - in_first_line);
  write_buffer_.Store(address, size);
  WriteBytes(memory_ + address, size, value);
  return true;
}

bool MemorySystem::Control(CacheAction action, Word address, Word value, Word& answer) {
  const Word line = dcache_.tags().LineOf(address);
  const bool exists = line < settings_.memory_size;
  answer = 0;
  switch (action) {
    case CacheAction::kAllocateAndSet:
      return FillLine(line, value);
    case CacheAction::kClearInstructions:
      icache_.Clear();
      break;
    case CacheAction::kBankConflict:
      timeline_.Stall(kBankConflict, 1);
      break;
    case CacheAction::kReadTag:
      answer = TagAt(address);
      break;
    case CacheAction::kReadStatus:
      answer = StatusAt(address);
      break;
    case CacheAction::kPrefetch:
      if (exists) dcache_.Prefetch(line);
      break;
    case CacheAction::kAllocate:
      if (exists) dcache_.Allocate(line);
      break;
    case CacheAction::kCopyBack:
      if (exists) dcache_.Clean(line);
      break;
    case CacheAction::kInvalidate:
      if (exists) dcache_.Invalidate(line);
      break;
  }
  return true;
}

bool MemorySystem::WakeChip() {
  if (!chip_.HasCome(ChipPort::kWake, timeline_.now)) return false;
  dcache_.prefetch_unit().CatchUp(timeline_.now);
  chip_.Ask(ChipPort::kAdvance, timeline_.now);
  return chip_.HasCome(ChipPort::kWake, timeline_.now);
}

bool MemorySystem::IsDevice(Word address, Word size) const {
  return size == 4 && (address - Devices::kBase < Devices::kSize || chip_.IsInAperture(address));
}

Word MemorySystem::AskChip(ChipPort::Request request, Word address, Word value) {
  dcache_.prefetch_unit().CatchUp(timeline_.now);
  const Word answer = chip_.Ask(request, timeline_.now, address, value);
  timeline_.Stall(kMmio, chip_.Get(ChipPort::kStall));
  return answer;
}

bool MemorySystem::FillLine(Word line, Word value) {
  if (!IsWritable(line, settings_.dcache.line)) return false;
  dcache_.MakeDirty(dcache_.Allocate(line));
  timeline_.Stall(kCacheControl, settings_.move_cycles);
  for (Word byte = 0; byte < settings_.dcache.line; byte += 4) {
    WriteBytes(memory_ + line + byte, 4, value);
  }
  return true;
}

Word MemorySystem::TagAt(Word address) {
  const Tags& tags = dcache_.tags();
  const Word way_size = settings_.dcache.sets * settings_.dcache.line;
  const int slot =
      tags.FirstSlot(address) + static_cast<int>(address / way_size % settings_.dcache.ways);
  return tags.IsEmpty(slot) ? 0 : tags.Address(slot) / way_size;
}

Word MemorySystem::StatusAt(Word address) {
  const Tags& tags = dcache_.tags();
  const int first = tags.FirstSlot(address);
  Word status = 0;
  for (int way = 0; way < std::min(settings_.dcache.ways, 16); way++) {
    if (!tags.IsEmpty(first + way)) status |= 1U << way;
    if (tags.Has(first + way, kDirty)) status |= 0x10000U << way;
  }
  return status;
}

bool MemorySystem::IsWritable(Word address, Word size) const {
  const uint64_t end = uint64_t{address} + size;
  return end <= settings_.memory_size &&
         ((address >= settings_.heap_start && end <= heap_end_) ||
          (address >= settings_.upper_start && end <= settings_.upper_end));
}

Word MemorySystem::BytesInLine(Word address, Word size) const {
  return std::min(size, settings_.dcache.line - (address & (settings_.dcache.line - 1)));
}

Word MemorySystem::InDeviceOrder(Word value) const {
  return settings_.big_endian ? Shuffle(value, 0, kReverseBytes) : value;
}

void MemorySystem::StartProbe(bool accesses) {
  timeline_.probing = true;
  timeline_.probing_accesses = accesses;
  dcache_.tags().HideAll();
  icache_.tags().HideAll();
}

void MemorySystem::Settle() {
  dcache_.prefetch_unit().CatchUp(timeline_.now);
  timeline_.SettleChunkStalls();
}

Snapshot MemorySystem::Save() {
  Settle();
  Snapshot saved;
  Append(saved["time"], timeline_.now);
  Append(saved["time"], heap_end_);
  Append(saved["time"], dcache_.copy_back_free_at());
  for (const Cycle cycles : timeline_.stalls) Append(saved["stalls"], cycles);
  for (const int64_t count : timeline_.events) Append(saved["events"], count);
  saved["icache"] = icache_.tags().Save();
  dcache_.Save(saved);
  saved["writeBuffer"] = write_buffer_.Save();
  saved["sdram"] = sdram_.Save();
  saved["devices"] = devices_.Save();
  return saved;
}

void MemorySystem::Restore(const Snapshot& saved) {
  const Section& time = saved.at("time");
  timeline_.now = Whole(time.at(0));
  heap_end_ = Whole(time.at(1));
  dcache_.copy_back_free_at() = Whole(time.at(2));
  timeline_.stalled = 0;
  for (size_t cause = 0; cause < kCauseCount; cause++) {
    timeline_.stalled += timeline_.stalls[cause] = Whole(saved.at("stalls").at(cause));
  }
  for (size_t event = 0; event < kEventCount; event++) {
    timeline_.events[event] = Whole(saved.at("events").at(event));
  }
  icache_.tags().Restore(saved.at("icache"));
  dcache_.Restore(saved);
  write_buffer_.Restore(saved.at("writeBuffer"));
  sdram_.Restore(saved.at("sdram"));
  devices_.Restore(saved.at("devices"));
}

}  // namespace pelsim
