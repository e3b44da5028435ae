// Reads macroblocks with CABAC: the binarisations of 9.3.2, and the contexts of 9.3.3.1.
#include "cabac_residual.h"
#include "cabac_vectors.h"

typedef Cabac Reader;
enum { USES_CABAC = true };

// The first context of each element (Table 9-34).
enum {
  I_TYPE = 3,
  P_SKIP = 11,
  P_TYPE = 14,
  P_INTRA_TYPE = 17,
  P_QUADRANT_TYPE = 21,
  B_SKIP = 24,
  B_TYPE = 27,
  B_INTRA_TYPE = 32,
  B_QUADRANT_TYPE = 36,
  REFERENCE = 54,
  QP_STEP = 60,
  CHROMA_MODE = 64,
  MODE_IS_PREDICTED = 68,
  OTHER_MODE = 69,
  LUMA_PATTERN = 73,
  CHROMA_PATTERN = 77,
  TRANSFORM_SIZE = FIRST_8X8_CONTEXT,
};

#define BIN(context) cabac_bin(cabac, slice->contexts + (context))

// `count` bins of one context, the most significant first.
ALWAYS_INLINE int read_bins(Slice* slice, Cabac* cabac, int context, int count) {
  int value = 0;
  for (int i = 0; i < count; i++) value = 2 * value + BIN(context);
  return value;
}

// Counts ones, up to `greatest`. The first two have contexts of their own.
ALWAYS_INLINE int read_unary(Slice* slice, Cabac* cabac, int first, int second, int later,
                             int greatest) {
  int count = 0;
  for (int context = first; count < greatest && BIN(context);) {
    context = ++count == 1 ? second : later;
  }
  return count;
}

// How many of the two neighbours are of a kind in the set.
static inline int count_neighbours(const Slice* slice, uint32_t kinds) {
  return (kinds >> slice->macroblock.left->kind & 1) + (kinds >> slice->macroblock.above->kind & 1);
}

ALWAYS_INLINE int read_intra_type(Slice* slice, Cabac* cabac, SliceType slice_type) {
  int apart = slice_type == SLICE_I;  // I slices share fewer contexts between bins.
  int first = apart ? I_TYPE + count_neighbours(slice, 1 << INTRA_16X16 | 1 << INTRA_PCM)
              : slice_type == SLICE_P ? P_INTRA_TYPE
                                      : B_INTRA_TYPE;
  if (!BIN(first)) return 0;
  if (cabac_terminates(cabac)) return PCM_TYPE;
  int base = apart ? I_TYPE + 2 : first;
  int type = 1 + 12 * BIN(base + 1);
  if (BIN(base + 2)) type += 4 + 4 * BIN(base + 2 + apart);
  type += 2 * BIN(base + 3 + apart);
  return type + BIN(base + 3 + 2 * apart);
}

enum { INTRA_PREFIX = -1 };

ALWAYS_INLINE int read_p_type(Slice* slice, Cabac* cabac) {
  if (BIN(P_TYPE)) return INTRA_PREFIX;
  int is_halved = BIN(P_TYPE + 1);
  int last = BIN(P_TYPE + 2 + is_halved);
  return is_halved ? 2 - last : 3 * last;
}

// Table 9-37.
ALWAYS_INLINE int read_b_type(Slice* slice, Cabac* cabac) {
  if (!BIN(B_TYPE + count_neighbours(slice, (1 << DIRECT) - 1))) return 0;
  if (!BIN(B_TYPE + 3)) return 1 + BIN(B_TYPE + 5);
  int code = 8 * BIN(B_TYPE + 4);
  code += read_bins(slice, cabac, B_TYPE + 5, 3);
  if (code < 8) return 3 + code;
  if (code >= 13) return code == 13 ? INTRA_PREFIX : code == 14 ? 11 : 22;
  return 2 * code + BIN(B_TYPE + 5) - 4;
}

