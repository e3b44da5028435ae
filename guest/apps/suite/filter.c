// A 3x3 high-pass filter of a grey picture. The input has a border, and its rows run on into each
// other, so every sample has eight neighbours.
#include "benchmark.h"

enum { CENTRE = 127, NEIGHBOUR = -14, BORDER = STILL_WIDTH + 64 };

// One line of the TM3260's cache, and so one prefetch.
enum { STEP_WORDS = 16 };

// Three taps in the low bytes of a word.
INLINE Quad taps_of(int row) {
  uint8_t side = (uint8_t)NEIGHBOUR;
  return side << 16 | (row == 0 ? CENTRE : side) << 8 | side;
}

INLINE Quad filter_quad(const Quad* at) {
  int sums[4] = {0};
  UNROLLED for (int row = -1; row <= 1; row++) {
    const Quad* words = at + row * (STILL_WIDTH / 4);
    Quad early = funshift1(words[0], words[-1]);
    Quad late = funshift3(words[1], words[0]);
    sums[0] += ifir8ui(early, taps_of(row));
    sums[1] += ifir8ui(early, taps_of(row) << 8);
    sums[2] += ifir8ui(late, taps_of(row));
    sums[3] += ifir8ui(late, taps_of(row) << 8);
  }
  UNROLLED for (int i = 0; i < 4; i++) sums[i] = uclip8iasr8add(sums[i], sums[i]);
  return quad_of(sums[0], sums[1], sums[2], sums[3]);
}

static void filter(const uint8_t* input, uint8_t* output) {
  const Quad* from = (const Quad*)(input + BORDER);
  Quad* to = tm_restrict((Quad*)output);
  for (int at = 0; at < STILL_SIZE / 4; at += STEP_WORDS) {
    prefetch_ahead(from + at + STILL_WIDTH / 4);
    Quad results[STEP_WORDS];
    UNROLLED for (int i = 0; i < STEP_WORDS; i++) results[i] = filter_quad(from + at + i);
    UNROLLED for (int i = 0; i < STEP_WORDS; i++) to[at + i] = results[i];
  }
}

static void filter_model(const uint8_t* input, uint8_t* output) {
  for (int at = 0; at < STILL_SIZE; at++) {
    int sum = 0;
    for (int y = -1; y <= 1; y++) {
      for (int x = -1; x <= 1; x++) {
        sum += (x == 0 && y == 0 ? CENTRE : NEIGHBOUR) * input[BORDER + at + y * STILL_WIDTH + x];
      }
    }
    output[at] = sum < 0 ? 0 : sum / 128;
  }
}

const Benchmark filter_benchmark = {
    "filter", STILL_SIZE + 2 * BORDER, STILL_SIZE, fill_with_noise, filter, filter_model};
