#include "core/estimators/profile.h"

#include "core/common/linalg.h"
#include "core/estimators/lad.h"
#include "core/inference/minimise.h"

namespace srivw {
namespace {

constexpr int kRounds = 200;
constexpr Precision kFull{1e-19};

// The sum of the losses at a fixed t. That t scales with the outcome's entry of theta squared.
class ProfileObjective : public Objective {
 public:
  ProfileObjective(const Problem& problem, const ProfileSettings& settings)
      : Objective(problem),
        loss_(settings.loss),
        correlation_(problem.correlation(settings.overlap)),
        traits_(problem.exposures() + 1) {}

  double tau2() const { return tau2_; }

  // Sets t to where the sum at theta = (-beta, 1) equals `target`, or to 0 if it is below there.
  void solve_tau2(const Vector& theta, double target) {
    double low = 0;
    double high = kInfinity;
    for (int iteration = 0; iteration < kRounds; ++iteration) {
      const Vector sums = pass(theta, 0, 2, [&](const Block& block, const Row& row, double* out) {
        for (Index j = 0; j < block.snps; ++j) {
          const double e = row.e[j];
          const LossAt at = loss_at(loss_, e);
          out[0] += at.value;
          out[1] += at.weight * e * e * block.weight[j] * row.precision[j] * row.precision[j] / 2;
        }
      });
      const double excess = sums(0) - target;
      if (std::abs(excess) <= 1e-13 * target || (excess < 0 && tau2_ == 0)) return;
      (excess > 0 ? low : high) = tau2_;
      // Newton's step for 1 / sum, which is nearly linear in t.
      double next = std::max(tau2_ + excess / sums(1) * sums(0) / target, 0.0);
      if (!(next < high && (next > low || next == 0))) {
        const double unit = static_cast<double>(problem().snps()) / problem().moments().weight;
        next = high == kInfinity ? 4 * tau2_ + unit : (low + high) / 2;
      }
      if (next == tau2_) return;
      tau2_ = next > 0 || low == 0 ? next : (low + high) / 2;
    }
  }

  // The sandwich variance of the equations for beta and, when it is estimated, for t.
  Matrix covariance(const Vector& beta, const ProfileSettings& settings) const;

 protected:
  double evaluate(const Vector& theta, Vector& gradient) const override {
    const double outcome_tau2 = tau2_ * theta(traits_ - 1);
    const Vector sums =
        pass(theta, 1, traits_ + 1, [&](const Block& block, const Row& row, double* out) {
          write_slopes(block, row, outcome_tau2);
          double sum = 0;
          for (Index j = 0; j < block.rows; ++j) {
            const LossAt at = loss_at(loss_, row.e[j]);
            sum += at.value;
            row.spare[j] = at.weight * row.e[j] * row.precision[j];
          }
          add_weighted_sum(block.effect, traits_, row.spare, block, out);
          out[traits_] += sum;
        });
    gradient = sums.head(traits_);
    return sums(traits_);
  }

  Matrix approximate_hessian(const Vector& theta) const override {
    const double outcome_tau2 = tau2_ * theta(traits_ - 1);
    const Vector sums = pass(
        theta, traits_ + 1, traits_ * traits_,
        [&](const Block& block, const Row& row, double* out) {
          write_slopes(block, row, outcome_tau2);
          for (Index j = 0; j < block.rows; ++j) {
            row.spare[j] = loss_at(loss_, row.e[j]).weight * row.precision[j] * row.precision[j];
          }
          add_weighted_gram(block.effect, traits_, row.spare, block, row.spare + kBlock, out);
        });
    return from_lower(sums.data(), traits_);
  }

 private:
  // A block's columns; all are zero in the padding.
  struct Row {
    double* e;
    double* precision;  // One over the residual's standard deviation.
    double* covariance;
    double* spare;
  };

