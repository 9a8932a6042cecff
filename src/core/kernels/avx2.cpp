#include "core/kernels/kernels.h"

#ifdef SRIVW_X86_PATHS
#define SRIVW_TARGET __attribute__((target("avx2,fma")))
#define SRIVW_LANES 4
#define SRIVW_GROUP 4
#include "core/kernels/vector_loops.h"

const srivw::Kernels srivw::kAvx2Kernels = make_kernels("avx2");
#endif
