#include "core/inference/score_set.h"

#include <algorithm>
#include <cmath>

#include "core/common/error.h"
#include "core/common/linalg.h"

// An effect is the tangent of an angle, so its values and infinity form a circle of length pi. Each
// connected region where S is under the quantile covers one arc of that circle. A walk from a point
// of the region finds the arc's ends; searches from many starts find the regions.
namespace srivw {
namespace {

constexpr double kLongestStep = kPi / 16;
constexpr double kValueTolerance = 1e-11;
constexpr double kCrossingTolerance = 1e-8;
constexpr int kMostSteps = 500;
constexpr Index kBroad = 2;
// Probes for further regions round the circle. With many exposures they would take most of the
// time, and the searches over all directions have to serve.
constexpr int kProbes = 16;
constexpr Index kMostProbedExposures = 40;

struct Arc {
  double low;
  double high;
};

// The lowest point found with the effect held at one angle.
struct Node {
  double angle;
  Point point;
  double slope;  // Of the value in the angle.
};

class SetFinder {
 public:
  SetFinder(const Score& score, Index traits, Index exposure, double quantile)
      : score_(score), outcome_(traits - 1), exposure_(exposure), quantile_(quantile) {
    const Vector unit = score.to_direction(Vector::Ones(traits));
    scale_ = unit(outcome_) / unit(exposure_);
  }

  // `regions` are points under the quantile, the first being the unregularized estimate.
  ScoreSet find(const std::vector<Point>& regions, double null_value) {
    const Node null = test(regions.front(), std::atan(null_value / scale_));
    if (null.point.value == kInfinity) throw_undefined();
    const double statistic = std::max(null.point.value, 0.0);
    if (quantile_ == 0) return {statistic, {}};
    const bool unbounded = std::any_of(regions.begin(), regions.end(), [&](const Point& point) {
      return std::abs(point.direction(outcome_)) < 1e-12;
    });
    if (unbounded && free_of_effect()) arcs_.push_back({0, kPi});
    for (const Point& region : regions) cover(to_node(angle_of(region.direction), region));
    cover(null);
    for (int i = 0; i < kProbes && outcome_ <= kMostProbedExposures; ++i) {
      const double angle = (i + 0.5) * kPi / kProbes;
      if (!covered(angle)) cover(search(angle, {}, 0, quantile_));
    }
    return {statistic, bounds()};
  }

 private:
  [[noreturn]] static void throw_undefined() {
    throw FitError("numerical", "The search for a score set did not converge on these data.");
  }

  double angle_of(const Vector& direction) const {
    return direction(outcome_) == 0 ? kPi / 2
                                    : std::atan(-direction(exposure_) / direction(outcome_));
  }

  // The directions with the effect at this angle; the exposure's column carries the outcome too.
  Matrix basis(double angle) const {
    Matrix result = Matrix::Identity(outcome_ + 1, outcome_);
    result(exposure_, exposure_) = -std::sin(angle);
    result(outcome_, exposure_) = std::cos(angle);
    return result;
  }

  Vector tangent(const Vector& direction) const {
    Vector result = Vector::Zero(direction.size());
    result(exposure_) = -direction(outcome_);
    result(outcome_) = direction(exposure_);
    return result;
  }

  Vector turned(const Node& from, double angle) const {
    const Vector& direction = from.point.direction;
    Vector result = direction + std::sin(angle - from.angle) * tangent(direction);
    for (const Index i : {exposure_, outcome_}) {
      result(i) += (std::cos(angle - from.angle) - 1) * direction(i);
    }
    return result;
  }

  Node to_node(double angle, Point point) const {
    const double slope = point.value < kInfinity ? point.gradient.dot(tangent(point.direction)) : 0;
    return {angle, std::move(point), slope};
  }

  Node follow(const Node& from, double angle) const {
    return to_node(angle, minimise(score_, basis(angle), turned(from, angle), {kValueTolerance}));
  }

  Node search(double angle, const std::vector<Vector>& warm_starts, Index breadth,
              double ceiling) const {
    return to_node(angle,
                   score_.search(basis(angle), warm_starts, breadth, {kValueTolerance, ceiling}));
  }

  Node test(const Point& estimate, double angle) const {
    const Node start = to_node(angle_of(estimate.direction), estimate);
    const Node halfway = follow(start, (start.angle + angle) / 2);
    return search(angle, {turned(start, angle), turned(halfway, angle)}, kBroad, kInfinity);
  }

  // Whether infinite values of the other effects fit, whatever this one is.
  bool free_of_effect() const {
    if (outcome_ == 1) return false;
    Matrix others = Matrix::Identity(outcome_ + 1, outcome_ - 1);
    if (exposure_ < outcome_ - 1) others.col(exposure_) = Vector::Unit(outcome_ + 1, outcome_ - 1);
    return score_.search(others, {}, kBroad, {kValueTolerance, quantile_}).value <= quantile_;
  }

  bool covered(double angle) const {
    return std::any_of(arcs_.begin(), arcs_.end(), [&](const Arc& arc) {
      return angle - kPi * std::floor((angle - arc.low) / kPi) <= arc.high;
    });
  }

  void cover(const Node& seed) {
    if (!(seed.point.value <= quantile_) || covered(seed.angle)) return;
    const Node start = follow(seed, seed.angle);
    const double high = walk(start, 1, start.angle + kPi);
    arcs_.push_back({walk(start, -1, high - kPi), high});
  }