  Vector pass(const Vector& theta, Index spare_columns, Index size,
              const std::function<void(const Block&, const Row&, double*)>& task) const {
    const Contrast contrast(theta, correlation_);
    const double tau2 = tau2_ * theta(traits_ - 1) * theta(traits_ - 1);
    const Index used = Contrast::columns(traits_);
    return sum_blocks(
        problem().data(), problem().execution(), used + spare_columns, size,
        [&](const Block& block, double* out) {
          const Contrast::Terms terms = contrast.spread(block, block.scratch);
          Eigen::Map<Eigen::ArrayXd> precision(terms.variance, block.snps);
          precision =
              (precision + tau2 * Eigen::ArrayXd::Map(block.weight, block.snps)).sqrt().inverse();
          Eigen::ArrayXd::Map(terms.residual, block.snps) *= precision;
          task(block, {terms.residual, terms.variance, terms.covariance, block.spare(used)}, out);
        });
  }

  // Overwrites the block's effects with the derivatives of e in theta, over the precision.
  void write_slopes(const Block& block, const Row& row, double outcome_tau2) const {
    const auto column = [&](double* at) { return Eigen::ArrayXd::Map(at, block.snps); };
    const auto pull = column(row.e) * column(row.precision);
    for (Index a = 0; a < traits_; ++a) {
      column(block.effect + a * kBlock) -= pull * column(row.covariance + a * kBlock);
    }
    column(block.effect + (traits_ - 1) * kBlock) -= pull * outcome_tau2 * column(block.weight);
  }

