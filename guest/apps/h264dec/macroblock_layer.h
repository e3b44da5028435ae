// The syntax of a macroblock (7.3.5), which both entropy coders share. A file that includes this
// has defined `Reader` and the `read_` functions for its parts.
#ifndef MACROBLOCK_LAYER_H
#define MACROBLOCK_LAYER_H

#include "syntax.h"

// How a macroblock or a quadrant is cut: each bit halves one dimension.
enum { WHOLE = 0, TWO_ROWS = 1, TWO_COLUMNS = 2, QUARTERS = 3 };

typedef struct {
  _Alignas(4) uint8_t cut;
  uint8_t lists[2];  // For each part. None means direct prediction.
} InterType;

// Tables 7-13 and 7-17.
static const InterType p_types[] = {{WHOLE, {LIST_0}},
                                    {TWO_ROWS, {LIST_0, LIST_0}},
                                    {TWO_COLUMNS, {LIST_0, LIST_0}},
                                    {QUARTERS, {LIST_0}},
                                    {QUARTERS, {LIST_0}}};

// Tables 7-14 and 7-18.
#define HALVES(first, second)      \
  {TWO_ROWS, {first, second}}, {   \
    TWO_COLUMNS, { first, second } \
  }
// clang-format off
static const InterType b_types[] = {
    {WHOLE, {0}}, {WHOLE, {LIST_0}}, {WHOLE, {LIST_1}}, {WHOLE, {BOTH_LISTS}},
    HALVES(LIST_0, LIST_0), HALVES(LIST_1, LIST_1), HALVES(LIST_0, LIST_1), HALVES(LIST_1, LIST_0),
    HALVES(LIST_0, BOTH_LISTS), HALVES(LIST_1, BOTH_LISTS), HALVES(BOTH_LISTS, LIST_0),
    HALVES(BOTH_LISTS, LIST_1), HALVES(BOTH_LISTS, BOTH_LISTS), {QUARTERS, {0}}};
static const InterType b_quadrant_types[] = {
    {WHOLE, {0}}, {WHOLE, {LIST_0}}, {WHOLE, {LIST_1}}, {WHOLE, {BOTH_LISTS}},
    HALVES(LIST_0, 0), HALVES(LIST_1, 0), HALVES(BOTH_LISTS, 0),
    {QUARTERS, {LIST_0}}, {QUARTERS, {LIST_1}}, {QUARTERS, {BOTH_LISTS}}};
// clang-format on

static inline int part_count(int cut) { return 1 << ((cut & 1) + (cut >> 1)); }

static inline Area part_of(Area area, int cut, int index) {
  int splits_columns = cut >> 1;
  int width = area.width >> splits_columns;
  int height = area.height >> (cut & 1);
  return (Area){(uint8_t)(area.x + (index & splits_columns ? width : 0)),
                (uint8_t)(area.y + (index >> splits_columns ? height : 0)), (uint8_t)width,
                (uint8_t)height};
}

// Reads the index of each part that uses the list.
ALWAYS_INLINE void read_references(Slice* slice, Reader* reader, int list, int cut,
                                   int8_t (*references)[2]) {
  Macroblock* macroblock = &slice->macroblock;
  Frontier later = ENTERING(macroblock, later_references[list]);
  uint32_t length = slice->header.list_lengths[list];
  for (int i = 0; i < part_count(cut); i++) {
    Area area = part_of(whole_macroblock, cut, i);
    uint32_t index = 0;
    if (references[i][list] != NO_REFERENCE) {
      int context = left_of(later, area.y) + 2 * above_of(later, area.x);
      index = read_reference(slice, reader, (int)length, context);
      require(slice, index < length, "a reference index is out of range");
      references[i][list] = (int8_t)(index < length ? index : 0);
    }
    if (USES_CABAC) advance(&later, area, index > 0);
  }
  macroblock->summary->frontiers.later_references[list] = later;
}

