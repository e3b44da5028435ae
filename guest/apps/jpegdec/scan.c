// Annex F.2: from a scan's Huffman codes to samples.
#define INTRA_OFFSET 128
#include "../common/media/queue.h"
#include "decoder.h"

enum { MOST_DC_SIZE = 11 };

// At a marker it stays, and gives zeros.
typedef struct {
  const uint8_t* next;
  const uint8_t* end;
  uint32_t cache;  // From the top.
  int count;
  int padding;  // How many of all the bits so far were those zeros.
} Bits;

// Makes sure of 16 bits.
ALWAYS_INLINE void fill(Bits* bits) {
  while (bits->count < 16) {
    uint32_t byte = 0;
    if (bits->next < bits->end && *bits->next != 0xff) {
      byte = *bits->next++;
    } else if (bits->end - bits->next >= 2 && bits->next[1] == 0) {
      byte = 0xff;
      bits->next += 2;
    } else {
      bits->padding += 8;
    }
    bits->cache |= byte << (24 - bits->count);
    bits->count += 8;
  }
}

ALWAYS_INLINE void skip(Bits* bits, int count) {
  bits->cache <<= count;
  bits->count -= count;
}

// Gives -1 if no code matches.
ALWAYS_INLINE int read_symbol(Bits* bits, const Huffman* table) {
  fill(bits);
  int entry = table->quick[bits->cache >> (32 - QUICK_BITS)];
  if (entry) {
    skip(bits, entry >> 8);
    return entry & 0xff;
  }
  NOT_UNROLLED for (int length = QUICK_BITS + 1; length <= 16; length++) {
    int code = (int)(bits->cache >> (32 - length));
    if (code >= table->ends[length]) continue;
    skip(bits, length);
    return table->symbols[code + table->offsets[length]];
  }
  return -1;
}

// Figure F.12, for a size from 1 to 15.
ALWAYS_INLINE int read_value(Bits* bits, int size) {
  fill(bits);
  int value = (int)(bits->cache >> (32 - size));
  int is_negative = ~(int32_t)bits->cache >> 31;
  skip(bits, size);
  return value + (is_negative & (1 - (1 << size)));
}

// No picture has larger coefficients, and the transform takes none.
ALWAYS_INLINE int16_t within_12_bits(int value) {
  if (__builtin_expect(!is_within(value, -2048, 2047), 0)) value = 2047 ^ value >> 31;
  return (int16_t)value;
}

ALWAYS_INLINE Problem read_coefficients(Bits* bits, Component* component, const uint16_t* steps,
                                        int16_t* coefficients) {
  static const char INVALID[] = "there is an invalid Huffman code";
  int size = read_symbol(bits, component->tables[DC_TABLE]);
  if (!is_within(size, 0, MOST_DC_SIZE)) return INVALID;
  if (size > 0) component->last_dc += read_value(bits, size);
  if (!is_within(component->last_dc, -2048, 2047)) return "a DC coefficient is out of range";
  coefficients[0] = within_12_bits(component->last_dc * steps[0]);
  const Huffman* table = component->tables[AC_TABLE];
  for (int index = 1; index < 64; index++) {
    int symbol = read_symbol(bits, table);
    if (symbol <= END_OF_BLOCK) return symbol < 0 ? INVALID : NULL;
    index += symbol >> 4;
    if (index > 63) return "a block has more than 64 coefficients";
    if (symbol & 15) {
      int level = read_value(bits, symbol & 15);
      coefficients[JPEG_ZIGZAG[index]] = within_12_bits(level * steps[index]);
    } else if (symbol != SIXTEEN_ZEROS) {
      return INVALID;
    }
  }
  return NULL;
}

typedef struct {
  Decoder* decoder;
  Bits bits;
} Scan;

NEVER_INLINE Problem decode_block(Scan* scan, Component* component, int column, int row) {
  int16_t* coefficients = next_coefficients();
  UNROLLED for (int i = 0; i < 64; i += 2) store_word(coefficients + i, 0);
  Bits bits = scan->bits;  // A local copy stays in registers.
  const uint16_t* steps = scan->decoder->steps[component->steps_number];
  Problem problem = read_coefficients(&bits, component, steps, coefficients);
  scan->bits = bits;
  if (bits.padding > bits.count || (problem && bits.padding > 0)) {
    return bits.end - bits.next < 2 ? TRUNCATED : "a scan ends before its last block";
  }
  RETURN_IF_PROBLEM(problem);
  scan->decoder->has_samples = true;
  uint8_t* out = component->samples + 8 * (row * component->stride + column);
  queue_block((Destination){out, component->stride, true});
  return NULL;
}

// Only the padding of a byte may be left between the last block and a marker.
static Problem reach_marker(Bits* bits) {
  fill(bits);
  if (bits->count - bits->padding >= 8) return "a scan has data after its last block";
  *bits = (Bits){.next = bits->next, .end = bits->end};
  return NULL;
}

static Problem restart(Bits* bits, int number) {
  RETURN_IF_PROBLEM(reach_marker(bits));
  while (bits->next < bits->end && *bits->next == 0xff) bits->next++;
  if (bits->next == bits->end) return TRUNCATED;
  return *bits->next++ == MARKER_FIRST_RESTART + number % 8 ? NULL : "a restart marker is missing";
}

// Clause A.2: a scan of one component has units of one block, whatever its sampling factors.
static Problem decode_unit(Scan* scan, Component* const components[], int count, int column,
                           int row) {
  if (count == 1) return decode_block(scan, components[0], column, row);
  for (int i = 0; i < count; i++) {
    Component* component = components[i];
    for (int y = 0; y < component->down; y++) {
      for (int x = 0; x < component->across; x++) {
        RETURN_IF_PROBLEM(decode_block(scan, component, column * component->across + x,
                                       row * component->down + y));
      }
    }
  }
  return NULL;
}

static Problem decode_units(Scan* scan, Component* const components[], int count) {
  const Decoder* decoder = scan->decoder;
  int across = count == 1 ? components[0]->across : 1, down = count == 1 ? components[0]->down : 1;
  int columns = rounded_up_quotient(decoder->width * across, 8 * decoder->most_across);
  int rows = rounded_up_quotient(decoder->height * down, 8 * decoder->most_down);
  int restarts = 0, units = 0;
  for (int row = 0; row < rows; row++) {
    for (int column = 0; column < columns; column++, units++) {
      if (units > 0 && units == decoder->restart_interval) {
        RETURN_IF_PROBLEM(restart(&scan->bits, restarts++));
        for (int i = 0; i < count; i++) components[i]->last_dc = 0;
        units = 0;
      }
      RETURN_IF_PROBLEM(decode_unit(scan, components, count, column, row));
    }
  }
  return reach_marker(&scan->bits);
}

Problem decode_scan(Decoder* decoder, Component* const components[], int count) {
  static Scan scan;
  scan.decoder = decoder;
  scan.bits = (Bits){.next = decoder->next, .end = decoder->end};
  Problem problem = decode_units(&scan, components, count);
  flush_blocks();
  decoder->next = scan.bits.next;
  return problem;
}
