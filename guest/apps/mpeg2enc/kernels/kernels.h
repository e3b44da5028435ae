// The encoder's inner loops. They are written once over a few primitives, and built in two forms
// that give the same results: with the TM3270's operations, and with only the TM3260's.
#ifndef KERNELS_H
#define KERNELS_H

#include <stdbool.h>

#include "../../common/media/form.h"
#include "../lanes.h"

#if defined(__TCS_tm3270__) || !defined(__TCS__)
#define HAS_OPTIMISED_KERNELS 1
#else
#define HAS_OPTIMISED_KERNELS 0
#endif

// Kernels read up to one row and this many bytes beyond a plane, and discard what they find.
enum { OVERREAD_BYTES = 8 };

// Samples of a reference picture, at any alignment.
typedef struct {
  const uint8_t* samples;
  int stride;
  int half;  // 1 for the means of each sample and the next.
} Window;

typedef struct {
  const uint8_t* current;    // The macroblock's luma.
  const uint8_t* reference;  // The same place in the reference picture.
  int stride;
  Vector least;  // The bounds that keep a vector in the picture and within its f_code.
  Vector greatest;
  Vector* cell;  // The macroblock's place in a VectorField, which receives the result.
  int cell_stride;
  Vector noise[2];
  Vector predictor;  // The vector that would cost the fewest bits.
  int bit_cost;      // What a bit is worth, in units of SAD.
} Search;

typedef struct {
  Vector vector;
  int sad;
  int vector_cost;
} Match;

// Eight rows of samples. A block of coefficients is transposed: a row has one horizontal frequency.
typedef struct {
  Pair rows[8][4];
} Block;

typedef struct {
  Quad rows[8][2];
} Prediction;

// A non-zero coefficient: its level in the upper half and its zigzag position in the lower. A run
// is then the difference of two positions, so that no count passes from one to the next.
typedef uint32_t Token;

typedef struct {
  int code;                 // quantiser_scale_code, half of the scale.
  int reciprocal;           // 2^11 / scale
  Block intra_reciprocals;  // 2^18 / intra_steps
  Block intra_steps;        // weight * scale
} Quantiser;

typedef struct {
  const uint8_t* current;
  uint8_t* reconstructed;
  int stride;
  Window references[2];
  const Quantiser* quantiser;
} BlockJob;

// Codes and reconstructs a block, and returns the end of its tokens. It may write 64 of them.
typedef Token* TexturePipeline(const BlockJob* job, Token* tokens);

typedef struct {
  void (*search_p)(const Search* search, Match* best);
  void (*search_b)(const Search* search, Match* best);
  // The SAD of a macroblock against the mean of two predictions.
  int (*match_both)(const uint8_t* current, const Window references[2]);
  // An estimate of a macroblock's SAD against its own mean.
  int (*activity)(const uint8_t* current, int stride);
  // Writes the 8x8 block that lies half a row below a window.
  void (*interpolate_rows)(const Window* window, Prediction* result);
  TexturePipeline* intra;
  // By whether only 48 coefficients are kept, then by the number of references less one.
  TexturePipeline* predicted[2][2];
} Kernels;

// The table of a file whose functions have these names.
#define KERNELS_BY_NAME                                                                         \
  {                                                                                             \
    .search_p = search_p, .search_b = search_b, .match_both = match_both, .activity = activity, \
    .interpolate_rows = interpolate_rows, .intra = intra,                                       \
    .predicted = {{one_way_64, two_way_64}, {one_way_48, two_way_48}},                          \
  }

// With the media kernels, the last few blocks of a picture are not reconstructed until this.
#ifdef WITH_MEDIA_KERNELS
void finish_blocks(void);
#else
static inline void finish_blocks(void) {}
#endif

extern const Kernels plain_kernels;
#if HAS_OPTIMISED_KERNELS
extern const Kernels optimised_kernels;
#endif

#endif