// Lists the partitions, and returns all the cuts within quadrants.
ALWAYS_INLINE int list_partitions(Macroblock* macroblock, int cut, const InterType* parts,
                                  int8_t (*references)[2], bool has_coarse_direct) {
  Partition* next = macroblock->partitions;
  int fine_cuts = WHOLE;
  int used_lists = 0;
  for (int i = 0; i < part_count(cut); i++) {
    Area area = part_of(whole_macroblock, cut, i);
    bool is_direct = parts[i].lists[0] == 0;
    int fine_cut = is_direct && !has_coarse_direct ? QUARTERS : parts[i].cut;
    int8_t first = references[i][0];
    int8_t second = references[i][1];
    // Writing all four needs no loop. The next part overwrites those that are not wanted.
    UNROLLED for (int j = 0; j < 4; j++) {
      next[j].area = part_of(area, fine_cut, j);
      next[j].references[0] = first;
      next[j].references[1] = second;
      next[j].is_direct = is_direct;
    }
    next += part_count(fine_cut);
    fine_cuts |= fine_cut;
    used_lists |= is_direct ? BOTH_LISTS : parts[i].lists[0];
  }
  macroblock->partition_count = (int)(next - macroblock->partitions);
  macroblock->summary->used_lists = (uint8_t)used_lists;
  return fine_cuts;
}

// Returns whether no motion is finer than 8x8.
ALWAYS_INLINE bool read_inter_prediction(Slice* slice, Reader* reader, int type) {
  enum { P_8X8_REFERENCE_0 = 4 };
  Macroblock* macroblock = &slice->macroblock;
  bool is_b = slice->header.type == SLICE_B;
  bool has_coarse_direct = slice->header.sequence->direct_8x8_inference;
  if (is_b && type == 0) {
    macroblock->summary->kind = DIRECT;
    return has_coarse_direct;
  }
  macroblock->summary->kind = INTER;
  InterType whole = (is_b ? b_types : p_types)[type];
  InterType parts[4];
  UNROLLED for (int i = 0; i < 2; i++) parts[i] = (InterType){WHOLE, {whole.lists[i]}};
  for (int i = 0; whole.cut == QUARTERS && i < 4; i++) {
    parts[i] = (is_b ? b_quadrant_types : p_types)[read_quadrant_type(slice, reader, is_b)];
  }

  int8_t references[4][2];
  UNROLLED for (int i = 0; i < 4; i++) {
    int lists = i < part_count(whole.cut) ? parts[i].lists[0] : 0;
    references[i][0] = lists & LIST_0 ? 0 : NO_REFERENCE;
    references[i][1] = lists & LIST_1 ? 0 : NO_REFERENCE;
  }
  for (int list = 0; list <= is_b && (is_b || type != P_8X8_REFERENCE_0); list++) {
    if (slice->header.list_lengths[list] > 1)
      read_references(slice, reader, list, whole.cut, references);
  }

  int fine_cuts = list_partitions(macroblock, whole.cut, parts, references, has_coarse_direct);
  UNROLLED for (int direction = 0; direction < 2; direction++) {
    int cut = direction == 0 ? TWO_COLUMNS : TWO_ROWS;
    macroblock->summary->motion_edges[direction] =
        (whole.cut & cut ? MIDDLE_EDGE : 0) | (fine_cuts & cut ? ODD_EDGES : 0);
  }
  for (int lists = macroblock->summary->used_lists; lists != 0; lists &= lists - 1) {
    read_differences(slice, reader, !(lists & LIST_0));
  }
  return fine_cuts == WHOLE;
}

// Turns the codes into modes (8.3.1.1 and 8.3.2.1). Unrolled, the blocks of a diagonal overlap.
ALWAYS_INLINE Frontier derive_luma_modes(Frontier entering, int size, uint8_t* modes) {
  int rows[4], columns[4], codes[16];
  UNROLLED for (int i = 0; i < 4; i++) {
    rows[i] = left_of(entering, i);
    columns[i] = above_of(entering, i);
  }
  UNROLLED for (int i = 0; i < 16; i++) codes[i] = modes[i];
  UNROLLED for (int i = 0; i < 16; i += size * size) {
    int x = block_x(i), y = block_y(i), code = codes[i / (size * size)];
    int least = smaller(rows[y], columns[x]);
    int predicted = least == 0 ? DC_MODE + 1 : least;
    int successor = code >= AS_PREDICTED ? predicted : code + 1 + (code + 1 >= predicted);
    modes[i] = (uint8_t)(successor - 1);
    rows[y] = rows[y + size - 1] = columns[x] = columns[x + size - 1] = successor;
  }
  Frontier leaving = {0, 0};
  UNROLLED for (int i = 0; i < 4; i++) {
    leaving.rows |= (uint32_t)rows[i] << 8 * i;
    leaving.columns |= (uint32_t)columns[i] << 8 * i;
  }
  return leaving;
}

