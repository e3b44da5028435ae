// What the readers of both entropy coders have in common.
#ifndef SYNTAX_H
#define SYNTAX_H

#include "slice.h"

enum { PCM_TYPE = 25 };

// The code of an intra block's mode is rem_intra_pred_mode, or else has this bit.
enum { AS_PREDICTED = 8 };

// mb_type numbers the intra types after those of the slice's own kind.
static inline int first_intra_type(SliceType type) {
  return type == SLICE_I ? 0 : type == SLICE_P ? 5 : 23;
}

static inline int coefficient_count(BlockKind kind) {
  return kind == LUMA_8X8    ? 64
         : kind == CHROMA_DC ? 4
                             : 16 - (kind == LUMA_AC || kind == CHROMA_AC);
}

// Where the levels of a block go.
typedef struct {
  int16_t* coefficients;
  const ScanStep* scan;
  int octave;
} BlockTarget;

// A frontier as a macroblock finds it.
#define ENTERING(macroblock, field)                     \
  ((Frontier){(macroblock)->left->frontiers.field.rows, \
              (macroblock)->above->frontiers.field.columns})

#endif
