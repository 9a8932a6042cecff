#include "core/inference/minimise.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/common/linalg.h"

namespace srivw {
namespace {

// A search fixes the largest coordinate at one, and picks again when another grows past this.
constexpr double kChartEdge = 2;
constexpr int kCharts = 20;
constexpr int kHalvings = 40;
// The rounding in a value when z-scores reach 1e10.
constexpr double kValueNoise = 1e-3;
// A search that rounding stops with this little to gain is within a thousandth of an SE.
constexpr double kRoundingGain = 1e-6;

// `basis` without one column.
Matrix without(const Matrix& basis, Index column) {
  Matrix rest = basis.leftCols(basis.cols() - 1);
  if (column < rest.cols()) rest.col(column) = basis.col(basis.cols() - 1);
  return rest;
}

Matrix initial_inverse(const Matrix& hessian) {
  for (const double ridge : {1e-13, 1e-8, 1e-3}) {
    Matrix padded = hessian;
    padded.diagonal().array() += ridge * (hessian.diagonal().array() + 1);
    if (std::optional<Matrix> result = inverse_positive(padded)) return std::move(*result);
  }
  return Matrix::Identity(hessian.rows(), hessian.cols());
}

// A point along `move` that is lower, with its share of the move; no share when there is none.
std::pair<Point, double> search_line(const Objective& objective, const Point& from,
                                     const Vector& move) {
  const double slope = from.gradient.dot(move);
  const double longest = 0.5 / move.cwiseAbs().maxCoeff();
  const double noise = -slope < kValueNoise ? kValueNoise : 0;
  double share = std::min(1.0, longest);
  Point next = objective.at(from.direction + share * move);
  int halvings = 0;
  const auto acceptable = [&] {
    if (next.value <= from.value + 1e-4 * share * slope) return true;
    // Near the minimum, rounding can hide a fall in value, so the slope judges the step.
    return next.value <= from.value + noise && std::abs(next.gradient.dot(move)) <= -slope / 2;
  };
  while (!acceptable()) {
    if (++halvings > kHalvings) return {from, 0};
    share /= 3;
    next = objective.at(from.direction + share * move);
  }
  while (halvings == 0 && next.gradient.dot(move) < 0.9 * slope && 3 * share <= longest) {
    Point further = objective.at(from.direction + 3 * share * move);
    if (!(further.value < next.value)) break;
    next = std::move(further);
    share *= 3;
  }
  return {std::move(next), share};
}

// Moves `point` along the columns of `free`. Returns whether to go on from a new chart.
bool descend(const Objective& objective, const Matrix& free, const Precision& precision,
             Point& point) {
  Matrix inverse_hessian =
      initial_inverse(sandwich(free.transpose(), objective.curvature(point.direction)));
  Vector gradient = transposed_times(free, point.gradient);
  double gain = kInfinity;  // What the next step should take off the value.
  for (Index iteration = 0; iteration < 30 + 3 * free.cols(); ++iteration) {
    Vector step = -times(inverse_hessian, gradient);
    gain = -gradient.dot(step) / 2;
    const bool hopeless = iteration > 1 && gain < 1e-3 * (point.value - precision.ceiling);
    if (gain <= precision.tolerance || hopeless) {
      point.converged = true;
      return false;
    }
    auto [next, share] = search_line(objective, point, times(free, step));
    if (share == 0 || next.direction == point.direction) {
      point.converged = gain < kRoundingGain;
      return false;
    }
    point = std::move(next);
    if (point.direction.cwiseAbs().maxCoeff() > kChartEdge) return true;

    step *= share;
    Vector change = -gradient;
    gradient = transposed_times(free, point.gradient);
    change += gradient;
    const double bend = step.dot(change);
    if (bend <= 0) continue;
    const Vector mapped = times(inverse_hessian, change);
    const Vector half = step * ((1 + change.dot(mapped) / bend) / (2 * bend)) - mapped / bend;
    inverse_hessian += half.lazyProduct(step.transpose()) + step.lazyProduct(half.transpose());
  }
  point.converged = gain < kRoundingGain;
  return !point.converged;
}

}  // namespace

Objective::Objective(const Problem& problem)
    : problem_(problem),
      unit_((problem.moments().ses.diagonal() / static_cast<double>(problem.snps())).cwiseSqrt()) {}

Point Objective::at(const Vector& direction) const {
  problem_.execution().poll();
  Point point{direction, 0, Vector::Zero(direction.size())};
  point.value = evaluate(to_contrast(direction), point.gradient);
  point.gradient.array() /= unit_.array();
  if (!std::isfinite(point.value) || !point.gradient.allFinite()) point.value = kInfinity;
  return point;
}

Matrix Objective::curvature(const Vector& direction) const {
  return to_direction_form(approximate_hessian(to_contrast(direction)));
}

Matrix Objective::to_direction_form(const Matrix& form) const {
  return form.cwiseQuotient(tcrossprod(unit_, unit_));
}

Point minimise(const Objective& objective, const Matrix& basis, const Vector& start,
               const Precision& precision) {
  Point point{start, kInfinity, Vector()};
  for (int chart = 0; chart < kCharts; ++chart) {
    const Vector coordinates = transposed_times(basis, point.direction);
    Index largest = 0;
    const double size = coordinates.cwiseAbs().maxCoeff(&largest);
    point = objective.at(times(basis, coordinates) / size);
    if (point.value == kInfinity) break;
    point.converged = basis.cols() == 1;
    if (point.converged || !descend(objective, without(basis, largest), precision, point)) break;
  }
  return point;
}

std::vector<Vector> ratio_starts(const Matrix& numerator, const Matrix& denominator,
                                 const Matrix& basis, Index extra) {
  const Matrix across = basis.transpose();
  const Matrix stationary =
      spectrum(sandwich(across, numerator), sandwich(across, denominator)).vectors;
  const Vector least = times(basis, stationary.col(0));
  std::vector<Vector> starts = {least};
  for (Index i = 1; i <= std::min(extra, basis.cols() - 1); ++i) {
    const Vector next = times(basis, stationary.col(i));
    starts.insert(starts.end(), {next, least + next, least - next});
  }
  return starts;
}

}  // namespace srivw
