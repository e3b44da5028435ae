// The translator for x86-64, with the routines by which its code is entered and left.

#include "blocks/translator.h"

#include <stdexcept>

#include "x64/accesses.h"
#include "x64/assembler.h"
#include "x64/block_writer.h"
#include "x64/code_memory.h"
#include "x64/conventions.h"

namespace pelsim {
namespace x64 {
namespace {

constexpr size_t kCodeBytes = size_t{64} << 20;
constexpr std::array<Register, 6> kKeptForCaller = {kRbx, kRbp, kR12, kR13, kR14, kR15};
// With a return address, these leave the stack aligned to 16 bytes.
constexpr std::array<Register, 5> kKeptAcrossCall = {kRdi, kR8, kR9, kR10, kR11};

uint64_t AccessSlowly(Machine& machine, Word address, Word value, Word booking_time,
                      const Step& step) noexcept {
  Timeline& timeline = machine.system.timeline();
  WriteBuffer& buffer = machine.system.write_buffer();
  buffer.origin = timeline.now + booking_time;
  timeline.now += step.time;
  const uint64_t loaded = machine.Access(step, address, value);
  if (machine.refused != nullptr) return 0;
  timeline.now -= step.time;
  buffer.AdvanceTo(timeline.now + booking_time);
  return loaded;
}

class X64Translator : public Translator {
 public:
  explicit X64Translator(Machine& machine) : machine_(machine), memory_(kCodeBytes) {
    WriteStubs();
    stub_bytes_ = memory_.used();
  }

  const uint8_t* Translate(const Block& block, const std::vector<Exit>& exits) override {
    return memory_.Add(WriteBlock(block, exits, machine_, stubs_));
  }

  int Run(const uint8_t* code) override {
    WriteBuffer& buffer = machine_.system.write_buffer();
    buffer.CatchUp();
    const int exit = enter_(&machine_, code, machine_.system.memory());
    if (exit != kRefused) buffer.origin = machine_.system.timeline().now;
    return exit;
  }

  const uint8_t* Unlinked() const override { return stubs_.leave; }
  void Clear() override { memory_.Rewind(stub_bytes_); }

 private:
  using Enter = int (*)(Machine* machine, const uint8_t* code, uint8_t* memory);

  void SaveClock(Assembler& code) {
    code.Store(FieldOf(machine_, &machine_.system.timeline().now), kNow, k64);
    code.Store(FieldOf(machine_, &machine_.system.write_buffer().booked), kBooked, k64);
  }

  void LoadClock(Assembler& code) {
    code.Move(kNow, FieldOf(machine_, &machine_.system.timeline().now), k64);
    code.Move(kBooked, FieldOf(machine_, &machine_.system.write_buffer().booked), k64);
  }

  template <size_t kCount>
  static void PopAll(Assembler& code, const std::array<Register, kCount>& pushed) {
    for (auto last = pushed.rbegin(); last != pushed.rend(); ++last) code.Pop(*last);
  }

  void WriteAccessStub(Assembler& code, Label leave) {
    const Label refused = code.NewLabel();
    for (const Register kept : kKeptAcrossCall) code.Push(kept);
    SaveClock(code);
    code.Move(kRdi, kMachine, k64);
    code.Move(kR8, kRax, k64);
    code.MoveNumber(kRax, reinterpret_cast<uintptr_t>(&AccessSlowly));
    code.CallThrough(kRax);
    LoadClock(code);
    PopAll(code, kKeptAcrossCall);
    code.ApplyNumber(Arithmetic::kCompare, FieldOf(machine_, &machine_.refused), 0, k64);
    code.JumpIf(kNotEqual, refused);
    code.Return();
    code.Bind(refused);
    code.Pop(kRax);
    code.MoveNumber(kRax, static_cast<Word>(kRefused));
    code.Jump(leave);
  }

  void WriteStubs() {
    Assembler code;
    const Label leave = code.NewLabel();
    const Label access = code.NewLabel();
    const Label micro = code.NewLabel();
    for (const Register kept : kKeptForCaller) code.Push(kept);
    // One more word aligns the stack.
    code.Push(kRax);
    code.Move(kMachine, kRdi, k64);
    code.Move(kMemory, kRdx, k64);
    LoadClock(code);
    code.JumpThrough(kRsi);

    code.Bind(leave);
    SaveClock(code);
    code.Pop(kRcx);
    PopAll(code, kKeptForCaller);
    code.Return();

    code.Bind(access);
    WriteAccessStub(code, leave);

    code.Bind(micro);
    for (const Register kept : kKeptAcrossCall) code.Push(kept);
    code.Move(kRdi, kRcx);
    code.CallThrough(kRax);
    PopAll(code, kKeptAcrossCall);
    code.Return();

    const auto booking = [&](Word size) {
      const Label entry = code.NewLabel();
      code.Bind(entry);
      WriteAwkwardBooking(code, machine_, size);
      return entry;
    };
    const std::array<Label, 3> bookings = {booking(1), booking(2), booking(4)};

    const uint8_t* start = memory_.Add(code);
    if (start == nullptr) throw std::runtime_error("the host gave no memory for translated code");
    enter_ = reinterpret_cast<Enter>(const_cast<uint8_t*>(start));
    const auto at = [&](Label label) { return start + code.OffsetOf(label); };
    stubs_ = {
        at(leave), at(access), at(micro), {at(bookings[0]), at(bookings[1]), at(bookings[2])}};
  }

  Machine& machine_;
  CodeMemory memory_;
  Enter enter_ = nullptr;
  Stubs stubs_{};
  size_t stub_bytes_ = 0;
};

}  // namespace
}  // namespace x64

bool CanTranslate() {
#if defined(__x86_64__) && !defined(_WIN32)
  if (!__builtin_cpu_supports("sse4.1") || !__builtin_cpu_supports("popcnt")) return false;
#endif
  x64::Assembler trial;
  trial.Return();
  return x64::CodeMemory(trial.size()).Add(trial) != nullptr;
}

std::unique_ptr<Translator> CreateTranslator(Machine& machine) {
  return CanTranslate() ? std::make_unique<x64::X64Translator>(machine) : nullptr;
}

}  // namespace pelsim
