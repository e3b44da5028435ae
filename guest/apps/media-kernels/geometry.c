// The geometry stage of section 5.4, on a torus of triangle strips. As in the thesis, only the two
// kernels have other forms than plain C.
#include "workloads.h"

#include "../common/media/vertices.h"

// The thesis's data set has 95 or 96 vertices in a primitive.
enum { STRIPS = 64, VERTICES = 96, FRAMES = 2 };

typedef struct {
  float position[3];
  float normal[3];
} Vertex;

static Vertex model[STRIPS][VERTICES];

static _Alignas(64) struct {
  float object[VERTICES][4];
  float normals[VERTICES][3];
  float eye[VERTICES][4];
  float clip[VERTICES][4];
  // What a rasteriser would take.
  int32_t colours[VERTICES][4];
  float window[VERTICES][3];
  uint8_t outside[VERTICES];
} buffer;

static Lighting lighting = {
    .directions = {{0.48f, -0.8f, 67.4f, -114.0f},
                   {0.6f, 0, 84.2f, 0},
                   {0.64f, 0.6f, 230.3f, 228.0f}},
    .ambient = {20, 20, 30, BRIGHTEST},
    .diffuse = {{200, 150, 90, 0}, {40, 70, 120, 0}},
    .specular = {{180, 180, 180, 0}, {90, 90, 120, 0}},
};

// A view of 53 degrees, from 1 to 11 units away.
static const Matrix projection = {
    {{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, -1.2f, -1}, {0, 0, -2.2f, 0}}};

typedef struct {
  float cosine;
  float sine;
} Angle;

// No library function is called, since each rounds in its own way.
static Angle turned(Angle angle, Angle step) {
  return (Angle){angle.cosine * step.cosine - angle.sine * step.sine,
                 angle.sine * step.cosine + angle.cosine * step.sine};
}

static Vertex on_torus(Angle ring, Angle tube) {
  float radius = 1.5f + 0.5f * tube.cosine;
  return (Vertex){{radius * ring.cosine, radius * ring.sine, 0.5f * tube.sine},
                  {tube.cosine * ring.cosine, tube.cosine * ring.sine, tube.sine}};
}

static void build_scene(void) {
  // A 64th and a 47th of a turn.
  const Angle ring_step = {0.99518473f, 0.09801714f}, tube_step = {0.99107749f, 0.13328696f};
  Angle ring = {1, 0};
  for (int strip = 0; strip < STRIPS; strip++) {
    Angle next = turned(ring, ring_step), tube = {1, 0};
    for (int i = 0; i < VERTICES; i += 2, tube = turned(tube, tube_step)) {
      model[strip][i] = on_torus(ring, tube);
      model[strip][i + 1] = on_torus(next, tube);
    }
    ring = next;
  }
  for (int level = 0; level <= BRIGHTEST; level++) {
    float power = (float)level / BRIGHTEST;
    for (int squarings = 0; squarings < 3; squarings++) power *= power;
    lighting.shine[level] = power;
  }
}

// The model-view matrix only turns and moves, so it serves for the normals too.
static void submit(const Vertex* vertices, const Matrix* view) {
  const Matrix turn = *view;
  for (int i = 0; i < VERTICES; i++) {
    Vertex vertex = vertices[i];
    UNROLLED for (int axis = 0; axis < 3; axis++) {
      buffer.object[i][axis] = vertex.position[axis];
      buffer.normals[i][axis] = turn.columns[0][axis] * vertex.normal[0] +
                                turn.columns[1][axis] * vertex.normal[1] +
                                turn.columns[2][axis] * vertex.normal[2];
    }
    buffer.object[i][3] = 1;
  }
}

// A vertex outside the view gets a bit for each plane that it is beyond, and no place in the
// window.
static void clip_and_map(void) {
  static const float halves[3] = {320, 320, 0.5f};
  for (int i = 0; i < VERTICES; i++) {
    float point[3] = {buffer.clip[i][0], buffer.clip[i][1], buffer.clip[i][2]};
    float w = buffer.clip[i][3];
    int outside = 0;
    UNROLLED for (int axis = 0; axis < 3; axis++) {
      outside |= (point[axis] > w) << 2 * axis | (point[axis] < -w) << (2 * axis + 1);
    }
    buffer.outside[i] = (uint8_t)outside;
    if (outside) continue;
    float scale = 1 / w;
    UNROLLED for (int axis = 0; axis < 3; axis++) {
      buffer.window[i][axis] = point[axis] * scale * halves[axis] + halves[axis];
    }
  }
}

static void draw_strip(const Vertex* vertices, const Matrix* view) {
  pelsim_region_begin("geometry");
  submit(vertices, view);
  REGION("xform", transform_points(view, buffer.object, buffer.eye, VERTICES));
  REGION("light", light_vertices(&lighting, buffer.normals, buffer.colours, VERTICES));
  REGION("xform", transform_points(&projection, buffer.eye, buffer.clip, VERTICES));
  clip_and_map();
  pelsim_region_end("geometry");
  digest("xform", buffer.clip, sizeof buffer.clip);
  digest("light", buffer.colours, sizeof buffer.colours);
  digest("geometry", buffer.window, sizeof buffer.window);
  digest("geometry", buffer.outside, sizeof buffer.outside);
}

void run_geometry_stage(void) {
  build_scene();
  Angle tilt = {1, 0};
  for (int frame = 0; frame < FRAMES; frame++) {
    tilt = turned(tilt, (Angle){0.8f, 0.6f});
    Matrix view = {{{1, 0, 0, 0},
                    {0, tilt.cosine, tilt.sine, 0},
                    {0, -tilt.sine, tilt.cosine, 0},
                    {0.2f, 0, -4.5f, 1}}};
    for (int strip = 0; strip < STRIPS; strip++) draw_strip(model[strip], &view);
  }
}
