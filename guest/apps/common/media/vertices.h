// The two kernels of a geometry stage. Every form adds in the same order, and so rounds alike.
#ifndef MEDIA_VERTICES_H
#define MEDIA_VERTICES_H

#include "../words.h"
#include "form.h"

enum { MOST_VERTICES = 128, LIGHTS = 2, BRIGHTEST = 255 };

typedef struct {
  _Alignas(16) float columns[4][4];
} Matrix;

// For lights and a viewer that are far away. Colours are RGBA, from 0 to BRIGHTEST.
typedef struct {
  // By x, y and z: the direction to each light, and then BRIGHTEST times each halfway vector.
  _Alignas(16) float directions[3][2 * LIGHTS];
  float ambient[4];
  // Their alphas are 0.
  float diffuse[LIGHTS][4];
  float specular[LIGHTS][4];
  // The highlight, by the product of the normal and the halfway vector. The first is 0.
  float shine[BRIGHTEST + 1];
} Lighting;

// Both take from 1 to MOST_VERTICES.
MEDIA_KERNEL void transform_points(const Matrix* matrix, float (*in)[4], float (*out)[4],
                                   int count);
MEDIA_KERNEL void light_vertices(const Lighting* lighting, float (*normals)[3],
                                 int32_t (*colours)[4], int count);

#if defined(__PELSIM_SSE__)
#include "sse/vertices.h"
#elif defined(__PELSIM_CSI__)
#include "csi/vertices.h"
#else
#include "plain/vertices.h"
#endif

#endif
