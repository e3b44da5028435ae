// The media kernels on random and extreme operands. Each is held to its definition, written out
// afresh here. Where that leaves the last bit open, a digest lets the forms be compared.
#include "../../guest/apps/common/media/blocks.h"
#include "../../guest/apps/common/media/colour.h"
#include "../../guest/apps/common/media/images.h"
#include "../../guest/apps/common/media/vertices.h"
#include "../superscalar/digests/digest.h"

// Longer than the pieces in which CSI works.
enum { LONGEST = 2120, SPACE = 4 * LONGEST + 64 };

static _Alignas(8) uint8_t spaces[4][SPACE];
static uint8_t *const a = spaces[0] + 8, *const b = spaces[1] + 8, *const c = spaces[2] + 8;
static uint8_t* const out = spaces[3] + 8;
// More than a batch of the transform.
enum { MOST_BLOCKS = 27 };
static _Alignas(8) int16_t blocks[3][MOST_BLOCKS * 64];
static const char* kernel;
static int count;

SHARED void expect(int index, double found, double wanted, double tolerance) {
  if (found >= wanted - tolerance && found <= wanted + tolerance) return;
  printf("%s gives %d at %d of %d, and not %d\n", kernel, (int)found, index, count, (int)wanted);
  exit(1);
}

// A kernel writes `size` bytes and no more.
SHARED void keep(int size) {
  expect(size, out[-1] == 0xa5 && out[size] == 0xa5, 1, 0);
  note_words(out, size);
}

SHARED void prepare(const char* name) {
  kernel = name;
  count = below(3) ? 8 + 8 * below(6) : LONGEST - 8 * below(3);
  uint32_t words[101];
  for (int i = 0; i < 101; i++) words[i] = random_lanes();
  for (int i = 0; i < 3 * SPACE; i += 4) {
    store_word(spaces[i / SPACE] + i % SPACE, words[i / 4 % 101]);
  }
  memset(spaces[3], 0xa5, SPACE);
}

SHARED void expect_transformed(void) {
  idct_blocks(blocks[0], blocks[1], count);
  for (int i = 0; i < 64 * count; i += 64) idct(blocks[0] + i, blocks[2] + i);
  for (int i = 0; i < 64 * count; i++) expect(i, blocks[1][i], blocks[2][i], 0);
}

// From nearly empty blocks to ones far too large for 16-bit factors.
SHARED void check_idct(void) {
  count = 1 + below(below(8) ? 4 : MOST_BLOCKS);
  int limit = 2048 >> below(5), sparseness = 1 << below(7), rows = 1 + below(8);
  // A mean at the end of its range sends a whole batch to the scalar code.
  int has_extremes = below(2);
  for (int i = 0; i < 64 * count; i++) {
    int is_coded = i % 64 < 8 * rows && below(sparseness) == 0;
    blocks[0][i] = is_coded ? below(2 * limit) - limit : 0;
    if (i % 64 == 0 && has_extremes && below(2)) {
      blocks[0][i] = below(2) ? 2047 - below(40) : below(40) - 2048;
    }
  }
  expect_transformed();
}

// Flat rows, each at one of the bounds within which VIS's sums of rows fit in 16 bits.
SHARED void check_flat_rows(void) {
  count = 1;
  memset(blocks[0], 0, 64 * sizeof blocks[0][0]);
  int sign = below(2) ? 1 : -1, bound = 256 << below(3);
  for (int row = 0; row < 8; row++) blocks[0][8 * row] = sign * (bound - (below(8) > 0));
  expect_transformed();
}

SHARED void check_adding(void) {
  int stride = 8 + 8 * below(3), offset = 128 * below(2);
  for (int i = 0; i < 64; i++) blocks[0][i] = (below(4096) - 2048) >> below(5);
  memcpy(b, a, 256);
  memcpy(c, a, 256);
  add_block(b, stride, blocks[0]);
  put_block(c, stride, blocks[0], offset);
  for (int i = 0; i < 256; i++) {
    int is_inside = i % stride < 8 && i / stride < 8;
    int sample = is_inside ? blocks[0][i / stride * 8 + i % stride] : 0;
    expect(i, b[i], clip_sample(a[i] + sample), 0);
    expect(i, c[i], is_inside ? clip_sample(offset + sample) : a[i], 0);
  }
}

