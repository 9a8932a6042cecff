#include "core/kernels/kernels.h"

// Two lanes suit SSE2 and NEON; without either, the compiler splits them.
#define SRIVW_TARGET
#define SRIVW_LANES 2
#define SRIVW_GROUP 3
#include "core/kernels/vector_loops.h"

const srivw::Kernels srivw::kPortableKernels = make_kernels("portable");
