// Writes a JFIF file to memory: its segments, and its blocks with the usual Huffman tables.
#ifndef WRITER_H
#define WRITER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  int width;
  int height;
  int luma_blocks;       // In each direction of a minimum coded unit: 2 for 4:2:0, and 1 for 4:4:4.
  uint8_t steps[2][64];  // For luminance and chrominance, in zigzag order.
} Format;

typedef struct {
  uint8_t* bytes;
  size_t length;
  size_t capacity;
  uint32_t pending;  // Its low bits are not yet in `bytes`.
  int pending_count;
  int last_dc[3];
} Writer;

// Makes room for this many blocks, and for the segments before or after them.
bool reserve_blocks(Writer* writer, int count);

void write_headers(Writer* writer, const Format* format);
// The levels are in zigzag order.
void write_block(Writer* writer, int component, const int16_t levels[64]);
void write_end(Writer* writer);

#endif
