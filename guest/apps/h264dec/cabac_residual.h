// The order of a macroblock's coefficient blocks (7.3.5.3), and their coded_block_flags.
#ifndef CABAC_RESIDUAL_H
#define CABAC_RESIDUAL_H

#include <stddef.h>

#include "cabac_block.h"

// A set of blocks has a bit for each: luma in coding order, four of Cb and of Cr, and then DC.
enum {
  LUMA_BLOCKS = 0xffff,
  FIRST_CHROMA_BLOCK = 16,
  CB_BLOCKS = 0xf << FIRST_CHROMA_BLOCK,
  LUMA_DC_BLOCK = 1 << 24,
  CHROMA_DC_BLOCKS = 3 << 25,
  DC_BLOCKS = LUMA_DC_BLOCK | CHROMA_DC_BLOCKS,
  RIGHT_OF_QUADRANT = 0xaaaaaa,
};

#define LUMA_AT(x, y) offsetof(Macroblock, luma[16 * (4 * (y) + (x))])
#define CHROMA_AT(index) offsetof(Macroblock, chroma[index])
#define QUADRANT_AT(x, y) LUMA_AT(x, y), LUMA_AT(x + 1, y), LUMA_AT(x, y + 1), LUMA_AT(x + 1, y + 1)
// clang-format off
static const uint16_t coefficient_offsets[] = {
    QUADRANT_AT(0, 0), QUADRANT_AT(2, 0), QUADRANT_AT(0, 2), QUADRANT_AT(2, 2),
    CHROMA_AT(0), CHROMA_AT(1), CHROMA_AT(2), CHROMA_AT(3),
    CHROMA_AT(4), CHROMA_AT(5), CHROMA_AT(6), CHROMA_AT(7),
    offsetof(Macroblock, luma_dc),
    offsetof(Macroblock, chroma_dc[0]), offsetof(Macroblock, chroma_dc[1])};
// clang-format on

// The blocks that have one of `coded` to their left, and those that have one above.
ALWAYS_INLINE uint32_t right_of(uint32_t coded) {
  return (coded << 1 & RIGHT_OF_QUADRANT) | (coded << 3 & 0x5050);
}

ALWAYS_INLINE uint32_t below(uint32_t coded) {
  return (coded << 2 & 0xcccccc) | (coded << 6 & 0x3300);
}

// An absent block counts as coded only for an intra macroblock.
ALWAYS_INLINE uint32_t hidden_flags(const Summary* neighbour, bool is_inter) {
  return -(uint32_t)(is_inter & (neighbour->kind == ABSENT));
}

// Like `right_of` and `below`, across the edges of the macroblock.
ALWAYS_INLINE void find_coded_borders(Macroblock* macroblock, bool is_inter) {
  uint32_t left = macroblock->left->coded_flags & ~hidden_flags(macroblock->left, is_inter);
  uint32_t above = macroblock->above->coded_flags & ~hidden_flags(macroblock->above, is_inter);
  macroblock->coded_to_left = (left >> 5 & 0x0505) | (left >> 1 & 0x550000) | (left & DC_BLOCKS);
  macroblock->coded_above = (above >> 10 & 0x0033) | (above >> 2 & 0x330000) | (above & DC_BLOCKS);
}

ALWAYS_INLINE int flag_context(uint32_t block, uint32_t to_left, uint32_t above) {
  return ((to_left & block) != 0) + 2 * ((above & block) != 0);
}

// Reads a set of blocks of one kind, which is not empty, and returns those that are coded.
NEVER_INLINE uint32_t read_blocks(Slice* slice, uint32_t unread, BlockContexts* contexts,
                                  const ScanStep* scan, int octave) {
  Macroblock* macroblock = &slice->macroblock;
  Cabac cabac = slice->cabac;
  int final = contexts->final_position;
  uint32_t to_left = macroblock->coded_to_left;
  uint32_t above = macroblock->coded_above;
  uint32_t coded = 0;
  uint32_t block = unread & -unread;
  CabacContext* place = contexts->coded + flag_context(block, to_left, above);
  CabacContext context = *place;
  do {
    // The next block's context is found during this bin, which can change it in only one way.
    unread -= block;
    uint32_t next = unread & -unread;
    int next_context = flag_context(next, to_left | right_of(coded), above | below(coded));
    int is_beside_next = (next & RIGHT_OF_QUADRANT) != 0;
    int offset = coefficient_offsets[31 - leading_zeros(block)];
    BlockStart start = start_block(contexts, scan);
    int is_coded = cabac_bin(&cabac, &context);
    *place = context;
    place = contexts->coded + next_context + (is_coded & is_beside_next);
    context = *place;
    if (is_coded) {
      CHANCE(70);
      coded |= block;
      BlockTarget target = {(int16_t*)((char*)macroblock + offset), scan, octave};
      read_4x4_block(slice, &cabac, contexts, start, final, target);
    }
    block = next;
  } while (block != 0);
  slice->cabac = cabac;
  return coded;
}

