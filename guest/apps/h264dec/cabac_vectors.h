// Reads the differences of a macroblock's motion vectors with CABAC (9.3.3.1.1.7).
#ifndef CABAC_VECTORS_H
#define CABAC_VECTORS_H

#include "cabac_block.h"

// The first context of each axis (Table 9-34). Three are for the first bin, and four for the rest.
enum { DIFFERENCE_X = 40, DIFFERENCE_Y = 47, FIRST_BIN_CONTEXTS = 3 };

// The rest of a difference that is not 0.
ALWAYS_INLINE int read_nonzero_difference(Slice* slice, Cabac* cabac, int base) {
  enum { ESCAPE_SIZE = 9, LAST = 3 };
  CabacContext* places = slice->contexts + base + FIRST_BIN_CONTEXTS;
  CabacContext contexts[LAST + 1];
  UNROLLED for (int i = 0; i <= LAST; i++) contexts[i] = places[i];
  int size;
  UNROLLED for (size = 1; size < ESCAPE_SIZE; size++) {
    int i = smaller(size - 1, LAST);
    int has_more = cabac_bin(cabac, &contexts[i]);
    places[i] = contexts[i];
    if (!has_more) break;
    CHANCE(70);
  }
  if (size == ESCAPE_SIZE) size += read_suffix(slice, cabac, 3);
  return cabac_bypass(cabac) ? -size : size;
}

// The first bins of a partition's two axes.
typedef struct {
  CabacContext* places[2];
  CabacContext contexts[2];
} FirstBins;

ALWAYS_INLINE FirstBins first_bins_at(Slice* slice, const Frontier* sizes, Area area) {
  FirstBins bins;
  UNROLLED for (int axis = 0; axis < 2; axis++) {
    int nearby = SELECT_BYTE(sizes[axis].rows, area.y) + SELECT_BYTE(sizes[axis].columns, area.x);
    int base = axis == 0 ? DIFFERENCE_X : DIFFERENCE_Y;
    bins.places[axis] = slice->contexts + base + ((nearby > 2) + (nearby > 32));
    bins.contexts[axis] = *bins.places[axis];
  }
  return bins;
}

// `next` was loaded earlier, and may have the same context.
ALWAYS_INLINE bool read_first_bin(Cabac* cabac, FirstBins bins, FirstBins* next, int axis) {
  CabacContext context = bins.contexts[axis];
  bool bin = cabac_bin(cabac, &context);
  *bins.places[axis] = context;
  if (next->places[axis] == bins.places[axis]) next->contexts[axis] = context;
  return bin;
}

ALWAYS_INLINE void read_differences(Slice* slice, Cabac* cabac, int list) {
  enum { LARGE_DIFFERENCE = 33 };  // Contexts tell no greater ones apart.
  Macroblock* macroblock = &slice->macroblock;
  Frontier sizes[2] = {ENTERING(macroblock, differences[list][0]),
                       ENTERING(macroblock, differences[list][1])};
  Partition* end = macroblock->partitions + macroblock->partition_count;
  Partition* partition = macroblock->partitions;
  Area next_area = partition->area;
  FirstBins next = first_bins_at(slice, sizes, next_area);
  do {
    // A difference of 0 is common, so the next contexts are found on that assumption.
    Area area = next_area;
    FirstBins bins = next;
    bool is_used = partition->references[list] != NO_REFERENCE;
    next_area = partition[1].area;
    UNROLLED for (int axis = 0; axis < 2; axis++) advance(&sizes[axis], area, 0);
    next = first_bins_at(slice, sizes, next_area);
    partition->vectors[list] = 0;
    if (!is_used) continue;
    CHANCE(90);
    int x = 0;
    bool has_y = true;
    if (read_first_bin(cabac, bins, &next, 0)) {
      CHANCE(10);
      x = read_nonzero_difference(slice, cabac, DIFFERENCE_X);
      has_y = cabac_bin(cabac, bins.places[1]);
    } else if (!read_first_bin(cabac, bins, &next, 1)) {
      CHANCE(90);
      continue;
    }
    int y = has_y ? read_nonzero_difference(slice, cabac, DIFFERENCE_Y) : 0;
    partition->vectors[list] = make_vector(x, y);
    advance(&sizes[0], area, smaller(magnitude_of(x), LARGE_DIFFERENCE));
    advance(&sizes[1], area, smaller(magnitude_of(y), LARGE_DIFFERENCE));
    next = first_bins_at(slice, sizes, next_area);
  } while (++partition < end);
  macroblock->summary->frontiers.differences[list][0] = sizes[0];
  macroblock->summary->frontiers.differences[list][1] = sizes[1];
}

#endif
