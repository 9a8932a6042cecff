#ifndef SRIVW_COMMON_RANDOM_H_
#define SRIVW_COMMON_RANDOM_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace srivw {

// The seed of one task. It is a hash, so near seeds and near tasks share no stream.
std::uint64_t task_seed(std::uint64_t seed, std::uint64_t task);

// Blackman and Vigna's xoshiro256++. The standard library's distributions differ between
// platforms, and a seed must not.
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t task);

  std::uint64_t bits() {
    const std::uint64_t result = rotate(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = rotate(state_[3], 45);
    return result;
  }

  // Strictly between 0 and 1.
  double uniform() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }

  // Standard normal draws.
  void normals(double* out, std::ptrdiff_t count);

 private:
  static std::uint64_t rotate(std::uint64_t x, int by) { return (x << by) | (x >> (64 - by)); }

  std::array<std::uint64_t, 4> state_{};
};

}  // namespace srivw

#endif  // SRIVW_COMMON_RANDOM_H_
