// Every VIS instruction on random operands.
#include <superscalar/vis.h>

#include "digest.h"

static double a, b, c;
static _Alignas(8) uint32_t memory[6];

SHARED void prepare(void) {
  for (int i = 0; i < 6; i++) memory[i] = random_lanes();
  if (below(4) == 0) memory[2] = memory[0];
  a = vis_load(memory), b = vis_load(memory + 2), c = vis_load(memory + 4);
  vis_write_gsr((uint32_t)below(128));
}

SHARED void keep(double value) { note_words(&value, sizeof value); }

#define VALUE(name, ...) CHECK(#name, prepare(), keep(vis_##name(__VA_ARGS__)))
#define MASK(name) CHECK(#name, prepare(), note(vis_##name(a, b)))
#define HALVES(name)                                                                  \
  CHECK(#name, prepare(), keep(vis_##name(a, 0, b, 0)), keep(vis_##name(a, 0, b, 1)), \
        keep(vis_##name(a, 1, b, 0)), keep(vis_##name(a, 1, b, 1)))
#define STORE(name) \
  CHECK(#name, prepare(), vis_##name(a, memory + 2, random_word()), note_words(memory, 24))

int main(void) {
  // clang-format off
  VALUE(fpadd16, a, b) VALUE(fpadd32, a, b) VALUE(fpsub16, a, b) VALUE(fpsub32, a, b)
  VALUE(fand, a, b) VALUE(for, a, b) VALUE(fxor, a, b) VALUE(fandnot, a, b)
  VALUE(fzero, ) VALUE(fone, )
  VALUE(fexpand, a, 0) VALUE(fexpand, a, 1) VALUE(fmul8x16, a, 0, b) VALUE(fmul8x16, a, 1, b)
  HALVES(fpmerge) HALVES(fmul8x16al) HALVES(fmul8x16au) HALVES(fmuld8sux16) HALVES(fmuld8ulx16)
  VALUE(fmul8sux16, a, b) VALUE(fmul8ulx16, a, b)
  VALUE(fpack16, a) VALUE(fpack16_high, a, b) VALUE(fpackfix, a) VALUE(fpackfix_high, a, b)
  VALUE(fpack32, a, b) VALUE(pdist, c, a, b) VALUE(faligndata, a, b) VALUE(load32, 4, memory)
  MASK(fcmpgt16) MASK(fcmple16) MASK(fcmpeq16) MASK(fcmpne16)
  MASK(fcmpgt32) MASK(fcmple32) MASK(fcmpeq32) MASK(fcmpne32)
  STORE(pst8) STORE(pst16) STORE(pst32)
  CHECK("store32", prepare(), vis_store32(b, -4, memory + 1), note_words(memory, 24))
  CHECK("low", prepare(), note(vis_low(a)))
  CHECK("write_gsr", prepare(), vis_write_gsr(random_word()), keep(vis_faligndata(a, b)),
        keep(vis_fpack16(a)))
  CHECK("alignaddr", prepare(),
        note((uint32_t)((const char*)vis_alignaddr(memory + 3, below(24) - 12) - (char*)memory)),
        keep(vis_faligndata(a, b)), keep(vis_fpack16(a)))
  // clang-format on
}
