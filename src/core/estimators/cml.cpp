#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

#include "core/common/error.h"
#include "core/common/linalg.h"
#include "core/common/random.h"
#include "core/estimators/cml_search.h"
#include "core/estimators/estimator.h"

// MVMR-cML (Lin, Xue and Pan 2023), with the authors' data perturbation.
namespace srivw {
namespace {

std::vector<Index> order_of(const Vector& keys) {
  std::vector<Index> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return keys(a) < keys(b); });
  return order;
}

// A copy of the data in an order and with signs that their z-scores fix. Random numbers are dealt
// in that order, so the order of SNPs and exposures and the effect alleles change no result.
struct Canonical {
  explicit Canonical(const Data& data)
      : effects(data.snps, data.exposures + 1), ses(data.snps, data.exposures + 1) {
    const Index p = data.snps;
    const Index k = data.exposures;
    effects << MatrixView(data.beta_exposure, p, k), Vector::Map(data.beta_outcome, p);
    ses << MatrixView(data.se_exposure, p, k), Vector::Map(data.se_outcome, p);
    const Matrix z = effects.cwiseQuotient(ses);
    rows = order_of(z.rowwise().squaredNorm());
    traits = order_of(z.colwise().squaredNorm().transpose());
    const Vector sign = 1 - 2 * (z.rowwise().sum().array() < 0).cast<double>();
    const Matrix oriented = sign.asDiagonal() * effects;
    const Matrix given_ses = ses;
    for (Index j = 0; j < p; ++j) {
      effects.row(j) = oriented.row(rows[j]);
      ses.row(j) = given_ses.row(rows[j]);
    }
  }

  // These SEs with any effects.
  Data with(const Matrix& values) const {
    const Index k = ses.cols() - 1;
    return {values.data(), ses.data(), values.col(k).data(), ses.col(k).data(), ses.rows(), k};
  }

  Vector in_given_order(const Vector& values) const {
    Vector result(values.size());
    for (Index j = 0; j < values.size(); ++j) result(rows[j]) = values(j);
    return result;
  }

  // Turns a row of independent normals into errors with this correlation.
  Matrix mixer(const Matrix& correlation) const {
    const Spectrum parts = spectrum(correlation);
    const Matrix root = sandwich(parts.vectors, parts.values.cwiseSqrt().asDiagonal());
    Matrix result(root.rows(), root.cols());
    for (Index a = 0; a < root.rows(); ++a) result.row(a) = root.row(traits[a]);
    return result;
  }

  Matrix effects;
  Matrix ses;
  std::vector<Index> rows;
  std::vector<Index> traits;
};

// An estimate in each row, which is not finite where the search failed.
Matrix perturb(const Canonical& data, const ErrorModel& errors, const Trimming& trimming,
               const Vector& estimate, Index count, std::uint64_t seed,
               const Execution& execution) {
  const Matrix mixer = data.mixer(errors.correlation(trimming.overlap));
  Matrix estimates = Matrix::Constant(count, estimate.size(), kNaN);
  parallel_for(count, execution, [&](Index draw, const Execution& serial) {
    Matrix normals(data.ses.rows(), data.ses.cols());
    Random(seed, draw).normals(normals.data(), normals.size());
    const Matrix effects = data.effects + data.ses.cwiseProduct(product(normals, mixer));
    try {
      const Problem problem(data.with(effects), errors, serial);
      CmlSearch search(problem, trimming);
      search.revisit(estimate);
      if (search.best().converged) estimates.row(draw) = search.best().beta;
    } catch (const FitError&) {
      estimates.row(draw).setConstant(kNaN);
    }
  });
  return estimates;
}

// Replaces the fit's numbers by the mean and covariance of the finite rows. Returns how many
// others there are.
Index summarise(const Matrix& estimates, Fit& fit) {
  Matrix finite(estimates.cols(), estimates.rows());
  Index count = 0;
  for (Index i = 0; i < estimates.rows(); ++i) {
    if (estimates.row(i).allFinite()) finite.col(count++) = estimates.row(i);
  }
  if (count < 2 || 2 * count < estimates.rows()) {
    throw FitError("numerical", "MVMR-cML found no minimum in most of its perturbations.");
  }
  fit.estimate = finite.leftCols(count).rowwise().mean();
  const Matrix centred = finite.leftCols(count).colwise() - fit.estimate;
  fit.covariance = tcrossprod(centred, centred) / static_cast<double>(count - 1);
  return estimates.rows() - count;
}

Index most_invalid(const Problem& problem, const std::vector<double>& asked) {
  problem.require_spare_snps(1, "MVMR-cML");
  if (asked.empty()) return std::min(problem.snps() / 2, problem.snps() - problem.exposures() - 1);
  const auto most = static_cast<Index>(asked.front());
  const std::string method = "MVMR-cML with `max_invalid = " + std::to_string(most) + "`";
  problem.require_spare_snps(most + 1, method.c_str());
  return most;
}

Fit fit_cml(const Problem& given, const Trimming& trimming, Index perturbations,
            std::uint64_t seed) {
  const Canonical data(given.data());
  const ErrorModel errors(given.correlation(trimming.overlap), given.exposures());
  const Problem problem(data.with(data.effects), errors, given.execution());
  CmlSearch search(problem, trimming);
  search.explore();
  const CmlSolution& best = search.best();

  Fit fit{best.beta, search.covariance(), best.converged};
  fit.details = {{"kept", data.in_given_order(best.kept)},
                 {"max_invalid", static_cast<double>(trimming.most)},
                 {"bic", best.bic},
                 {"bic_estimate", best.beta},
                 {"bic_se", Vector(fit.covariance.diagonal().cwiseSqrt())},
                 {"lowest_bic", search.lowest().bic},
                 {"lowest_estimate", search.lowest().beta}};
  Index failed = 0;
  if (perturbations > 0) {
    failed = summarise(
        perturb(data, errors, trimming, best.beta, perturbations, seed, given.execution()), fit);
  }
  fit.details.emplace_back("failed_perturbations", static_cast<double>(failed));
  fit.converged &= failed == 0;
  return fit;
}

}  // namespace

Estimator make_cml(const Options& options) {
  return [overlap = options.flag("overlap"), price = std::log(options.number("n")),
          max_invalid = options.numbers.at("max_invalid"),
          perturbations = static_cast<Index>(options.number("perturbations"))](
             Problem& problem, const Request& request) {
    const Trimming trimming{overlap, price, most_invalid(problem, max_invalid)};
    return fit_cml(problem, trimming, perturbations, request.seed);
  };
}

}  // namespace srivw
