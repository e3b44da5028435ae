// The kernels with the TM3270's operations, each pipeline and search as one straight run of code.
#include "kernels.h"

#ifdef WITH_MEDIA_KERNELS
#include "superscalar.h"
#elif HAS_OPTIMISED_KERNELS
#include "primitives_optimised.h"

#define TABLE_NAME optimised_kernels
#define KERNEL INLINE
#define SEARCH_LOOP UNROLLED
// Marking a block would hide it from the optimiser, and so keep it in memory.
#define UNALIASED(pointer) (pointer)
#include "table.h"
#endif
