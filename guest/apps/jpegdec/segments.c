// Annex B: the markers and their segments.
#include <stdlib.h>

#include "../common/words.h"
#include "decoder.h"

// A damaged header must not be able to ask for gigabytes.
enum { MOST_PIXELS = 1 << 26, MOST_UNIT_BLOCKS = 10 };

typedef struct {
  const uint8_t* bytes;
  int length;
} Segment;

static int two_bytes(const uint8_t* bytes) { return bytes[0] << 8 | bytes[1]; }

static void pass_over(Segment* segment, int count) {
  *segment = (Segment){segment->bytes + count, segment->length - count};
}

// Annex C. Gives false if there are more codes than their lengths allow.
static bool build_huffman(Huffman* table, const uint8_t counts[16], const uint8_t* symbols) {
  memset(table->quick, 0, sizeof table->quick);
  for (int length = 1, code = 0, index = 0; length <= 16; length++, code <<= 1) {
    table->offsets[length] = index - code;
    table->ends[length] = code + counts[length - 1];
    if (table->ends[length] > 1 << length) return false;
    for (; code < table->ends[length]; code++, index++) {
      table->symbols[index] = symbols[index];
      int spare = QUICK_BITS - length;
      for (int rest = 0; spare >= 0 && rest < 1 << spare; rest++) {
        table->quick[code << spare | rest] = (uint16_t)(length << 8 | symbols[index]);
      }
    }
  }
  return table->is_defined = true;
}

static Problem read_huffman_tables(Decoder* decoder, Segment segment) {
  static const char DAMAGED[] = "a Huffman table is damaged";
  while (segment.length > 0) {
    int kind = segment.bytes[0] >> 4, number = segment.bytes[0] & 15, count = 0;
    if (segment.length < 17 || kind > AC_TABLE || number >= TABLE_COUNT) return DAMAGED;
    for (int length = 1; length <= 16; length++) count += segment.bytes[length];
    if (count > 256 || segment.length < 17 + count ||
        !build_huffman(&decoder->tables[kind][number], segment.bytes + 1, segment.bytes + 17)) {
      return DAMAGED;
    }
    pass_over(&segment, 17 + count);
  }
  return NULL;
}

static Problem read_quantisation_tables(Decoder* decoder, Segment segment) {
  while (segment.length > 0) {
    int size = 1 + (segment.bytes[0] >> 4), number = segment.bytes[0] & 15;
    if (size > 2 || number >= TABLE_COUNT || segment.length < 1 + 64 * size) {
      return "a quantisation table is damaged";
    }
    for (int i = 0; i < 64; i++) {
      const uint8_t* step = segment.bytes + 1 + i * size;
      decoder->steps[number][i] = (uint16_t)(size == 1 ? *step : two_bytes(step));
    }
    decoder->has_steps[number] = true;
    pass_over(&segment, 1 + 64 * size);
  }
  return NULL;
}

static Problem allocate_samples(Decoder* decoder) {
  int columns = rounded_up_quotient(decoder->width, 8 * decoder->most_across);
  int rows = rounded_up_quotient(decoder->height, 8 * decoder->most_down);
  for (int i = 0; i < decoder->component_count; i++) {
    Component* component = &decoder->components[i];
    if (decoder->most_across % component->across || decoder->most_down % component->down) {
      return "fractional sampling ratios are not supported";
    }
    component->stride = 8 * component->across * columns;
    size_t size = (size_t)component->stride * 8 * component->down * rows;
    if (!(component->samples = malloc(size))) return NO_MEMORY;
    memset(component->samples, 128, size);
  }
  return NULL;
}

static Problem read_frame(Decoder* decoder, Segment segment) {
  static const char DAMAGED[] = "the frame header is damaged";
  if (decoder->component_count > 0) return "there is a second frame header";
  if (segment.length < 9 || segment.length != 6 + 3 * segment.bytes[5]) return DAMAGED;
  int precision = segment.bytes[0], count = segment.bytes[5];
  if (precision != 8) return precision == 12 ? "12-bit samples are not supported" : DAMAGED;
  if (count == 4) return "four components (CMYK or YCCK) are not supported";
  if (count != 1 && count != 3) return "only pictures of one or three components are supported";
  decoder->height = two_bytes(segment.bytes + 1);
  decoder->width = two_bytes(segment.bytes + 3);
  if (decoder->width == 0) return DAMAGED;
  if (decoder->height == 0) return "a height that follows the first scan (DNL) is not supported";
  if (decoder->height > MOST_PIXELS / decoder->width) {
    return "pictures of more than 64 megapixels are not supported";
  }
  for (int i = 0; i < count; i++) {
    const uint8_t* fields = segment.bytes + 6 + 3 * i;
    int across = fields[1] >> 4, down = fields[1] & 15;
    if (!is_within(across, 1, 4) || !is_within(down, 1, 4) || fields[2] >= TABLE_COUNT) {
      return DAMAGED;
    }
    decoder->components[i] =
        (Component){.name = fields[0], .across = across, .down = down, .steps_number = fields[2]};
    decoder->most_across = larger(decoder->most_across, across);
    decoder->most_down = larger(decoder->most_down, down);
  }
  decoder->component_count = count;
  return allocate_samples(decoder);
}

static bool is_rgb(const Decoder* decoder) {
  const Component* all = decoder->components;
  bool is_named_so = all[0].name == 'R' && all[1].name == 'G' && all[2].name == 'B';
  return decoder->component_count == 3 && !decoder->is_jfif &&
         (decoder->is_adobe_rgb || is_named_so);
}

