#include "reconstruct.h"

#include "../common/idct.h"
#include "inverse_quantise.h"
#include "motion_compensation.h"
#include "trace.h"

typedef struct {
  uint8_t* start;
  int stride;
} BlockPlace;

static BlockPlace place_block(const Picture* picture, const Macroblock* macroblock, int block) {
  int is_chroma = block >= 4;
  int size = 16 >> is_chroma;
  int frame_stride = picture->frame->width >> is_chroma;
  int stride = frame_stride << picture->is_field;
  uint8_t* start = picture->frame->planes[is_chroma ? block - 3 : 0] +
                   picture->parity * frame_stride +
                   size * (macroblock->row * stride + macroblock->column);
  if (is_chroma) return (BlockPlace){start, stride};
  // The lower two luma blocks are the odd lines under a field DCT, else the last eight.
  int first_line = (block >> 1) * (macroblock->field_dct ? 1 : 8);
  return (BlockPlace){start + first_line * stride + 8 * (block & 1),
                      stride << macroblock->field_dct};
}

#ifdef WITH_MEDIA_KERNELS
#define INTRA_OFFSET 0
#include "../common/media/queue.h"

static void add_blocks(const Picture* picture, const Macroblock* macroblock, bool is_intra) {
  for (int block = 0; block < BLOCKS_PER_MACROBLOCK; block++) {
    if (!is_block_coded(macroblock, block)) continue;
    int16_t* coefficients = next_coefficients();
    inverse_quantise(picture, macroblock, &macroblock->blocks[block], coefficients);
#ifdef TRACE_COEFFICIENTS
    print_coefficients(coefficients, false);
#endif
    BlockPlace place = place_block(picture, macroblock, block);
    queue_block((Destination){place.start, place.stride, is_intra});
  }
}

void finish_reconstruction(void) { flush_blocks(); }

#else

static inline uint8_t clip_sample(int value) {
  value = value < 0 ? 0 : value;
  return (uint8_t)(value > 255 ? 255 : value);
}

// Both functions load a whole row before they store any of it. `restrict` does not survive in
// WebAssembly, and without it a load could not be scheduled above an earlier store.
static void store_block(uint8_t* restrict out, int stride, const int16_t* restrict samples) {
  for (int y = 0; y < 8; y++, out += stride, samples += 8) {
    int row[8];
    for (int x = 0; x < 8; x++) row[x] = samples[x];
    for (int x = 0; x < 8; x++) out[x] = clip_sample(row[x]);
  }
}

static void add_block(uint8_t* restrict out, int stride, const int16_t* restrict samples) {
  for (int y = 0; y < 8; y++, out += stride, samples += 8) {
    int row[8];
    for (int x = 0; x < 8; x++) row[x] = out[x] + samples[x];
    for (int x = 0; x < 8; x++) out[x] = clip_sample(row[x]);
  }
}

static void add_blocks(const Picture* picture, const Macroblock* macroblock, bool is_intra) {
#if IN_BATCHES
  const int16_t* samples = macroblock->values - 64;
#endif
  for (int block = 0; block < BLOCKS_PER_MACROBLOCK; block++) {
    if (!is_block_coded(macroblock, block)) continue;
#if IN_BATCHES
    samples += 64;
#else
    _Alignas(8) int16_t coefficients[64];
    _Alignas(8) int16_t samples[64];
    inverse_quantise(picture, macroblock, &macroblock->blocks[block], coefficients);
#ifdef TRACE_COEFFICIENTS
    print_coefficients(coefficients, false);
#endif
    idct(coefficients, samples);
#endif
    BlockPlace place = place_block(picture, macroblock, block);
    if (is_intra) {
      store_block(place.start, place.stride, samples);
    } else {
      add_block(place.start, place.stride, samples);
    }
  }
}

#endif

Problem reconstruct_macroblock(const Picture* picture, const Macroblock* macroblock) {
  bool is_intra = macroblock->type & MACROBLOCK_INTRA;
  if (!is_intra) RETURN_IF_PROBLEM(predict_macroblock(picture, macroblock));
  if (macroblock->pattern != 0) add_blocks(picture, macroblock, is_intra);
  return NULL;
}
