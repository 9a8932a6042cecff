#include <numeric>
#include <utility>

#include "core/simulation/design.h"

namespace srivw {

Design make_invalid_design(const Design& design, const Vector& direct, Index count) {
  return [=](Random& random, const Execution& execution, Sample& sample) {
    design(random, execution, sample);
    std::vector<int>& numbers = sample.invalid;
    numbers.resize(direct.size());
    std::iota(numbers.begin(), numbers.end(), 1);
    for (Index i = 0; i < count; ++i) {
      std::swap(numbers[i], numbers[i + random.bits() % (direct.size() - i)]);
      const Index row = numbers[i] - 1;
      sample.effects(row, sample.effects.cols() - 1) += (0.5 + random.uniform()) * direct(row);
    }
    numbers.resize(count);
  };
}

}  // namespace srivw
