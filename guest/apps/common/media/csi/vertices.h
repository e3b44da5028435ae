#include "sets.h"

static _Alignas(64) struct {
  float sources[4 * MOST_VERTICES];
  float planes[4 * MOST_VERTICES];
  uint8_t levels[2][LIGHTS * MOST_VERTICES];
  uint8_t colours[MOST_VERTICES][4];
  uint8_t is_lit[LIGHTS * MOST_VERTICES / 8];
  float alpha;  // Of `colours`.
} vertex_space;

// The three sets of `describe_rows`, and the two for words, keep their formats through a kernel.
enum { ROWS_OUT, ROWS_IN, ROWS_CONSTANTS, IN_ORDER, INTERLEAVED, LEVELS_OUT, LEVELS_IN, SPARE };
// The bit stream.
enum { LIT };

// Rows that are each one stream times one constant, by `instruction`.
#define SCALE_ROWS(instruction, out, in, constants) \
  CSI_BINARY(instruction, ROWS_OUT, out, ROWS_CONSTANTS, constants, ROWS_IN, in)

// Floats move as words, since an integer add is the shortest way through the datapath.
#define MOVE_WORDS(to, to_start, from, from_start) \
  CSI_WITH(csi_add_reg, to, to_start, from, from_start, 0)

ALWAYS_INLINE void describe_rows(int rows, int count) {
  csi_row(ROWS_OUT, CSI_FLOAT, 4, rows * count);
  csi_block(ROWS_IN, CSI_FLOAT, 4, count, 0, rows);
  csi_block(ROWS_CONSTANTS, CSI_FLOAT, 0, count, 4, rows);
}

// The points become a plane for each coordinate, which takes six passes in all. The thesis's
// multiply and `csi_acc_section` for each coordinate take eight.
MEDIA_KERNEL void transform_points(const Matrix* matrix, float (*in)[4], float (*out)[4],
                                   int count) {
  float *sources = vertex_space.sources, *planes = vertex_space.planes;
  csi_row(IN_ORDER, WORDS, 4, 4 * count);
  csi_block(INTERLEAVED, WORDS, sizeof in[0], count, 4, 4);
  MOVE_WORDS(IN_ORDER, sources, INTERLEAVED, in);
  describe_rows(4, count);
  SCALE_ROWS(csi_mul, planes, sources, matrix->columns[0]);
  UNROLLED for (int j = 1; j < 4; j++) {
    SCALE_ROWS(csi_mul_add, planes, sources + j * count, matrix->columns[j]);
  }
  MOVE_WORDS(INTERLEAVED, out, IN_ORDER, planes);
}

#define CLIPPED_WORDS (CSI_UNSIGNED(1, 4) | CSI_SATURATE)

// Truncates and clips to bytes. LEVELS_OUT must describe CLIPPED_WORDS.
ALWAYS_INLINE void convert_to_levels(uint8_t* levels, const float* values) {
  csi_base(LEVELS_OUT, levels);
  csi_base(ROWS_OUT, values);
  csi_cvt_fp_w(LEVELS_OUT, ROWS_OUT, 0);
}

// No stream can do this. It goes on to a multiple of 8, with the loads ahead of the stores.
NEVER_INLINE void look_up(const float* table, const uint8_t* levels, float* out, int count) {
  for (const float* end = out + count; out < end; levels += 8, out += 8) {
    float values[8];
    UNROLLED for (int i = 0; i < 8; i++) values[i] = table[levels[i]];
    UNROLLED for (int i = 0; i < 8; i++) out[i] = values[i];
  }
}

// Makes 0 of the products with a light that is behind the surface, and marks the others as lit.
// A negative float is a negative integer too, which an unsigned destination clips.
ALWAYS_INLINE void clear_dark(float* facing, int count) {
  csi_mt_scr(count, IN_ORDER, CSI_HLENGTH, 0);
  csi_row(SPARE, CSI_UNSIGNED(4, 4) | CSI_SATURATE, 4, count);
  MOVE_WORDS(SPARE, facing, IN_ORDER, facing);
  csi_bits(LIT, vertex_space.is_lit, count);
  csi_base(IN_ORDER, facing);
  csi_cmp_reg(LIT, IN_ORDER, 0, CSI_NOT_EQUAL);
}

