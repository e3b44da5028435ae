// The optimised kernels of the superscalar host, which has none of the TriMedia's operations. They
// are built on the media kernels, so the stream is not the TriMedia's: every candidate is matched
// on all of its samples, and the transforms have 32 bits.
#define SEARCH_LOOP
#include "primitives_plain.h"
#include "search.h"

// The loops below are plain C, so they are unrolled on every target.
#undef UNROLLED
#define INTRA_OFFSET 128
#include "../../common/forward_dct.h"
#include "../../common/media/queue.h"
#include "../../common/mpeg2_tables.h"
#include "../sequence.h"

// Replaces the best match by this vector's, if that costs less.
ALWAYS_INLINE void try_vector(const Search* search, int x, int y, Match* best) {
  x = clamp(x, first_of(search->least), first_of(search->greatest));
  y = clamp(y, second_of(search->least), second_of(search->greatest));
  int distance = magnitude_of(x - first_of(search->predictor)) +
                 magnitude_of(y - second_of(search->predictor));
  int cost = distance == 0 ? 0 : search->bit_cost * (2 + smaller(distance, 10));
  int limit = best->sad + best->vector_cost - cost;
  if (limit <= 0) return;
  const uint8_t* reference = search->reference + (y >> 1) * search->stride + (x >> 1);
  int sad = block_distance(search->current, reference, search->stride, x & 1, limit);
  if (sad < limit) *best = (Match){pair_of(x, y), sad, cost};
}

NEVER_INLINE void search_fully(const Search* search, int count, Match* result) {
  static const int8_t steps[4][2] = {{-1, 0}, {1, 0}, {0, -2}, {0, 2}};
  Vector candidates[P_CANDIDATES];
  gather_candidates(search, count, candidates);
  Match best = {.sad = INT_MAX};
  NOT_UNROLLED for (int i = 0; i < count; i++) {
    try_vector(search, first_of(candidates[i]), second_of(candidates[i]), &best);
  }
  Vector centre = best.vector;
  NOT_UNROLLED for (int i = 0; i < 4; i++) {
    try_vector(search, first_of(centre) + steps[i][0], second_of(centre) + steps[i][1], &best);
  }
  *search->cell = best.vector;
  *result = best;
}

static void search_p(const Search* search, Match* best) {
  search_fully(search, P_CANDIDATES, best);
}

static void search_b(const Search* search, Match* best) {
  search_fully(search, B_CANDIDATES, best);
}

// (a + b + 1) / 2 in each byte.
ALWAYS_INLINE uint32_t mean_of_bytes(uint32_t a, uint32_t b) {
  return (a | b) - ((a ^ b) >> 1 & each_byte(0x7f));
}

// Writes a window's samples, or their means with what `out` holds.
ALWAYS_INLINE void copy_window(Window window, uint8_t* out, int stride, int size, bool averages) {
  const uint8_t* in = window.samples;
  NOT_UNROLLED for (int y = 0; y < size; y++, in += window.stride, out += stride) {
    UNROLLED for (int x = 0; x < size; x += 4) {
      uint32_t samples = load_unaligned(in + x);
      if (window.half) samples = mean_of_bytes(samples, load_unaligned(in + x + 1));
      store_word(out + x, averages ? mean_of_bytes(samples, load_word(out + x)) : samples);
    }
  }
}

ALWAYS_INLINE void predict_square(const Window* windows, int count, uint8_t* out, int stride,
                                  int size) {
  UNROLLED for (int i = 0; i < count; i++) {
    if (windows[i].half) {
      copy_window((Window){windows[i].samples, windows[i].stride, 1}, out, stride, size, i > 0);
    } else {
      copy_window((Window){windows[i].samples, windows[i].stride, 0}, out, stride, size, i > 0);
    }
  }
}

static int match_both(const uint8_t* current, const Window references[2]) {
  static _Alignas(8) uint8_t mean[16 * (MAX_WIDTH + 16)];
  predict_square(references, 2, mean, references->stride, 16);
  return block_distance(current, mean, references->stride, 0, INT_MAX);
}

// From every other sample of every other row.
static int activity(const uint8_t* current, int stride) {
  int sum = 0, distance = 0;
  for (int y = 0; y < 16; y += 2) {
    UNROLLED for (int x = 0; x < 16; x += 2) sum += current[y * stride + x];
  }
  for (int y = 0; y < 16; y += 2) {
    UNROLLED for (int x = 0; x < 16; x += 2) {
      distance += magnitude_of(current[y * stride + x] - (sum >> 6));
    }
  }
  return 4 * distance;
}

