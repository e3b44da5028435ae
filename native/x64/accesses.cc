#include "x64/accesses.h"

#include <algorithm>

namespace pelsim::x64 {
namespace {

constexpr int kFastLineShift = 5;
static_assert(sizeof(FastLine) == 1 << kFastLineShift);
constexpr int kFirstChanceDelay = 2;
static_assert(WriteBuffer::kFirstChance == 1 << kFirstChanceDelay);
constexpr int32_t kTrackedBytes = 4 * (WriteBuffer::kTrackedWords - 1);

// The narrowest read that covers the size.
Width WidthFor(Word size) { return size == 3 || size > 4 ? k64 : static_cast<Width>(size); }

// Goes on only if the fast line whose entry is in rcx holds the whole access.
void CheckLine(Assembler& code, const Machine& machine, const Word& base, Word size, Label slow) {
  code.Move(kRax, kRsi);
  code.Apply(Arithmetic::kSub, kRax, FieldOf(machine, &base, kRcx));
  code.ApplyNumber(Arithmetic::kCompare, kRax,
                   Signed(machine.system.settings().dcache.line - size));
  code.JumpIf(kAbove, slow);
}

void CompareOccupancy(Assembler& code, const WriteBuffer& buffer) {
  code.Emit(kCountBits, kRax, kBooked, k64);
  code.ApplyNumber(Arithmetic::kCompare, kRax, buffer.depth);
}

// Books the word at esi. The carry runs from the first chance to the first free cycle.
void Book(Assembler& code, Machine& machine, int time) {
  const WriteBuffer& buffer = machine.system.write_buffer();
  code.Move(kRax, kRsi);
  code.ApplyNumber(Arithmetic::kAnd, kRax, WriteBuffer::kBankedBytes - 1);
  code.Move(kRax, FieldOf(machine, buffer.banks[0].data(), kRax, 3), k64);
  code.Emit(kLoadAddress, kRax, {kBooked, 0, kRax, kFirstChanceDelay}, k64);
  code.Move(kRdx, kBooked, k64);
  code.Apply(Arithmetic::kOr, kBooked, kRax, k64);
  code.Apply(Arithmetic::kXor, kRdx, kBooked, k64);
  code.Emit(kLowestBit, kRdx, kRdx, k64);
  code.ApplyNumber(Arithmetic::kAnd, kRdx, WriteBuffer::kHorizon - 1);
  code.Emit(kLoadAddress, kRdx, {kNow, time + 1, kRdx}, k64);
  code.Move(kRax, kRsi);
  code.ApplyNumber(Arithmetic::kAnd, kRax, kTrackedBytes);
  code.Store(FieldOf(machine, buffer.readable_at.data(), kRax, 1), kRdx, k64);
  code.Store(FieldOf(machine, buffer.addresses.data(), kRax), kRsi);
}

void BookWhenThereIsRoom(Assembler& code, Machine& machine) {
  const Timeline& timeline = machine.system.timeline();
  const WriteBuffer& buffer = machine.system.write_buffer();
  const Label again = code.NewLabel();
  const Label has_room = code.NewLabel();
  code.Bind(again);
  CompareOccupancy(code, buffer);
  code.JumpIf(kBelow, has_room);
  code.ShiftBy(Shift::kRight, kBooked, 1, k64);
  code.Apply(Arithmetic::kAnd, kBooked, FieldOf(machine, &buffer.survivors[1]), k64);
  code.Increment(kNow);
  code.Increment(FieldOf(machine, &timeline.stalled));
  code.Increment(FieldOf(machine, &timeline.stalls[kWriteBufferFull]));
  code.Jump(again);
  code.Bind(has_room);
  Book(code, machine, 0);
}

}  // namespace

void WriteAwkwardBooking(Assembler& code, Machine& machine, Word size) {
  const FastLine& line = machine.system.data_tags().Fast(0);
  const Label done = code.NewLabel();
  CheckLine(code, machine, line.store_base, size, done);
  // A probe must log each stall.
  code.ApplyNumber(Arithmetic::kCompare, FieldOf(machine, &machine.system.timeline().probing), 0,
                   k8);
  code.JumpIf(kAbove, done);
  code.Store(FieldOf(machine, &line.last_use, kRcx), kNow, k64);
  BookWhenThereIsRoom(code, machine);
  if (size > 1) {
    const int32_t last_byte = Signed(size - 1);
    code.Emit(kLoadAddress, kRax, {kRsi, last_byte});
    code.Apply(Arithmetic::kXor, kRax, kRsi);
    code.TestBits(kRax, 4);
    code.JumpIf(kEqual, done);
    code.ApplyNumber(Arithmetic::kAdd, kRsi, last_byte);
    BookWhenThereIsRoom(code, machine);
    code.ApplyNumber(Arithmetic::kSub, kRsi, last_byte);
  }
  code.Apply(Arithmetic::kCompare, kRax, kRax);
  code.Bind(done);
  code.Return();
}

AccessWriter::AccessWriter(Assembler& code, RegisterCache& registers, Machine& machine,
                           const Stubs& stubs)
    : code_(code),
      registers_(registers),
      machine_(machine),
      stubs_(stubs),
      buffer_(machine.system.write_buffer()),
      line_(machine.system.data_tags().Fast(0)),
      slow_path_(code.LabelAt(stubs.access)),
      drained_time_(buffer_.depth == 0 ? 0 : buffer_.depth + kFirstChanceDelay) {}

void AccessWriter::ShiftBookings(int time) {
  if (booking_time_ >= drained_time_ || time == booking_time_) return;
  if (time >= drained_time_) return code_.MoveNumber(kBooked, 0);
  code_.ShiftBy(Shift::kRight, kBooked, time - booking_time_, k64);
  code_.Apply(Arithmetic::kAnd, kBooked, Field(&buffer_.survivors[time - booking_time_]), k64);
}

void AccessWriter::AdvanceTo(int time) {
  ShiftBookings(time);
  booking_time_ = time;
}

// One access puts the last booking back by a cycle at most.
void AccessWriter::PostponeDrain(int least) {
  drained_time_ = std::min(std::max(drained_time_ + 1, least),
                           booking_time_ + buffer_.depth + kFirstChanceDelay);
}

void AccessWriter::CallSlowPath(const Step& step) {
  code_.MoveNumber(kRax, reinterpret_cast<uintptr_t>(&step));
  code_.MoveNumber(kRcx, booking_time_);
  code_.Call(slow_path_);
}

void AccessWriter::Fetch(const Step& step) {
  const Word line = machine_.cells[step.a];
  const FastLine& fast = machine_.system.instruction_tags().Fast(line);
  const Label slow = code_.NewLabel();
  const Label done = code_.NewLabel();
  code_.ApplyNumber(Arithmetic::kCompare, Field(&fast.load_base), Signed(line));
  code_.JumpIf(kNotEqual, slow);
  if (step.time > 0) code_.Emit(kLoadAddress, kRax, {kNow, step.time}, k64);
  code_.Store(Field(&fast.last_use), step.time > 0 ? kRax : kNow, k64);
  code_.Bind(done);

  code_.SetCold(true);
  code_.Bind(slow);
  code_.MoveNumber(kRsi, line);
  CallSlowPath(step);
  code_.Jump(done);
  code_.SetCold(false);
}

// Leaves the address in esi, and the guard in the flags.
void AccessWriter::FormAddress(const Step& step) {
  Operand a = registers_.Find(step.a);
  Operand b = registers_.Find(step.b);
  if (a.is_constant) std::swap(a, b);
  if (!a.place.is_memory && b.is_constant) {
    code_.Emit(kLoadAddress, kRsi, {a.place.base, Signed(b.number)});
  } else if (!a.place.is_memory && !b.place.is_memory) {
    code_.Emit(kLoadAddress, kRsi, {a.place.base, 0, b.place.base});
  } else {
    registers_.MoveTo(kRsi, a);
    if (!b.is_constant) code_.Apply(Arithmetic::kAdd, kRsi, b.place);
    if (b.is_constant && b.number != 0) code_.ApplyNumber(Arithmetic::kAdd, kRsi, Signed(b.number));
  }
  if (step.is_guarded) code_.TestBits(registers_.Find(step.guard).place, 1);
}

Register AccessWriter::PrepareResult(const Step& step, Label skip) {
  const Operand old = registers_.Find(step.result);
  const Register target = registers_.ChooseAny();
  if (step.is_guarded) {
    if (step.result < kFirstTemporary) registers_.MoveTo(target, old);
    code_.JumpIf(kEqual, skip);
  }
  return target;
}

// Leaves in rcx the offset of the address's entry among the fast lines.
void AccessWriter::IndexLine() {
  code_.Move(kRcx, kRsi);
  code_.ShiftBy(Shift::kRight, kRcx, machine_.system.data_tags().line_shift() - kFastLineShift);
  code_.ApplyNumber(Arithmetic::kAnd, kRcx, (Tags::kFastLines - 1) << kFastLineShift);
}

// Takes the present cycle in rdx, and changes it.
void AccessWriter::PassWriteBuffer(Word size, Label slow) {
  const Label empty = code_.NewLabel();
  code_.TestSelf(kBooked);
  code_.JumpIf(kEqual, empty);
  for (Word byte = 0; byte < size + 3; byte += 4) {
    code_.Emit(kLoadAddress, kRax, {kRsi, Signed(std::min(byte, size - 1))});
    code_.ApplyNumber(Arithmetic::kAnd, kRax, kTrackedBytes);
    code_.Apply(Arithmetic::kCompare, kRdx, Field(buffer_.readable_at.data(), kRax, 1), k64);
    code_.JumpIf(kLess, slow);
  }
  code_.Move(kRax, kRsi);
  code_.ApplyNumber(Arithmetic::kAnd, kRax, WriteBuffer::kBankedBytes - 1);
  code_.Move(kRax, Field(buffer_.banks[size - 1].data(), kRax, 3), k64);
  code_.Apply(Arithmetic::kAnd, kRax, kBooked, k64);
  // Displaced bookings are set bits, so the sum less twice them is the word without them.
  code_.Apply(Arithmetic::kXor, kBooked, kRax, k64);
  code_.Emit(kLoadAddress, kRax, {kBooked, 0, kRax, 1}, k64);
  code_.Apply(Arithmetic::kOr, kBooked, kRax, k64);
  code_.Bind(empty);
}

void AccessWriter::ReadValue(const Step& step, Register target) {
  const Place source(kMemory, 0, kRsi);
  const Width width = WidthFor(step.size());
  if (width == k8)
    return code_.Emit(step.is_signed() ? kSignExtend8 : kZeroExtend8, target, source);
  if (width == k16) {
    return code_.Emit(step.is_signed() ? kSignExtend16 : kZeroExtend16, target, source);
  }
  code_.Move(target, source, width);
  const int excess = 8 * (width - Signed(step.size()));
  code_.ShiftBy(Shift::kLeft, target, excess, k64);
  code_.ShiftBy(Shift::kRight, target, excess, k64);
}

void AccessWriter::Load(const Step& step) {
  const Label slow = code_.NewLabel();
  const Label done = code_.NewLabel();
  AdvanceTo(step.time);
  FormAddress(step);
  const Register result = PrepareResult(step, done);
  const bool is_wide = step.size() > 4;
  const Register target = is_wide ? kRax : result;
  if (step.is_guarded) code_.Increment(Field(&machine_.system.timeline().events[kLoads]));

  IndexLine();
  CheckLine(code_, machine_, line_.load_base, step.size(), slow);
  code_.Move(kRax, Field(&line_.missing_bias, kRcx), k64);
  code_.ApplyNumber(Arithmetic::kCompare, {kRax, 0, kRsi}, 0, WidthFor(step.size()));
  code_.JumpIf(kNotEqual, slow);
  code_.Emit(kLoadAddress, kRdx, {kNow, step.time}, k64);
  if (step.time < drained_time_) {
    PassWriteBuffer(step.size(), slow);
    PostponeDrain(0);
  }
  code_.Store(Field(&line_.last_use, kRcx), kRdx, k64);
  ReadValue(step, target);
  code_.Bind(done);

  code_.SetCold(true);
  code_.Bind(slow);
  CallSlowPath(step);
  code_.Move(target, kRax);
  code_.Jump(done);
  code_.SetCold(false);

  if (is_wide) code_.Move(result, kRax);
  registers_.Define(result);
  if (!is_wide) return;
  const Register high = registers_.ChooseAny();
  code_.ShiftBy(Shift::kRight, kRax, 32, k64);
  code_.Move(high, kRax);
  registers_.Define(high, 1);
}

// One comparison finds that the line is fast and that the store is aligned, and so in one word.
void AccessWriter::BookStore(const Step& step, Label awkward) {
  const Word line = machine_.system.settings().dcache.line;
  code_.Move(kRax, kRsi);
  code_.ApplyNumber(Arithmetic::kAnd, kRax, Signed(~(line - step.size())));
  code_.Apply(Arithmetic::kCompare, kRax, Field(&line_.store_base, kRcx));
  code_.JumpIf(kNotEqual, awkward);
  CompareOccupancy(code_, buffer_);
  code_.JumpIf(kAboveOrEqual, awkward);
  Book(code_, machine_, step.time);
  PostponeDrain(step.time + kFirstChanceDelay + 1);
}

void AccessWriter::Store(const Step& step) {
  const Label slow = code_.NewLabel();
  const Label done = code_.NewLabel();
  const Label awkward = code_.NewLabel();
  const Label booked = code_.NewLabel();
  const Operand value = registers_.Find(step.c);
  const Width width = WidthFor(step.size());
  AdvanceTo(step.time);
  FormAddress(step);
  if (step.is_guarded) {
    code_.JumpIf(kEqual, done);
    code_.Increment(Field(&machine_.system.timeline().events[kStores]));
  }

  IndexLine();
  const bool is_buffered = buffer_.depth > 0;
  if (is_buffered) BookStore(step, awkward);
  if (!is_buffered) CheckLine(code_, machine_, line_.store_base, step.size(), slow);
  code_.Emit(kLoadAddress, kRax, {kNow, step.time}, k64);
  code_.Store(Field(&line_.last_use, kRcx), kRax, k64);
  code_.Bind(booked);
  code_.Move(kRax, Field(&line_.missing_bias, kRcx), k64);
  code_.StoreNumber({kRax, 0, kRsi}, 0, width);
  const Register source = value.place.is_memory ? kRdx : value.place.base;
  registers_.MoveTo(source, value);
  code_.Store({kMemory, 0, kRsi}, source, width);
  code_.Bind(done);

  code_.SetCold(true);
  if (is_buffered) {
    code_.Bind(awkward);
    code_.Emit(kLoadAddress, kNow, {kNow, step.time}, k64);
    code_.Call(code_.LabelAt(stubs_.awkward_bookings[step.size() / 2]));
    code_.Emit(kLoadAddress, kNow, {kNow, -step.time}, k64);
    code_.JumpIf(kBelowOrEqual, booked);
  }
  code_.Bind(slow);
  registers_.MoveTo(kRdx, value);
  CallSlowPath(step);
  code_.Jump(done);
  code_.SetCold(false);
  registers_.Release();
}

void AccessWriter::Control(const Step& step) {
  const Label done = code_.NewLabel();
  FormAddress(step);
  registers_.MoveTo(kRdx, registers_.Find(step.c));
  const Register result = PrepareResult(step, done);
  CallSlowPath(step);
  code_.Move(result, kRax);
  code_.Bind(done);
  registers_.Define(result);
}

}  // namespace pelsim::x64
