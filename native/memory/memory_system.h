#pragma once

#include <cstdint>
#include <cstring>

#include "memory/chip_port.h"
#include "memory/data_cache.h"
#include "memory/devices.h"
#include "memory/dma.h"
#include "memory/instruction_cache.h"
#include "memory/sdram.h"
#include "memory/settings.h"
#include "memory/timeline.h"
#include "memory/write_buffer.h"

namespace pelsim {

// In the order of ts/micro/effects.ts.
enum class CacheAction : uint8_t {
  kPrefetch,
  kAllocate,
  kAllocateAndSet,
  kCopyBack,
  kInvalidate,
  kReadTag,
  kReadStatus,
  kClearInstructions,
  kBankConflict,
};

// Every access is checked against the guest's memory here, or comes through a fast line that was.
// The caller counts loads and stores. The host is taken to be little-endian.
class MemorySystem {
 public:
  MemorySystem(const MemorySettings& settings, uint8_t* memory);

  const MemorySettings& settings() const { return settings_; }
  uint8_t* memory() const { return memory_; }
  Timeline& timeline() { return timeline_; }
  ChipPort& chip() { return chip_; }
  Dma& dma() { return dma_; }
  WriteBuffer& write_buffer() { return write_buffer_; }
  Tags& data_tags() { return dcache_.tags(); }
  Tags& instruction_tags() { return icache_.tags(); }
  uint64_t& heap_end() { return heap_end_; }

  // The hit paths, for an access in `cycle`. Each fails with no effect if there is more to do.
  bool TryFetch(Word line, Cycle cycle) {
    FastLine& fast = icache_.tags().Fast(line);
    if (fast.load_base != line) return false;
    fast.last_use = cycle;
    return true;
  }

  template <typename Number>
  bool TryLoad(Word address, Cycle cycle, Number& value) {
    constexpr Word kSize = sizeof value;
    FastLine& fast = dcache_.tags().Fast(address);
    if (address - fast.load_base > settings_.dcache.line - kSize ||
        Read<Number>(MissingFlags(fast, address)) != 0 ||
        !write_buffer_.TryLoad(address, kSize, cycle)) {
      return false;
    }
    fast.last_use = cycle;
    value = Read<Number>(memory_ + address);
    return true;
  }

  template <typename Number>
  bool TryStore(Word address, Cycle cycle, Number value) {
    constexpr Word kSize = sizeof value;
    FastLine& fast = dcache_.tags().Fast(address);
    if (address - fast.store_base > settings_.dcache.line - kSize ||
        !write_buffer_.TryStore(address, kSize, cycle)) {
      return false;
    }
    fast.last_use = cycle;
    std::memset(MissingFlags(fast, address), 0, kSize);
    std::memcpy(memory_ + address, &value, kSize);
    return true;
  }

  void Fetch(Word line);
  uint64_t Load(Word address, Word size);
  // Returns whether the store is allowed.
  bool Store(Word address, Word size, Word value);
  bool Control(CacheAction action, Word address, Word value, Word& answer);
  bool IsWritable(Word address, Word size) const;
  void HostWrote(Word address, Word length) { dcache_.HostWrote(address, length); }
  // Returns whether the chip may have an event to take now.
  bool WakeChip();
  void StartProbe(bool accesses);
  void Settle();
  Snapshot Save();
  void Restore(const Snapshot& saved);

 private:
  static uint8_t* MissingFlags(const FastLine& fast, Word address) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the bias alone points outside any object.
    return reinterpret_cast<uint8_t*>(fast.missing_bias + address);
  }

  template <typename Number>
  static Number Read(const uint8_t* source) {
    Number value = 0;
    std::memcpy(&value, source, sizeof value);
    return value;
  }

  static void WriteBytes(uint8_t* target, Word size, Word value) {
    if (size == 4) {
      std::memcpy(target, &value, 4);
    } else if (size == 2) {
      std::memcpy(target, &value, 2);
    } else {
      *target = static_cast<uint8_t>(value);
    }
  }

  bool IsDevice(Word address, Word size) const;
  Word AskChip(ChipPort::Request request, Word address, Word value);
  bool FillLine(Word line, Word value);
  Word TagAt(Word address);
  Word StatusAt(Word address);
  Word BytesInLine(Word address, Word size) const;
  Word InDeviceOrder(Word value) const;

  const MemorySettings settings_;
  uint8_t* const memory_;
  uint64_t heap_end_ = 0;
  Timeline timeline_;
  ChipPort chip_;
  Sdram sdram_;
  WriteBuffer write_buffer_;
  DataCache dcache_;
  InstructionCache icache_;
  Devices devices_;
  Dma dma_;
};

}  // namespace pelsim
