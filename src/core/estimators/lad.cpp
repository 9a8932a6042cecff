#include "core/estimators/lad.h"

#include <algorithm>
#include <cmath>

#include "core/common/error.h"
#include "core/common/linalg.h"
#include "core/common/random.h"

namespace srivw {
namespace {

constexpr double kNudge = 1e-11;
constexpr double kFlatSlope = 1e-10;
constexpr Index kPivotsPerRefactor = 64;

[[noreturn]] void throw_stuck() {
  throw FitError("numerical", "The least-absolute-deviations solver found no optimum.");
}

}  // namespace

LadSolver::LadSolver(Index rows, Index columns)
    : basis_(columns),
      edges_(columns, columns),
      sign_(rows),
      pull_(columns),
      slopes_(columns),
      change_(rows),
      steps_(rows),
      kinks_(rows + 1),
      spare_(rows + 1) {}

const Vector& LadSolver::solve(const Matrix& a, const Vector& y, const Vector& start,
                               const Execution& execution) {
  std::fill(basis_.begin(), basis_.end(), -1);
  edges_.setIdentity();
  beta_ = start;
  residual_ = y;
  for (Index k = 0; k < a.cols(); ++k) residual_ -= beta_(k) * a.col(k);
  const Index limit = 1000 + 200 * a.cols();
  for (Index pivots = 1; pivots < limit; ++pivots) {
    const Index edge = steepest_edge(a);
    if (edge < 0) return beta_;
    pivot(a, edge, search_edge(a, edge));
    if (pivots > a.cols() && pivots % kPivotsPerRefactor == 0) {
      execution.poll();
      refactor(a, y);
    }
  }
  throw_stuck();
}

Vector LadSolver::solve_with_ties(const Matrix& a, const Vector& y, const Vector& start,
                                  const Execution& execution) {
  const double total = y.isZero(0) ? 1 : y.lpNorm<1>();
  Vector size = y.cwiseAbs();
  for (Index k = 0; k < a.cols(); ++k) size += a.col(k).cwiseAbs() * (total / a.col(k).lpNorm<1>());
  Random random(0, 0);
  Vector nudged = y;
  for (Index j = 0; j < y.size(); ++j) nudged(j) += kNudge * size(j) * (2 * random.uniform() - 1);
  solve(a, nudged, start, execution);
  refactor(a, y);
  return beta_;
}

// The edge to move along, or -1 at the optimum. Edges with no basis row yet come first.
Index LadSolver::steepest_edge(const Matrix& a) {
  for (Index j = 0; j < sign_.size(); ++j) sign_(j) = std::copysign(1.0, residual_(j));
  for (const Index row : basis_) {
    if (row >= 0) sign_(row) = 0;
  }
  for (Index k = 0; k < a.cols(); ++k) pull_(k) = a.col(k).dot(sign_);
  Index best = -1;
  double steepest = 1 + kFlatSlope;
  for (Index i = 0; i < a.cols(); ++i) {
    slopes_(i) = edges_.col(i).dot(pull_);
    if (basis_[i] < 0) return i;
    if (std::abs(slopes_(i)) > steepest) {
      steepest = std::abs(slopes_(i));
      best = i;
    }
  }
  return best;
}

// Turns the edge downhill, and finds the row at which the objective stops falling along it.
LadSolver::Kink LadSolver::search_edge(const Matrix& a, Index edge) {
  if (slopes_(edge) < 0) edges_.col(edge) *= -1;
  const double fall = std::abs(slopes_(edge)) - (basis_[edge] < 0 ? 0 : 1);
  change_ = edges_(0, edge) * a.col(0);
  for (Index k = 1; k < a.cols(); ++k) change_ += edges_(k, edge) * a.col(k);
  steps_ = residual_.cwiseQuotient(change_);
  Index count = 0;
  for (Index j = 0; j < change_.size(); ++j) {
    const double weight = change_(j) * sign_(j);
    kinks_[count] = {steps_(j), weight, j};
    count += static_cast<Index>(weight > 0);
  }
  if (count == 0) throw_stuck();
  return weighted_quantile(count, fall / 2);
}

// Quickselect, partitioning without branches: they would be mispredicted half of the time.
LadSolver::Kink LadSolver::weighted_quantile(Index count, double needed) {
  Kink* from = kinks_.data();
  Kink* to = spare_.data();
  while (true) {
    const Kink split = from[--count];
    Index below = 0;
    Index above = count;
    double weight = 0;
    for (Index i = 0; i < count; ++i) {
      const Kink kink = from[i];
      const auto is_below = static_cast<Index>(kink.step < split.step);
      to[below] = kink;
      to[above] = kink;
      below += is_below;
      above -= 1 - is_below;
      weight += kink.weight * static_cast<double>(is_below);
    }
    std::swap(from, to);
    if (below > 0 && weight >= needed) {
      count = below;
    } else if (below == count || weight + split.weight >= needed) {
      return split;
    } else {
      needed -= weight + split.weight;
      from += below + 1;
      count -= below;
    }
  }
}

void LadSolver::pivot(const Matrix& a, Index edge, const Kink& kink) {
  beta_ += kink.step * edges_.col(edge);
  residual_ -= kink.step * change_;
  basis_[edge] = kink.row;
  for (const Index row : basis_) {
    if (row >= 0) residual_(row) = 0;
  }
  edges_.col(edge) /= change_(kink.row);
  for (Index i = 0; i < a.cols(); ++i) {
    if (i != edge) edges_.col(i) -= a.row(kink.row).dot(edges_.col(i)) * edges_.col(edge);
  }
}

// Solves the current vertex afresh, which clears the rounding that pivots gather.
void LadSolver::refactor(const Matrix& a, const Vector& y) {
  Matrix rows(a.cols(), a.cols());
  for (Index i = 0; i < a.cols(); ++i) {
    rows.row(i) = a.row(basis_[i]);
    pull_(i) = y(basis_[i]);
  }
  edges_ = inverse(rows);
  beta_ = edges_.lazyProduct(pull_);
  residual_ = y;
  for (Index k = 0; k < a.cols(); ++k) residual_ -= beta_(k) * a.col(k);
}

}  // namespace srivw
