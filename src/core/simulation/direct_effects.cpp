#include <cmath>
#include <numeric>
#include <utility>

#include "core/simulation/design.h"

namespace srivw {

Design make_heavy_design(const Design& design, double tau, Index df) {
  return [=](Random& random, const Execution& execution, Sample& sample) {
    design(random, execution, sample);
    std::vector<double> normals(df + 1);
    for (Index j = 0; j < sample.effects.rows(); ++j) {
      random.normals(normals.data(), df + 1);
      const double squares =
          std::inner_product(normals.begin() + 1, normals.end(), normals.begin() + 1, 0.0);
      sample.effects(j, sample.effects.cols() - 1) +=
          tau * normals[0] / std::sqrt(squares / static_cast<double>(df));
    }
  };
}

Design make_locus_design(const Design& design, const Data& truth, const Vector& spread) {
  const Matrix gamma = MatrixView(truth.beta_exposure, truth.snps, truth.exposures);
  return [=](Random& random, const Execution& execution, Sample& sample) {
    design(random, execution, sample);
    std::vector<double> normals(gamma.rows());
    for (Index a = 0; a < gamma.cols(); ++a) {
      random.normals(normals.data(), gamma.rows());
      for (Index j = 0; j < gamma.rows(); ++j) {
        sample.effects(j, gamma.cols()) += gamma(j, a) * spread(a) * normals[j];
      }
    }
  };
}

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
