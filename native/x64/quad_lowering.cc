#include "x64/quad_lowering.h"

#include <algorithm>
#include <map>

#include "blocks/quads.h"
#include "x64/micro_lowering.h"

namespace pelsim::x64 {
namespace {

// SSE4.1 opcodes, under the manual's names.
constexpr uint32_t kMovdquLoad = 0xf3000f6f;
constexpr uint32_t kMovdquStore = 0xf3000f7f;
constexpr uint32_t kMovdqa = 0x66000f6f;
constexpr uint32_t kPandn = 0x66000fdf;
constexpr uint32_t kPblendvb = 0x660f3810;
constexpr uint32_t kPshufb = 0x660f3800;
constexpr uint32_t kPshufd = 0x66000f70;
constexpr uint32_t kShiftHalves = 0x66000f71;
constexpr uint32_t kShiftWords = 0x66000f72;
constexpr uint32_t kPabsb = 0x660f381c;
constexpr uint32_t kPabsw = 0x660f381d;
constexpr uint32_t kPabsd = 0x660f381e;
enum ShiftField : uint8_t { kRight = 2, kRightSigned = 4, kLeft = 6 };

// Names for what a register holds when that is no cell.
constexpr Cell kNothing = kCellCount;
constexpr Cell kReversal = kCellCount + 1;
constexpr std::array<uint8_t, kQuadBytes> kReversalPattern = {15, 14, 13, 12, 11, 10, 9, 8,
                                                              7,  6,  5,  4,  3,  2,  1, 0};

// A comparison's all ones becomes our 1 through an absolute value.
struct VectorForm {
  uint32_t opcode;
  uint32_t then = 0;
};

VectorForm FormOf(const std::string& name) {
  static const std::map<std::string, VectorForm> table = {
      {"and", {0x66000fdb}},
      {"or", {0x66000feb}},
      {"xor", {0x66000fef}},
      {"add.s32", {0x66000ffe}},
      {"sub.s32", {0x66000ffa}},
      {"mul.s32", {0x660f3840}},
      {"min.s32", {0x660f3839}},
      {"max.s32", {0x660f383d}},
      {"eq.s8", {0x66000f74, kPabsb}},
      {"eq.s16", {0x66000f75, kPabsw}},
      {"eq.s32", {0x66000f76, kPabsd}},
      {"gt.s8", {0x66000f64, kPabsb}},
      {"gt.s16", {0x66000f65, kPabsw}},
      {"gt.s32", {0x66000f66, kPabsd}},
  };
  const auto found = table.find(name);
  if (found != table.end()) return found->second;
  // The host's forms of these work across more than a word.
  const bool is_wider = name == "sad.u8" || name.rfind("sh", 0) == 0;
  return {is_wider ? 0 : LaneOpcode(name)};
}

// Has the arguments that the stub for micro-operations passes.
void CallForEach(Word /*unused*/, Machine& machine, const Step& step) noexcept {
  ApplyToEach(machine, step);
}

}  // namespace

// xmm0 is left free, since a blend takes its mask from there.
Register QuadWriter::Take(Cell cell) {
  auto* oldest = std::min_element(held_.begin() + 1, held_.end(), [](const Held& a, const Held& b) {
    return a.last_use < b.last_use;
  });
  *oldest = {cell, ++uses_};
  return static_cast<Register>(oldest - held_.begin());
}

Register QuadWriter::Find(Cell cell) {
  for (size_t index = 1; index < held_.size(); index++) {
    if (held_[index].cell != cell) continue;
    held_[index].last_use = ++uses_;
    return static_cast<Register>(index);
  }
  const Register holder = Take(cell);
  if (cell == kReversal) {
    code_.MoveNumber(kRax, reinterpret_cast<uintptr_t>(kReversalPattern.data()));
    code_.Emit(kMovdquLoad, holder, {kRax, 0});
  } else if (cell >= kFirstConstant) {
    code_.Emit(kToVector, holder, Field(&machine_.cells[cell]));
    code_.Emit(kPshufd, holder, holder);
    code_.Bytes(0, 1);
  } else {
    code_.Emit(kMovdquLoad, holder, Field(&machine_.cells[cell]));
  }
  return holder;
}

Register QuadWriter::CopyOf(Cell cell) {
  const Register source = Find(cell);
  const Register copy = Take(kNothing);
  code_.Emit(kMovdqa, copy, source);
  return copy;
}

void QuadWriter::Define(Cell cell, Register holder) {
  code_.Emit(kMovdquStore, holder, Field(&machine_.cells[cell]));
  for (Held& held : held_) {
    if (held.cell == cell) held = Held();
  }
  held_[holder].cell = cell;
}

void QuadWriter::Write(const Step& step) {
  if (step.kind == StepKind::kPermute) return WritePermute(step);
  if (step.kind == StepKind::kDma) return WriteDma(step);
  if (step.kind == StepKind::kQuadStore) return WriteStore(step);
  if (step.kind == StepKind::kQuadLoad) {
    const Register result = Take(kNothing);
    code_.Emit(kMovdquLoad, result, FormAddress(step));
    code_.Emit(kPshufb, result, Find(kReversal));
    return Define(step.result, result);
  }
  if (!WriteVector(step, MicroOperations()[step.detail].name)) WriteCall(step);
}

bool QuadWriter::WriteVector(const Step& step, const std::string& name) {
  static const std::map<std::string, std::pair<uint32_t, ShiftField>> shifts = {
      {"shl.s16", {kShiftHalves, kLeft}},        {"shr.u16", {kShiftHalves, kRight}},
      {"shr.s16", {kShiftHalves, kRightSigned}}, {"shl.s32", {kShiftWords, kLeft}},
      {"shr.u32", {kShiftWords, kRight}},        {"shr.s32", {kShiftWords, kRightSigned}},
  };
  const auto shift = step.b >= kFirstConstant ? shifts.find(name) : shifts.end();
  const VectorForm form = FormOf(name);
  const bool is_and_not = name == "andNot";
  if (form.opcode == 0 && shift == shifts.end() && !is_and_not && name != "move") return false;

  const Register result = CopyOf(is_and_not ? step.b : step.a);
  if (is_and_not) code_.Emit(kPandn, result, Find(step.a));
  if (form.opcode != 0) code_.Emit(form.opcode, result, Find(step.b));
  if (form.then != 0) code_.Emit(form.then, result, result);
  if (shift != shifts.end()) {
    code_.Emit(shift->second.first, shift->second.second, result);
    code_.Bytes(std::min<Word>(machine_.cells[step.b], 32), 1);
  }
  Define(step.result, result);
  return true;
}

void QuadWriter::WriteCall(const Step& step) {
  code_.Move(kRsi, kMachine, k64);
  code_.MoveNumber(kRdx, reinterpret_cast<uintptr_t>(&step));
  code_.MoveNumber(kRax, reinterpret_cast<uintptr_t>(&CallForEach));
  code_.Call(code_.LabelAt(stubs_.micro));
  held_.fill(Held());
}

void QuadWriter::WriteDma(const Step& step) {
  code_.MoveNumber(kRax, reinterpret_cast<uintptr_t>(&step));
  code_.MoveNumber(kRcx, 0);
  code_.Call(code_.LabelAt(stubs_.access));
  held_.fill(Held());
}

void QuadWriter::WritePermute(const Step& step) {
  const Register pattern = Find(step.c);
  const Register result = CopyOf(step.a);
  code_.Emit(kPshufb, result, pattern);
  if (step.a != step.b) {
    const Register high = CopyOf(step.b);
    code_.Emit(kPshufb, high, pattern);
    // Brings the bit that chooses the source to the top of its byte.
    code_.Emit(kMovdqa, kXmm0, pattern);
    code_.Emit(kShiftHalves, kLeft, kXmm0);
    code_.Bytes(3, 1);
    code_.Emit(kPblendvb, result, high);
    held_[high] = Held();
  }
  Define(step.result, result);
}

// The runner has checked that the mask keeps every address inside guest memory.
Place QuadWriter::FormAddress(const Step& step) {
  code_.Move(kRsi, Field(&machine_.cells[step.a]));
  code_.Apply(Arithmetic::kAdd, kRsi, Field(&machine_.cells[step.b]));
  code_.ApplyNumber(Arithmetic::kAnd, kRsi, Signed(step.detail));
  return {kMemory, 0, kRsi};
}

void QuadWriter::WriteStore(const Step& step) {
  const Label refused = code_.NewLabel();
  const Place target = FormAddress(step);
  const auto first_writable = static_cast<int32_t>(machine_.system.settings().upper_start);
  code_.ApplyNumber(Arithmetic::kCompare, kRsi, first_writable);
  code_.JumpIf(kBelow, refused);
  code_.Emit(kMovdqa, kXmm0, Find(step.c));
  code_.Emit(kPshufb, kXmm0, Find(kReversal));
  code_.Emit(kMovdquStore, kXmm0, target);

  code_.SetCold(true);
  code_.Bind(refused);
  code_.MoveNumber(kRax, reinterpret_cast<uintptr_t>(&step));
  code_.Store(Field(static_cast<const void*>(&machine_.refused)), kRax, k64);
  code_.Store(Field(&machine_.refused_address), kRsi);
  code_.MoveNumber(kRax, static_cast<Word>(kRefused));
  code_.Jump(code_.LabelAt(stubs_.leave));
  code_.SetCold(false);
}

}  // namespace pelsim::x64
