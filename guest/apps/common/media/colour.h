// JPEG's colour kernels. Pointers, strides, counts and widths are multiples of 8.
#ifndef MEDIA_COLOUR_H
#define MEDIA_COLOUR_H

#include "../words.h"
#include "form.h"

// The equations of JFIF, between interleaved RGB and three planes.
MEDIA_KERNEL void rgb_to_ycc(const uint8_t* rgb, uint8_t* const planes[3], int count);
MEDIA_KERNEL void ycc_to_rgb(const uint8_t* const planes[3], uint8_t* rgb, int count);

// The rounded mean of each 2x2 samples, from 16 rows of twice the width to 8 rows.
MEDIA_KERNEL void downsample(const uint8_t* in, uint8_t* out, int width);

// Each term is (sample * gain + 128) >> 8, which all forms have in one step. That leaves these many
// fraction bits for the sum.
enum { YCC_BITS = 6, RGB_BITS = 5 };

// The gains of R, G and B. Chroma rounds ties down, so that it cannot reach 256.
static const int16_t ycc_gains[3][3] = {
    {4899, 9617, 1868}, {-2765, -5427, 8192}, {8192, -6860, -1332}};
static const int16_t ycc_offsets[3] = {32, (128 << YCC_BITS) + 31, (128 << YCC_BITS) + 31};

// They are even, so that chroma's offset of 128 can be taken off before or after a term is rounded.
enum { RED_FROM_CR = 11486, GREEN_FROM_CB = -2820, GREEN_FROM_CR = -5850, BLUE_FROM_CB = 14516 };

#if defined(__PELSIM_VIS__)
#include "vis/colour.h"
#elif defined(__PELSIM_CSI__)
#include "csi/colour.h"
#else
#include "plain/colour.h"
#endif

#endif
