// Each workload marks its kernels as regions, and prints a digest of what each of them gave.
#ifndef WORKLOADS_H
#define WORKLOADS_H

#include <pelsim/region.h>
#include <stddef.h>
#include <stdint.h>

// As in a library, no kernel is specialised for the constants that its workload gives it.
#define MEDIA_KERNEL __attribute__((noinline))

typedef struct {
  int width;
  int height;
  const uint8_t* rgb;
} Picture;

void run_codec_kernels(const Picture* picture);
void run_image_kernels(const Picture* picture);
void run_geometry_stage(void);

// Row y of the picture from column x on. It repeats in both directions.
void copy_pixels(const Picture* picture, int x, int y, uint8_t* out, int count);

// Adds whole words to the digest of this name.
void digest(const char* name, const void* start, size_t size);

#define REGION(name, ...)      \
  do {                         \
    pelsim_region_begin(name); \
    __VA_ARGS__;               \
    pelsim_region_end(name);   \
  } while (0)

#endif
