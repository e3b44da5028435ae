// Complex Streamed Instructions and helpers. docs/csi.md describes them.
//
// For pelsim each intrinsic is one instruction. For any other target it is plain C.
#ifndef PELSIM_SUPERSCALAR_CSI_H
#define PELSIM_SUPERSCALAR_CSI_H

#include "inline.h"

// The registers of a set, and of a bit stream's set.
enum {
  CSI_BASE,
  CSI_HSTRIDE,
  CSI_HLENGTH,
  CSI_VSTRIDE,
  CSI_VLENGTH,
  CSI_CURRCOL,
  CSI_CURRROW,
  CSI_MISC
};
enum { CSI_LENGTH = 1, CSI_CURRELEM };

// Misc is a type, with any of the modifiers after it joined by `|`. Sizes are in bytes.
#define CSI_UNSIGNED(stored, processed) (((stored)-1u) * 5 << 28 | ((processed)-1u) << 24)
#define CSI_SIGNED(stored, processed) (CSI_UNSIGNED(stored, processed) | 1u << 26)
#define CSI_FLOAT (CSI_UNSIGNED(4, 4) | 1u << 27)
#define CSI_GROUP(bytes) (((bytes)-1u) << 30)
#define CSI_LEFT(bits) ((uint32_t)(bits) << 19)
#define CSI_RIGHT(bits) (CSI_LEFT(bits) | 1u << 18)
#define CSI_SATURATE (1u << 17)
#define CSI_ROUND (1u << 16)

#define CSI_MASK_MODE (1u << 31)
#define CSI_SEQUENTIAL_MODE (1u << 30)
#define CSI_FLOAT_EXCEPTIONS (1u << 29)

enum { CSI_LESS, CSI_LESS_OR_EQUAL, CSI_EQUAL, CSI_NOT_EQUAL };
enum { CSI_PAETH_PREDICT, CSI_PAETH_ENCODE, CSI_PAETH_DECODE };
enum { CSI_PACC_FLOAT, CSI_PACC_24, CSI_PACC_48 };

#ifdef __PELSIM_RV32__
#include "generated/csi.h"

RV_INLINE void csi_point(int set, int is_bits, const void* start) {
  csi_mt_scr((uintptr_t)start, set, CSI_BASE, is_bits);
}
#else
#include "host/csi_arithmetic.h"
#include "host/csi_masks.h"
#include "host/csi_special.h"
#endif

// Portable code sets a Base with these, since a host's pointer may not fit in the register.
RV_INLINE void csi_base(int set, const void* start) { csi_point(set, 0, start); }
RV_INLINE void csi_bits_base(int set, const void* start) { csi_point(set, 1, start); }

// The rest of a set, for `rows` rows of `length` elements. Strides are in bytes.
RV_INLINE void csi_block(int set, uint32_t format, int stride, int length, int row_stride,
                         int rows) {
  csi_mt_scr(format, set, CSI_MISC, 0);
  csi_mt_scr((uint32_t)stride, set, CSI_HSTRIDE, 0);
  csi_mt_scr((uint32_t)length, set, CSI_HLENGTH, 0);
  csi_mt_scr((uint32_t)row_stride, set, CSI_VSTRIDE, 0);
  csi_mt_scr((uint32_t)rows, set, CSI_VLENGTH, 0);
}

RV_INLINE void csi_row(int set, uint32_t format, int stride, int length) {
  csi_block(set, format, stride, length, 0, 1);
}

RV_INLINE void csi_bits(int set, const void* start, int length) {
  csi_bits_base(set, start);
  csi_mt_scr((uint32_t)length, set, CSI_LENGTH, 1);
  csi_mt_scr(0, set, CSI_CURRELEM, 1);
}

// Turns one of the three modes on or off, and leaves the others.
RV_INLINE void csi_mode(uint32_t mode, int is_on) {
  uint32_t status = csi_mf_ssr_pacc(0, 0);
  csi_mt_ssr_pacc(is_on ? status | mode : status & ~mode, 0, 0);
}

// An instruction on whole streams, which start at these pointers. A mask would be in set 0.
#define CSI_BINARY(instruction, d, d_start, a, a_start, b, b_start) \
  (csi_base(d, d_start), csi_base(a, a_start), csi_base(b, b_start), instruction(d, a, b, 0))
#define CSI_WITH(instruction, d, d_start, a, a_start, value) \
  (csi_base(d, d_start), csi_base(a, a_start), instruction(d, a, value, 0))

#endif
