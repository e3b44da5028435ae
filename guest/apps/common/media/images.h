// Kernels on the bytes of images. Pointers, strides and counts are multiples of 8.
#ifndef MEDIA_IMAGES_H
#define MEDIA_IMAGES_H

#include "../words.h"
#include "form.h"

// (a + b) >> 1
MEDIA_KERNEL void add_images(const uint8_t* a, const uint8_t* b, uint8_t* out, int count);

// b + (alpha * (a - b) + 128 >> 8)
MEDIA_KERNEL void blend_images(const uint8_t* a, const uint8_t* b, const uint8_t* alpha,
                               uint8_t* out, int count);

// (in * gain + 128 >> 8) + offset, clipped. The gain is from 0 to 2^14, and the offset within 2^13.
MEDIA_KERNEL void scale_image(const uint8_t* in, uint8_t* out, int count, int gain, int offset);

// A 3x3 filter on pixels of three bytes, whose top left corner is at `in`. The weights are in
// 64ths, and their magnitudes add up to less than 128. Each row is read up to 16 bytes beyond
// `count`.
enum { WEIGHT_BITS = 6 };
MEDIA_KERNEL void convolve_image(const uint8_t* in, int stride, uint8_t* out, int count,
                                 const int16_t weights[9]);

// PNG's Paeth predictor for each byte of a row. Both rows are read from 8 bytes before their start.
MEDIA_KERNEL void predict_paeth(const uint8_t* upper, const uint8_t* row, uint8_t* out, int count);

#if defined(__PELSIM_VIS__)
#include "vis/images.h"
#elif defined(__PELSIM_CSI__)
#include "csi/images.h"
#else
#include "plain/images.h"
#endif

#endif
