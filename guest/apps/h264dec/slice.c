// The loop over the macroblocks of a slice (7.3.4).
#include "slice.h"

// Its contexts are those that clause 9.3.3.1.1 gives to a macroblock that is not available.
#define ABSENT_COUNTS \
  { ABSENT_COUNT * 0x01010101, ABSENT_COUNT * 0x01010101 }
static const Summary absent = {
    .kind = ABSENT,
    .pattern = 0x0f,
    .coded_flags = UINT32_MAX,
    .frontiers = {.luma_counts = ABSENT_COUNTS, .chroma_counts = ABSENT_COUNTS},
};

// Table 8-15.
static int chroma_qp(int qp) {
  static const uint8_t from_30[] = {29, 30, 31, 32, 32, 33, 34, 34, 35, 35, 36,
                                    36, 37, 37, 37, 38, 38, 38, 39, 39, 39, 39};
  return qp < 30 ? qp : from_30[qp - 30];
}

static void begin_slice(Slice* slice, Bits bits) {
  const PictureParameters* parameters = slice->header.parameters;
  slice->bits = bits;
  slice->number++;
  slice->problem = NULL;
  slice->skip_run = -1;
  slice->qp = slice->header.qp;
  slice->qp_changed = false;
  for (int plane = 0; plane < 2; plane++) {
    for (int qp = 0; qp <= MAX_QP; qp++) {
      int shifted = clamp(qp + parameters->chroma_qp_offsets[plane], 0, MAX_QP);
      slice->chroma_qps[plane][qp] = (uint8_t)chroma_qp(shifted);
    }
  }
  prepare_references(slice);
  if (parameters->uses_cabac) cabac_begin_slice(slice);
}

static inline const Summary* within_slice(const Summary* summary, uint32_t number) {
  return summary->slice == number ? summary : &absent;
}

static inline void begin_macroblock(Slice* slice, int column, int row) {
  const Frame frame = slice->picture->frame;
  const SliceHeader* header = &slice->header;
  uint32_t number = slice->number;
  Summary* summary = summary_at(slice, column, row);
  const Summary* above = summary_at(slice, column, row - 1);
  const Summary* neighbours[] = {within_slice(summary - 1, number), within_slice(above, number),
                                 within_slice(above - 1, number), within_slice(above + 1, number)};
  Motion* motion = slice->picture->motion + row * (frame.width >> 4) + column;
  *summary = (Summary){
      .slice = number,
      .kind = SKIPPED,

      .filter_mode = (uint8_t)header->filter_mode,
      .alpha_offset = (int8_t)header->alpha_offset,
      .beta_offset = (int8_t)header->beta_offset,
      .frontiers.modes = frontier_of(DC_MODE + 1),
  };

  Macroblock* macroblock = &slice->macroblock;
  macroblock->column = column;
  macroblock->row = row;
  macroblock->summary = summary;
  macroblock->left = neighbours[0];
  macroblock->above = neighbours[1];
  macroblock->above_left = neighbours[2];
  macroblock->above_right = neighbours[3];
  macroblock->motion = motion;
  macroblock->samples[0] = frame.planes[0] + 16 * (row * frame.width + column);
  macroblock->samples[1] = frame.planes[1] + 4 * row * frame.width + 8 * column;
  macroblock->samples[2] = frame.planes[2] + 4 * row * frame.width + 8 * column;
}

static inline void decode_macroblock(Slice* slice) {
  Summary* summary = slice->macroblock.summary;
  int qp = summary->kind == INTRA_PCM ? 0 : slice->qp;
  int chroma_qps[] = {slice->chroma_qps[0][qp], slice->chroma_qps[1][qp]};
  summary->qps[0] = (uint8_t)qp;
  summary->qps[1] = (uint8_t)chroma_qps[0];
  summary->qps[2] = (uint8_t)chroma_qps[1];
  if (is_intra(summary)) {
    clear_motion(slice->macroblock.motion);
  } else {
    kernel_region_begin("motion vectors");
    derive_motion(slice);
    kernel_region_end("motion vectors");
    if (slice->problem) return;  // The partitions may then have no reference at all.
    kernel_region_begin("inter prediction");
    predict_inter(slice);
    kernel_region_end("inter prediction");
    if (summary->pattern == 0) return;
  }
  kernel_region_begin("reconstruction");
  reconstruct(slice);
  kernel_region_end("reconstruction");
}

static Problem decode_macroblocks(Slice* slice) {
  static const char* const entropy_regions[] = {"P entropy", "B entropy", "I entropy"};
  const char* region = entropy_regions[slice->header.type];
  int columns = slice->header.sequence->columns;
  int rows = slice->header.sequence->rows;
  bool uses_cabac = slice->header.parameters->uses_cabac;
  for (bool has_more = true; has_more && !slice->problem;) {
    if (slice->next_row == rows) return "a slice runs past the end of the picture";
    begin_macroblock(slice, slice->next_column, slice->next_row);
    kernel_region_begin(region);
    has_more = uses_cabac ? cabac_read_macroblock(slice) : cavlc_read_macroblock(slice);
    kernel_region_end(region);
    if (slice->problem) break;
    if (bits_overran(&slice->bits)) return "a slice is cut short";
    decode_macroblock(slice);
    if (++slice->next_column < columns) continue;

    int row = slice->next_row++;
    slice->next_column = 0;
    if (row > 0) deblock_row(slice, row - 1);
    if (row == rows - 1) deblock_row(slice, row);
  }
  return slice->problem;
}

Problem decode_slice_data(Slice* slice, Bits* bits) {
  begin_slice(slice, *bits);
  Problem problem = decode_macroblocks(slice);
  *bits = slice->bits;
  return problem;
}