// Even and odd samples are summed apart, in the halves of a word.
ALWAYS_INLINE uint32_t means_of_four(const uint32_t quads[4], int shift) {
  uint32_t sums = each_half(2);
  UNROLLED for (int i = 0; i < 4; i++) sums += quads[i] >> shift & each_half(0xff);
  return (sums >> 2 & each_half(0xff)) << shift;
}

static void interpolate_rows(const Window* window, Prediction* result) {
  int stride = window->stride, half = window->half;
  NOT_UNROLLED for (int y = 0; y < 8; y++) {
    UNROLLED for (int i = 0; i < 2; i++) {
      const uint8_t* in = window->samples + y * stride + 4 * i;
      uint32_t quads[4] = {load_unaligned(in), load_unaligned(in + half),
                           load_unaligned(in + stride), load_unaligned(in + stride + half)};
      result->rows[y][i] = means_of_four(quads, 0) | means_of_four(quads, 8);
    }
  }
}

// 8 times the coefficients of the block less its prediction, which is mid grey if it is intra.
ALWAYS_INLINE void transform_difference(const BlockJob* job, bool is_intra, int32_t block[64]) {
  const uint8_t *current = job->current, *predicted = job->reconstructed;
  int stride = job->stride;
  NOT_UNROLLED for (int y = 0; y < 8; y++, current += stride, predicted += stride) {
    UNROLLED for (int x = 0; x < 8; x++) {
      block[8 * y + x] = current[x] - (is_intra ? 128 : predicted[x]);
    }
  }
  forward_dct_in_place(block);
}

ALWAYS_INLINE void clear_block(int16_t* coefficients) {
  UNROLLED for (int i = 0; i < 64; i += 2) store_word(coefficients + i, 0);
}

ALWAYS_INLINE int with_sign_of(int value, int magnitude) {
  return (magnitude ^ value >> 31) - (value >> 31);
}

// The quantiser's tables are transposed. Levels round as in `quantise_intra`.
static Token* intra(const BlockJob* job, Token* tokens) {
  typedef const int16_t __attribute__((may_alias)) Table[64];
  Table* reciprocals = (Table*)&job->quantiser->intra_reciprocals;
  Table* steps = (Table*)&job->quantiser->intra_steps;
  int32_t block[64];
  transform_difference(job, true, block);
  int16_t* coefficients = next_coefficients();
  clear_block(coefficients);
  NOT_UNROLLED for (int position = 0; position < 64; position++) {
    int index = mpeg2_scans[0][position], transposed = index >> 3 | (index & 7) << 3;
    int eighths = magnitude_of(block[index]) * (*reciprocals)[transposed] >> 14;
    int level = (eighths + (position == 0 ? 4 : 3)) >> 3;
    if (level == 0) continue;
    *tokens++ = (uint32_t)with_sign_of(block[index], level) << 16 | position;
    coefficients[index] = (int16_t)with_sign_of(block[index], level * (*steps)[transposed] >> 4);
  }
  saturate_block(coefficients);
  queue_block((Destination){job->reconstructed, job->stride, true});
  return tokens;
}

// The prediction is already in place.
NEVER_INLINE Token* code_difference(const BlockJob* job, Token* tokens, int kept) {
  int32_t block[64];
  transform_difference(job, false, block);
  int code = job->quantiser->code, reciprocal = job->quantiser->reciprocal;
  int dead_zone = ((1 << 14) - 1) / reciprocal;
  Token* first = tokens;
  _Pragma("GCC unroll 8") for (int position = 0; position < kept; position++) {
    int value = block[mpeg2_scans[0][position]];
    if (is_within(value, -dead_zone, dead_zone)) continue;
    int level = magnitude_of(value) * reciprocal >> 14;
    *tokens++ = (uint32_t)with_sign_of(value, level) << 16 | position;
  }
  if (tokens == first) return tokens;
  int16_t* coefficients = next_coefficients();
  clear_block(coefficients);
  for (const Token* token = first; token < tokens; token++) {
    int level = second_of(*token), magnitude = (2 * magnitude_of(level) + 1) * code;
    coefficients[mpeg2_scans[0][*token & 63]] = (int16_t)with_sign_of(level, magnitude);
  }
  saturate_block(coefficients);
  queue_block((Destination){job->reconstructed, job->stride, false});
  return tokens;
}

#define PREDICTED(name, reference_count, kept)                                            \
  static Token* name(const BlockJob* job, Token* tokens) {                                \
    predict_square(job->references, reference_count, job->reconstructed, job->stride, 8); \
    return code_difference(job, tokens, kept);                                            \
  }

PREDICTED(one_way_64, 1, 64)
PREDICTED(two_way_64, 2, 64)
PREDICTED(one_way_48, 1, 48)
PREDICTED(two_way_48, 2, 48)

const Kernels optimised_kernels = KERNELS_BY_NAME;

void finish_blocks(void) { flush_blocks(); }
