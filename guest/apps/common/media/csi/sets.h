#ifndef MEDIA_CSI_SETS_H
#define MEDIA_CSI_SETS_H

#include <superscalar/csi.h>

// Any kernel may change the sets below this one. The others belong to the kernels on one block,
// which are too short to describe their streams on every call.
enum { FIRST_KEPT_SET = 9 };

#define BYTES CSI_UNSIGNED(1, 1)
#define WIDENED_BYTES CSI_UNSIGNED(1, 2)
#define HALVES CSI_SIGNED(2, 2)
#define WORDS CSI_SIGNED(4, 4)
// Destinations: of a product that is rounded to 16 bits, and of a sum that becomes a sample.
#define PRODUCT_OVER_256 (CSI_SIGNED(2, 4) | CSI_RIGHT(8) | CSI_ROUND)
#define SAMPLES(shift) (WIDENED_BYTES | CSI_RIGHT(shift) | CSI_ROUND | CSI_SATURATE)

#endif
