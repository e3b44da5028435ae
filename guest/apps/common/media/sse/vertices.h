// One vertex at a time, as in the thesis: with eight registers, four at a time would spill.
#include <superscalar/sse.h>

MEDIA_KERNEL void transform_points(const Matrix* matrix, float (*in)[4], float (*out)[4],
                                   int count) {
  enum { COLUMNS = 4 };
  UNROLLED for (int j = 0; j < 4; j++) sse_loadps(COLUMNS + j, 16 * j, matrix->columns);
  for (int i = 0; i < count; i++) {
    UNROLLED for (int j = 0; j < 4; j++) {
      sse_load_each(j, 4 * j, in[i]);
      sse_mulps(j, COLUMNS + j);
    }
    UNROLLED for (int j = 1; j < 4; j++) sse_addps(0, j);
    sse_storeps(0, 0, out[i]);
  }
}

MEDIA_KERNEL void light_vertices(const Lighting* lighting, float (*normals)[3],
                                 int32_t (*colours)[4], int count) {
  // The four lanes of DOTS are the normal's products with the four directions.
  enum { DOTS, TERM, FACTOR, COLOUR, CEILING, DIRECTIONS };
  static const float ceiling = BRIGHTEST;
  _Alignas(16) int32_t levels[4];
  sse_load_each(CEILING, 0, &ceiling);
  UNROLLED for (int j = 0; j < 3; j++) sse_loadps(DIRECTIONS + j, 16 * j, lighting->directions);
  for (int i = 0; i < count; i++) {
    UNROLLED for (int j = 0; j < 3; j++) {
      sse_load_each(DOTS + j, 4 * j, normals[i]);
      sse_mulps(DOTS + j, DIRECTIONS + j);
    }
    sse_addps(DOTS, TERM);
    sse_addps(DOTS, FACTOR);
    sse_xorps(TERM, TERM);
    sse_cmpltps(TERM, DOTS);
    uint32_t is_positive = sse_movmskps(TERM);
    sse_loadps(COLOUR, 0, lighting->ambient);
    sse_minps(DOTS, CEILING);
    sse_cvttps2dq(TERM, DOTS);
    sse_storeps(TERM, 0, levels);
    UNROLLED for (int light = 0; light < LIGHTS; light++) {
      if (!(is_positive & 1 << light)) continue;
      sse_loadps(FACTOR, 16 * light, lighting->diffuse);
      sse_movaps(TERM, DOTS);
      sse_shufps(TERM, TERM, SSE_LANES(light, light, light, light));
      sse_mulps(TERM, FACTOR);
      sse_addps(COLOUR, TERM);
      if (!(is_positive & 1 << (LIGHTS + light))) continue;
      sse_loadps(FACTOR, 16 * light, lighting->specular);
      sse_load_each(TERM, 0, &lighting->shine[levels[LIGHTS + light]]);
      sse_mulps(TERM, FACTOR);
      sse_addps(COLOUR, TERM);
    }
    sse_minps(COLOUR, CEILING);
    sse_cvttps2dq(COLOUR, COLOUR);
    sse_storeps(COLOUR, 0, colours[i]);
  }
}
