#include "core/common/linalg.h"
#include "core/simulation/design.h"

namespace srivw {

Design make_summary_design(const Data& truth, const Matrix& correlation, const Vector& beta,
                           double tau) {
  const Index p = truth.snps;
  const Index k = truth.exposures;
  const auto errors = std::make_shared<const ErrorModel>(correlation, k);
  const Matrix factor = cholesky(errors->correlation(true)).value_or(Matrix());
  const MatrixView gamma(truth.beta_exposure, p, k);
  Matrix means(p, k + 1);
  Matrix ses(p, k + 1);
  means << gamma, times(gamma, beta);
  ses << MatrixView(truth.se_exposure, p, k), Vector::Map(truth.se_outcome, p);

  return [=](Random& random, const Execution& /*execution*/, Sample& sample) {
    if (sample.errors != errors) {
      sample.errors = errors;
      sample.ses = ses;
      sample.effects.resize(p, k + 1);
    }
    Matrix& effects = sample.effects;
    random.normals(effects.data(), effects.size());
    // From the last trait back, so that the earlier columns are still independent draws.
    for (Index a = k; a >= 0; --a) {
      effects.col(a) *= factor(a, a);
      for (Index b = 0; b < a; ++b) {
        if (factor(a, b) != 0) effects.col(a) += factor(a, b) * effects.col(b);
      }
      effects.col(a) = means.col(a) + ses.col(a).cwiseProduct(effects.col(a));
    }
    if (tau > 0) {
      Vector direct(p);
      random.normals(direct.data(), p);
      effects.col(k) += tau * direct;
    }
  };
}

}  // namespace srivw
