// Turns a parsed macroblock into samples: prediction, inverse quantisation, IDCT and their sum.
#ifndef RECONSTRUCT_H
#define RECONSTRUCT_H

#include "../common/media/form.h"
#include "picture.h"

Problem reconstruct_macroblock(const Picture* picture, const Macroblock* macroblock);

// With the media kernels, the last few blocks of a picture wait for this.
#ifdef WITH_MEDIA_KERNELS
void finish_reconstruction(void);
#else
static inline void finish_reconstruction(void) {}
#endif

#endif
