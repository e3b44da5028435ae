// Reads macroblocks with Exp-Golomb codes (9.1) and CAVLC (9.2).
#include "cavlc.h"

#include "syntax.h"

typedef Bits Reader;
enum { USES_CABAC = false };

ALWAYS_INLINE int read_at_most(Slice* slice, Bits* bits, uint32_t greatest, Problem otherwise) {
  uint32_t value = bits_unsigned(bits);
  require(slice, value <= greatest, otherwise);
  return value <= greatest ? (int)value : 0;
}

ALWAYS_INLINE int read_type(Slice* slice, Bits* bits) {
  int greatest = first_intra_type(slice->header.type) + PCM_TYPE;
  return read_at_most(slice, bits, greatest, "mb_type is out of range");
}

ALWAYS_INLINE int read_quadrant_type(Slice* slice, Bits* bits, bool is_b) {
  return read_at_most(slice, bits, is_b ? 12 : 3, "sub_mb_type is out of range");
}

ALWAYS_INLINE uint32_t read_reference(Slice* slice, Bits* bits, int length, int context) {
  (void)slice, (void)context;
  return length == 2 ? !bits_flag(bits) : bits_unsigned(bits);
}

ALWAYS_INLINE int read_difference(Slice* slice, Bits* bits) {
  return signed_from_code(read_at_most(slice, bits, 1 << 16, "a motion vector is out of range"));
}

ALWAYS_INLINE void read_differences(Slice* slice, Bits* bits, int list) {
  Macroblock* macroblock = &slice->macroblock;
  Partition* end = macroblock->partitions + macroblock->partition_count;
  for (Partition* partition = macroblock->partitions; partition < end; partition++) {
    partition->vectors[list] = 0;
    if (partition->references[list] == NO_REFERENCE) continue;
    int x = read_difference(slice, bits);
    partition->vectors[list] = make_vector(x, read_difference(slice, bits));
  }
}

ALWAYS_INLINE void read_mode_codes(Slice* slice, Bits* bits, int count, uint8_t* codes) {
  (void)slice;
  for (int i = 0; i < count; i++) {
    int code = bits_window(bits) >> 28;
    bits->position += code >= AS_PREDICTED ? 1 : 4;
    codes[i] = (uint8_t)code;
  }
}

ALWAYS_INLINE int read_chroma_mode(Slice* slice, Bits* bits) {
  return read_at_most(slice, bits, 3, "intra_chroma_pred_mode is out of range");
}

ALWAYS_INLINE bool read_transform_size(Slice* slice, Bits* bits) {
  (void)slice;
  return bits_flag(bits);
}

ALWAYS_INLINE int read_pattern(Slice* slice, Bits* bits, bool is_intra) {
  int code = read_at_most(slice, bits, 47, "coded_block_pattern is out of range");
  return cavlc_patterns[is_intra][code];
}

ALWAYS_INLINE int read_qp_step(Slice* slice, Bits* bits) {
  (void)slice;
  return signed_from_code(bits_unsigned(bits));
}

ALWAYS_INLINE const uint8_t* read_pcm_samples(Slice* slice, Bits* bits) {
  (void)slice;
  uint32_t start = (bits->position + 7) >> 3;
  bits->position = 8 * (start + PCM_SIZE);
  return bits->bytes + start;
}

// A block starts with a token: its count of coefficients, above two bits for its trailing ones.
enum { TOKEN_SHIFT = 2 };

#define BAD_BLOCK "a block of coefficients is damaged"

ALWAYS_INLINE int read_code(Slice* slice, Bits* bits, const CodeTable table) {
  uint32_t window = bits_window(bits);
  int zeros = leading_zeros(window | 1 << (32 - CODE_ZEROS));
  int index = zeros << CODE_TAIL_BITS | (window << zeros << 1) >> (32 - CODE_TAIL_BITS);
  int length = table[index].length;
  require(slice, length != 0, BAD_BLOCK);
  bits->position += length;
  return table[index].value;
}

