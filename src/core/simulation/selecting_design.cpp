#include <cmath>
#include <numeric>

#include "core/common/error.h"
#include "core/simulation/design.h"

namespace srivw {

Design make_selecting_design(const Design& design, const Vector& cuts) {
  return [=](Random& random, const Execution& execution, Sample& sample) {
    if (!sample.candidates) sample.candidates = std::make_unique<Sample>();
    const Sample& all = *sample.candidates;
    design(random, execution, *sample.candidates);
    const Index k = cuts.size();
    const Eigen::ArrayXXd z = all.effects.leftCols(k).array() / all.ses.leftCols(k).array();
    const Eigen::ArrayXXd past = z.abs().rowwise() - cuts.array().transpose();
    const Index count = (past.rowwise().maxCoeff() > 0).count();
    if (count < k) throw FitError("too_few_snps", "Fewer SNPs than exposures were selected.");

    sample.errors = all.errors;
    sample.effects.resize(count, k + 1);
    sample.ses.resize(count, k + 1);
    sample.margin.resize(count);
    sample.slope.setZero(count, k);
    sample.snps.clear();
    for (Index j = 0; j < z.rows(); ++j) {
      Index top = 0;
      const double margin = past.row(j).maxCoeff(&top);
      if (!(margin > 0)) continue;
      const auto row = static_cast<Index>(sample.snps.size());
      sample.snps.push_back(static_cast<int>(j + 1));
      sample.effects.row(row) = all.effects.row(j);
      sample.ses.row(row) = all.ses.row(j);
      sample.margin(row) = margin;
      sample.slope(row, top) = std::copysign(1.0, z(j, top));
    }
    sample.selection = {sample.margin.data(), sample.slope.data(), all.errors->correlation(true),
                        std::vector<Index>(k)};
    std::iota(sample.selection->traits.begin(), sample.selection->traits.end(), 0);
  };
}

}  // namespace srivw