SHARED void check_saturation(void) {
  int shift = below(14), sum = 0;
  for (int i = 0; i < 64; i++) blocks[0][i] = (int16_t)random_lanes() >> shift;
  if (below(2)) blocks[0][below(64)] = below(2) ? 2047 + below(2) : -2048 - below(2);
  for (int i = 0; i < 64; i++) sum += blocks[1][i] = clamp(blocks[0][i], -2048, 2047);
  if (sum % 2 == 0) blocks[1][63] += blocks[1][63] % 2 ? -1 : 1;
  saturate_block(blocks[0]);
  for (int i = 0; i < 64; i++) expect(i, blocks[0][i], blocks[1][i], 0);
}

SHARED void check_distance(void) {
  int stride = 16 + 8 * below(4), half = below(2), limit = below(60000), sum = 0;
  const uint8_t* reference = b + below(16);
  for (int i = 0; i < 256; i++) {
    int at = i / 16 * stride + i % 16;
    sum += abs(a[at] - (reference[at] + reference[at + half] + 1) / 2);
  }
  expect(0, block_distance(a, reference, stride, half, limit), smaller(sum, limit), 0);
}

// A result is rounded once, and each of its terms by a little.
SHARED void expect_sample(int index, int found, double exact) {
  expect(index, found, exact < 0 ? 0 : exact > 255 ? 255 : exact, 0.57);
}

SHARED void check_to_ycc(void) {
  rgb_to_ycc(a, (uint8_t*[]){out, out + count, out + 2 * count}, count);
  for (int i = 0; i < count; i++) {
    double luma = 0.299 * a[3 * i] + 0.587 * a[3 * i + 1] + 0.114 * a[3 * i + 2];
    expect_sample(i, out[i], luma);
    expect_sample(i, out[count + i], 128 + (a[3 * i + 2] - luma) / 1.772);
    expect_sample(i, out[2 * count + i], 128 + (a[3 * i] - luma) / 1.402);
  }
  keep(3 * count);
}

SHARED void check_to_rgb(void) {
  ycc_to_rgb((const uint8_t*[]){a, b, c}, out, count);
  for (int i = 0; i < count; i++) {
    double red = a[i] + 1.402 * (c[i] - 128), blue = a[i] + 1.772 * (b[i] - 128);
    expect_sample(i, out[3 * i], red);
    expect_sample(i, out[3 * i + 1], (a[i] - 0.299 * red - 0.114 * blue) / 0.587);
    expect_sample(i, out[3 * i + 2], blue);
  }
  keep(3 * count);
}

#define EXPECT_BYTES(size, formula)                               \
  for (int i = 0; i < (size); i++) expect(i, out[i], formula, 0); \
  keep(size)

SHARED int mean_of_square(const uint8_t* in, int stride) {
  return (in[0] + in[1] + in[stride] + in[stride + 1] + 2) / 4;
}

SHARED void check_downsampling(void) {
  int width = smaller(count, 200);
  downsample(a, out, width);
  EXPECT_BYTES(8 * width, mean_of_square(a + i / width * 4 * width + i % width * 2, 2 * width));
}

SHARED void check_mean(void) {
  add_images(a, b, out, count);
  EXPECT_BYTES(count, (a[i] + b[i]) / 2);
}

SHARED void check_blending(void) {
  blend_images(a, b, c, out, count);
  EXPECT_BYTES(count, (c[i] * a[i] + (256 - c[i]) * b[i] + 128) / 256);
}

SHARED void check_scaling(void) {
  int shift = below(8), gain = below(16385) >> shift, offset = (below(16384) - 8192) >> shift;
  scale_image(a, out, count, gain, offset);
  EXPECT_BYTES(count, clip_sample((a[i] * gain + 128) / 256 + offset));
}

SHARED int filtered(const uint8_t* in, const int16_t weights[9]) {
  int sum = 32;
  for (int k = 0; k < 9; k++) sum += weights[k] * in[k / 3 * LONGEST + k % 3 * 3];
  return clip_sample(sum / 64);
}

SHARED void check_convolution(void) {
  int16_t weights[9] = {0};
  for (int left = 127; left > 0; left--) {
    int k = below(9);
    weights[k] += k % 4 == 1 ? -1 : 1;
  }
  convolve_image(a, LONGEST, out, count, weights);
  EXPECT_BYTES(count, filtered(a + i, weights));
}

