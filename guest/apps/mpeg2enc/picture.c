#include "picture.h"

#include <pelsim/region.h>

#include "mode.h"
#include "quantiser.h"
#include "texture.h"

// A mark is a trip to the host, which is too slow to make for every macroblock unless asked.
#define STAGE(is_marked, name, call)          \
  do {                                        \
    if (is_marked) pelsim_region_begin(name); \
    call;                                     \
    if (is_marked) pelsim_region_end(name);   \
  } while (0)

INLINE void code_row(const Picture* picture, Slice* slice, int row, const Quantiser* quantiser,
                     bool is_marked) {
  static Macroblock macroblock;
  Estimator estimator;
  start_estimator(&estimator, picture, row, quantiser->code);
  macroblock.y = 16 * row;
  macroblock.mode = MACROBLOCK_INTRA;
  for (int x = 0, last_x = slice->last_x; x <= last_x; x += 16) {
    macroblock.x = x;
    if (picture->type != PICTURE_I) {
      STAGE(is_marked, "motion estimation", choose_mode(&estimator, slice, &macroblock));
    }
    STAGE(is_marked, "texture pipeline", code_texture(picture, quantiser, &macroblock));
    STAGE(is_marked, "bitstream generation", write_macroblock(slice, &macroblock));
  }
}

void code_slices(const Picture* picture, RateControl* rate, BitWriter* writer,
                 const uint8_t* start) {
  Slice slice = {.writer = *writer,
                 .picture_type = picture->type,
                 .f_codes = picture->f_codes,
                 .last_x = picture->source->width - 16};
  rate_start_picture(rate, picture->type);
  for (int row = 0; row < picture->source->height / 16; row++) {
    int code = rate_slice_code(rate, row, 8 * (int)(slice.writer.next - start));
    start_slice(&slice, row, code);
    if (picture->options->marks_kernels) {
      code_row(picture, &slice, row, quantiser_for(code), true);
    } else {
      code_row(picture, &slice, row, quantiser_for(code), false);
    }
  }
  finish_blocks();
  *writer = slice.writer;
  align_bits(writer);
  rate_end_picture(rate, 8 * (int)(writer->next - start));
}
