#include "core/kernels/kernels.h"

#ifdef SRIVW_X86_PATHS
#define SRIVW_TARGET __attribute__((target("avx512f,avx2,fma")))
#define SRIVW_LANES 8
#define SRIVW_GROUP 8
#include "core/kernels/vector_loops.h"

const srivw::Kernels srivw::kAvx512Kernels = make_kernels("avx512");
#endif
