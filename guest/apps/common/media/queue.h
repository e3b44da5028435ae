// Blocks of coefficients on their way into a picture. They wait here until there are enough for a
// whole batch of the transform, so a picture is not complete until `flush_blocks`.
// Define INTRA_OFFSET first, as what is added to the samples of an intra block.
#ifndef MEDIA_QUEUE_H
#define MEDIA_QUEUE_H

#include "blocks.h"

typedef struct {
  uint8_t* out;
  int stride;
  bool is_intra;  // Otherwise the samples are added to what is there.
} Destination;

static struct {
  _Alignas(32) int16_t coefficients[IDCT_BATCH * 64];
  int16_t samples[IDCT_BATCH * 64];
  Destination destinations[IDCT_BATCH];
  int count;
} block_queue;

ALWAYS_INLINE void place_samples(Destination to, const int16_t* samples) {
  if (to.is_intra) {
    put_block(to.out, to.stride, samples, INTRA_OFFSET);
  } else {
    add_block(to.out, to.stride, samples);
  }
}

NEVER_INLINE void flush_blocks(void) {
  int count = block_queue.count;
  block_queue.count = 0;
  idct_blocks(block_queue.coefficients, block_queue.samples, count);
  NOT_UNROLLED for (int i = 0; i < count; i++) {
    place_samples(block_queue.destinations[i], block_queue.samples + 64 * i);
  }
}

// Room for the next block, which the caller fills and then gives to `queue_block`.
ALWAYS_INLINE int16_t* next_coefficients(void) {
  return block_queue.coefficients + (IDCT_BATCH > 1 ? 64 * block_queue.count : 0);
}

ALWAYS_INLINE void queue_block(Destination to) {
  // Plain C gains nothing by waiting, and should not pay for it.
  if (IDCT_BATCH == 1) {
    idct(block_queue.coefficients, block_queue.samples);
    place_samples(to, block_queue.samples);
    return;
  }
  block_queue.destinations[block_queue.count] = to;
  if (++block_queue.count == IDCT_BATCH) flush_blocks();
}

#endif
