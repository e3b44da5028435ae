// A macroblock as the stream codes it, and what its neighbours need to know of it afterwards.
#ifndef MACROBLOCK_H
#define MACROBLOCK_H

#include "picture.h"

typedef enum { INTRA_NXN, INTRA_16X16, INTRA_PCM, INTER, DIRECT, SKIPPED, ABSENT } MacroblockKind;

// ctxBlockCat (Table 9-42).
typedef enum { LUMA_DC, LUMA_AC, LUMA_4X4, CHROMA_DC, CHROMA_AC, LUMA_8X8, BLOCK_KINDS } BlockKind;

// A rectangle of 4x4 blocks that move together.
typedef struct {
  uint8_t x, y, width, height;
} Area;

static const Area whole_macroblock = {0, 0, 4, 4};

static inline Area quadrant_area(int quadrant) {
  return (Area){(uint8_t)(2 * (quadrant & 1)), (uint8_t)(quadrant & 2), 2, 2};
}

// The column and row of the 4x4 block that is coded `index`th.
static inline int block_x(int index) { return (index & 1) | (index >> 1 & 2); }
static inline int block_y(int index) { return (index >> 1 & 1) | (index >> 2 & 2); }

// By 4 * y + x, the blocks whose neighbour above right is decoded first. The top row has theirs
// in other macroblocks.
enum { HAS_ABOVE_RIGHT = 0x575f };

// Contexts depend on the blocks to the left and above. In coding order, those are the latest in
// their row and column, so a byte for each row and column is enough, and fits in two registers.
// What is left at the end of a macroblock is its right and bottom edge.
typedef struct {
  uint32_t rows;
  uint32_t columns;
} Frontier;

static inline Frontier frontier_of(int value) {
  return (Frontier){each_byte(value), each_byte(value)};
}

static inline int left_of(Frontier frontier, int y) { return byte_of(frontier.rows, y); }
static inline int above_of(Frontier frontier, int x) { return byte_of(frontier.columns, x); }

static inline uint32_t with_bytes(uint32_t word, int first, int count, uint32_t value) {
  uint32_t mask = UINT32_MAX >> (32 - 8 * count) << 8 * first;
  value |= value << 8;
  return (word & ~mask) | ((value | value << 16) & mask);
}

static inline void advance(Frontier* frontier, Area area, int value) {
  frontier->rows = with_bytes(frontier->rows, area.y, area.height, value);
  frontier->columns = with_bytes(frontier->columns, area.x, area.width, value);
}

// Sets of inner edges.
enum { MIDDLE_EDGE = 0x4, ODD_EDGES = 0xa };

enum { ABSENT_COUNT = 0x40, DC_MODE = 2 };

typedef struct {
  Frontier luma_counts;    // Of coefficients, for CAVLC alone.
  Frontier chroma_counts;  // Two bytes of Cb, then two of Cr.
  Frontier modes;          // The intra mode plus 1, or 0 where there is no macroblock.
  // The rest are by list, and for CABAC alone.
  Frontier later_references[2];  // Whether the coded index is above 0.
  Frontier differences[2][2];    // The size of the coded x and y.
} Frontiers;

typedef struct {
  uint32_t slice;  // Its serial number, from 1.
  uint8_t kind;
  uint8_t pattern;  // coded_block_pattern
  uint8_t chroma_mode;
  bool uses_8x8_transform;
  uint16_t coded_blocks;       // By 4 * y + x, the luma blocks with coefficients.
  uint8_t motion_edges[2];     // A bit for each inner edge where motion may change: vertical first.
  _Alignas(4) uint8_t qps[4];  // By plane, and a zero.
  uint8_t used_lists;
  uint8_t filter_mode;
  int8_t alpha_offset;
  int8_t beta_offset;
  uint32_t coded_flags;  // For CABAC: see cabac_residual.h.
  Frontiers frontiers;
} Summary;

static inline bool is_intra(const Summary* summary) { return summary->kind <= INTRA_PCM; }

typedef struct {
  _Alignas(4) Area area;
  int8_t references[2];
  bool is_direct;
  Vector vectors[2];  // The coded differences, until motion is derived.
} Partition;

enum { LIST_0 = 1, LIST_1 = 2, BOTH_LISTS = 3 };
enum { PCM_SIZE = 384 };

typedef struct {
  int column;
  int row;
  Summary* summary;
  // Where the slice has none, these point to a summary of kind ABSENT.
  const Summary *left, *above, *above_left, *above_right;
  Motion* motion;
  uint8_t* samples[3];

  int partition_count;

  Partition partitions[16 + 1];  // Loops may look one ahead.
  uint8_t luma_modes[16];        // In coding order.
  const uint8_t* pcm;
  // For CABAC, the blocks that have a coded one beside them in another macroblock.
  uint32_t coded_to_left, coded_above;

  // Coefficients are zero between macroblocks: whatever uses them clears them.
  uint32_t coded_chroma;  // A bit for each of `chroma` that has AC terms.
  _Alignas(8) int16_t luma_dc[16];
  int16_t chroma_dc[2][4];
  int16_t luma[16 * 16];  // 4x4 or 8x8 blocks, in raster order.
  int16_t chroma[8][16];
} Macroblock;

#endif
