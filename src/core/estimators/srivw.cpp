#include <algorithm>
#include <cmath>
#include <optional>

#include "core/common/error.h"
#include "core/common/linalg.h"
#include "core/estimators/estimator.h"
#include "core/estimators/robust.h"

namespace srivw {
namespace {

struct Settings {
  bool pleiotropy;
  bool overlap;
  bool stable;
  Vector phi;  // The user's candidates, if any.
  std::optional<bool> winners_curse = {};
  bool robust = false;
  bool influence = false;
};

// 0, and exp(i - strength) for i = 0, 0.5, ..., 17.
Vector paper_grid(double strength) {
  static const Vector steps = Vector::LinSpaced(35, 0, 17).array().exp();
  Vector grid(steps.size() + 1);
  grid << 0, steps * std::exp(-strength);
  return grid;
}

// (p + max(least eigenvalue, 0)) * 4^(i / 8) for i = 0, ..., 8.
Vector stable_grid(double snps, double least) {
  static const Vector steps = Vector::LinSpaced(9, 0, std::log(4.0)).array().exp();
  return steps * (snps + std::max(least, 0.0));
}

// The factors that give R(phi) = (A'A + phi I)^-1 A' in the coordinates of `basis`.
Singular singular_within(const Matrix& a, const Matrix& basis) {
  Singular parts = singular(crossprod(basis, product(a, basis)));
  return {product(basis, parts.left), std::move(parts.values), product(basis, parts.right)};
}

// The estimates R(phi) b along one tuning rule's grid, and the choice among them.
class Path {
 public:
  Path(const Problem& problem, const Settings& settings, bool stable) : stable_(stable) {
    const Index k = problem.exposures();
    const Moments& moments = problem.moments();
    const Matrix debiased = problem.debiased(settings.overlap);
    const auto a = debiased.topLeftCorner(k, k);
    const Matrix symmetric = (a + a.transpose()) / 2;
    Spectrum parts =
        stable ? spectrum(symmetric, problem.noise(false).topLeftCorner(k, k) / moments.count)
               : spectrum(symmetric);
    if (settings.phi.size() > 0) {
      phi_ = settings.phi;
    } else {
      phi_ = stable ? stable_grid(moments.squares, parts.values(0))
                    : paper_grid(problem.strength().value);
    }
    factors_ = problem.weights() != nullptr
                   ? singular_within(a, parts.vectors)
                   : Singular{parts.vectors, std::move(parts.values), parts.vectors};
    // Every candidate takes the same steps, so equal estimates give equal Q and the first wins.
    candidates_ = {Matrix::Zero(k + 1, size()), Vector::Zero(size())};
    candidates_.theta.row(k).setOnes();
    for (Index i = 0; i < k; ++i) {
      const double* vector = factors_.right.col(i).data();
      const double along = factors_.left.col(i).dot(debiased.col(k).head(k));
      for (Index c = 0; c < size(); ++c) {
        const double step = along * shrink(i, c);
        for (Index row = 0; row < k; ++row) candidates_.theta(row, c) -= step * vector[row];
      }
    }
    if (settings.pleiotropy && !stable) {
      candidates_.tau2 = problem.tau2(candidates_.theta, settings.overlap);
    }
  }

  Index size() const { return phi_.size(); }
  const Candidates& candidates() const { return candidates_; }

  // Picks a candidate, given the Q of each. Some cases under pleiotropy need another pass.
  void tune(Problem& problem, const Settings& settings, const Vector& q) {
    choose(q);
    if (settings.pleiotropy && chosen_ < 0) {
      // A negative tau2 ruled out every candidate, a case that the paper leaves open.
      candidates_.tau2 = candidates_.tau2.cwiseMax(0);
      choose(problem.q(candidates_, settings.overlap));
    }
    if (chosen_ < 0) throw FitError("numerical", "No candidate for phi gives a finite estimate.");
    if (!settings.pleiotropy) return;
    const auto fitted_tau2 = [&] {
      return std::max(problem.tau2(theta(), settings.overlap)(0), 0.0);
    };
    tau2_ = fitted_tau2();
    if (stable_ && tau2_ > 0) {
      candidates_.tau2.setConstant(tau2_);
      choose(problem.q(candidates_, settings.overlap));
      tau2_ = fitted_tau2();
    }
  }

  Vector theta() const { return candidates_.theta.col(chosen_); }
  double tau2() const { return tau2_; }

  // R(phi) at the chosen candidate.
  Matrix bread() const {
    Matrix scaled = factors_.right;
    for (Index i = 0; i < scaled.cols(); ++i) scaled.col(i) *= shrink(i, chosen_);
    return tcrossprod(scaled, factors_.left);
  }

