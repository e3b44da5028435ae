// The codecs' kernels on blocks. Pointers and strides are multiples of 8, but for `reference`.
#ifndef MEDIA_BLOCKS_H
#define MEDIA_BLOCKS_H

#include "../idct.h"
#include "../words.h"
#include "form.h"

// The blocks that `idct_blocks` takes at a time. More of them share what it costs to start.
#if defined(__PELSIM_VIS__) || defined(__PELSIM_CSI__)
enum { IDCT_BATCH = 24 };
#else
enum { IDCT_BATCH = 1 };
#endif

// As `idct`, for `count` blocks in a row whose coefficients lie in -2048..2047.
MEDIA_KERNEL void idct_blocks(const int16_t* coefficients, int16_t* samples, int count);

// Both clip to bytes. The first adds an 8x8 block to the picture, and the second to `offset`.
MEDIA_KERNEL void add_block(uint8_t* out, int stride, const int16_t* samples);
MEDIA_KERNEL void put_block(uint8_t* out, int stride, const int16_t* samples, int offset);

// Clauses 7.4.3 and 7.4.4 of ISO/IEC 13818-2: clips to 12 bits, and makes the block's sum odd.
MEDIA_KERNEL void saturate_block(int16_t* coefficients);

// The sum of absolute differences over 16x16 samples, or `limit` if that is less. With `half`, the
// reference lies half a sample to the right. It may be read 8 bytes beyond its rows.
MEDIA_KERNEL int block_distance(const uint8_t* current, const uint8_t* reference, int stride,
                                int half, int limit);

#if defined(__PELSIM_VIS__)
#include "vis/blocks.h"
#include "vis/idct.h"
#elif defined(__PELSIM_CSI__)
#include "csi/blocks.h"
#include "csi/idct.h"
#else
#include "plain/blocks.h"
#endif

#endif