ALWAYS_INLINE int read_token(Slice* slice, Bits* bits, BlockKind kind, int left, int above) {
  int sum = left + above;
  int nearby = sum < ABSENT_COUNT ? (sum + 1) >> 1 : sum % ABSENT_COUNT;
  if (kind != CHROMA_DC && nearby >= 8) {
    int code = bits_read(bits, 6);
    return code == 3 ? 0 : code + 4;
  }
  int table = kind == CHROMA_DC ? 3 : (nearby >= 2) + (nearby >= 4);
  return read_code(slice, bits, cavlc_tables.tokens[table]);
}

// levelCode of 9.2.2.1.
ALWAYS_INLINE int read_level_code(Slice* slice, Bits* bits, int suffix_length) {
  enum { LONGEST_PREFIX = 24 };
  int prefix = leading_zeros(bits_window(bits) | 1 << (31 - LONGEST_PREFIX));
  bits->position += prefix + 1;
  if (prefix < 14) return (prefix << suffix_length) + bits_read(bits, suffix_length);
  if (prefix == 14)
    return (14 << suffix_length) + bits_read(bits, suffix_length ? suffix_length : 4);
  require(slice, prefix < LONGEST_PREFIX, BAD_BLOCK);
  int base = (15 << larger(suffix_length, 1)) + (1 << (prefix - 3)) - 4096;
  return base + bits_read(bits, prefix - 3);
}

ALWAYS_INLINE void read_levels(Slice* slice, Bits* bits, int count, int ones, int* levels) {
  uint32_t signs = bits_window(bits);
  bits->position += ones;
  UNROLLED for (int i = 0; i < 3; i++) levels[i] = (int32_t)(signs << i) >> 31 | 1;
  int suffix_length = count > 10 && ones < 3;
  int offset = ones < 3 ? 2 : 0;  // The level after fewer than three ones is not 1.
  for (int i = ones; i < count; i++, offset = 0) {
    int code = read_level_code(slice, bits, suffix_length) + offset;
    int size = (code >> 1) + 1;
    levels[i] = code & 1 ? -size : size;
    suffix_length = larger(suffix_length, 1);
    suffix_length += suffix_length < 6 && size > 3 << (suffix_length - 1);
  }
}

// For LUMA_8X8, it reads every fourth one.
ALWAYS_INLINE void read_coefficients(Slice* slice, Bits* bits, BlockKind kind, BlockTarget target,
                                     int token) {
  int count = token >> TOKEN_SHIFT;
  int levels[16];
  read_levels(slice, bits, count, token & 3, levels);

  int room = smaller(coefficient_count(kind), 16);
  CodeTable* tables = kind == CHROMA_DC ? cavlc_tables.chroma_dc_zeros : cavlc_tables.zeros;
  int zeros = count < room ? read_code(slice, bits, tables[count - 1]) : 0;
  int spacing = kind == LUMA_8X8 ? 2 : 0;
  bool is_valid = count + zeros <= room && (token & 3) <= count;
  for (int i = 0; is_valid; i++) {
    int earlier = count - 1 - i;
    place_level(target.coefficients, target.scan[(earlier + zeros) << spacing], target.octave,
                levels[i]);
    if (earlier == 0) return;
    if (zeros > 0) zeros -= read_code(slice, bits, cavlc_tables.runs[smaller(zeros, 7) - 1]);
    is_valid = zeros >= 0;
  }
  note_problem(slice, BAD_BLOCK);
}

#include "cavlc_residual.h"
#include "macroblock_layer.h"

// Kept apart, so that a skipped macroblock does not pay for saving its registers.
NEVER_INLINE void read_coded_macroblock(Slice* slice) {
  Bits bits = slice->bits;
  read_macroblock_layer(slice, &bits);
  slice->bits.position = bits.position;
}

bool cavlc_read_macroblock(Slice* slice) {
  if (slice->skip_run < 0 && slice->header.type != SLICE_I) {
    slice->skip_run = read_at_most(slice, &slice->bits, 1 << 16, "mb_skip_run is out of range");
  }
  if (slice->skip_run > 0) return --slice->skip_run > 0 || bits_remain(&slice->bits);
  slice->skip_run = -1;
  read_coded_macroblock(slice);
  return bits_remain(&slice->bits);
}
