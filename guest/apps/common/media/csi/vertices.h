#include "sets.h"

static _Alignas(64) struct {
  float sources[4 * MOST_VERTICES];
  float planes[4 * MOST_VERTICES];
  uint8_t levels[4 * MOST_VERTICES];
  uint8_t is_dark[LIGHTS * MOST_VERTICES / 8];
} vertex_space;

enum { ROWS_OUT, ROWS_IN, ROWS_CONSTANTS, INTERLEAVED };

// Rows that are each one stream times one constant, by `instruction`.
#define SCALE_ROWS(instruction, out, in, constants) \
  CSI_BINARY(instruction, ROWS_OUT, out, ROWS_CONSTANTS, constants, ROWS_IN, in)

ALWAYS_INLINE void describe_rows(int rows, int count, int in_stride) {
  csi_row(ROWS_OUT, CSI_FLOAT, 4, rows * count);
  csi_block(ROWS_IN, CSI_FLOAT, in_stride, count, 0, rows);
  csi_block(ROWS_CONSTANTS, CSI_FLOAT, 0, count, 4, rows);
}

// The points become a plane for each coordinate, which takes six passes in all. The thesis's
// multiply and `csi_acc_section` for each coordinate take eight.
MEDIA_KERNEL void transform_points(const Matrix* matrix, float (*in)[4], float (*out)[4],
                                   int count) {
  float *sources = vertex_space.sources, *planes = vertex_space.planes;
  describe_rows(4, count, 4);
  csi_block(INTERLEAVED, CSI_FLOAT, sizeof in[0], count, 4, 4);
  CSI_WITH(csi_mul_reg_f, ROWS_OUT, sources, INTERLEAVED, in, 1);
  SCALE_ROWS(csi_mul, planes, sources, matrix->columns[0]);
  UNROLLED for (int j = 1; j < 4; j++) {
    SCALE_ROWS(csi_mul_add, planes, sources + j * count, matrix->columns[j]);
  }
  CSI_WITH(csi_mul_reg_f, INTERLEAVED, out, ROWS_OUT, planes, 1);
}

ALWAYS_INLINE void convert_to_levels(const float* values, int count) {
  csi_row(ROWS_OUT, CSI_UNSIGNED(1, 4) | CSI_SATURATE, 1, count);
  csi_row(ROWS_IN, CSI_FLOAT, 4, count);
  csi_base(ROWS_OUT, vertex_space.levels);
  csi_base(ROWS_IN, values);
  csi_cvt_fp_w(ROWS_OUT, ROWS_IN, 0);
}

// Where a light is behind the surface, clears its product and the level of its highlight.
ALWAYS_INLINE void clear_dark(float* facing, int count) {
  enum { LEVELS_OUT = INTERLEAVED + 1, LEVELS_IN };
  csi_row(ROWS_OUT, CSI_FLOAT, 4, count);
  csi_row(ROWS_IN, CSI_FLOAT, 4, count);
  csi_row(LEVELS_OUT, BYTES, 1, count);
  csi_row(LEVELS_IN, BYTES, 1, count);
  csi_bits(0, vertex_space.is_dark, count);
  csi_base(ROWS_IN, facing);
  csi_cmp_reg_f(0, ROWS_IN, 0, CSI_LESS_OR_EQUAL);
  csi_mode(CSI_MASK_MODE, true);
  csi_bits_base(0, vertex_space.is_dark);
  CSI_WITH(csi_mul_reg_f, ROWS_OUT, facing, ROWS_IN, facing, 0);
  csi_bits_base(0, vertex_space.is_dark);
  CSI_WITH(csi_and_reg, LEVELS_OUT, vertex_space.levels, LEVELS_IN, vertex_space.levels, 0);
  csi_mode(CSI_MASK_MODE, false);
}

// No stream can do this. It goes on to a multiple of 8, with the loads ahead of the stores.
NEVER_INLINE void look_up(const float* table, const uint8_t* levels, float* out, int count) {
  for (const float* end = out + count; out < end; levels += 8, out += 8) {
    float values[8];
    UNROLLED for (int i = 0; i < 8; i++) values[i] = table[levels[i]];
    UNROLLED for (int i = 0; i < 8; i++) out[i] = values[i];
  }
}

// The loop over the vertices is innermost, as in Figure 5.8(b) of the thesis.
MEDIA_KERNEL void light_vertices(const Lighting* lighting, float (*normals)[3],
                                 int32_t (*colours)[4], int count) {
  float *facing = vertex_space.sources, *shine = facing + LIGHTS * count;
  float* planes = vertex_space.planes;
  describe_rows(2 * LIGHTS, count, sizeof normals[0]);
  SCALE_ROWS(csi_mul, facing, &normals[0][0], lighting->directions[0]);
  SCALE_ROWS(csi_mul_add, facing, &normals[0][1], lighting->directions[1]);
  SCALE_ROWS(csi_mul_add, facing, &normals[0][2], lighting->directions[2]);
  convert_to_levels(shine, LIGHTS * count);
  clear_dark(facing, LIGHTS * count);
  look_up(lighting->shine, vertex_space.levels, shine, LIGHTS * count);

  describe_rows(3, count, 4);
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

  // The levels are clipped as bytes, and then widened into place, alpha's among them.
  convert_to_levels(planes, 3 * count);
  csi_row(ROWS_OUT, CSI_UNSIGNED(1, 4) | CSI_SATURATE, 1, count);
  csi_row(ROWS_IN, CSI_FLOAT, 0, count);
  csi_base(ROWS_OUT, vertex_space.levels + 3 * count);
  csi_base(ROWS_IN, &lighting->ambient[3]);
  csi_cvt_fp_w(ROWS_OUT, ROWS_IN, 0);
  csi_block(ROWS_OUT, WORDS, sizeof colours[0], count, 4, 4);
  csi_row(ROWS_IN, CSI_UNSIGNED(1, 4), 1, 4 * count);
  CSI_WITH(csi_add_reg, ROWS_OUT, colours, ROWS_IN, vertex_space.levels, 0);
}
