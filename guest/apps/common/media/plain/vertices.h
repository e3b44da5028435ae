MEDIA_KERNEL void transform_points(const Matrix* matrix, float (*in)[4], float (*out)[4],
                                   int count) {
  float m[4][4];
  UNROLLED for (int k = 0; k < 16; k++) m[k / 4][k % 4] = matrix->columns[k / 4][k % 4];
  for (int i = 0; i < count; i++) {
    float x = in[i][0], y = in[i][1], z = in[i][2], w = in[i][3];
    UNROLLED for (int row = 0; row < 4; row++) {
      out[i][row] = m[0][row] * x + m[1][row] * y + m[2][row] * z + m[3][row] * w;
    }
  }
}

ALWAYS_INLINE float along(const Lighting* lighting, const float normal[3], int direction) {
  return normal[0] * lighting->directions[0][direction] +
         normal[1] * lighting->directions[1][direction] +
         normal[2] * lighting->directions[2][direction];
}

// It takes no negative value.
ALWAYS_INLINE int32_t to_level(float value) {
  int32_t level = (int32_t)value;
  if (__builtin_expect(level > BRIGHTEST, 0)) level = BRIGHTEST;
  return level;
}

MEDIA_KERNEL void light_vertices(const Lighting* lighting, float (*normals)[3],
                                 int32_t (*colours)[4], int count) {
  int32_t alpha = to_level(lighting->ambient[3]);
  for (int i = 0; i < count; i++) {
    float colour[3] = {lighting->ambient[0], lighting->ambient[1], lighting->ambient[2]};
    UNROLLED for (int light = 0; light < LIGHTS; light++) {
      float facing = along(lighting, normals[i], light);
      if (facing <= 0) continue;
      UNROLLED for (int c = 0; c < 3; c++) colour[c] += facing * lighting->diffuse[light][c];
      float halfway = along(lighting, normals[i], LIGHTS + light);
      if (halfway <= 0) continue;
      float shine = lighting->shine[to_level(halfway)];
      UNROLLED for (int c = 0; c < 3; c++) colour[c] += shine * lighting->specular[light][c];
    }
    UNROLLED for (int c = 0; c < 3; c++) colours[i][c] = to_level(colour[c]);
    colours[i][3] = alpha;
  }
}