ALWAYS_INLINE int read_type(Slice* slice, Cabac* cabac) {
  SliceType slice_type = slice->header.type;
  int type = slice_type == SLICE_P   ? read_p_type(slice, cabac)
             : slice_type == SLICE_B ? read_b_type(slice, cabac)
                                     : INTRA_PREFIX;
  if (type != INTRA_PREFIX) return type;
  return first_intra_type(slice_type) + read_intra_type(slice, cabac, slice_type);
}

// Table 9-38.
ALWAYS_INLINE int read_quadrant_type(Slice* slice, Cabac* cabac, bool is_b) {
  if (!is_b) {
    if (BIN(P_QUADRANT_TYPE)) return 0;
    return BIN(P_QUADRANT_TYPE + 1) ? 3 - BIN(P_QUADRANT_TYPE + 2) : 1;
  }
  if (!BIN(B_QUADRANT_TYPE)) return 0;
  int first = 1;
  int count = 1;
  if (BIN(B_QUADRANT_TYPE + 1)) {
    first = BIN(B_QUADRANT_TYPE + 2) ? 7 + 4 * BIN(B_QUADRANT_TYPE + 3) : 3;
    count = first == 11 ? 1 : 2;
  }
  return first + read_bins(slice, cabac, B_QUADRANT_TYPE + 3, count);
}

ALWAYS_INLINE uint32_t read_reference(Slice* slice, Cabac* cabac, int length, int context) {
  return read_unary(slice, cabac, REFERENCE + context, REFERENCE + 4, REFERENCE + 5, length);
}

ALWAYS_INLINE void read_mode_codes(Slice* slice, Cabac* cabac, int count, uint8_t* codes) {
  CabacContext is_predicted = slice->contexts[MODE_IS_PREDICTED];
  CabacContext other = slice->contexts[OTHER_MODE];
  for (const uint8_t* end = codes + count; codes < end; codes++) {
    *codes = AS_PREDICTED;
    if (cabac_bin(cabac, &is_predicted)) continue;
    CHANCE(25);
    int code = 0;
    UNROLLED for (int bit = 0; bit < 3; bit++) code |= cabac_bin(cabac, &other) << bit;
    *codes = (uint8_t)code;
  }
  slice->contexts[MODE_IS_PREDICTED] = is_predicted;
  slice->contexts[OTHER_MODE] = other;
}

ALWAYS_INLINE int read_chroma_mode(Slice* slice, Cabac* cabac) {
  const Macroblock* macroblock = &slice->macroblock;
  int nearby = (macroblock->left->chroma_mode != 0) + (macroblock->above->chroma_mode != 0);
  return read_unary(slice, cabac, CHROMA_MODE + nearby, CHROMA_MODE + 3, CHROMA_MODE + 3, 3);
}

ALWAYS_INLINE bool read_transform_size(Slice* slice, Cabac* cabac) {
  const Macroblock* macroblock = &slice->macroblock;
  return BIN(TRANSFORM_SIZE + macroblock->left->uses_8x8_transform +
             macroblock->above->uses_8x8_transform);
}

ALWAYS_INLINE int read_pattern(Slice* slice, Cabac* cabac, bool is_intra) {
  (void)is_intra;
  int left = slice->macroblock.left->pattern;
  int above = slice->macroblock.above->pattern;
  // Loads that follow the store of a context would have to wait for it.
  CabacContext* places[] = {
      slice->contexts + CHROMA_PATTERN + (left >= 0x10) + 2 * (above >= 0x10),
      slice->contexts + CHROMA_PATTERN + 4 + (left >= 0x20) + 2 * (above >= 0x20)};
  CabacContext chroma[] = {*places[0], *places[1]};
  int pattern = 0;
  UNROLLED for (int i = 0; i < 4; i++) {
    int to_left = (i & 1 ? pattern : left) >> (i ^ 1) & 1;
    int to_top = (i & 2 ? pattern : above) >> (i ^ 2) & 1;
    pattern |= BIN(LUMA_PATTERN + 3 - to_left - 2 * to_top) << i;
  }
  if (cabac_bin(cabac, &chroma[0])) pattern |= 0x10 << cabac_bin(cabac, &chroma[1]);
  UNROLLED for (int i = 0; i < 2; i++) * places[i] = chroma[i];
  return pattern;
}

