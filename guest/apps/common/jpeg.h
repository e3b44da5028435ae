// What the JPEG encoder and decoder share. Clauses and tables are those of ITU-T T.81.
#ifndef JPEG_H
#define JPEG_H

#include <pelsim/tables/jpeg_huffman.h>

#include "mpeg2_tables.h"

// Table B.1. Each follows a byte of 0xff.
enum {
  MARKER_BASELINE_FRAME = 0xc0,
  MARKER_EXTENDED_FRAME = 0xc1,
  MARKER_HUFFMAN_TABLES = 0xc4,
  MARKER_FIRST_RESTART = 0xd0,
  MARKER_START_OF_IMAGE = 0xd8,
  MARKER_END_OF_IMAGE = 0xd9,
  MARKER_START_OF_SCAN = 0xda,
  MARKER_QUANTISATION_TABLES = 0xdb,
  MARKER_RESTART_INTERVAL = 0xdd,
  MARKER_JFIF = 0xe0,
  MARKER_ADOBE = 0xee,
  MARKER_COMMENT = 0xfe,
};

enum { DC_TABLE, AC_TABLE };
enum { END_OF_BLOCK = 0x00, SIXTEEN_ZEROS = 0xf0 };

// The raster position of each coefficient in coding order. MPEG took the order from JPEG.
#define JPEG_ZIGZAG mpeg2_scans[0]

static inline int rounded_up_quotient(int dividend, int divisor) {
  return (dividend + divisor - 1) / divisor;
}

#endif
