// Seeded random operands, and a digest of the results for each instruction.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHARED static __attribute__((noinline, unused))

static uint32_t random_state = 1, digest;
static int rounds = 40, is_verbose;

SHARED uint32_t random_word(void) {
  random_state ^= random_state << 13;
  random_state ^= random_state >> 17;
  return random_state ^= random_state << 5;
}

SHARED int below(int limit) { return (int)((random_word() >> 4) % (uint32_t)limit); }

// Extremes are common.
SHARED uint32_t random_lanes(void) {
  static const uint32_t extremes[] = {0,          0xffffffff, 0x80000000,
                                      0x7fff7fff, 0x80008000, 0x00ff00ff};
  if (below(4) == 0) return extremes[below(6)];
  int shift = below(3) == 0 ? below(24) : 0;
  return (uint32_t)((int32_t)random_word() >> shift);
}

// As bits. One in eight is a zero, an infinity, a NaN, a denormal or the like.
SHARED uint32_t random_float(void) {
  static const uint32_t odd[] = {0,          0x80000000, 0x7f800000, 0xff800000, 0x7fc00000,
                                 0x00000123, 0x7f7fffff, 0x3f800000, 0x4f000000, 0xcf000000};
  if (below(8) == 0) return odd[below(10)];
  uint32_t exponent = 120 + (uint32_t)below(below(4) ? 16 : 44);
  return (random_word() & 0x807fffff) | exponent << 23;
}

SHARED void note(uint32_t value) {
  digest = (digest ^ value) * 16777619;
  digest ^= digest >> 15;
}

SHARED void note_words(const void* start, size_t size) {
  for (size_t i = 0; i < size; i += 4) {
    uint32_t word;
    memcpy(&word, (const char*)start + i, 4);
    note(word);
  }
}

SHARED void note_float(float value) { note_words(&value, sizeof value); }

SHARED void report(const char* name, int round) {
  if (is_verbose || round == rounds - 1) printf("%s %08x\n", name, (unsigned)digest);
  if (is_verbose || round == rounds - 1) digest = 0;
}

// Runs the statements on fresh operands, which `prepare` makes, and prints one line.
#define CHECK(name, prepare, ...)                \
  for (int round = 0; round < rounds; round++) { \
    prepare;                                     \
    __VA_ARGS__;                                 \
    report(name, round);                         \
  }
