#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "blocks/block.h"
#include "blocks/machine.h"
#include "x64/assembler.h"
#include "x64/conventions.h"

namespace pelsim::x64 {

// Writes a block's quad steps in SSE. Every result goes to its cells at once, and the most recently
// used quads stay in vector registers too.
class QuadWriter {
 public:
  QuadWriter(Assembler& code, const Machine& machine, const Stubs& stubs)
      : code_(code), machine_(machine), stubs_(stubs) {}

  void Write(const Step& step);

 private:
  struct Held {
    Cell cell = kCellCount;
    size_t last_use = 0;
  };

  Place Field(const void* member) const { return FieldOf(machine_, member); }
  Register Take(Cell cell);
  Register Find(Cell cell);
  // A register for the result, which starts as a copy of `cell`.
  Register CopyOf(Cell cell);
  void Define(Cell cell, Register holder);

  bool WriteVector(const Step& step, const std::string& name);
  void WriteCall(const Step& step);
  void WriteDma(const Step& step);
  void WritePermute(const Step& step);
  Place FormAddress(const Step& step);
  void WriteStore(const Step& step);

  Assembler& code_;
  const Machine& machine_;
  const Stubs& stubs_;
  std::array<Held, kNoRegister> held_{};
  size_t uses_ = 0;
};

}  // namespace pelsim::x64
