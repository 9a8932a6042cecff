#include "core/genotypes/linkage.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace srivw {
namespace {

// Samples by genotype at the first variant (row) and at the second (column).
using PairCounts = std::array<int, 9>;

__attribute__((always_inline)) inline PairCounts count_pairs_inline(const GenotypeBits& first,
                                                                    const GenotypeBits& second,
                                                                    const std::uint64_t* among) {
  PairCounts counts{};
  for (std::size_t at = 0; at < first.size(); at += 3) {
    const std::uint64_t mask = among == nullptr ? ~std::uint64_t{0} : among[at / 3];
    for (std::size_t row = 0; row < 3; ++row) {
      const std::uint64_t samples = first[at + row] & mask;
      counts[3 * row] += __builtin_popcountll(samples & second[at]);
      counts[3 * row + 1] += __builtin_popcountll(samples & second[at + 1]);
      counts[3 * row + 2] += __builtin_popcountll(samples & second[at + 2]);
    }
  }
  return counts;
}

#if defined(__x86_64__)
__attribute__((target("popcnt"))) PairCounts count_pairs_popcnt(const GenotypeBits& first,
                                                                const GenotypeBits& second,
                                                                const std::uint64_t* among) {
  return count_pairs_inline(first, second, among);
}
#endif

PairCounts count_pairs(const GenotypeBits& first, const GenotypeBits& second,
                       const std::uint64_t* among) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("popcnt")) return count_pairs_popcnt(first, second, among);
#endif
  return count_pairs_inline(first, second, among);
}

// Counts of the haplotypes AB, Ab, aB and ab whose phase is known, and of the double heterozygotes.
// If x of those are AB/ab, the rest are Ab/aB.
struct Haplotypes {
  double both, first_only, second_only, neither, unphased;

  double log_likelihood(double x) const {
    const double y = unphased - x;
    const auto term = [](double count, double total) {
      return count > 0 ? count * std::log(total) : 0.0;
    };
    return term(both, both + x) + term(neither, neither + x) + term(first_only, first_only + y) +
           term(second_only, second_only + y) +
           term(unphased, (both + x) * (neither + x) + (first_only + y) * (second_only + y));
  }
};

// The cubic in x that is negative where the likelihood rises and positive where it falls.
class PhaseCubic {
 public:
  explicit PhaseCubic(const Haplotypes& h) {
    const double cis = h.both * h.neither;
    const double cis_sum = h.both + h.neither;
    const double trans = (h.first_only + h.unphased) * (h.second_only + h.unphased);
    const double trans_sum = h.first_only + h.second_only + 2 * h.unphased;
    square_ = cis_sum - trans_sum - h.unphased;
    linear_ = cis + trans - h.unphased * cis_sum;
    constant_ = -h.unphased * cis;
  }

  double value(double x) const { return ((2 * x + square_) * x + linear_) * x + constant_; }

  // The cubic rises up to the first of these points and again from the second.
  std::array<double, 2> turning_points() const {
    const double half_gap = std::sqrt(std::max(square_ * square_ - 6 * linear_, 0.0));
    return {(-square_ - half_gap) / 6, (-square_ + half_gap) / 6};
  }

  // Newton's method converges from the outer end of a rising stretch without overshooting.
  double root_from(double x) const {
    for (int step = 0; step < 100; ++step) {
      const double slope = (6 * x + 2 * square_) * x + linear_;
      if (slope <= 0) break;
      const double change = value(x) / slope;
      x -= change;
      if (std::abs(change) < 1e-11) break;
    }
    return x;
  }

 private:
  double square_, linear_, constant_;
};

// The likelihood has at most two peaks, one on each rising stretch of the cubic. Expectation-
// maximisation could stop at the lower one, so both are found and compared.
double most_likely_phase(const Haplotypes& h) {
  if (h.unphased == 0) return 0;
  const PhaseCubic cubic(h);
  const auto turns = cubic.turning_points();
  const bool has_low = turns[0] >= 0 && cubic.value(std::min(turns[0], h.unphased)) >= 0;
  const bool has_high = turns[1] <= h.unphased && cubic.value(std::max(turns[1], 0.0)) <= 0;
  const auto root = [&](double start) {
    return std::clamp(cubic.root_from(start), 0.0, h.unphased);
  };
  if (has_low != has_high) return root(has_low ? 0 : h.unphased);
  const double low = root(0);
  const double high = root(h.unphased);
  return h.log_likelihood(high) > h.log_likelihood(low) ? high : low;
}

}  // namespace

double haplotype_r2(const GenotypeBits& first, const GenotypeBits& second,
                    const SampleBits& haploid) {
  const PairCounts n = count_pairs(first, second, nullptr);
  const PairCounts single =
      haploid.empty() ? PairCounts{} : count_pairs(first, second, haploid.data());
  const Haplotypes h{2.0 * n[0] - single[0] + n[1] + n[3], 2.0 * n[2] - single[2] + n[1] + n[5],
                     2.0 * n[6] - single[6] + n[3] + n[7], 2.0 * n[8] - single[8] + n[5] + n[7],
                     static_cast<double>(n[4])};

  const double total = h.both + h.first_only + h.second_only + h.neither + 2 * h.unphased;
  const double at_first = h.both + h.first_only + h.unphased;
  const double at_second = h.both + h.second_only + h.unphased;
  const double variances = at_first * (total - at_first) * at_second * (total - at_second);
  if (variances == 0) return 0;
  const double covariance = (h.both + most_likely_phase(h)) * total - at_first * at_second;
  // What is left of an exact zero after rounding must not pass a threshold of zero.
  if (std::abs(covariance) < 256 * std::numeric_limits<double>::epsilon() * total * total) return 0;
  return std::min(covariance * covariance / variances, 1.0);
}

}  // namespace srivw