// From the products with the halfway vectors to the highlights, in place. As in the other forms,
// only the lit ones are looked up.
ALWAYS_INLINE void find_highlights(const float* table, float* shine, int count) {
  static const float none = 0;
  uint8_t *levels = vertex_space.levels[0], *lit_levels = vertex_space.levels[1];
  csi_mt_scr(count, ROWS_OUT, CSI_HLENGTH, 0);
  csi_row(LEVELS_OUT, CLIPPED_WORDS, 1, count);
  convert_to_levels(levels, shine);
  csi_mt_scr(BYTES, LEVELS_OUT, CSI_MISC, 0);
  csi_row(LEVELS_IN, BYTES, 1, count);
  csi_base(LEVELS_OUT, lit_levels);
  csi_base(LEVELS_IN, levels);
  csi_bits_base(LIT, vertex_space.is_lit);
  csi_extract(LEVELS_OUT, LEVELS_IN, LIT);
  csi_bits_base(LIT, vertex_space.is_lit);
  look_up(table, lit_levels, vertex_space.planes, (int)csi_cnt_ones(0, LIT));
  csi_row(SPARE, CSI_FLOAT, 0, count);
  csi_bits_base(LIT, vertex_space.is_lit);
  csi_base(ROWS_OUT, shine);
  csi_base(SPARE, &none);
  csi_base(IN_ORDER, vertex_space.planes);
  csi_merge(ROWS_OUT, SPARE, IN_ORDER, LIT);
}

// The colours are clipped as bytes, beside an alpha that seldom changes, and then widened.
ALWAYS_INLINE void store_colours(const float* planes, float alpha, int32_t (*colours)[4],
                                 int count) {
  if (vertex_space.alpha != alpha) {
    vertex_space.alpha = alpha;
    uint8_t level = (uint8_t)smaller((int)alpha, BRIGHTEST);
    NOT_UNROLLED for (int i = 0; i < MOST_VERTICES; i++) vertex_space.colours[i][3] = level;
  }
  csi_block(LEVELS_OUT, CLIPPED_WORDS, 4, count, 1, 3);
  convert_to_levels(vertex_space.colours[0], planes);
  csi_mt_scr(4 * count, IN_ORDER, CSI_HLENGTH, 0);
  csi_row(LEVELS_IN, CSI_UNSIGNED(1, 4), 1, 4 * count);
  MOVE_WORDS(IN_ORDER, colours, LEVELS_IN, vertex_space.colours);
}

// The loop over the vertices is innermost, as in Figure 5.8(b) of the thesis.
MEDIA_KERNEL void light_vertices(const Lighting* lighting, float (*normals)[3],
                                 int32_t (*colours)[4], int count) {
  float *facing = vertex_space.sources, *shine = facing + LIGHTS * count;
  float* planes = vertex_space.planes;
  csi_row(IN_ORDER, WORDS, 4, 3 * count);
  csi_block(INTERLEAVED, WORDS, sizeof normals[0], count, 4, 3);
  MOVE_WORDS(IN_ORDER, planes, INTERLEAVED, normals);
  describe_rows(2 * LIGHTS, count);
  SCALE_ROWS(csi_mul, facing, planes, lighting->directions[0]);
  SCALE_ROWS(csi_mul_add, facing, planes + count, lighting->directions[1]);
  SCALE_ROWS(csi_mul_add, facing, planes + 2 * count, lighting->directions[2]);
  clear_dark(facing, LIGHTS * count);
  find_highlights(lighting->shine, shine, LIGHTS * count);

  describe_rows(3, count);
  UNROLLED for (int light = 0; light < LIGHTS; light++) {
    if (light == 0) {
      SCALE_ROWS(csi_mul, planes, facing, lighting->diffuse[0]);
      csi_mt_scr(4 * count, ROWS_IN, CSI_VSTRIDE, 0);
      SCALE_ROWS(csi_add, planes, planes, lighting->ambient);
      csi_mt_scr(0, ROWS_IN, CSI_VSTRIDE, 0);
    } else {
      SCALE_ROWS(csi_mul_add, planes, facing + light * count, lighting->diffuse[light]);
    }
    SCALE_ROWS(csi_mul_add, planes, shine + light * count, lighting->specular[light]);
  }
  store_colours(planes, lighting->ambient[3], colours, count);
}