  Loss loss_;
  const Matrix& correlation_;
  Index traits_;
  double tau2_ = 0;
};

// With u = de/dbeta, the equation for beta is sum loss'(e) u = 0. Its derivative has loss'' at its
// expectation, as in Wang et al. (2021); for the squared loss it is exact, and the result is the
// many-weak-moment variance of Newey and Windmeijer (2009).
Matrix ProfileObjective::covariance(const Vector& beta, const ProfileSettings& settings) const {
  const Index k = traits_ - 1;
  const Index square = k * k;
  enum Part : Index { kSlopes, kMixed, kCovariances, kSes, kTau2 };
  const Vector sums = pass(
      to_theta(beta), k + 1, 4 * square + k + 1,
      [&](const Block& block, const Row& row, double* out) {
        double* const factor = row.spare;
        double* const scratch = row.spare + kBlock;
        const auto set_factor = [&](auto value) {
          for (Index j = 0; j < block.rows; ++j) {
            const double e = row.e[j];
            factor[j] =
                value(j, e, loss_at(loss_, e).weight * e, row.precision[j] * row.precision[j]);
          }
        };
        set_factor([&](Index j, double, double slope, double p2) {
          return slope * p2 * row.precision[j];
        });
        kernels().scale(row.covariance, k, factor, block.rows, scratch);
        kernels().cross(block.effect, k, scratch, k, block.rows, false, out + kMixed * square);
        set_factor([](Index, double e, double slope, double p2) { return slope * e * p2 * p2; });
        add_weighted_gram(row.covariance, k, factor, block, scratch, out + kCovariances * square);
        set_factor([](Index, double e, double slope, double p2) { return slope * e * p2; });
        add_weighted_gram(block.se, k, factor, block, scratch, out + kSes * square);
        set_factor([](Index, double, double, double p2) { return p2; });
        write_slopes(block, row, tau2_);
        add_weighted_gram(block.effect, k, factor, block, scratch, out + kSlopes * square);
        add_weighted_sum(block.weight, 1, factor, block, out + kTau2 * square + k);
        set_factor([&](Index j, double, double, double p2) { return block.weight[j] * p2 * p2; });
        add_weighted_sum(row.covariance, k, factor, block, out + kTau2 * square);
      });
  const auto part = [&](Part which) { return from_lower(sums.data() + which * square, k); };
  const MatrixView mixed(sums.data() + kMixed * square, k, k);
  const LossMoments& moments = loss_moments(loss_);
  Matrix derivative = moments.bend * part(kSlopes) - mixed.transpose() -
                      part(kSes).cwiseProduct(correlation_.topLeftCorner(k, k));
  // The two forms have the same expectation.
  derivative += settings.published_variance ? Matrix(2 * mixed) : 3 * part(kCovariances) - mixed;
  Matrix meat = moments.slope_squared * part(kSlopes);
  if (settings.overdispersion) {
    Vector carried = 2 * sums.segment(kTau2 * square, k) / sums(kTau2 * square + k);
    // GRAPPLE scales Tukey's loss to a maximum of one but not its derivative, which shrinks this.
    if (settings.published_variance && loss_ == Loss::kTukey) carried *= 6 / kTukeySquared;
    meat += static_cast<double>(problem().snps()) * moments.variance * tcrossprod(carried, carried);
  }
  return sandwich(inverse(derivative), meat);
}

// Least absolute deviations, each SNP scaled to unit length so that none has
// leverage. Outliers can lead every least-squares start to their own minimum.
Vector resistant_start(const Problem& problem, const Objective& objective) {
  const Data& data = problem.data();
  const Vector per_unit = objective.to_contrast(Vector::Ones(data.exposures + 1));
  Matrix a = MatrixView(data.beta_exposure, data.snps, data.exposures);
  Vector y = Vector::Map(data.beta_outcome, data.snps);
  for (Index j = 0; j < data.snps; ++j) {
    const double length =
        data.se_outcome[j] + a.row(j).transpose().cwiseProduct(per_unit.head(a.cols())).norm();
    a.row(j) /= length;
    y(j) /= length;
  }
  LadSolver solver(data.snps, data.exposures);
  return objective.to_direction(
      to_theta(solver.solve_with_ties(a, y, problem.ivw_estimate(), problem.execution())));
}

// Alternates between t and beta until neither moves.
Point settle(ProfileObjective& objective, const ProfileSettings& settings, double target,
             Point point) {
  const Matrix everywhere = Matrix::Identity(point.direction.size(), point.direction.size());
  double last_change = kInfinity;
  for (int round = 0; round < kRounds; ++round) {
    const double previous = objective.tau2();
    if (settings.overdispersion) {
      objective.solve_tau2(to_theta(to_beta(objective.to_contrast(point.direction))), target);
    }
    point = minimise(objective, everywhere, point.direction, kFull);
    // A small change that no longer shrinks is rounding.
    const double change = std::abs(objective.tau2() - previous);
    if (change <= (change < last_change ? 1e-9 : 1e-4) * previous) return point;
    last_change = change;
  }
  point.converged = false;
  return point;
}

}  // namespace

Fit fit_profile(const Problem& problem, const ProfileSettings& settings) {
  ProfileObjective objective(problem, settings);
  const Index traits = problem.exposures() + 1;
  const Matrix everywhere = Matrix::Identity(traits, traits);
  const double target =
      static_cast<double>(problem.snps() - settings.lost_df) * loss_moments(settings.loss).mean;

  std::vector<Vector> starts =
      ratio_starts(objective.to_direction_form(problem.moments().effects),
                   objective.to_direction_form(problem.noise(settings.overlap)), everywhere, 1);
  starts.emplace_back(Vector::Unit(traits, traits - 1));
  if (settings.loss != Loss::kSquared) starts.push_back(resistant_start(problem, objective));

  // A solution's beta is the lowest point at its own t. Where another start leads lower, the
  // search goes on from there, and t falls.
  Point best = settle(objective, settings, target,
                      objective.at(objective.to_direction(to_theta(problem.ivw_estimate()))));
  for (const Vector& start : starts) {
    Point rival = minimise(objective, everywhere, start, {1e-9, best.value});
    if (rival.value < best.value - 1e-7) best = settle(objective, settings, target, rival);
  }

  const Vector beta = to_beta(objective.to_contrast(best.direction));
  return {beta,
          objective.covariance(beta, settings),
          best.converged,
          {{"tau2", objective.tau2()}, {"objective", best.value}}};
}

}  // namespace srivw