ALWAYS_INLINE void read_luma_modes(Slice* slice, Reader* reader, bool is_8x8) {
  Macroblock* macroblock = &slice->macroblock;
  Frontier modes = ENTERING(macroblock, modes);
  if (slice->header.parameters->constrains_intra) {
    if (!is_intra(macroblock->left)) modes.rows = 0;
    if (!is_intra(macroblock->above)) modes.columns = 0;
  }
  read_mode_codes(slice, reader, is_8x8 ? 4 : 16, macroblock->luma_modes);
  macroblock->summary->frontiers.modes = is_8x8
                                             ? derive_luma_modes(modes, 2, macroblock->luma_modes)
                                             : derive_luma_modes(modes, 1, macroblock->luma_modes);
}

ALWAYS_INLINE void read_pcm(Slice* slice, Reader* reader) {
  Summary* summary = slice->macroblock.summary;
  summary->kind = INTRA_PCM;
  summary->pattern = 0x2f;
  Frontiers* frontiers = &summary->frontiers;
  frontiers->luma_counts = frontiers->chroma_counts = frontier_of(16);
  summary->coded_flags = UINT32_MAX;
  slice->macroblock.pcm = read_pcm_samples(slice, reader);
}

// `type` is from Table 7-11.
ALWAYS_INLINE void read_intra_prediction(Slice* slice, Reader* reader, int type) {
  Summary* summary = slice->macroblock.summary;
  if (type == 0) {
    summary->kind = INTRA_NXN;
    summary->uses_8x8_transform =
        slice->header.parameters->allows_8x8_transform && read_transform_size(slice, reader);
    read_luma_modes(slice, reader, summary->uses_8x8_transform);
  } else {
    int group = (type - 1) >> 2;
    summary->kind = INTRA_16X16;
    summary->pattern = (uint8_t)(group < 3 ? group << 4 : (group - 3) << 4 | 0x0f);
    slice->macroblock.luma_modes[0] = (type - 1) & 3;
  }
  summary->chroma_mode = (uint8_t)read_chroma_mode(slice, reader);
}

ALWAYS_INLINE void read_macroblock_layer(Slice* slice, Reader* reader) {
  Summary* summary = slice->macroblock.summary;
  int type = read_type(slice, reader);
  int intra_type = type - first_intra_type(slice->header.type);
  bool may_use_8x8 = false;
  if (intra_type == PCM_TYPE) {
    read_pcm(slice, reader);
    slice->qp_changed = false;
    return;
  }
  if (intra_type >= 0) {
    read_intra_prediction(slice, reader, intra_type);
  } else {
    may_use_8x8 = read_inter_prediction(slice, reader, type) &&
                  slice->header.parameters->allows_8x8_transform;
  }

  int qp_step = 0;
  if (intra_type <= 0) summary->pattern = (uint8_t)read_pattern(slice, reader, intra_type == 0);
  if (may_use_8x8 && summary->pattern & 0x0f) {
    summary->uses_8x8_transform = read_transform_size(slice, reader);
  }
  if (intra_type > 0 || summary->pattern != 0) {
    qp_step = read_qp_step(slice, reader);
    require(slice, is_within(qp_step, -26, 25), "mb_qp_delta is out of range");
    int qp = slice->qp + clamp(qp_step, -26, 25);
    slice->qp = qp < 0 ? qp + MAX_QP + 1 : qp > MAX_QP ? qp - MAX_QP - 1 : qp;
    read_residual(slice, reader);
  }
  slice->qp_changed = qp_step != 0;
}

#endif
