// The stream registers in plain C, and how elements are walked, unpacked and packed. The host is
// little-endian. There are no interrupts, and a bad format is not diagnosed.
#ifndef PELSIM_SUPERSCALAR_HOST_CSI_STREAMS_H
#define PELSIM_SUPERSCALAR_HOST_CSI_STREAMS_H

#include "parts.h"

// The accumulators are those of this `stream.width` and `latency.floatAdd`.
#ifndef CSI_HOST_WIDTH
#define CSI_HOST_WIDTH 16
#endif
#ifndef CSI_HOST_FLOAT_ADD
#define CSI_HOST_FLOAT_ADD 2
#endif

enum { CSI_HOST_FLOAT_LANES = CSI_HOST_WIDTH / 4 * CSI_HOST_FLOAT_ADD };

typedef struct {
  uintptr_t base;  // In place of register 0, which shows only its low 32 bits.
  uint32_t registers[8];
} CsiSet;

typedef struct {
  CsiSet sets[2][16];
  uint32_t status[4];
  uint32_t float_lanes[CSI_HOST_FLOAT_LANES];
  uint8_t integer_lanes[3 * CSI_HOST_WIDTH];
} CsiState;

// Weak, so that all of a program's files share it.
__attribute__((weak)) CsiState csi_host;

RV_INLINE CsiSet* csi_host_set(int set) { return &csi_host.sets[0][set]; }
RV_INLINE CsiSet* csi_host_bit_set(int set) { return &csi_host.sets[1][set]; }

RV_INLINE void csi_mt_scr(uint32_t value, int set, int number, int is_bits) {
  CsiSet* target = &csi_host.sets[is_bits][set];
  target->registers[number] = value;
  if (number == CSI_BASE) target->base = target->base - (uint32_t)target->base + value;
  csi_host.status[1] |= 1u << (16 * is_bits + set);
}

RV_INLINE uint32_t csi_mf_scr(int set, int number, int is_bits) {
  const CsiSet* source = &csi_host.sets[is_bits][set];
  return number == CSI_BASE ? (uint32_t)source->base : source->registers[number];
}

RV_INLINE void csi_point(int set, int is_bits, const void* start) {
  csi_mt_scr(0, set, CSI_BASE, is_bits);
  csi_host.sets[is_bits][set].base = (uintptr_t)start;
}

RV_INLINE void* csi_host_word(int which, int part) {
  if (which == 2) return &csi_host.integer_lanes[4 * part];
  return which == 1 ? &csi_host.float_lanes[part] : &csi_host.status[part];
}

RV_INLINE void csi_mt_ssr_pacc(uint32_t value, int which, int part) {
  __builtin_memcpy(csi_host_word(which, part), &value, 4);
}

RV_INLINE uint32_t csi_mf_ssr_pacc(int which, int part) {
  uint32_t value;
  __builtin_memcpy(&value, csi_host_word(which, part), 4);
  return value;
}

typedef struct {
  int group;  // In elements.
  int size;   // In bytes.
  int is_float;
  int is_signed;
  int process_bits;
  int right;  // Negative for a shift to the left.
  int saturates;
  int rounds;
} CsiFormat;

RV_INLINE CsiFormat csi_host_format(int set) {
  uint32_t misc = csi_host_set(set)->registers[CSI_MISC];
  CsiFormat format;
  format.size = (misc >> 28 & 3) + 1;
  format.group = format.size == 1 ? (misc >> 30) + 1 : 1;
  format.is_float = misc >> 27 & 1;
  format.is_signed = misc >> 26 & 1;
  format.process_bits = 8 * ((misc >> 24 & 3) + 1);
  format.right = (int)(misc >> 19 & 31) * (misc >> 18 & 1 ? 1 : -1);
  format.saturates = misc >> 17 & 1;
  format.rounds = misc >> 16 & 1;
  return format;
}

// How many elements are behind, and how many ahead.
RV_INLINE int64_t csi_host_index(int set) {
  const uint32_t* registers = csi_host_set(set)->registers;
  return (int64_t)registers[CSI_CURRROW] * registers[CSI_HLENGTH] + registers[CSI_CURRCOL];
}

RV_INLINE int64_t csi_host_left(int set) {
  const uint32_t* registers = csi_host_set(set)->registers;
  return (int64_t)registers[CSI_VLENGTH] * registers[CSI_HLENGTH] - csi_host_index(set);
}

RV_INLINE int csi_host_has(int set) { return csi_host_left(set) > 0; }

// Where the next element is, counted from the start of the stream.
RV_INLINE int64_t csi_host_offset(int set) {
  const uint32_t* registers = csi_host_set(set)->registers;
  int64_t column = registers[CSI_CURRCOL], group = csi_host_format(set).group;
  return (int64_t)registers[CSI_CURRROW] * (int32_t)registers[CSI_VSTRIDE] +
         column / group * (int32_t)registers[CSI_HSTRIDE] + column % group;
}

