// The micro-operations of ts/micro/in-place.ts, under the same names.

#pragma once

#include <string>
#include <vector>

#include "micro/operations.h"

namespace pelsim {

// No operand has more than two words.
using InPlaceFunction = void (*)(Word* result, const Word* a, const Word* b, const Word* c);

struct InPlaceOperation {
  std::string name;
  InPlaceFunction function;
};

const std::vector<InPlaceOperation>& InPlaceOperations();

}  // namespace pelsim
