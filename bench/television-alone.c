// The television with no media unit. In each CIF frame it filters a picture that is not in the
// cache, and idles until the next is due. It takes the number of frames, and a second argument
// takes away the timer and the regions too, and leaves a bare loop.

#define main television_main
#include "../guest/apps/television/main.c"
#undef main

enum { KILOHERTZ = 143000, FRAME_MILLISECONDS = 40 };

int main(int count, char** arguments) {
  const uint32_t frames = count > 1 ? (uint32_t)atoi(arguments[1]) : 0;
  const int is_bare = count > 2;
  const Size size = {352, 288};
  uint8_t* captured = allocate(picture_bytes(size));
  uint8_t* filtered = allocate(picture_bytes(size));
  if (!is_bare) {
    install(intTIMER1, intPRIO_6, on_tick);
    MMIO(TIMER1_TMODULUS) = KILOHERTZ;
    MMIO(TIMER1_TCTL) = TM_TIMER_CONTROL_RUN;
  }
  for (uint32_t frame = 1; frame <= frames; frame++) {
    const uint32_t start = curcycles();
    _cache_invalidate(captured, picture_bytes(size));
    if (!is_bare) pelsim_region_begin("filter");
    denoise(captured, filtered, size);
    _cache_copyback(filtered, picture_bytes(size));
    if (is_bare) {
      while (curcycles() - start < FRAME_MILLISECONDS * KILOHERTZ) continue;
    } else {
      pelsim_region_end("filter");
      while (milliseconds < frame * FRAME_MILLISECONDS) idle();
    }
  }
  return 0;
}
