#include "core/estimators/trimmed_q.h"

#include <algorithm>

#include "core/common/linalg.h"

namespace srivw {
namespace {

constexpr Precision kFull{1e-18};
constexpr int kExchanges = 100;
// An exchange is tried unless its linear forecast raises the BIC by more than this.
constexpr double kForecastSlack = 0.1;

auto column(double* start, const Block& block) { return Eigen::ArrayXd::Map(start, block.snps); }

}  // namespace

TrimmedQ::TrimmedQ(const Problem& problem, const Trimming& trimming)
    : Objective(problem),
      trimming_(trimming),
      correlation_(problem.correlation(trimming.overlap)),
      traits_(problem.exposures() + 1) {}

TrimmedQ TrimmedQ::holding(Vector kept) const {
  TrimmedQ copy = *this;
  copy.held_ = std::move(kept);
  return copy;
}

TrimmedQ::Linearised TrimmedQ::linearise(const Vector& theta) const {
  const Contrast contrast(theta, correlation_);
  Linearised result{Vector(problem().snps()), Matrix(problem().snps(), traits_)};
  sum_blocks(problem().data(), problem().execution(), Contrast::columns(traits_), 0,
             [&](const Block& block, double* /*sums*/) {
               const Contrast::Terms terms = contrast.spread(block, block.scratch);
               auto precision = column(terms.variance, block);
               auto e = column(result.e.data() + block.first, block);
               precision = precision.sqrt().inverse();
               e = column(terms.residual, block) * precision;
               for (Index a = 0; a < traits_; ++a) {
                 column(&result.slopes(block.first, a), block) =
                     precision * (column(block.effect + a * kBlock, block) -
                                  e * precision * column(terms.covariance + a * kBlock, block));
               }
             });
  return result;
}

Vector TrimmedQ::keep(const Vector& q) const {
  if (held_.size() > 0) return held_;
  std::vector<Index> over;
  for (Index j = 0; j < q.size(); ++j) {
    if (q(j) > trimming_.price) over.push_back(j);
  }
  if (static_cast<Index>(over.size()) > trimming_.most) {
    std::nth_element(over.begin(), over.begin() + trimming_.most, over.end(),
                     [&](Index a, Index b) { return q(a) > q(b); });
    over.resize(trimming_.most);
  }
  Vector kept = Vector::Ones(q.size());
  for (const Index j : over) kept(j) = 0;
  return kept;
}

double TrimmedQ::bic(const Vector& q, const Vector& kept) const {
  return q.dot(kept) + trimming_.price * (static_cast<double>(kept.size()) - kept.sum());
}

double TrimmedQ::evaluate(const Vector& theta, Vector& gradient) const {
  Linearised at = linearise(theta);
  const Vector terms = at.e.cwiseAbs2();
  const Vector kept = keep(terms);
  at.e.array() *= kept.array();
  gradient = 2 * transposed_times(at.slopes, at.e);
  return bic(terms, kept);
}

Matrix TrimmedQ::approximate_hessian(const Vector& theta) const {
  Linearised at = linearise(theta);
  at.slopes.array().colwise() *= keep(at.e.cwiseAbs2()).array();
  return 2 * crossprod(at.slopes, at.slopes);
}

// A SNP's term is (x + 2 r c / v)(x + 2 r c / v)' / v - r^2 V / v^2.
Matrix TrimmedQ::information(const Vector& beta) const {
  const Index k = traits_ - 1;
  const Contrast contrast(to_theta(beta), correlation_);
  const Vector in_use = keep(q(to_theta(beta)));
  const Index used = Contrast::columns(traits_);
  const Vector sums = sum_blocks(
      problem().data(), problem().execution(), used + k, 2 * k * k,
      [&](const Block& block, double* out) {
        const Contrast::Terms terms = contrast.spread(block, block.scratch);
        const auto mask = in_use.segment(block.first, block.snps).array();
        auto pull = column(terms.residual, block);
        auto variance = column(terms.variance, block);
        pull *= mask / variance;
        variance = mask / variance;
        for (Index a = 0; a < k; ++a) {
          column(block.effect + a * kBlock, block) -=
              2 * pull * column(terms.covariance + a * kBlock, block);
        }
        pull *= pull;
        add_weighted_gram(block.effect, k, terms.variance, block, block.spare(used), out);
        add_weighted_gram(block.se, k, terms.residual, block, block.spare(used), out + k * k);
      });
  return from_lower(sums.data(), k) -
         from_lower(sums.data() + k * k, k).cwiseProduct(correlation_.topLeftCorner(k, k));
}

Point TrimmedQ::descend(const Vector& start) const {
  return minimise(*this, Matrix::Identity(traits_, traits_), to_direction(start), kFull);
}

// A SNP pulls the fit towards itself, so near the price it can be a minimum both kept and not. The
// formulas for deleting and adding a row of a regression forecast each move.
std::vector<Vector> TrimmedQ::exchange_starts(const Vector& theta) const {
  const Vector beta = to_beta(theta);
  const std::optional<Matrix> covariance = inverse_positive(information(beta));
  if (!covariance) return {};
  const Linearised at = linearise(to_theta(beta));
  const Vector kept = keep(at.e.cwiseAbs2());
  const auto slopes = at.slopes.leftCols(traits_ - 1);
  const Matrix shifts = product(slopes, *covariance);
  const Vector leverage = shifts.cwiseProduct(slopes).rowwise().sum();

  struct Move {
    double change = kInfinity;
    Vector step;
  };
  Move out;
  Move back;
  for (Index j = 0; j < kept.size(); ++j) {
    const double sign = kept(j) != 0 ? -1 : 1;
    const double e = at.e(j) / std::max(1 + sign * leverage(j), 1e-3);
    const double change = sign * (e * at.e(j) - trimming_.price);
    Move& move = kept(j) != 0 ? out : back;
    if (change < move.change) move = {change, sign * e * shifts.row(j).transpose()};
  }
  std::vector<Vector> starts;
  const bool room = static_cast<double>(kept.size() - trimming_.most) < kept.sum();
  if (back.change < kForecastSlack) starts.push_back(to_theta(beta + back.step));
  if (room && out.change < kForecastSlack) starts.push_back(to_theta(beta + out.step));
  if (out.change + back.change < kForecastSlack) {
    starts.push_back(to_theta(beta + out.step + back.step));
  }
  return starts;
}

Point TrimmedQ::exchange(Point point) const {
  for (int round = 0; round < kExchanges && point.converged; ++round) {
    const double before = point.value;
    for (const Vector& start : exchange_starts(to_contrast(point.direction))) {
      Point next = descend(start);
      if (next.converged && next.value < before - 1e-7) {
        point = std::move(next);
        break;
      }
    }
    if (point.value == before) break;
  }
  return point;
}

}  // namespace srivw
