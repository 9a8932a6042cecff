#include "core/genotypes/correlation.h"

#include <algorithm>
#include <cmath>

namespace srivw {
namespace {

__attribute__((always_inline)) inline void count_inline(Variant& variant) {
  const GenotypeBits& bits = variant.bits;
  std::int64_t two = 0, one = 0, none = 0;
  for (std::size_t at = 0; at < bits.size(); at += 3) {
    two += __builtin_popcountll(bits[at]);
    one += __builtin_popcountll(bits[at + 1]);
    none += __builtin_popcountll(bits[at + 2]);
  }
  variant.called = two + one + none;
  variant.sum = two - none;
  variant.squares = two + none;
}

// Takes out of one variant's sums the samples that the other lacks.
struct SharedSums {
  std::int64_t called, sum, squares;

  __attribute__((always_inline)) SharedSums(const Variant& own, const Variant& other)
      : called(own.called), sum(own.sum), squares(own.squares) {
    if (other.complete) return;
    for (std::size_t at = 0; at < own.bits.size(); at += 3) {
      const std::uint64_t lacking = ~(other.bits[at] | other.bits[at + 1] | other.bits[at + 2]);
      const int two = __builtin_popcountll(own.bits[at] & lacking);
      const int none = __builtin_popcountll(own.bits[at + 2] & lacking);
      called -= two + none + __builtin_popcountll(own.bits[at + 1] & lacking);
      sum -= two - none;
      squares -= two + none;
    }
  }

  double spread() const { return static_cast<double>(called * squares - sum * sum); }
};

__attribute__((always_inline)) inline Correlation correlate_inline(const Variant& first,
                                                                   const Variant& second) {
  const std::uint64_t* a = first.bits.data();
  const std::uint64_t* b = second.bits.data();
  std::int64_t products = 0;
  for (std::size_t at = 0; at < first.bits.size(); at += 3) {
    products += __builtin_popcountll((a[at] & b[at]) | (a[at + 2] & b[at + 2])) -
                __builtin_popcountll((a[at] & b[at + 2]) | (a[at + 2] & b[at]));
  }
  const SharedSums x(first, second);
  const SharedSums y(second, first);
  return {static_cast<double>(x.called * products - x.sum * y.sum), x.spread() * y.spread(),
          static_cast<double>(x.called)};
}

#if defined(__x86_64__)
__attribute__((target("popcnt"))) void count_popcnt(Variant& variant) { count_inline(variant); }

__attribute__((target("popcnt"))) Correlation correlate_popcnt(const Variant& first,
                                                               const Variant& second) {
  return correlate_inline(first, second);
}
#endif

void count(Variant& variant) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("popcnt")) return count_popcnt(variant);
#endif
  count_inline(variant);
}

}  // namespace

void Variant::read(BedFile& bed, std::int64_t record) {
  bed.read(record, bits);
  count(*this);
  complete = called == bed.counted();
}

double Variant::frequency() const {
  return static_cast<double>(called + sum) / static_cast<double>(2 * called);
}

double Correlation::r() const {
  return variances > 0 ? std::clamp(covariance / std::sqrt(variances), -1.0, 1.0) : 0;
}

Correlation correlate(const Variant& first, const Variant& second) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("popcnt")) return correlate_popcnt(first, second);
#endif
  return correlate_inline(first, second);
}

}  // namespace srivw
