// Encodes the x86-64 instructions that the translator uses. Opcodes are from the Intel 64 and
// IA-32 Architectures Software Developer's Manual, volume 2.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelsim::x64 {

// clang-format off
enum Register : uint8_t {
  kRax, kRcx, kRdx, kRbx, kRsp, kRbp, kRsi, kRdi, kR8, kR9, kR10, kR11, kR12, kR13, kR14, kR15,
  kNoRegister,
};

enum Condition : uint8_t {
  kOverflow = 0, kBelow = 2, kAboveOrEqual, kEqual, kNotEqual, kBelowOrEqual, kAbove,
  kLess = 12, kGreaterOrEqual, kLessOrEqual, kGreater,
};
// clang-format on

// Vector registers share the numbers of the general ones: the opcode says which is meant.
constexpr Register kXmm0 = kRax;
constexpr Register kXmm1 = kRcx;
constexpr Register kXmm2 = kRdx;

enum Width : uint8_t { k8 = 1, k16 = 2, k32 = 4, k64 = 8 };
enum class Arithmetic : uint8_t { kAdd = 0, kOr = 1, kAnd = 4, kSub = 5, kXor = 6, kCompare = 7 };
enum class Shift : uint8_t { kRotateLeft = 0, kLeft = 4, kRight = 5, kRightSigned = 7 };

// The bytes of an instruction of the form `register, place`, with any prefix in the top byte.
enum Opcode : uint32_t {
  kLoadAddress = 0x8d,
  kSignExtend32 = 0x63,
  kMultiply = 0x0faf,
  kHighestBit = 0x0fbd,
  kZeroExtend8 = 0x0fb6,
  kZeroExtend16 = 0x0fb7,
  kSignExtend8 = 0x0fbe,
  kSignExtend16 = 0x0fbf,
  kCountBits = 0xf3000fb8,
  kLowestBit = 0xf3000fbc,
  kToVector = 0x66000f6e,
  kFromVector = 0x66000f7e,
};

// A register, or the memory at base + (index << scale) + offset.
struct Place {
  // NOLINTNEXTLINE(google-explicit-constructor): a register is a place.
  Place(Register only) : base(only) {}
  Place(Register base, int32_t offset, Register index = kNoRegister, uint8_t scale = 0)
      : is_memory(true), base(base), index(index), scale(scale), offset(offset) {}

  bool Is(Register other) const { return !is_memory && base == other; }

  bool is_memory = false;
  Register base;
  Register index = kNoRegister;
  uint8_t scale = 0;
  int32_t offset = 0;
};

struct Label {
  size_t number;
};

// Code that seldom runs goes to a second section, which is laid after the first.
class Assembler {
 public:
  void SetCold(bool is_cold) { section_ = is_cold ? 1 : 0; }
  Label NewLabel();
  Label LabelAt(const uint8_t* address);
  void Bind(Label label);
  size_t size() const { return code_[0].size() + code_[1].size(); }
  size_t OffsetOf(Label label) const;
  // The code as it must be to run at `address`.
  std::vector<uint8_t> Finish(const uint8_t* address) const;

  void Emit(uint32_t opcode, int field, Place place, Width width = k32);
  // These three leave the flags alone.
  void Move(Register target, Place source, Width width = k32);
  void MoveNumber(Register target, uint64_t number);
  void Store(Place target, Register source, Width width = k32);
  void StoreNumber(Place target, int32_t number, Width width = k32);

  void Apply(Arithmetic operation, Register target, Place source, Width width = k32);
  void ApplyNumber(Arithmetic operation, Place target, int32_t number, Width width = k32);
  void ShiftBy(Shift shift, Register target, int count, Width width = k32);
  void ShiftByCl(Shift shift, Register target) { Emit(0xd3, static_cast<int>(shift), target); }
  // Shifts `target` left, and fills it from the top of `low`.
  void FunnelLeft(Register target, Register low, int count);
  void Not(Register target) { Emit(0xf7, 2, target); }
  void Increment(Place target) { Emit(0xff, 0, target, k64); }
  void TestBits(Place place, uint8_t bits);
  void TestSelf(Register source) { Emit(0x85, source, source, k64); }
  void SetIf(Condition condition, Register target) { Emit(0x0f90 + condition, 0, target, k8); }
  void MoveIf(Condition condition, Register target, Place source) {
    Emit(0x0f40 + condition, target, source);
  }

  void Push(Register source) { WithRegister(0x50, source, false); }
  void Pop(Register target) { WithRegister(0x58, target, false); }
  void Jump(Label target) { Branch(0xe9, target); }
  void JumpIf(Condition condition, Label target) { Branch(0x0f80 + condition, target); }
  void JumpThrough(Place target) { Emit(0xff, 4, target); }
  void Call(Label target) { Branch(0xe8, target); }
  void CallThrough(Place target) { Emit(0xff, 2, target); }
  void Return() { Bytes(0xc3, 1); }
  void Bytes(uint64_t value, int count);

 private:
  struct Position {
    size_t section;
    size_t offset;
    // For code that is already in place.
    const uint8_t* address;
  };
  struct Reference {
    Position end;
    Label target;
  };

  Position Here() const { return {section_, code_[section_].size(), nullptr}; }
  size_t OffsetOf(const Position& position) const;
  void OpcodeBytes(uint32_t opcode);
  void MemoryBytes(int field, const Place& place);
  void WithRegister(uint8_t opcode, Register operand, bool is_wide);
  void Branch(uint32_t opcode, Label target);

  std::array<std::vector<uint8_t>, 2> code_;
  size_t section_ = 0;
  std::vector<Position> labels_;
  std::vector<Reference> references_;
};

}  // namespace pelsim::x64
