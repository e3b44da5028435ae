#include "x64/micro_lowering.h"

#include <algorithm>
#include <map>

namespace pelsim::x64 {
namespace {

template <typename Entry>
using Table = std::map<std::string, Entry>;

template <typename Entry>
const Entry* Find(const Table<Entry>& table, const std::string& name) {
  const auto found = table.find(name);
  return found == table.end() ? nullptr : &found->second;
}

// SSE4.1 opcodes, under the manual's names.
constexpr uint32_t kMovdqa = 0x66000f6f;
constexpr uint32_t kPackssdw = 0x66000f6b;
constexpr uint32_t kPcmpeqb = 0x66000f74;
constexpr uint32_t kPmaddwd = 0x66000ff5;
constexpr uint32_t kPmovsxbw = 0x660f3820;
constexpr uint32_t kPmovsxwd = 0x660f3823;
constexpr uint32_t kPmovzxbw = 0x660f3830;
constexpr uint32_t kPmovzxwd = 0x660f3833;
constexpr uint32_t kPmulld = 0x660f3840;
constexpr uint32_t kPshufb = 0x660f3800;
constexpr uint32_t kPunpckldq = 0x66000f62;

// A shift takes its count from a whole register, as ours do.
const Table<uint32_t>& LaneOpcodes() {
  static const Table<uint32_t> table = {
      {"add.u8", 0x66000ffc},       {"add.s8", 0x66000ffc},      {"add.u16", 0x66000ffd},
      {"add.s16", 0x66000ffd},      {"sub.u8", 0x66000ff8},      {"sub.s8", 0x66000ff8},
      {"sub.u16", 0x66000ff9},      {"sub.s16", 0x66000ff9},     {"addSat.u8", 0x66000fdc},
      {"addSat.s8", 0x66000fec},    {"addSat.u16", 0x66000fdd},  {"addSat.s16", 0x66000fed},
      {"subSat.u8", 0x66000fd8},    {"subSat.s8", 0x66000fe8},   {"subSat.u16", 0x66000fd9},
      {"subSat.s16", 0x66000fe9},   {"min.u8", 0x66000fda},      {"min.s8", 0x660f3838},
      {"min.u16", 0x660f383a},      {"min.s16", 0x66000fea},     {"max.u8", 0x66000fde},
      {"max.s8", 0x660f383c},       {"max.u16", 0x660f383e},     {"max.s16", 0x66000fee},
      {"avg.u8", 0x66000fe0},       {"avg.u16", 0x66000fe3},     {"mul.u16", 0x66000fd5},
      {"mul.s16", 0x66000fd5},      {"mulHigh.u16", 0x66000fe4}, {"mulHigh.s16", 0x66000fe5},
      {"shl.u16", 0x66000ff1},      {"shl.s16", 0x66000ff1},     {"shr.u16", 0x66000fd1},
      {"shr.s16", 0x66000fe1},      {"sad.u8", 0x66000ff6},      {"dot.s16", kPmaddwd},
      {"pairDot.u8s8", 0x660f3804},
  };
  return table;
}

// Both operands are widened and multiplied, and the two words that this gives are added.
struct WideDot {
  uint32_t widen_first;
  uint32_t widen_second;
  uint32_t multiply;
};

const Table<WideDot>& WideDots() {
  static const Table<WideDot> table = {
      {"dot.u8", {kPmovzxbw, kPmovzxbw, kPmaddwd}},
      {"dot.s8", {kPmovsxbw, kPmovsxbw, kPmaddwd}},
      {"dot.u8s8", {kPmovzxbw, kPmovsxbw, kPmaddwd}},
      {"dot.u16", {kPmovzxwd, kPmovzxwd, kPmulld}},
  };
  return table;
}

}  // namespace

uint32_t LaneOpcode(const std::string& name) {
  const uint32_t* opcode = Find(LaneOpcodes(), name);
  return opcode == nullptr ? 0 : *opcode;
}

MicroWriter::MicroWriter(Assembler& code, RegisterCache& registers, const Stubs& stubs,
                         const Step& step)
    : code_(code),
      registers_(registers),
      stubs_(stubs),
      step_(step),
      name_(MicroOperations()[step.detail].name),
      first_(step.a),
      a_(registers.Find(step.a)),
      b_(registers.Find(step.b)),
      c_(registers.Find(step.c)) {}

void MicroWriter::Write() {
  if (name_ == "move") return WriteMove();
  if (name_ == "select") {
    WriteSelect();
  } else if (!WriteArithmetic() && !WriteComparison() && !WriteShift() && !WriteOtherScalar() &&
             !WriteVector() && !WriteVectorSequence() && !WriteShuffle()) {
    WriteCall();
  }
  registers_.Define(result_);
}

void MicroWriter::OrderOperands() {
  if (b_.is_constant || !a_.place.is_memory || (b_.place.is_memory && !a_.is_constant)) return;
  std::swap(a_, b_);
  first_ = step_.b;
}

void MicroWriter::StartWithFirst() {
  result_ = registers_.Choose(first_);
  registers_.MoveTo(result_, a_);
}

void MicroWriter::Apply(Arithmetic operation, Register target, const Operand& source) {
  if (source.is_constant) return code_.ApplyNumber(operation, target, Signed(source.number));
  code_.Apply(operation, target, source.place);
}

void MicroWriter::WriteMove() {
  if (registers_.IsOnlyStored()) {
    const Place home = registers_.Home(step_.result);
    const Register source = a_.place.is_memory ? kRax : a_.place.base;
    if (!a_.is_constant) code_.Move(source, a_.place);
    a_.is_constant ? code_.StoreNumber(home, Signed(a_.number)) : code_.Store(home, source);
    return registers_.Release();
  }
  StartWithFirst();
  registers_.Define(result_);
}

void MicroWriter::WriteSelect() {
  code_.TestBits(a_.place, 1);
  const bool starts_set = !b_.place.is_memory && c_.place.is_memory;
  result_ = registers_.Choose(starts_set ? step_.b : step_.c);
  registers_.MoveTo(result_, starts_set ? b_ : c_);
  code_.MoveIf(starts_set ? kEqual : kNotEqual, result_, (starts_set ? c_ : b_).place);
}

bool MicroWriter::WriteArithmetic() {
  static const Table<Arithmetic> table = {
      {"add.s32", Arithmetic::kAdd}, {"sub.s32", Arithmetic::kSub}, {"and", Arithmetic::kAnd},
      {"or", Arithmetic::kOr},       {"xor", Arithmetic::kXor},
  };
  const Arithmetic* operation = Find(table, name_);
  if (operation == nullptr) return false;
  if (*operation != Arithmetic::kSub) OrderOperands();
  result_ = registers_.Choose(first_);
  const bool is_sum_to_another =
      *operation == Arithmetic::kAdd && !a_.place.is_memory && !a_.place.Is(result_);
  if (is_sum_to_another && b_.is_constant) {
    code_.Emit(kLoadAddress, result_, {a_.place.base, Signed(b_.number)});
  } else if (is_sum_to_another && !b_.place.is_memory) {
    code_.Emit(kLoadAddress, result_, {a_.place.base, 0, b_.place.base});
  } else {
    registers_.MoveTo(result_, a_);
    Apply(*operation, result_, b_);
  }
  return true;
}

bool MicroWriter::WriteComparison() {
  static const Table<Condition> tests = {
      {"eq.s32", kEqual},          {"ne.s32", kNotEqual}, {"gt.s32", kGreater},
      {"ge.s32", kGreaterOrEqual}, {"gt.u32", kAbove},    {"ge.u32", kAboveOrEqual},
  };
  // When to take the second operand.
  static const Table<Condition> choices = {
      {"min.s32", kGreater}, {"max.s32", kLess}, {"min.u32", kAbove}, {"max.u32", kBelow}};
  if (const Condition* test = Find(tests, name_)) {
    if (b_.is_constant) {
      code_.ApplyNumber(Arithmetic::kCompare, a_.place, Signed(b_.number));
    } else {
      const Register left = a_.place.is_memory ? kRax : a_.place.base;
      registers_.MoveTo(left, a_);
      code_.Apply(Arithmetic::kCompare, left, b_.place);
    }
    result_ = registers_.ChooseAny();
    code_.MoveNumber(result_, 0);
    code_.SetIf(*test, result_);
    return true;
  }
  const Condition* choice = Find(choices, name_);
  if (choice == nullptr) return false;
  OrderOperands();
  StartWithFirst();
  Apply(Arithmetic::kCompare, result_, b_);
  code_.MoveIf(*choice, result_, b_.place);
  return true;
}

bool MicroWriter::WriteShift() {
  static const Table<Shift> table = {{"shl.s32", Shift::kLeft},
                                     {"shr.u32", Shift::kRight},
                                     {"shr.s32", Shift::kRightSigned},
                                     {"rotateLeft", Shift::kRotateLeft}};
  const Shift* shift = Find(table, name_);
  if (shift == nullptr) return false;
  StartWithFirst();
  if (b_.is_constant && b_.number < 32) {
    code_.ShiftBy(*shift, result_, Signed(b_.number));
    return true;
  }
  registers_.MoveTo(kRcx, b_);
  // The host takes counts modulo 32. Larger ones are rare, and must shift every bit out.
  if (*shift != Shift::kRotateLeft) {
    const Label large = code_.NewLabel();
    const Label ready = code_.NewLabel();
    code_.ApplyNumber(Arithmetic::kCompare, kRcx, 31);
    code_.JumpIf(kAbove, large);
    code_.Bind(ready);
    code_.SetCold(true);
    code_.Bind(large);
    *shift == Shift::kRightSigned ? code_.MoveNumber(kRcx, 31) : code_.MoveNumber(result_, 0);
    code_.Jump(ready);
    code_.SetCold(false);
  }
  code_.ShiftByCl(*shift, result_);
  return true;
}

void MicroWriter::WriteSaturating(Arithmetic operation) {
  StartWithFirst();
  // An overflow is always in the direction of the first operand's sign.
  code_.Move(kRax, result_);
  code_.ShiftBy(Shift::kRightSigned, kRax, 31);
  code_.ApplyNumber(Arithmetic::kXor, kRax, 0x7fffffff);
  Apply(operation, result_, b_);
  code_.MoveIf(kOverflow, result_, kRax);
}

void MicroWriter::WriteHighProduct(bool is_signed) {
  is_signed ? code_.Emit(kSignExtend32, kRax, a_.place, k64) : code_.Move(kRax, a_.place);
  is_signed ? code_.Emit(kSignExtend32, kRcx, b_.place, k64) : code_.Move(kRcx, b_.place);
  code_.Emit(kMultiply, kRax, kRcx, k64);
  code_.ShiftBy(Shift::kRight, kRax, 32, k64);
  result_ = registers_.ChooseAny();
  code_.Move(result_, kRax);
}

bool MicroWriter::WriteOtherScalar() {
  if (name_ == "mul.s32") {
    OrderOperands();
    StartWithFirst();
    code_.Emit(kMultiply, result_, b_.place);
  } else if (name_ == "andNot") {
    registers_.MoveTo(kRax, b_);
    code_.Not(kRax);
    StartWithFirst();
    code_.Apply(Arithmetic::kAnd, result_, kRax);
  } else if (name_ == "addSat.s32" || name_ == "subSat.s32") {
    WriteSaturating(name_ == "addSat.s32" ? Arithmetic::kAdd : Arithmetic::kSub);
  } else if (name_ == "mulHigh.s32" || name_ == "mulHigh.u32") {
    WriteHighProduct(name_ == "mulHigh.s32");
  } else if (name_ == "absDiff.s32") {
    registers_.MoveTo(kRax, b_);
    Apply(Arithmetic::kSub, kRax, a_);
    StartWithFirst();
    Apply(Arithmetic::kSub, result_, b_);
    code_.MoveIf(kLess, result_, kRax);
  } else if (name_ == "leadingZeros") {
    code_.Emit(kHighestBit, kRax, a_.place);
    result_ = registers_.ChooseAny();
    code_.MoveNumber(result_, 63);
    code_.MoveIf(kNotEqual, result_, kRax);
    code_.ApplyNumber(Arithmetic::kXor, result_, 31);
  }
  return result_ != kNoRegister;
}

void MicroWriter::GiveVectorOperands() {
  code_.Emit(kToVector, kXmm0, a_.place);
  code_.Emit(kToVector, kXmm1, b_.place);
}

void MicroWriter::TakeVectorResult() {
  result_ = registers_.ChooseAny();
  code_.Emit(kFromVector, kXmm0, result_);
}

bool MicroWriter::WriteVector() {
  const uint32_t* opcode = Find(LaneOpcodes(), name_);
  const WideDot* dot = Find(WideDots(), name_);
  if (opcode == nullptr && dot == nullptr) return false;
  GiveVectorOperands();
  if (opcode != nullptr) {
    code_.Emit(*opcode, kXmm0, kXmm1);
    TakeVectorResult();
    return true;
  }
  code_.Emit(dot->widen_first, kXmm0, kXmm0);
  code_.Emit(dot->widen_second, kXmm1, kXmm1);
  code_.Emit(dot->multiply, kXmm0, kXmm1);
  code_.Emit(kFromVector, kXmm0, kRax, k64);
  result_ = registers_.ChooseAny();
  code_.Move(result_, kRax);
  code_.ShiftBy(Shift::kRight, kRax, 32, k64);
  code_.Apply(Arithmetic::kAdd, result_, kRax);
  return true;
}

bool MicroWriter::WriteVectorSequence() {
  if (name_ == "absDiff.u8") {
    GiveVectorOperands();
    code_.Emit(kMovdqa, kXmm2, kXmm0);
    code_.Emit(LaneOpcode("max.u8"), kXmm0, kXmm1);
    code_.Emit(LaneOpcode("min.u8"), kXmm1, kXmm2);
    code_.Emit(LaneOpcode("sub.u8"), kXmm0, kXmm1);
    TakeVectorResult();
  } else if (name_ == "ge.u8") {
    GiveVectorOperands();
    code_.Emit(LaneOpcode("max.u8"), kXmm1, kXmm0);
    code_.Emit(kPcmpeqb, kXmm0, kXmm1);
    TakeVectorResult();
    code_.ApplyNumber(Arithmetic::kAnd, result_, 0x01010101);
  } else if (name_ == "mulSat.s16") {
    GiveVectorOperands();
    code_.Emit(kPmovsxwd, kXmm0, kXmm0);
    code_.Emit(kPmovsxwd, kXmm1, kXmm1);
    code_.Emit(kPmulld, kXmm0, kXmm1);
    code_.Emit(kPackssdw, kXmm0, kXmm0);
    TakeVectorResult();
  }
  return result_ != kNoRegister;
}

bool MicroWriter::WriteShuffle() {
  // The host would read bit 3 of a choice, which we ignore.
  if (name_ != "shuffle" || !c_.is_constant || (c_.number & 0x08080808) != 0) return false;
  for (Word bytes = 1; bytes < 4; bytes++) {
    if (c_.number != 0x07060504 - bytes * 0x01010101) continue;
    const Register low = b_.place.is_memory ? kRax : b_.place.base;
    registers_.MoveTo(low, b_);
    StartWithFirst();
    code_.FunnelLeft(result_, low, Signed(8 * bytes));
    return true;
  }
  code_.Emit(kToVector, kXmm0, b_.place);
  code_.Emit(kToVector, kXmm1, a_.place);
  code_.Emit(kPunpckldq, kXmm0, kXmm1);
  code_.Emit(kToVector, kXmm1, c_.place);
  code_.Emit(kPshufb, kXmm0, kXmm1);
  TakeVectorResult();
  return true;
}

void MicroWriter::WriteCall() {
  registers_.MoveTo(kRcx, a_);
  registers_.MoveTo(kRsi, b_);
  registers_.MoveTo(kRdx, c_);
  code_.MoveNumber(kRax, reinterpret_cast<uintptr_t>(MicroOperations()[step_.detail].function));
  code_.Call(code_.LabelAt(stubs_.micro));
  result_ = registers_.ChooseAny();
  code_.Move(result_, kRax);
}

}  // namespace pelsim::x64
