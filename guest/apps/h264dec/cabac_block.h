// Reads a block of coefficients with CABAC (7.3.5.3.3).
#ifndef CABAC_BLOCK_H
#define CABAC_BLOCK_H

#include "syntax.h"

// The Exp-Golomb suffix of 9.3.2.3. No valid one comes near the limit on its length.
ALWAYS_INLINE int read_suffix(Slice* slice, Cabac* cabac, int order) {
  enum { GREATEST_ORDER = 17 };
  int base = 0;
  for (; order < GREATEST_ORDER && cabac_bypass(cabac); order++) base += 1 << order;
  require(slice, order < GREATEST_ORDER, "a level or a motion vector is out of range");
  int rest = 0;
  for (; order > 0; order--) rest = 2 * rest + cabac_bypass(cabac);
  return base + rest;
}

// Table 9-43, for frames.
static const uint8_t significant_8x8[63] = {
    0,  1,  2, 3, 4, 5,  5,  4,  4,  3, 3, 4,  4,  4,  5,  5,  4,  4,  4,  4,  3,
    3,  6,  7, 7, 7, 8,  9,  10, 9,  8, 7, 7,  6,  11, 12, 13, 11, 6,  7,  8,  9,
    14, 10, 9, 8, 6, 11, 12, 13, 11, 6, 9, 14, 10, 9,  11, 12, 13, 11, 14, 10, 12};
static const uint8_t last_8x8[63] = {0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2,
                                     2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4,
                                     4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8};

// What the first bins of a block need. Loads cannot pass stores, so these are made early.
typedef struct {
  PositionContexts position;
  ScanStep step;
  CabacContext level;
} BlockStart;

ALWAYS_INLINE BlockStart start_block(const BlockContexts* contexts, const ScanStep* scan) {
  return (BlockStart){contexts->positions[0], scan[0], contexts->levels[1]};
}

// Adds the scan step to the list if position `i` has a level, and returns whether that is the last.
// No two positions share a context, so the next one's are loaded while these bins are decoded.
ALWAYS_INLINE bool read_position(Cabac* cabac, BlockContexts* contexts, int i, BlockStart* next,
                                 const ScanStep* scan, ScanStep** steps) {
  PositionContexts own = next->position;
  ScanStep step = next->step;
  if (i < 14) next->position = contexts->positions[i + 1];
  next->step = scan[i + 1];
  int is_significant = cabac_bin(cabac, &own.significant);
  int is_last = is_significant && cabac_bin(cabac, &own.last);
  contexts->positions[i] = own;
  **steps = step;
  *steps += is_significant;
  return is_last;
}

// Lists the scan steps that have a level, and returns the end of the list.
ALWAYS_INLINE ScanStep* read_significance(Cabac* cabac, BlockContexts* contexts, BlockStart next,
                                          int final, const ScanStep* scan, ScanStep* steps) {
  UNROLLED for (int i = 0; i < 3; i++) {
    if (read_position(cabac, contexts, i, &next, scan, &steps)) return steps;
  }
  if (final > 3) {
    CHANCE(90);
    UNROLLED for (int i = 3; i < 14; i++) {
      if (read_position(cabac, contexts, i, &next, scan, &steps)) return steps;
    }
    if (final > 14 && read_position(cabac, contexts, 14, &next, scan, &steps)) return steps;
  }
  *steps++ = next.step;
  return steps;
}

ALWAYS_INLINE ScanStep* read_8x8_significance(Cabac* cabac, BlockContexts* contexts,
                                              const ScanStep* scan, ScanStep* steps) {
  for (int i = 0; i < 63; i++) {
    if (!cabac_bin(cabac, &contexts->positions[significant_8x8[i]].significant)) continue;
    *steps++ = scan[i];
    if (cabac_bin(cabac, &contexts->positions[last_8x8[i]].last)) return steps;
  }
  *steps++ = scan[63];
  return steps;
}

// The size of a level that is above 1.
ALWAYS_INLINE int read_greater_size(Slice* slice, Cabac* cabac, CabacContext* context) {
  enum { ESCAPE_SIZE = 15 };
  UNROLLED for (int size = 2; size < ESCAPE_SIZE; size++) {
    if (!cabac_bin(cabac, context)) return size;
    CHANCE(70);
  }
  return ESCAPE_SIZE + read_suffix(slice, cabac, 0);
}

// The level is scaled for both signs while its sign is decoded.
ALWAYS_INLINE void read_sign(Cabac* cabac, BlockTarget target, ScanStep step, int size) {
  uint32_t product = scale_level(step, target.octave, size);
  place_product(target.coefficients, step, cabac_bypass(cabac) ? -product : product);
}

// After a level above 1, each starts in context 0, and contexts 5 to 9 count those above 1.
ALWAYS_INLINE void read_greater_levels(Slice* slice, Cabac* cabac, CabacContext* contexts,
                                       const ScanStep* first_step, const ScanStep* step,
                                       BlockTarget target) {
  CabacContext first = contexts[0];
  CabacContext* place = contexts + 5;
  CabacContext later = *place;
  ScanStep current = *step;
  int size = read_greater_size(slice, cabac, &later);
  for (;;) {
    CabacContext next = place[1];
    ScanStep earlier = step[-1];
    *place = later;
    contexts[0] = first;
    bool moves_on = (size > 1) & (place < contexts + 9);
    later = moves_on ? next : later;
    place += moves_on;
    read_sign(cabac, target, current, size);
    if (step-- == first_step) return;
    CHANCE(80);
    current = earlier;
    size = cabac_bin(cabac, &first) ? read_greater_size(slice, cabac, &later) : 1;
  }
}

ALWAYS_INLINE bool read_and_store(Cabac* cabac, CabacContext* context, CabacContext* place) {
  bool bin = cabac_bin(cabac, context);
  *place = *context;
  return bin;
}

// Levels come last first. Until one above 1 comes, contexts 1 to 4 count them.
ALWAYS_INLINE void read_levels(Slice* slice, Cabac* cabac, CabacContext* contexts,
                               CabacContext context, const ScanStep* first_step,
                               const ScanStep* step, BlockTarget target) {
  CabacContext* place = contexts + 1;
  ScanStep current;
  CabacContext next;
  for (;;) {
    current = *--step;
    next = place[1];
    if (read_and_store(cabac, &context, place)) break;
    CHANCE(75);
    context = place < contexts + 4 ? next : context;
    place += place < contexts + 4;
    read_sign(cabac, target, current, 1);
    if (step == first_step) return;
  }
  read_greater_levels(slice, cabac, contexts, first_step, step, target);
}

ALWAYS_INLINE void read_4x4_block(Slice* slice, Cabac* cabac, BlockContexts* contexts,
                                  BlockStart start, int final, BlockTarget target) {
  ScanStep* steps = slice->listed_steps + 1;
  const ScanStep* end = read_significance(cabac, contexts, start, final, target.scan, steps);
  read_levels(slice, cabac, contexts->levels, start.level, steps, end, target);
}

ALWAYS_INLINE void read_8x8_block(Slice* slice, Cabac* cabac, BlockContexts* contexts,
                                  BlockTarget target) {
  ScanStep* steps = slice->listed_steps + 1;
  const ScanStep* end = read_8x8_significance(cabac, contexts, target.scan, steps);
  read_levels(slice, cabac, contexts->levels, contexts->levels[1], steps, end, target);
}

#endif
