#include <atomic>
#include <stdexcept>

#include "core/kernels/kernels.h"

namespace srivw {
namespace {

std::atomic<const Kernels*>& selected() {
  static std::atomic<const Kernels*> path{available_kernels().front()};
  return path;
}

}  // namespace

std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> paths;
#ifdef SRIVW_X86_PATHS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f")) paths.push_back(&kAvx512Kernels);
    paths.push_back(&kAvx2Kernels);
  }
#endif
  paths.push_back(&kPortableKernels);
  return paths;
}

const Kernels& kernels() { return *selected(); }

void select_kernels(const std::string& name) {
  for (const Kernels* path : available_kernels()) {
    if (name == path->name) {
      selected() = path;
      return;
    }
  }
  throw std::invalid_argument("This CPU has no vector path named " + name);
}

}  // namespace srivw
