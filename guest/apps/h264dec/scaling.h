// Scaling lists, and the tables that place and dequantise a coefficient (8.5.6 to 8.5.9).
#ifndef SCALING_H
#define SCALING_H

#include "header_reader.h"

// The lists are intra Y, Cb and Cr, inter Y, Cb and Cr, and then intra and inter Y for 8x8 blocks.
enum { FIRST_INTER_LIST = 3, FIRST_8X8_LIST = 6, SCALING_LIST_COUNT = 8 };

typedef enum { LIST_ABSENT, LIST_DEFAULT, LIST_GIVEN } ListSource;

typedef struct {
  bool is_present;
  uint8_t sources[SCALING_LIST_COUNT];
  uint8_t weights[SCALING_LIST_COUNT][64];  // In scan order.
} ScalingLists;

// One position of a scan: its factor in 64ths, above a byte that holds its index in the block.
// Blocks are stored by columns, which lets a transform work on several rows at once.
typedef uint32_t ScanStep;

// By list, and by QP mod 6.
typedef struct {
  ScanStep blocks_4x4[FIRST_8X8_LIST][6][16];
  ScanStep blocks_8x8[SCALING_LIST_COUNT - FIRST_8X8_LIST][6][64];
} Scans;

// DC terms are scaled after their own transform, so these leave levels as they are.
extern const ScanStep luma_dc_scan[16];
extern const ScanStep chroma_dc_scan[4];

// Reads the flag that announces lists, and then the first `count` of them.
void read_scaling_lists(HeaderReader* reader, int count, ScalingLists* lists);
void build_scans(const ScalingLists* sequence, const ScalingLists* picture, Scans* scans);

static inline int qp_octave(int qp) { return qp * 43 >> 8; }  // qp / 6 without a division.
static inline int qp_remainder(int qp) { return qp - 6 * qp_octave(qp); }

static inline uint32_t step_factor(ScanStep step) { return step >> 8; }

// The product is unsigned, so that the levels of a damaged stream wrap instead of overflowing.
static inline uint32_t scale_level(ScanStep step, int octave, int level) {
  return level * (step_factor(step) << octave);
}

static inline void place_product(int16_t* block, ScanStep step, uint32_t product) {
  block[step & 0xff] = (int16_t)((product + 32) >> 6);
}

static inline void place_level(int16_t* block, ScanStep step, int octave, int level) {
  place_product(block, step, scale_level(step, octave, level));
}

#endif
