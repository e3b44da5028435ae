// Every SSE instruction on random operands.
#include <superscalar/sse.h>

#include "digest.h"

static _Alignas(16) uint32_t memory[8];

SHARED void prepare(void) {
  for (int i = 0; i < 8; i++) memory[i] = i > 3 && below(4) == 0 ? memory[i - 4] : random_float();
  sse_loadps(2, 0, memory);
  sse_loadps(7, -16, memory + 8);
}

SHARED void keep(void) {
  note_words(memory, sizeof memory);
  sse_storeps(2, 0, memory);
  sse_storeps(7, 16, memory);
  note_words(memory, sizeof memory);
}

#define ONE(name, ...) CHECK(#name, prepare(), sse_##name(__VA_ARGS__), keep())
#define PAIR(name) CHECK(#name, prepare(), sse_##name(2, 7), sse_##name(7, 7), keep())

int main(void) {
  // clang-format off
  PAIR(addps) PAIR(subps) PAIR(mulps) PAIR(divps) PAIR(sqrtps) PAIR(minps) PAIR(maxps)
  PAIR(movaps) PAIR(andps) PAIR(andnps) PAIR(orps) PAIR(xorps) PAIR(cvtdq2ps) PAIR(cvttps2dq)
  PAIR(unpcklps) PAIR(unpckhps) PAIR(movhlps) PAIR(movlhps)
  PAIR(cmpeqps) PAIR(cmpltps) PAIR(cmpleps) PAIR(cmpneqps)
  ONE(shufps, 2, 7, 0x1b) ONE(shufps, 2, 7, 0xc6) ONE(shufps, 2, 2, 0x71)
  ONE(loadps, 2, 12, memory) ONE(loadss, 2, 20, memory)
  ONE(storeps, 7, 4, memory) ONE(storess, 7, 4, memory)
  ONE(from_float, 2, (float)below(1000))
  CHECK("to_float", prepare(), note_float(sse_to_float(7)))
  CHECK("movmskps", prepare(), note(sse_movmskps(7)))
  // clang-format on
}
