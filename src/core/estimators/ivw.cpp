#include <algorithm>

#include "core/common/linalg.h"
#include "core/estimators/estimator.h"

namespace srivw {

Estimator make_ivw(const Options& options) {
  return [se = options.words.at("se")](Problem& problem, const Request& /*request*/) {
    Fit fit{problem.ivw_estimate(), problem.inverse_gram()};
    if (se == "sandwich") {
      const std::vector<Matrix> meat =
          sum_meat(problem.data(), problem.execution(), problem.correlation(false),
                   {to_theta(fit.estimate), Vector::Zero(1)});
      fit.covariance = sandwich(problem.inverse_gram(), meat.front());
    } else if (se == "random") {
      problem.require_spare_snps(1, "MV-IVW with random effects");
      const auto df = static_cast<double>(problem.snps() - problem.exposures());
      fit.covariance *= std::max(1.0, residuals(problem.data(), fit.estimate).squaredNorm() / df);
    }
    return fit;
  };
}

}  // namespace srivw
