#include "core/common/random.h"

#include <cmath>

namespace srivw {
namespace {

// One step of SplitMix64.
std::uint64_t mix(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15ULL;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31);
}

double bell(double x) { return std::exp(-0.5 * x * x); }

// Marsaglia and Tsang's ziggurat: layers of equal area under the normal curve.
struct Ziggurat {
  static constexpr std::size_t kLayers = 256;
  static constexpr double kTailStart = 3.6541528853610088;
  static constexpr double kLayerArea = 4.928673233974658e-3;

  Ziggurat() {
    edge[0] = kLayerArea / bell(kTailStart);
    edge[1] = kTailStart;
    for (std::size_t i = 2; i < kLayers; ++i) {
      edge[i] = std::sqrt(-2 * std::log(kLayerArea / edge[i - 1] + bell(edge[i - 1])));
    }
    for (std::size_t i = 0; i <= kLayers; ++i) height[i] = bell(edge[i]);
  }

  std::array<double, kLayers + 1> edge{};
  std::array<double, kLayers + 1> height{};
};

}  // namespace

std::uint64_t task_seed(std::uint64_t seed, std::uint64_t task) { return mix(mix(seed) + task); }

Random::Random(std::uint64_t seed, std::uint64_t task) {
  std::uint64_t value = task_seed(seed, task);
  for (std::uint64_t& word : state_) word = value = mix(value);
}

void Random::normals(double* out, std::ptrdiff_t count) {
  static const Ziggurat table;
  Random local = *this;  // A copy whose address never escapes stays in registers.
  for (std::ptrdiff_t i = 0; i < count;) {
    const std::uint64_t word = local.bits();
    const std::size_t layer = word % Ziggurat::kLayers;
    const auto across = static_cast<std::int64_t>(word >> 11) - (std::int64_t{1} << 52);
    const double x = static_cast<double>(across) * 0x1p-52 * table.edge[layer];
    if (std::abs(x) < table.edge[layer + 1]) {
      out[i++] = x;
    } else if (layer == 0) {
      double beyond = 0;
      do {
        beyond = -std::log(local.uniform()) / Ziggurat::kTailStart;
      } while (-2 * std::log(local.uniform()) < beyond * beyond);
      out[i++] = std::copysign(Ziggurat::kTailStart + beyond, x);
    } else {
      const double low = table.height[layer];
      if (low + local.uniform() * (table.height[layer + 1] - low) < bell(x)) out[i++] = x;
    }
  }
  *this = local;
}

}  // namespace srivw
