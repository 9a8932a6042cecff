#ifndef SRIVW_ESTIMATORS_LOSS_H_
#define SRIVW_ESTIMATORS_LOSS_H_

#include <algorithm>
#include <array>
#include <cmath>

namespace srivw {

enum class Loss { kSquared, kHuber, kTukey };

// The usual constants, for 95% efficiency.
constexpr double kHuberBend = 1.345;
constexpr double kTukeySquared = 4.685 * 4.685;

struct LossAt {
  double value;   // e^2 / 2 near zero, for every loss.
  double weight;  // The derivative over e.
};

inline LossAt loss_at(Loss loss, double e) {
  if (loss == Loss::kTukey) {
    const double inside = std::max(1 - e * e * (1 / kTukeySquared), 0.0);
    return {kTukeySquared / 6 * (1 - inside * inside * inside), inside * inside};
  }
  const double size = std::abs(e);
  if (loss == Loss::kSquared || size <= kHuberBend) return {e * e / 2, 1};
  return {kHuberBend * (size - kHuberBend / 2), kHuberBend / size};
}

// Moments of a loss at a standard normal Z.
struct LossMoments {
  double mean;
  double variance;
  double slope_squared;  // E loss'(Z)^2.
  double bend;           // E loss''(Z), which is E Z loss'(Z).
};

// By the midpoint rule, with the losses' joins on the edges of its cells.
inline LossMoments integrate_loss(Loss loss) {
  constexpr double kWidth = 0.0005;
  constexpr double kTwiceDensityAtZero = 0.7978845608028654;
  LossMoments sums{0, 0, 0, 0};
  for (int cell = 0; cell < 18000; ++cell) {
    const double z = (cell + 0.5) * kWidth;
    const double mass = kTwiceDensityAtZero * std::exp(-z * z / 2) * kWidth;
    const LossAt at = loss_at(loss, z);
    sums.mean += mass * at.value;
    sums.variance += mass * at.value * at.value;
    sums.slope_squared += mass * z * z * at.weight * at.weight;
    sums.bend += mass * z * z * at.weight;
  }
  sums.variance -= sums.mean * sums.mean;
  return sums;
}

inline const LossMoments& loss_moments(Loss loss) {
  static const std::array<LossMoments, 3> table = {
      integrate_loss(Loss::kSquared), integrate_loss(Loss::kHuber), integrate_loss(Loss::kTukey)};
  return table[static_cast<std::size_t>(loss)];
}

}  // namespace srivw

#endif  // SRIVW_ESTIMATORS_LOSS_H_