  // How far on the quantile is, if the root of the value goes on in a straight line.
  double distance_to_quantile(const Node& node) const {
    const double root = std::sqrt(std::max(node.point.value, 0.0));
    return 2 * root * (std::sqrt(quantile_) - root) / node.slope;
  }

  double next_step(const Node& node, double sign, double previous) const {
    const bool rising = sign * node.slope > 0 && node.point.value > 1e-6 * quantile_;
    const double step = rising ? 1.05 * std::abs(distance_to_quantile(node)) : kLongestStep;
    return std::min({std::max(step, 1e-3 * previous), 8 * previous, kLongestStep});
  }

  // Whether the value may pass the quantile between two points that are under it.
  bool may_peak(const Node& a, const Node& b) const {
    const double width = b.angle - a.angle;
    if (a.slope * width <= 0 || b.slope * width >= 0 || std::abs(width) < 1e-7) return false;
    return std::min(a.point.value + a.slope * width, b.point.value - b.slope * width) > quantile_;
  }

  // The end of the arc that holds `inside`, in the direction of `sign`, going no further than
  // `stop`.
  double walk(Node inside, double sign, double stop) const {
    const Vector along = tangent(inside.point.direction);
    const double bend = along.dot(times(score_.curvature(inside.point.direction), along));
    double step = std::min(std::sqrt(2 * quantile_ / std::max(bend, 0.0)), kLongestStep);
    for (int i = 0; i < kMostSteps; ++i) {
      if (sign * (stop - inside.angle) <= 0) return stop;
      Node next = follow(inside, inside.angle + sign * step);
      if (next.point.value > quantile_) {
        // The other effects may have a better minimum here than the one that was followed.
        const Node end = cross(inside, next);
        next = search(end.angle, {}, kBroad, quantile_);
        if (next.point.value > std::min(quantile_, end.point.value) - 1e-6) return end.angle;
      } else if (may_peak(inside, next)) {
        step /= 2;
        continue;
      }
      inside = std::move(next);
      step = next_step(inside, sign, step);
    }
    throw_undefined();
  }

  // Newton's method, kept within a bracket.
  Node cross(Node inside, Node outside) const {
    for (int i = 0; i < kMostSteps; ++i) {
      const Node& near =
          quantile_ - inside.point.value < outside.point.value - quantile_ ? inside : outside;
      if (std::abs(near.point.value - quantile_) < kCrossingTolerance * quantile_) return near;
      double angle = near.angle + distance_to_quantile(near);
      if (!((angle - inside.angle) * (angle - outside.angle) < 0) || i % 8 == 7) {
        angle = (inside.angle + outside.angle) / 2;
      }
      if (angle == inside.angle || angle == outside.angle) return outside;
      Node next = follow(inside, angle);
      (next.point.value <= quantile_ ? inside : outside) = std::move(next);
    }
    throw_undefined();
  }

  // The arcs as merged intervals of the effect; one that passes infinity is two rays.
  std::vector<double> bounds() const {
    std::vector<Arc> pieces;
    for (const Arc& arc : arcs_) {
      if (arc.high - arc.low >= kPi - 1e-12) return {-kInfinity, kInfinity};
      const Arc ends{scale_ * std::tan(arc.low), scale_ * std::tan(arc.high)};
      if (std::floor(arc.low / kPi + 0.5) == std::floor(arc.high / kPi + 0.5)) {
        pieces.push_back(ends);
      } else {
        pieces.insert(pieces.end(), {{-kInfinity, ends.high}, {ends.low, kInfinity}});
      }
    }
    std::sort(pieces.begin(), pieces.end(),
              [](const Arc& a, const Arc& b) { return a.low < b.low; });
    std::vector<double> result;
    for (const Arc& piece : pieces) {
      if (result.empty() || piece.low > result.back()) {
        result.insert(result.end(), {piece.low, piece.high});
      } else {
        result.back() = std::max(result.back(), piece.high);
      }
    }
    return result;
  }

  const Score& score_;
  Index outcome_;
  Index exposure_;
  double quantile_;
  double scale_;  // The effect at an angle of 45 degrees.
  std::vector<Arc> arcs_;
};

}  // namespace

std::vector<ScoreSet> score_sets(const Score& score, const std::vector<Index>& exposures,
                                 const std::vector<double>& null_values, double quantile) {
  const double ceiling = std::max(quantile, 1e-3);
  const Precision precision{kValueTolerance, ceiling};
  std::vector<Point> regions = score.local_minima(precision);
  const Index traits = regions.front().direction.size();
  regions.push_back(score.search(Matrix::Identity(traits, traits - 1), {}, kBroad, precision));
  const auto outside = [&](const Point& point) { return !(point.value <= ceiling); };
  // A bounded score need not have a root near its first start, and a test needs none at all.
  if (outside(regions.front())) {
    std::swap(regions.front(),
              *std::min_element(regions.begin(), regions.end(),
                                [](const Point& a, const Point& b) { return a.value < b.value; }));
  }
  if (!(regions.front().value < (quantile > 0 ? ceiling : kInfinity))) {
    throw FitError("numerical", "The score statistic cannot be computed on these data.");
  }
  regions.erase(std::remove_if(regions.begin() + 1, regions.end(), outside), regions.end());

  std::vector<ScoreSet> sets;
  sets.reserve(exposures.size());
  for (std::size_t i = 0; i < exposures.size(); ++i) {
    sets.push_back(
        SetFinder(score, traits, exposures[i], quantile).find(regions, null_values.at(i)));
  }
  return sets;
}

}  // namespace srivw
