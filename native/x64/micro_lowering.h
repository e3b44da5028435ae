#pragma once

#include <string>

#include "blocks/block.h"
#include "x64/assembler.h"
#include "x64/conventions.h"
#include "x64/register_cache.h"

namespace pelsim::x64 {

// The SSE opcode that applies this micro-operation to narrow lanes, or 0.
uint32_t LaneOpcode(const std::string& name);

// Writes one micro-operation. Any that has no form here calls its function in native/micro/.
class MicroWriter {
 public:
  MicroWriter(Assembler& code, RegisterCache& registers, const Stubs& stubs, const Step& step);

  void Write();

 private:
  // Each returns whether the operation was one of its kind.
  bool WriteArithmetic();
  bool WriteComparison();
  bool WriteShift();
  bool WriteOtherScalar();
  bool WriteVector();
  bool WriteVectorSequence();
  bool WriteShuffle();

  void WriteMove();
  void WriteSelect();
  void WriteSaturating(Arithmetic operation);
  void WriteHighProduct(bool is_signed);
  void WriteCall();

  // For an operation whose operands commute: puts first the one that is better overwritten.
  void OrderOperands();
  // Chooses the result's register, and starts it with the first operand.
  void StartWithFirst();
  void Apply(Arithmetic operation, Register target, const Operand& source);
  void GiveVectorOperands();
  void TakeVectorResult();

  Assembler& code_;
  RegisterCache& registers_;
  const Stubs& stubs_;
  const Step& step_;
  const std::string& name_;
  Cell first_;
  Operand a_;
  Operand b_;
  Operand c_;
  Register result_ = kNoRegister;
};

}  // namespace pelsim::x64
