#pragma once

#include "blocks/block.h"
#include "blocks/machine.h"
#include "x64/assembler.h"
#include "x64/conventions.h"
#include "x64/register_cache.h"

namespace pelsim::x64 {

// A routine for a store that hits, but is unaligned or finds the write buffer full, as those of a
// copying loop do. It takes the address in esi and the line's entry in rcx, with `kNow` at the
// store's cycle, and returns with the flags "above" if only the slow path will do.
void WriteAwkwardBooking(Assembler& code, Machine& machine, Word size);

// Writes the hit paths of MemorySystem (TryFetch and the others) in line. Each path tests all that
// could go wrong before it changes anything, so the slow path can start the access afresh.
class AccessWriter {
 public:
  AccessWriter(Assembler& code, RegisterCache& registers, Machine& machine, const Stubs& stubs);

  void Fetch(const Step& step);
  void Load(const Step& step);
  void Store(const Step& step);
  void Control(const Step& step);
  // Makes the bookings count from `time`, on a path that leaves the block.
  void ShiftBookings(int time);

 private:
  Place Field(const void* member, Register index = kNoRegister, uint8_t scale = 0) const {
    return FieldOf(machine_, member, index, scale);
  }
  void AdvanceTo(int time);
  void PostponeDrain(int least);
  void FormAddress(const Step& step);
  Register PrepareResult(const Step& step, Label skip);
  void IndexLine();
  void PassWriteBuffer(Word size, Label slow);
  void BookStore(const Step& step, Label awkward);
  void ReadValue(const Step& step, Register target);
  void CallSlowPath(const Step& step);

  Assembler& code_;
  RegisterCache& registers_;
  Machine& machine_;
  const Stubs& stubs_;
  WriteBuffer& buffer_;
  // The first entry of the data cache's table.
  const FastLine& line_;
  const Label slow_path_;
  // The bookings count from this time, and are known to be empty from the other.
  int booking_time_ = 0;
  int drained_time_;
};

}  // namespace pelsim::x64
