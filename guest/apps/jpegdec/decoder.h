// The decoder's state, and its three parts.
#ifndef DECODER_H
#define DECODER_H

#include <stdbool.h>
#include <stdio.h>

#include "../common/jpeg.h"
#include "../common/problem.h"

enum { TABLE_COUNT = 4, QUICK_BITS = 8 };

#define TRUNCATED "the file is truncated"
#define NO_MEMORY "there is not enough memory for a picture of this size"

typedef struct {
  bool is_defined;
  // By the next bits: a code's length above its symbol, or 0 if it is longer.
  uint16_t quick[1 << QUICK_BITS];
  // By length: the first value that is no code, and what a code adds to be an index of `symbols`.
  int32_t ends[17];
  int32_t offsets[17];
  uint8_t symbols[256];
} Huffman;

typedef struct {
  int name;
  int across;  // Blocks in a minimum coded unit.
  int down;
  int steps_number;
  uint8_t* samples;  // Padded to whole units.
  int stride;
  bool is_decoded;
  // For the present scan.
  const Huffman* tables[2];
  int last_dc;
} Component;

typedef struct {
  const uint8_t* next;
  const uint8_t* end;
  int width;
  int height;
  int component_count;
  Component components[3];
  int most_across;
  int most_down;
  bool is_jfif;
  bool is_adobe_rgb;
  int restart_interval;
  uint16_t steps[TABLE_COUNT][64];  // In zigzag order.
  bool has_steps[TABLE_COUNT];
  Huffman tables[2][TABLE_COUNT];
  bool has_samples;  // Whether any block has been decoded.
} Decoder;

// Decodes from `next` to `end`. Samples that the file does not reach stay grey.
Problem decode_segments(Decoder* decoder);

// Decodes the data after a scan's header, and leaves `next` at the marker that follows.
Problem decode_scan(Decoder* decoder, Component* const components[], int count);

// Writes PPM. `rows` has room for ROW_SPACE(width) bytes.
#define ROW_SPACE(width) (6 * ((size_t)(width) + 32))
void write_pixels(const Decoder* decoder, uint8_t* rows, FILE* file);

#endif
