// The four kernels of section 5.3 and the Paeth row of section 1.2, on images of 332x345 pixels.
// The thesis gives no constants, so these are ours.
#include "workloads.h"

#include "../common/media/images.h"

enum { WIDTH = 332, HEIGHT = 345, STRIDE = (3 * WIDTH + 7) & ~7, SIZE = HEIGHT * STRIDE };
enum { GAIN = 288, OFFSET = -12 };

static const int16_t sharpen[9] = {-1, -6, -1, -6, 92, -6, -1, -6, -1};

// The room before each image is for Paeth, and the room after it for the convolution.
static _Alignas(64) struct {
  uint8_t before[64];
  uint8_t bytes[SIZE];
  uint8_t after[64 - SIZE % 64];
} images[4];

void run_image_kernels(const Picture* picture) {
  const uint8_t *first = images[0].bytes, *second = images[1].bytes, *alpha = images[2].bytes;
  uint8_t* out = images[3].bytes;
  for (int i = 0; i < 3; i++) {
    for (int y = 0; y < HEIGHT; y++) {
      copy_pixels(picture, 40 * i, y + 50 * i, images[i].bytes + y * STRIDE, WIDTH);
    }
  }
  REGION("add8", add_images(first, second, out, SIZE));
  digest("add8", out, SIZE);
  REGION("blend8", blend_images(first, second, alpha, out, SIZE));
  digest("blend8", out, SIZE);
  REGION("scale8", scale_image(first, out, SIZE, GAIN, OFFSET));
  digest("scale8", out, SIZE);
  REGION("convolve3x3", convolve_image(first, STRIDE, out, SIZE - 2 * STRIDE, sharpen));
  digest("convolve3x3", out, SIZE);
  REGION("paeth", predict_paeth(first, first + STRIDE, out, STRIDE));
  digest("paeth", out, STRIDE);
}
