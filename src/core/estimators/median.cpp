#include <algorithm>

#include "core/common/linalg.h"
#include "core/common/random.h"
#include "core/estimators/estimator.h"
#include "core/estimators/lad.h"

namespace srivw {
namespace {

// Draws share a solver in batches; each has its own stream, whichever thread runs it.
constexpr Index kBatch = 50;

Fit fit_median(const Problem& problem, Index draws, std::uint64_t seed) {
  const Data& data = problem.data();
  const Index p = data.snps;
  const Index k = data.exposures;
  const Vector weight = Vector::Map(data.se_outcome, p).array().square().inverse();
  const Matrix a = weight.asDiagonal() * MatrixView(data.beta_exposure, p, k);
  const Matrix a_se = weight.asDiagonal() * MatrixView(data.se_exposure, p, k);
  const Vector y = weight.cwiseProduct(Vector::Map(data.beta_outcome, p));
  const Vector y_se = weight.cwiseSqrt();

  LadSolver exact(p, k);
  const Vector estimate = exact.solve_with_ties(a, y, problem.ivw_estimate(), problem.execution());

  Matrix redrawn(k, draws);
  const Index batches = (draws + kBatch - 1) / kBatch;
  parallel_for(batches, problem.execution(), [&](Index batch, const Execution& serial) {
    LadSolver solver(p, k);
    Matrix a_draw(p, k);
    Vector y_draw(p);
    for (Index draw = batch * kBatch; draw < std::min(draws, (batch + 1) * kBatch); ++draw) {
      serial.poll();
      Random random(seed, draw);
      random.normals(a_draw.data(), a_draw.size());
      random.normals(y_draw.data(), p);
      a_draw = a + a_se.cwiseProduct(a_draw);
      y_draw = y + y_se.cwiseProduct(y_draw);
      redrawn.col(draw) = solver.solve(a_draw, y_draw, estimate, serial);
    }
  });
  redrawn.colwise() -= Vector(redrawn.rowwise().mean());
  return {estimate,
          tcrossprod(redrawn, redrawn) / static_cast<double>(draws - 1),
          true,
          {{"unique", exact.unique()}}};
}

}  // namespace

Estimator make_median(const Options& options) {
  const auto draws = static_cast<Index>(options.number("draws"));
  return [draws](Problem& problem, const Request& request) {
    return fit_median(problem, draws, request.seed);
  };
}

}  // namespace srivw
