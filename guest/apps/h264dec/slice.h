// The state of the slice that is being decoded, and the steps that each macroblock goes through.
#ifndef SLICE_H
#define SLICE_H

#include "cabac.h"
#include "macroblock.h"
#include "picture_store.h"

// Intra prediction needs unfiltered samples, so deblocking runs a row behind, and looks at the
// row above that. Each row has a summary of no slice at both ends.
enum { RECENT_ROWS = 4 };

enum { EQUAL_WEIGHT = 32 };

typedef struct {
  Macroblock macroblock;
  Bits bits;
  Cabac cabac;
  int skip_run;  // For CAVLC. It is -1 if a run comes next.
  int qp;
  bool qp_changed;  // In the previous macroblock.
  Problem problem;
  uint32_t number;
  int next_column;
  int next_row;
  Picture* picture;
  Summary* recent_rows;
  CabacContext contexts[CONTEXT_COUNT];  // Those of blocks are copied to the next.
  BlockContexts block_contexts[BLOCK_KINDS];
  ScanStep listed_steps[1 + 64];  // Those of a block that have a level. Loops may look one back.
  ReferenceList lists[2];
  uint8_t picture_ids[2][1 + MAX_LIST_LENGTH];           // By reference index plus 1.
  const uint8_t* reference_samples[2][MAX_LIST_LENGTH];  // Luma, or NULL if it is missing.
  int8_t first_index_of[1 + STORE_SIZE];                 // In list 0, by picture id.
  int16_t temporal_factors[MAX_LIST_LENGTH];
  int16_t implicit_weights[MAX_LIST_LENGTH][MAX_LIST_LENGTH];  // Of list 1, in 64ths.
  uint8_t chroma_qps[2][MAX_QP + 1];
  SliceHeader header;
  Scans scans;
} Slice;

static inline Summary* summary_at(const Slice* slice, int column, int row) {
  int stride = slice->picture->frame.width / 16 + 2;
  return slice->recent_rows + (row & (RECENT_ROWS - 1)) * stride + 1 + column;
}

// A step notes a fault and goes on with safe values. The macroblock is then not used.
static inline void note_problem(Slice* slice, Problem problem) { slice->problem = problem; }

static inline void require(Slice* slice, bool condition, Problem otherwise) {
  if (!condition) note_problem(slice, otherwise);
}

#define MISSING_REFERENCE "a macroblock refers to a picture that the stream lacks"

Problem decode_slice_data(Slice* slice, Bits* bits);

// Each reads a macroblock, and returns whether the slice has more.
bool cavlc_read_macroblock(Slice* slice);
bool cabac_read_macroblock(Slice* slice);
void cabac_begin_slice(Slice* slice);

// Fills the slice's tables that follow from its reference lists.
void prepare_references(Slice* slice);
// Turns coded differences into vectors (8.4.1).
void derive_motion(Slice* slice);
void predict_inter(Slice* slice);
// Adds the residual to an inter prediction, or makes all of an intra macroblock.
void reconstruct(Slice* slice);
void deblock_row(const Slice* slice, int row);

#endif