// An 8x8 block has no flag, and counts as four coded ones.
NEVER_INLINE void read_8x8_blocks(Slice* slice, int quadrants, const ScanStep* scan, int octave) {
  Cabac cabac = slice->cabac;
  for (; quadrants != 0; quadrants &= quadrants - 1) {
    BlockTarget target = {slice->macroblock.luma + 64 * lowest_bit_index(quadrants), scan, octave};
    read_8x8_block(slice, &cabac, &slice->block_contexts[LUMA_8X8], target);
  }
  slice->cabac = cabac;
}

ALWAYS_INLINE uint32_t blocks_of_quadrants(uint32_t quadrants) {
  uint32_t spread = (quadrants | quadrants << 6) & 0x0303;
  spread = (spread | spread << 3) & 0x1111;
  return 15 * spread;
}

// From coding order to 4 * y + x.
ALWAYS_INLINE uint16_t in_raster_order(uint32_t blocks) {
  return (uint16_t)((blocks & 0xc3c3) | (blocks >> 2 & 0x0c0c) | (blocks << 2 & 0x3030));
}

ALWAYS_INLINE uint32_t read_luma(Slice* slice, int quadrants, bool is_inter, bool has_dc_apart) {
  int octave = qp_octave(slice->qp);
  int remainder = qp_remainder(slice->qp);
  uint32_t blocks = blocks_of_quadrants(quadrants);
  if (slice->macroblock.summary->uses_8x8_transform) {
    read_8x8_blocks(slice, quadrants, slice->scans.blocks_8x8[is_inter][remainder], octave);
    return blocks;
  }
  const ScanStep* scan = slice->scans.blocks_4x4[FIRST_INTER_LIST * is_inter][remainder];
  BlockContexts* contexts = &slice->block_contexts[has_dc_apart ? LUMA_AC : LUMA_4X4];
  return read_blocks(slice, blocks, contexts, scan + has_dc_apart, octave);
}

ALWAYS_INLINE uint32_t read_chroma_ac(Slice* slice, int plane, bool is_inter) {
  int qp = slice->chroma_qps[plane][slice->qp];
  const ScanStep* scan =
      slice->scans.blocks_4x4[FIRST_INTER_LIST * is_inter + 1 + plane][qp_remainder(qp)];
  BlockContexts* contexts = &slice->block_contexts[CHROMA_AC];
  return read_blocks(slice, CB_BLOCKS << 4 * plane, contexts, scan + 1, qp_octave(qp));
}

ALWAYS_INLINE void read_residual(Slice* slice, Cabac* cabac) {
  Macroblock* macroblock = &slice->macroblock;
  Summary* summary = macroblock->summary;
  BlockContexts* contexts = slice->block_contexts;
  bool is_inter = !is_intra(summary);
  bool has_dc_apart = summary->kind == INTRA_16X16;
  int pattern = summary->pattern;
  find_coded_borders(macroblock, is_inter);
  slice->cabac = *cabac;
  uint32_t coded = 0;
  if (has_dc_apart) coded = read_blocks(slice, LUMA_DC_BLOCK, &contexts[LUMA_DC], luma_dc_scan, 0);
  if (pattern & 0x0f) coded |= read_luma(slice, pattern & 0x0f, is_inter, has_dc_apart);
  if (pattern >= 0x10) {
    coded |= read_blocks(slice, CHROMA_DC_BLOCKS, &contexts[CHROMA_DC], chroma_dc_scan, 0);
  }
  if (pattern >= 0x20) {
    UNROLLED for (int plane = 0; plane < 2; plane++) coded |=
        read_chroma_ac(slice, plane, is_inter);
  }
  *cabac = slice->cabac;
  summary->coded_flags = coded;
  summary->coded_blocks = in_raster_order(coded);
  macroblock->coded_chroma = coded >> FIRST_CHROMA_BLOCK & 0xff;
}

#endif
