// The arithmetic decoder (9.3.1.2 and 9.3.3.2), with and without the TM3270's operations for it.
// Neither form branches. Callers keep a copy of the decoder in local variables while they work.
#ifndef CABAC_H
#define CABAC_H

#include "../common/decoder_options.h"
#include "bits.h"

#if CABAC_OPERATIONS
#include <ops/custom_defs.h>
#endif

// Contexts 0 to 275, and then 399 to 435. Those between are for fields.
enum { FIRST_8X8_CONTEXT = 276, CONTEXT_COUNT = FIRST_8X8_CONTEXT + 37 };

// By cabac_init_idc, and then for I slices.
extern const int8_t cabac_initial_values[4][CONTEXT_COUNT][2];

typedef struct {
  uint32_t lps_ranges;  // A byte for each quarter of the range.
  uint32_t successors;  // A byte for after the likelier bin, and one for after the other.
} CabacState;

// By 2 * state + mps.
extern CabacState cabac_states[128];
void cabac_initialise(void);

typedef uint32_t CabacContext;

typedef struct {
  CabacContext significant, last;
} PositionContexts;

// The contexts of one kind of block, together so that one pointer reaches them.
typedef struct {
  int final_position;
  CabacContext coded[4];
  PositionContexts positions[15];
  CabacContext levels[10 + 1];  // Loops may look one ahead.
} BlockContexts;

typedef struct {
#if CABAC_OPERATIONS
  uint32_t coder;  // value << 16 | range
#else
  uint32_t value;  // Both in the top nine bits.
  uint32_t range;
#endif
  const uint8_t* next;
  uint32_t window;    // The four bytes at `next`.
  uint32_t position;  // In the window: below 16.
} Cabac;

// Moves to `position`, and drops the bytes that were used up before this bin. That way the load
// need not wait for the bin.
ALWAYS_INLINE void cabac_move(Cabac* cabac, uint32_t position) {
  cabac->next += cabac->position >> 3;
  cabac->window = load_stream_word(cabac->next);
  cabac->position = position - (cabac->position & 8);
}

// A bin is one long chain, which these operations shorten by three steps.
#if MEDIA_OPERATIONS
#define SELECT_BYTE(word, index) ubytesel(word, index)
#define SHIFT_LEFT(word, count) asl(word, count)
#define CHANCE(percent) tm_chance(percent)
#else
#define CHANCE(percent) ((void)0)
#define SELECT_BYTE(word, index) byte_of(word, (index)&3)
#define SHIFT_LEFT(word, count) ((word) << (count))
#endif

ALWAYS_INLINE uint32_t cabac_upcoming(const Cabac* cabac) {
  return SHIFT_LEFT(cabac->window, cabac->position);
}

#if CABAC_OPERATIONS

static inline CabacContext cabac_context(int state, int mps) { return state << 16 | mps; }
ALWAYS_INLINE uint32_t cabac_value(const Cabac* cabac) { return cabac->coder >> 16; }
ALWAYS_INLINE uint32_t cabac_range(const Cabac* cabac) { return cabac->coder & 0xffff; }

ALWAYS_INLINE void cabac_set(Cabac* cabac, uint32_t value, uint32_t range) {
  cabac->coder = value << 16 | range;
}

ALWAYS_INLINE int cabac_bin(Cabac* cabac, CabacContext* context) {
  uint32_t position, bin, updated;
  super_cabac_str(&position, &bin, cabac->coder, cabac->position, *context);
  super_cabac_ctx(&cabac->coder, &updated, cabac->coder, cabac->position, cabac->window, *context);
  cabac_move(cabac, position);
  *context = updated;
  return bin & 1;
}

// What is left in the lower half changes no comparison of the upper one.
ALWAYS_INLINE int cabac_bypass(Cabac* cabac) {
  uint32_t doubled = cabac->coder >> 16 << 17 | cabac_upcoming(cabac) >> 15;
  uint32_t range = cabac->coder << 16;
  bool bin = doubled >= range;
  uint32_t kept = pack16msb(doubled, range);
  uint32_t reduced = pack16msb(doubled - range, range);
  cabac->coder = bin ? reduced : kept;
  cabac_move(cabac, cabac->position + 1);
  return bin;
}

#else

enum { CABAC_SCALE = 23 };

static inline CabacContext cabac_context(int state, int mps) { return 2 * state + mps; }
ALWAYS_INLINE uint32_t cabac_value(const Cabac* cabac) { return cabac->value >> CABAC_SCALE; }
ALWAYS_INLINE uint32_t cabac_range(const Cabac* cabac) { return cabac->range >> CABAC_SCALE; }

ALWAYS_INLINE void cabac_set(Cabac* cabac, uint32_t value, uint32_t range) {
  cabac->value = value << CABAC_SCALE;
  cabac->range = range << CABAC_SCALE;
}

ALWAYS_INLINE int cabac_bin(Cabac* cabac, CabacContext* context) {
  CabacContext old = *context;
  CabacState state = cabac_states[old];
  uint32_t lps_range = SELECT_BYTE(state.lps_ranges, cabac->range >> 29) << CABAC_SCALE;
  uint32_t mps_range = cabac->range - lps_range;
  uint32_t is_lps = cabac->value >= mps_range;
  uint32_t value = cabac->value | cabac_upcoming(cabac) >> 9;
  value = is_lps ? value - mps_range : value;
  uint32_t range = is_lps ? lps_range : mps_range;
  int shift = leading_zeros(range);
  cabac->range = SHIFT_LEFT(range, shift);
  cabac->value = SHIFT_LEFT(value, shift) & UINT32_MAX << CABAC_SCALE;
  cabac_move(cabac, cabac->position + shift);
  *context = SELECT_BYTE(state.successors, is_lps);
  return (old & 1) ^ is_lps;
}

// Halving the range stands for doubling the value, which has no room above it.
ALWAYS_INLINE int cabac_bypass(Cabac* cabac) {
  uint32_t value = cabac->value | cabac_upcoming(cabac) >> 31 << (CABAC_SCALE - 1);
  uint32_t range = cabac->range >> 1;
  bool bin = value >= range;
  cabac->value = (bin ? value - range : value) << 1;
  cabac_move(cabac, cabac->position + 1);
  return bin;
}

#endif

// After a 1, the decoder stands just past the last bit of the arithmetic code.
ALWAYS_INLINE bool cabac_terminates(Cabac* cabac) {
  uint32_t value = cabac_value(cabac);
  uint32_t range = cabac_range(cabac) - 2;
  bool bin = value >= range;
  uint32_t shift = !bin & (range < 256);
  cabac_set(cabac, value << shift | (cabac_upcoming(cabac) >> 31 & shift), range << shift);
  cabac_move(cabac, cabac->position + shift);
  return bin;
}

// Returns false if the first bits are ones that no encoder writes.
ALWAYS_INLINE bool cabac_start(Cabac* cabac, const uint8_t* bytes) {
  enum { FULL_RANGE = 510 };
  cabac->next = bytes;
  cabac->window = load_stream_word(bytes);
  cabac->position = 9;
  int value = cabac->window >> 23;
  cabac_set(cabac, smaller(value, FULL_RANGE - 1), FULL_RANGE);
  return value < FULL_RANGE;
}

#endif
