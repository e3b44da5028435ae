// From the components to RGB, a row at a time. A subsampled component's samples are repeated.
#include "../common/media/colour.h"
#include "decoder.h"

// It fills `out` to a multiple of 8 times the ratio.
static void widen_row(const uint8_t* in, uint8_t* out, int width, int ratio) {
  for (const uint8_t* end = out + width; out < end; in += 8, out += 8 * ratio) {
    if (ratio == 2) {
      UNROLLED for (int i = 0; i < 8; i += 2) {
        store_word(out + 2 * i, (in[i] | (uint32_t)in[i + 1] << 16) * 0x101);
      }
    } else {
      NOT_UNROLLED for (int i = 0; i < 8 * ratio; i++) out[i] = in[i / ratio];
    }
  }
}

void write_pixels(const Decoder* decoder, uint8_t* rows, FILE* file) {
  int width = (decoder->width + 7) & ~7, room = width + 24;
  uint8_t* rgb = rows + 3 * room;
  // A grey picture keeps these as its chroma.
  const uint8_t* planes[3] = {rows, rows + room, rows + 2 * room};
  memset(rows, 128, 3 * room);
  fprintf(file, "P6\n%d %d\n255\n", decoder->width, decoder->height);
  for (int y = 0; y < decoder->height; y++) {
    for (int i = 0; i < decoder->component_count; i++) {
      const Component* component = &decoder->components[i];
      int scaled = y * component->down;
      if (scaled % decoder->most_down != 0) continue;
      const uint8_t* samples = component->samples + scaled / decoder->most_down * component->stride;
      if (component->across == decoder->most_across) {
        planes[i] = samples;
      } else {
        widen_row(samples, rows + i * room, width, decoder->most_across / component->across);
      }
    }
    ycc_to_rgb(planes, rgb, width);
    if (fwrite(rgb, 3, decoder->width, file) != (size_t)decoder->width) return;
  }
}