// Steps over an element, and gives its address.
RV_INLINE void* csi_host_step(int set) {
  CsiSet* stream = csi_host_set(set);
  uintptr_t address = stream->base;
  int64_t before = csi_host_offset(set);
  if (++stream->registers[CSI_CURRCOL] == stream->registers[CSI_HLENGTH]) {
    stream->registers[CSI_CURRCOL] = 0;
    stream->registers[CSI_CURRROW]++;
  }
  stream->base += (uintptr_t)(csi_host_offset(set) - before);
  return (void*)address;
}

RV_INLINE void csi_host_finish(int set) {
  uint32_t* registers = csi_host_set(set)->registers;
  registers[CSI_CURRCOL] = registers[CSI_CURRROW] = 0;
}

RV_INLINE int64_t csi_host_shift(int64_t value, int right) {
  return right >= 0 ? value >> right : (int64_t)((uint64_t)value << -right);
}

RV_INLINE int64_t csi_host_saturate(int64_t value, int bits, int is_signed) {
  int64_t end = (int64_t)1 << (bits - is_signed);
  return rv_host_clip(value, is_signed ? -end : 0, end - 1);
}

// A float travels as its bits.
RV_INLINE int64_t csi_host_unpack(const void* address, CsiFormat format) {
  uint32_t stored = 0;
  __builtin_memcpy(&stored, address, (unsigned)format.size);
  if (format.is_float) return stored;
  int64_t value = rv_host_wrap(stored, 8 * format.size, format.is_signed);
  return rv_host_wrap(csi_host_shift(value, format.right), format.process_bits, format.is_signed);
}

RV_INLINE void csi_host_pack(void* address, CsiFormat format, int64_t value) {
  if (!format.is_float) {
    if (format.rounds && format.right > 0) value += (int64_t)1 << (format.right - 1);
    // What is this large saturates anyway, and must not lose its sign to the shift.
    if (format.saturates && format.right < 0) value = csi_host_saturate(value, 33, 1);
    value = csi_host_shift(value, format.right);
    if (format.saturates) value = csi_host_saturate(value, 8 * format.size, format.is_signed);
  }
  __builtin_memcpy(address, &value, (unsigned)format.size);
}

RV_INLINE int64_t csi_host_read(int set) {
  return csi_host_unpack(csi_host_step(set), csi_host_format(set));
}

RV_INLINE void csi_host_write(int set, int64_t value) {
  csi_host_pack(csi_host_step(set), csi_host_format(set), value);
}

// A register operand, beside the stream `set`.
RV_INLINE int64_t csi_host_scalar(int set, uint32_t value) {
  CsiFormat format = csi_host_format(set);
  return format.is_float ? value : rv_host_wrap(value, format.process_bits, format.is_signed);
}

// The second source is a set, or this for the register.
enum { CSI_HOST_REGISTER = -1 };

RV_INLINE int csi_host_has_both(int a, int b) {
  return csi_host_has(a) && (b == CSI_HOST_REGISTER || csi_host_has(b));
}

RV_INLINE int64_t csi_host_read_second(int a, int b, uint32_t scalar) {
  return b == CSI_HOST_REGISTER ? csi_host_scalar(a, scalar) : csi_host_read(b);
}

RV_INLINE void csi_host_skip_both(int a, int b) {
  csi_host_step(a);
  if (b != CSI_HOST_REGISTER) csi_host_step(b);
}

RV_INLINE void csi_host_finish_both(int a, int b) {
  csi_host_finish(a);
  if (b != CSI_HOST_REGISTER) csi_host_finish(b);
}

RV_INLINE int csi_host_has_bit(int m) {
  const uint32_t* registers = csi_host_bit_set(m)->registers;
  return registers[CSI_CURRELEM] < registers[CSI_LENGTH];
}

RV_INLINE int csi_host_peek_bit(int m) {
  const CsiSet* stream = csi_host_bit_set(m);
  return *(const uint8_t*)stream->base >> (7 - stream->registers[CSI_CURRELEM] % 8) & 1;
}

RV_INLINE int csi_host_read_bit(int m) {
  CsiSet* stream = csi_host_bit_set(m);
  int bit = csi_host_peek_bit(m);
  stream->base += ++stream->registers[CSI_CURRELEM] % 8 == 0;
  return bit;
}

RV_INLINE void csi_host_write_bit(int m, int bit) {
  const CsiSet* stream = csi_host_bit_set(m);
  uint8_t* byte = (uint8_t*)stream->base;
  uint8_t place = (uint8_t)(0x80 >> stream->registers[CSI_CURRELEM] % 8);
  if (csi_host_read_bit(m) != bit) *byte ^= place;
}

RV_INLINE void csi_host_finish_bits(int m) { csi_host_bit_set(m)->registers[CSI_CURRELEM] = 0; }

// These three are for a mask that counts only in mask mode.
RV_INLINE int csi_host_mask_has(int m) {
  return !(csi_host.status[0] & CSI_MASK_MODE) || csi_host_has_bit(m);
}

RV_INLINE int csi_host_mask_allows(int m) {
  return !(csi_host.status[0] & CSI_MASK_MODE) || csi_host_read_bit(m);
}

RV_INLINE void csi_host_finish_mask(int m) {
  if (csi_host.status[0] & CSI_MASK_MODE) csi_host_finish_bits(m);
}

#endif