  void describe(Fit& fit) const {
    const Index k = fit.estimate.size();
    Matrix table(size(), k + 2);
    table << phi_, q_, -candidates_.theta.topRows(k).transpose();
    fit.details = {{"phi", phi_(chosen_)}, {"tau2", tau2_}, {"path", table}, {"bread", bread()}};
  }

 private:
  double shrink(Index i, Index candidate) const {
    const double value = factors_.values(i);
    return value / (value * value + phi_(candidate));
  }

  void choose(const Vector& q) {
    q_ = q;
    chosen_ = -1;
    for (Index c = 0; c < size(); ++c) {
      if (!std::isfinite(q_(c)) || !std::isfinite(phi_(c))) q_(c) = kInfinity;
      if (q_(c) < (chosen_ < 0 ? kInfinity : q_(chosen_))) chosen_ = c;
    }
  }

  bool stable_;
  Singular factors_;
  Vector phi_;
  Candidates candidates_;
  Vector q_;
  Index chosen_ = -1;
  double tau2_ = 0;
};

Candidates join(const Candidates& first, const Candidates& second) {
  const Index count = first.tau2.size() + second.tau2.size();
  Candidates both{Matrix(first.theta.rows(), count), Vector(count)};
  both.theta << first.theta, second.theta;
  both.tau2 << first.tau2, second.tau2;
  return both;
}

Candidates chosen(const Path& path) { return {path.theta(), Vector::Constant(1, path.tau2())}; }

Fit fit_srivw(Problem& problem, const Settings& settings, bool details) {
  if (settings.robust) {
    return fit_robust(problem, settings.overlap, {details, details && settings.influence});
  }
  if (settings.pleiotropy) problem.require_spare_snps(1, "SRIVW with pleiotropy");
  Path path(problem, settings, settings.stable);
  // The published rule is checked against the stable one, which shares its passes over the SNPs.
  std::optional<Path> check;
  if (details && !settings.stable && settings.phi.size() == 0) {
    check.emplace(problem, settings, true);
  }

  const Vector q = check ? problem.q(join(path.candidates(), check->candidates()), settings.overlap)
                         : problem.q(path.candidates(), settings.overlap);
  path.tune(problem, settings, q.head(path.size()));
  if (check) check->tune(problem, settings, q.tail(check->size()));

  const std::vector<Matrix> meats =
      sum_meat(problem.data(), problem.execution(), problem.correlation(settings.overlap),
               check ? join(chosen(path), chosen(*check)) : chosen(path), problem.weights());
  Fit fit{to_beta(path.theta()), sandwich(path.bread(), meats.front())};
  if (details) path.describe(fit);
  if (check) {
    fit.details.emplace_back("stable_estimate", to_beta(check->theta()));
    fit.details.emplace_back("stable_se",
                             Vector(sandwich(check->bread(), meats.back()).diagonal().cwiseSqrt()));
  }
  return fit;
}

// What a user who left the correction unset would get with it; nothing if that fit fails.
void add_corrected_estimate(Problem& problem, const Settings& settings, Fit& fit) {
  try {
    fit.details.emplace_back(
        "corrected_estimate",
        fit_srivw(problem.corrected(settings.overlap), settings, false).estimate);
  } catch (const FitError&) {
    return;
  }
}

Fit fit_selected(Problem& problem, const Settings& settings, bool details) {
  const bool correct = problem.is_selected() && settings.winners_curse.value_or(false);
  Problem& weighted = correct ? problem.corrected(settings.overlap) : problem;
  Fit fit = fit_srivw(weighted, settings, details);
  if (!details) return fit;
  fit.details.emplace_back("winners_curse", correct);
  if (problem.is_selected() && !settings.winners_curse)
    add_corrected_estimate(problem, settings, fit);
  return fit;
}

}  // namespace

Fit fit_stable(Problem& problem, bool pleiotropy, bool overlap) {
  return fit_srivw(problem, {pleiotropy, overlap, true, Vector()}, false);
}

Estimator make_srivw(const Options& options) {
  const std::vector<double>& phi = options.numbers.at("phi");
  Settings settings{options.flag("pleiotropy"), options.flag("overlap"),
                    options.words.at("tuning") == "stable",
                    Vector::Map(phi.data(), static_cast<Index>(phi.size()))};
  settings.robust = options.has_flag("robust");
  settings.influence = options.has_flag("influence");
  if (options.numbers.count("winners_curse") > 0) {
    settings.winners_curse = options.flag("winners_curse");
  }
  return [settings](Problem& problem, const Request& request) {
    return fit_selected(problem, settings, request.details);
  };
}

}  // namespace srivw
