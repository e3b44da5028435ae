#include "writer.h"

#include <stdlib.h>

#include "../common/jpeg.h"
#include "../common/words.h"

// A coefficient takes at most 27 bits, and every byte may need a zero after it.
enum { MOST_BLOCK_BYTES = 2 * 27 * 8, MOST_SEGMENT_BYTES = 1024 };

// By DC or AC, and by luminance or chrominance.
static JpegCode codes[2][2][256];
// The bits in a number.
static uint8_t sizes[256];

bool reserve_blocks(Writer* writer, int count) {
  size_t needed = writer->length + (size_t)count * MOST_BLOCK_BYTES + MOST_SEGMENT_BYTES;
  if (needed <= writer->capacity) return true;
  size_t capacity = needed + writer->length;
  uint8_t* bytes = realloc(writer->bytes, capacity);
  if (!bytes) return false;
  writer->bytes = bytes;
  writer->capacity = capacity;
  return true;
}

static void put_bytes(Writer* writer, const void* bytes, int count) {
  memcpy(writer->bytes + writer->length, bytes, count);
  writer->length += count;
}

#define PUT(writer, ...) \
  put_bytes(writer, (const uint8_t[]){__VA_ARGS__}, sizeof(const uint8_t[]){__VA_ARGS__})
#define TWO_BYTES(value) (uint8_t)((value) >> 8), (uint8_t)(value)
#define SEGMENT(marker, content_length) 0xff, marker, TWO_BYTES((content_length) + 2)

static void write_huffman_table(Writer* writer, int kind, int number) {
  const JpegHuffmanTable* table = &jpeg_usual_tables[kind][number];
  int count = 0;
  for (int i = 0; i < 16; i++) count += table->counts[i];
  PUT(writer, SEGMENT(MARKER_HUFFMAN_TABLES, 17 + count), kind << 4 | number);
  put_bytes(writer, table->counts, 16);
  put_bytes(writer, table->symbols, count);
  jpeg_assign_codes(table, codes[kind][number]);
}

void write_headers(Writer* writer, const Format* format) {
  for (int value = 1; value < 256; value++) sizes[value] = sizes[value / 2] + 1;
  PUT(writer, 0xff, MARKER_START_OF_IMAGE);
  // Version 1.1, square pixels and no thumbnail.
  PUT(writer, SEGMENT(MARKER_JFIF, 14), 'J', 'F', 'I', 'F', 0, 1, 1, 0, 0, 1, 0, 1, 0, 0);
  for (int number = 0; number < 2; number++) {
    PUT(writer, SEGMENT(MARKER_QUANTISATION_TABLES, 65), number);
    put_bytes(writer, format->steps[number], 64);
  }
  PUT(writer, SEGMENT(MARKER_BASELINE_FRAME, 15), 8, TWO_BYTES(format->height),
      TWO_BYTES(format->width), 3);
  // Each component's name, sampling factors and quantisation table.
  PUT(writer, 1, 0x11 * format->luma_blocks, 0, 2, 0x11, 1, 3, 0x11, 1);
  for (int i = 0; i < 4; i++) write_huffman_table(writer, i % 2, i / 2);
  // Each component's name and Huffman tables, and then all 64 coefficients at once.
  PUT(writer, SEGMENT(MARKER_START_OF_SCAN, 10), 3, 1, 0x00, 2, 0x11, 3, 0x11, 0, 63, 0);
}

// At most 16 bits. A zero follows each 0xff, so that no marker appears.
ALWAYS_INLINE void put_bits(Writer* writer, uint32_t bits, int count) {
  writer->pending = writer->pending << count | bits;
  for (writer->pending_count += count; writer->pending_count >= 8;) {
    uint8_t byte = (uint8_t)(writer->pending >> (writer->pending_count -= 8));
    writer->bytes[writer->length++] = byte;
    if (byte == 0xff) writer->bytes[writer->length++] = 0;
  }
}

ALWAYS_INLINE void put_code(Writer* writer, JpegCode code) {
  put_bits(writer, code.bits, code.length);
}

// Clause F.1.2.
ALWAYS_INLINE void put_value(Writer* writer, const JpegCode* table, int run, int value) {
  int magnitude = magnitude_of(value);
  int size = magnitude < 256 ? sizes[magnitude] : 8 + sizes[magnitude >> 8];
  put_code(writer, table[run << 4 | size]);
  put_bits(writer, (value - (value < 0)) & ((1 << size) - 1), size);
}

void write_block(Writer* shared, int component, const int16_t levels[64]) {
  // A local copy stays in registers.
  Writer writer = {.bytes = shared->bytes,
                   .length = shared->length,
                   .pending = shared->pending,
                   .pending_count = shared->pending_count};
  const JpegCode* ac_codes = codes[AC_TABLE][component > 0];
  put_value(&writer, codes[DC_TABLE][component > 0], 0, levels[0] - shared->last_dc[component]);
  shared->last_dc[component] = levels[0];
  int last = 0;
  for (int index = 1; index < 64; index++) {
    if (levels[index] == 0) continue;
    int run = index - last - 1;
    for (; run > 15; run -= 16) put_code(&writer, ac_codes[SIXTEEN_ZEROS]);
    put_value(&writer, ac_codes, run, levels[index]);
    last = index;
  }
  if (last < 63) put_code(&writer, ac_codes[END_OF_BLOCK]);
  shared->length = writer.length;
  shared->pending = writer.pending;
  shared->pending_count = writer.pending_count;
}

void write_end(Writer* writer) {
  int padding = -writer->pending_count & 7;
  put_bits(writer, (1u << padding) - 1, padding);
  PUT(writer, 0xff, MARKER_END_OF_IMAGE);
}
