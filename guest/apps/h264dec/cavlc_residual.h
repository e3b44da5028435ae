// The order of a macroblock's coefficient blocks (7.3.5.3), for cavlc.c.
#ifndef CAVLC_RESIDUAL_H
#define CAVLC_RESIDUAL_H

#include "syntax.h"

// Reads the block at (x, y) of `counts`, and sets `bits` in `coded` if it has coefficients.
ALWAYS_INLINE void read_block(Slice* slice, Reader* reader, BlockKind kind, BlockTarget target,
                              Frontier* counts, int x, int y, uint32_t* coded, uint32_t bits) {
  int token = read_token(slice, reader, kind, left_of(*counts, y), above_of(*counts, x));
  int count = token >> TOKEN_SHIFT;
  counts->rows = (counts->rows & ~(0xffu << 8 * y)) | (uint32_t)count << 8 * y;
  counts->columns = (counts->columns & ~(0xffu << 8 * x)) | (uint32_t)count << 8 * x;
  if (count == 0) return;
  *coded |= bits;
  read_coefficients(slice, reader, kind, target, token);
}

// Chroma DC takes no notice of `counts`.
ALWAYS_INLINE void read_dc_block(Slice* slice, Reader* reader, BlockKind kind, BlockTarget target,
                                 Frontier counts) {
  int token = read_token(slice, reader, kind, left_of(counts, 0), above_of(counts, 0));
  if (token >> TOKEN_SHIFT != 0) read_coefficients(slice, reader, kind, target, token);
}

ALWAYS_INLINE void read_luma(Slice* slice, Reader* reader, bool is_inter) {
  Macroblock* macroblock = &slice->macroblock;
  Summary* summary = macroblock->summary;
  Frontier counts = ENTERING(macroblock, luma_counts);
  int pattern = summary->pattern;
  int octave = qp_octave(slice->qp);
  int remainder = qp_remainder(slice->qp);
  bool is_8x8 = summary->uses_8x8_transform;
  bool has_dc_apart = summary->kind == INTRA_16X16;
  BlockKind kind = is_8x8 ? LUMA_8X8 : has_dc_apart ? LUMA_AC : LUMA_4X4;
  const ScanStep* scan =
      is_8x8 ? slice->scans.blocks_8x8[is_inter][remainder]
             : slice->scans.blocks_4x4[FIRST_INTER_LIST * is_inter][remainder] + has_dc_apart;
  uint32_t coded = 0;
  for (int quadrant = 0; quadrant < 4; quadrant++) {
    Area area = quadrant_area(quadrant);
    uint32_t quadrant_blocks = 0x33 << (4 * area.y + area.x);
    int16_t* block_8x8 = macroblock->luma + 64 * quadrant;
    if (!(pattern >> quadrant & 1)) {
      advance(&counts, area, 0);
    } else {
      for (int i = 0; i < 4; i++) {
        int x = area.x + (i & 1);
        int y = area.y + (i >> 1);
        BlockTarget target = {macroblock->luma + 16 * (4 * y + x), scan, octave};
        // An 8x8 block is four interleaved lists.
        if (is_8x8) target = (BlockTarget){block_8x8, scan + i, octave};
        uint32_t blocks = is_8x8 ? quadrant_blocks : 1u << (4 * y + x);
        read_block(slice, reader, kind, target, &counts, x, y, &coded, blocks);
      }
    }
  }
  summary->coded_blocks = (uint16_t)coded;
  summary->frontiers.luma_counts = counts;
}

ALWAYS_INLINE void read_chroma_ac(Slice* slice, Reader* reader, bool is_inter) {
  Macroblock* macroblock = &slice->macroblock;
  Frontier counts = ENTERING(macroblock, chroma_counts);
  uint32_t coded = 0;
  for (int plane = 0; plane < 2; plane++) {
    int qp = slice->chroma_qps[plane][slice->qp];
    const ScanStep* scan =
        slice->scans.blocks_4x4[FIRST_INTER_LIST * is_inter + 1 + plane][qp_remainder(qp)];
    for (int i = 0; i < 4; i++) {
      BlockTarget target = {macroblock->chroma[4 * plane + i], scan + 1, qp_octave(qp)};
      int x = 2 * plane + (i & 1);
      int y = 2 * plane + (i >> 1);
      read_block(slice, reader, CHROMA_AC, target, &counts, x, y, &coded, 1u << (4 * plane + i));
    }
  }
  macroblock->coded_chroma = coded;
  macroblock->summary->frontiers.chroma_counts = counts;
}

ALWAYS_INLINE void read_residual(Slice* slice, Reader* reader) {
  Macroblock* macroblock = &slice->macroblock;
  Summary* summary = macroblock->summary;
  bool is_inter = !is_intra(summary);
  int chroma_pattern = summary->pattern >> 4;
  if (summary->kind == INTRA_16X16) {
    BlockTarget target = {macroblock->luma_dc, luma_dc_scan, 0};
    read_dc_block(slice, reader, LUMA_DC, target, ENTERING(macroblock, luma_counts));
  }
  if (summary->pattern & 0x0f) read_luma(slice, reader, is_inter);
  for (int plane = 0; chroma_pattern > 0 && plane < 2; plane++) {
    BlockTarget target = {macroblock->chroma_dc[plane], chroma_dc_scan, 0};
    read_dc_block(slice, reader, CHROMA_DC, target, frontier_of(0));
  }
  macroblock->coded_chroma = 0;
  if (chroma_pattern > 1) read_chroma_ac(slice, reader, is_inter);
}

#endif