SHARED int nearest(int left, int above, int corner) {
  int guess = left + above - corner, best = left;
  if (abs(guess - above) < abs(guess - best)) best = above;
  return abs(guess - corner) < abs(guess - best) ? corner : best;
}

SHARED void check_paeth(void) {
  predict_paeth(a, b, out, count);
  EXPECT_BYTES(count, nearest(b[i - 1], a[i], a[i - 1]));
}

static _Alignas(16) float points[2][MOST_VERTICES][4], normals[MOST_VERTICES][3];
static _Alignas(16) int32_t colours[MOST_VERTICES][4];

SHARED void fill_floats(void* start, size_t size, float least, float greatest) {
  for (size_t i = 0; i < size; i += 4) {
    float value = least + (greatest - least) * (float)below(10001) / 10000;
    memcpy((char*)start + i, &value, 4);
  }
}

SHARED void check_transform(void) {
  Matrix matrix;
  count = below(4) ? 1 + below(MOST_VERTICES) : MOST_VERTICES;
  fill_floats(&matrix, sizeof matrix, -2, 2);
  fill_floats(points[0], sizeof points[0], -100, 100);
  transform_points(&matrix, points[0], points[1], count);
  for (int i = 0; i < 4 * count; i++) {
    double sum = 0;
    for (int j = 0; j < 4; j++) sum += (double)matrix.columns[j][i % 4] * points[0][i / 4][j];
    expect(i, points[1][i / 4][i % 4], sum, 1e-4);
  }
  note_words(points[1], sizeof points[1]);
}

// With a highlight that rises evenly, the table's steps hardly show.
SHARED double lit(const Lighting* lighting, const float normal[3], int channel) {
  double dots[2 * LIGHTS] = {0}, sum = lighting->ambient[channel];
  for (int k = 0; k < 6 * LIGHTS; k++)
    dots[k / 3] += normal[k % 3] * lighting->directions[k % 3][k / 3];
  for (int light = 0; light < LIGHTS; light++) {
    double shine = clamp((int)dots[LIGHTS + light], 0, BRIGHTEST) / 256.0;
    if (dots[light] <= 0) continue;
    sum += dots[light] * lighting->diffuse[light][channel] +
           shine * lighting->specular[light][channel];
  }
  return sum < BRIGHTEST ? sum : BRIGHTEST;
}

SHARED void check_lighting(void) {
  static Lighting lighting;
  count = below(4) ? 1 + below(MOST_VERTICES) : MOST_VERTICES;
  fill_floats(&lighting, sizeof lighting, 0, 100);
  for (int axis = 0; axis < 3; axis++) {
    fill_floats(lighting.directions[axis], LIGHTS * sizeof(float), -1, 1);
    fill_floats(lighting.directions[axis] + LIGHTS, LIGHTS * sizeof(float), -300, 300);
  }
  for (int i = 0; i < LIGHTS; i++) lighting.diffuse[i][3] = lighting.specular[i][3] = 0;
  for (int i = 0; i <= BRIGHTEST; i++) lighting.shine[i] = (float)i / 256;
  fill_floats(normals, sizeof normals, -1, 1);
  light_vertices(&lighting, normals, colours, count);
  for (int i = 0; i < 4 * count; i++) {
    expect(i, colours[i / 4][i % 4] + 0.5, lit(&lighting, normals[i / 4], i % 4), 0.9);
  }
  note_words(colours, sizeof colours);
}

#define KERNEL(name, times) \
  rounds = times;           \
  CHECK(#name, prepare(#name), check_##name())

int main(void) {
  // clang-format off
  KERNEL(idct, 300) KERNEL(flat_rows, 60)
  KERNEL(adding, 20) KERNEL(saturation, 60) KERNEL(distance, 60)
  KERNEL(to_ycc, 10) KERNEL(to_rgb, 10) KERNEL(downsampling, 10)
  KERNEL(mean, 10) KERNEL(blending, 10) KERNEL(scaling, 20) KERNEL(convolution, 10)
  KERNEL(paeth, 10) KERNEL(transform, 10) KERNEL(lighting, 10)
  // clang-format on
}
