// What all translated code agrees on. rax, rcx, rdx and rsi are free for any step to use.

#pragma once

#include <array>
#include <cstdint>

#include "blocks/machine.h"
#include "x64/assembler.h"

namespace pelsim::x64 {

constexpr Register kMachine = kRbx;
constexpr Register kMemory = kR15;
// The cycle at which the block began, plus its stalls so far.
constexpr Register kNow = kR14;
// The write buffer's bookings. Between blocks they count from `kNow`.
constexpr Register kBooked = kR13;
constexpr std::array<Register, 7> kValueRegisters = {kRdi, kRbp, kR8, kR9, kR10, kR11, kR12};

// Shared routines. Those that return keep every value register.
struct Stubs {
  // Ends the run at the exit in eax.
  const uint8_t* leave;
  // Performs the step in rax with address esi and value edx, and returns what it loaded in rax.
  // ecx is the time from which the bookings count.
  const uint8_t* access;
  // Calls the micro-operation in rax on ecx, esi and edx.
  const uint8_t* micro;
  // By a store's size, halved. See `WriteAwkwardBooking`.
  std::array<const uint8_t*, 3> awkward_bookings;
};

// A member of the machine, as translated code reaches it.
inline Place FieldOf(const Machine& machine, const void* member, Register index = kNoRegister,
                     uint8_t scale = 0) {
  const auto offset = static_cast<const char*>(member) - reinterpret_cast<const char*>(&machine);
  return {kMachine, static_cast<int32_t>(offset), index, scale};
}

}  // namespace pelsim::x64
