// Prints a hash of what each 64-bit operation gives, and of C that keeps many 64-bit values alive.
#include <pelsim/operations.h>
#include <stdio.h>

enum { COUNT = 140 };
static uint64_t values[COUNT + 3];

static uint64_t mix(uint64_t hash, uint64_t value) { return (hash ^ hash >> 29) * 33 + value; }
static void print(const char* name, uint64_t hash) {
  printf("%s %08x%08x\n", name, (unsigned)(hash >> 32), (unsigned)hash);
}

#define CHECK(name, ...)                                      \
  {                                                           \
    uint64_t hash = 0;                                        \
    _Pragma("GCC unroll 1") for (int i = 0; i < COUNT; i++) { \
      uint64_t a = values[i], b = values[i + 1];              \
      hash = mix(hash, __VA_ARGS__);                          \
    }                                                         \
    print(#name, hash);                                       \
  }
#define BOTH(name) CHECK(name, wide_##name(a, b))
#define SHARED(name, limit) CHECK(name, wide_##name(a, (uint32_t)b % limit))

__attribute__((noinline)) static uint64_t stir(uint64_t a, uint64_t b) {
  return a << (b & 63) ^ b >> (a & 63);
}

// More values than there are registers, across a call, a choice and a loop.
static uint64_t crowd(void) {
  uint64_t kept[COUNT], hash = 0;
  _Pragma("GCC unroll 140") for (int i = 0; i < COUNT; i++) kept[i] = wide_iadd(values[i], i);
  for (int round = 0; round < (int)(values[0] & 3) + 3; round++) {
    hash = stir(hash, kept[0]);
    uint64_t first = kept[0];
    _Pragma("GCC unroll 140") for (int i = 1; i < COUNT; i++) {
      kept[i - 1] = wide_quadadd(kept[i - 1], i % 9 == 0 && hash >> i / 9 & 1 ? first : kept[i]);
    }
  }
  _Pragma("GCC unroll 140") for (int i = 0; i < COUNT; i++) hash = wide_isub(kept[i], hash);
  return hash;
}

static uint64_t transposed(const uint64_t* rows) {
  uint64_t a, b, c, d;
  transpose_top(&a, &b, rows[0], rows[1], rows[2], rows[3]);
  transpose_bottom(&c, &d, rows[0], rows[1], rows[2], rows[3]);
  return mix(mix(mix(a, b), c), d);
}

int main(void) {
  uint64_t state = 1;
  for (int i = 0; i < COUNT + 3; i++) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    values[i] = i % 5 == 0 ? state & 0x8000ff0020007fffu : state;
  }
  // clang-format off
  BOTH(bitand) BOTH(bitor) BOTH(bitxor) BOTH(bitandinv) BOTH(iadd) BOTH(isub) BOTH(quadadd)
  BOTH(quadsub) BOTH(dspuquadadd) BOTH(dspuquadsub) BOTH(dspuquadaddui) BOTH(quadavg) BOTH(quadumin)
  BOTH(quadumax) BOTH(quadumulmsb) BOTH(ume8uu) BOTH(dualiadd) BOTH(dualisub) BOTH(dspidualadd)
  BOTH(dspidualsub) BOTH(dualimin) BOTH(dualimax) BOTH(dspidualmul) BOTH(dualimulm) BOTH(dualaddsub)
  BOTH(ifir16) BOTH(dualscale) SHARED(dualasl, 20) SHARED(dualasr, 20) SHARED(duallsr, 20)
  SHARED(dualiclipi, 9000) SHARED(dualuclipi, 9000) SHARED(asl, 70) SHARED(lsr, 70)
  CHECK(join, wide_join(wide_high(a), (uint32_t)b)) CHECK(shifts, stir(a, b))
  CHECK(transpose, transposed(values + i) + a + b)
  print("crowd", crowd());
  // clang-format on
}