ALWAYS_INLINE int read_qp_step(Slice* slice, Cabac* cabac) {
  int first = QP_STEP + slice->qp_changed;
  return signed_from_code(read_unary(slice, cabac, first, QP_STEP + 2, QP_STEP + 3, MAX_QP + 2));
}

ALWAYS_INLINE void start_decoding(Slice* slice, Cabac* cabac, const uint8_t* bytes) {
  require(slice, cabac_start(cabac, bytes), "the arithmetic code has an invalid start");
}

ALWAYS_INLINE const uint8_t* read_pcm_samples(Slice* slice, Cabac* cabac) {
  const uint8_t* samples = cabac->next + ((cabac->position + 7) >> 3);
  start_decoding(slice, cabac, samples + PCM_SIZE);
  return samples;
}

#include "macroblock_layer.h"

static void gather_block_contexts(const CabacContext* all, BlockKind kind,
                                  BlockContexts* contexts) {
  // The first context of each element (Tables 9-34 and 9-40). Some kinds use only the first few.
  static const struct {
    uint16_t coded, significant, last, level;
  } firsts[] = {{85, 105, 166, 227},
                {89, 120, 181, 237},
                {93, 134, 195, 247},
                {97, 149, 210, 257},
                {101, 152, 213, 266},
                {0, FIRST_8X8_CONTEXT + 3, FIRST_8X8_CONTEXT + 18, FIRST_8X8_CONTEXT + 27}};
  contexts->final_position = coefficient_count(kind) - 1;
  memcpy(contexts->coded, all + firsts[kind].coded, sizeof contexts->coded);
  memcpy(contexts->levels, all + firsts[kind].level, 10 * sizeof *all);
  for (int i = 0; i < 15; i++) {
    contexts->positions[i] =
        (PositionContexts){all[firsts[kind].significant + i], all[firsts[kind].last + i]};
  }
}

void cabac_begin_slice(Slice* slice) {
  const int8_t(*values)[2] = cabac_initial_values[slice->header.cabac_table];
  for (int i = 0; i < CONTEXT_COUNT; i++) {
    int odds = clamp((values[i][0] * slice->qp >> 4) + values[i][1], 1, 126);
    slice->contexts[i] = odds < 64 ? cabac_context(63 - odds, 0) : cabac_context(odds - 64, 1);
  }
  for (BlockKind kind = 0; kind < BLOCK_KINDS; kind++) {
    gather_block_contexts(slice->contexts, kind, &slice->block_contexts[kind]);
  }
  start_decoding(slice, &slice->cabac, slice->bits.bytes + ((slice->bits.position + 7) >> 3));
}

// Kept apart, so that a skipped macroblock does not pay for saving its registers.
NEVER_INLINE void read_coded_macroblock(Slice* slice) {
  Cabac cabac = slice->cabac;
  read_macroblock_layer(slice, &cabac);
  slice->cabac = cabac;
}

bool cabac_read_macroblock(Slice* slice) {
  SliceType type = slice->header.type;
  int context = (type == SLICE_P ? P_SKIP : B_SKIP) + count_neighbours(slice, (1 << SKIPPED) - 1);
  Cabac cabac = slice->cabac;
  if (type != SLICE_I && cabac_bin(&cabac, slice->contexts + context)) {
    slice->qp_changed = false;
  } else {
    slice->cabac = cabac;
    read_coded_macroblock(slice);
    cabac = slice->cabac;
  }
  bool has_more = !cabac_terminates(&cabac);
  // The last bit of the code is also the stop bit, which the length leaves out.
  slice->bits.position = 8 * (uint32_t)(cabac.next - slice->bits.bytes) + cabac.position - 1;
  slice->cabac = cabac;
  return has_more;
}