// Motion JPEG leaves the usual tables out.
static Problem choose_table(Decoder* decoder, Component* component, int kind, int number) {
  if (number >= TABLE_COUNT || (number > 1 && !decoder->tables[kind][number].is_defined)) {
    return "a scan uses a Huffman table that the file lacks";
  }
  Huffman* table = &decoder->tables[kind][number];
  if (!table->is_defined) {
    const JpegHuffmanTable* usual = &jpeg_usual_tables[kind][number];
    build_huffman(table, usual->counts, usual->symbols);
  }
  component->tables[kind] = table;
  return NULL;
}

static Problem read_scan(Decoder* decoder, Segment segment) {
  static const char DAMAGED[] = "a scan header is damaged";
  if (decoder->component_count == 0) return "a scan comes before the frame header";
  if (is_rgb(decoder)) return "RGB components are not supported, only YCbCr and grey";
  int count = segment.length > 0 ? segment.bytes[0] : 0, blocks = 0;
  if (!is_within(count, 1, decoder->component_count) || segment.length != 4 + 2 * count) {
    return DAMAGED;
  }
  Component *chosen[3], *end = decoder->components + decoder->component_count;
  for (int i = 0; i < count; i++) {
    int name = segment.bytes[1 + 2 * i], tables = segment.bytes[2 + 2 * i];
    Component* component = decoder->components;
    while (component < end && (component->name != name || component->is_decoded)) component++;
    if (component == end) return DAMAGED;
    if (!decoder->has_steps[component->steps_number]) {
      return "a scan uses a quantisation table that the file lacks";
    }
    RETURN_IF_PROBLEM(choose_table(decoder, component, DC_TABLE, tables >> 4));
    RETURN_IF_PROBLEM(choose_table(decoder, component, AC_TABLE, tables & 15));
    component->is_decoded = true;
    blocks += component->across * component->down;
    chosen[i] = component;
  }
  return count > 1 && blocks > MOST_UNIT_BLOCKS ? DAMAGED : decode_scan(decoder, chosen, count);
}

static bool starts_with(Segment segment, const char* name, int least_length) {
  return segment.length >= least_length && memcmp(segment.bytes, name, strlen(name)) == 0;
}

// The other kinds of frame, and the segments that only they have.
static Problem unsupported(int marker) {
  if (is_within(marker, 0xc9, 0xcf)) return "arithmetic coding is not supported";
  if (marker == 0xc2) return "progressive JPEG is not supported";
  if (marker == 0xc3) return "lossless JPEG is not supported";
  if (is_within(marker, 0xc5, 0xc7) || marker == 0xde) return "hierarchical JPEG is not supported";
  return marker == 0xf7 || marker == 0xf8 ? "JPEG-LS is not supported" : "there is a stray marker";
}

static Problem read_segment(Decoder* decoder, int marker, Segment segment) {
  switch (marker) {
    case MARKER_BASELINE_FRAME:
    case MARKER_EXTENDED_FRAME:
      return read_frame(decoder, segment);
    case MARKER_HUFFMAN_TABLES:
      return read_huffman_tables(decoder, segment);
    case MARKER_QUANTISATION_TABLES:
      return read_quantisation_tables(decoder, segment);
    case MARKER_START_OF_SCAN:
      return read_scan(decoder, segment);
    case MARKER_RESTART_INTERVAL:
      if (segment.length != 2) return "the restart interval is damaged";
      decoder->restart_interval = two_bytes(segment.bytes);
      return NULL;
    default:
      if (marker == MARKER_JFIF && starts_with(segment, "JFIF", 5)) decoder->is_jfif = true;
      if (marker == MARKER_ADOBE && starts_with(segment, "Adobe", 12)) {
        decoder->is_adobe_rgb = segment.bytes[11] == 0;
      }
      return marker >> 4 == MARKER_JFIF >> 4 || marker == MARKER_COMMENT ? NULL
                                                                         : unsupported(marker);
  }
}

static Problem judge_end(const Decoder* decoder) {
  if (!decoder->has_samples) return "the file holds no picture";
  for (int i = 0; i < decoder->component_count; i++) {
    if (!decoder->components[i].is_decoded) return "a component has no scan";
  }
  return NULL;
}

Problem decode_segments(Decoder* decoder) {
  const uint8_t* end = decoder->end;
  if (end - decoder->next < 2 || two_bytes(decoder->next) != (0xff00 | MARKER_START_OF_IMAGE)) {
    return "it is not a JPEG file";
  }
  for (decoder->next += 2;;) {
    const uint8_t* next = decoder->next;
    if (next < end && *next != 0xff) return "there is stray data between two segments";
    while (next < end && *next == 0xff) next++;
    if (next == end) return TRUNCATED;
    int marker = *next++;
    if (marker == MARKER_END_OF_IMAGE) return judge_end(decoder);
    // Some encoders end the last interval with a restart marker too.
    decoder->next = next;
    if (marker >> 3 == MARKER_FIRST_RESTART >> 3) continue;
    if (end - next < 2 || end - next < two_bytes(next)) return TRUNCATED;
    Segment segment = {next + 2, two_bytes(next) - 2};
    if (segment.length < 0) return "a segment's length is damaged";
    decoder->next = segment.bytes + segment.length;
    RETURN_IF_PROBLEM(read_segment(decoder, marker, segment));
  }
}
