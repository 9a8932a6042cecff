// Remembers which data have passed the validator, so that a fit can skip it without trusting the
// class. The memory is of content: any edit by hand gives data that are not known.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

#include "core/common/parallel.h"
// R's headers come last.
#include <Rcpp/Lightest>

namespace {

using Digest = std::uint64_t;

constexpr std::size_t kSliceBytes = std::size_t{1} << 22;  // Enough to repay a thread.
constexpr std::size_t kRemembered = 4096;

// One to one in each argument. The shift carries high bits down, or two changed signs would cancel.
Digest mix(Digest state, Digest word) {
  state = (state ^ word) * 0x9e3779b97f4a7c15U;
  return state ^ (state >> 29U);
}

Digest digest_slice(const char* bytes, std::size_t size) {
  // Independent lanes keep the multiplier busy.
  constexpr std::size_t kLanes = 8;
  std::array<Digest, kLanes> lanes{};
  const auto absorb = [&lanes](const char* from) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kLanes; ++i) {
      Digest word = 0;
      std::memcpy(&word, from + i * sizeof word, sizeof word);
      lanes[i] = mix(lanes[i], word);
    }
  };
  std::size_t done = 0;
  for (; done + sizeof lanes <= size; done += sizeof lanes) absorb(bytes + done);
  std::array<char, sizeof lanes> rest{};
  std::copy(bytes + done, bytes + size, rest.begin());
  absorb(rest.data());
  Digest result = size;
  for (const Digest lane : lanes) result = mix(result, lane);
  return result;
}

Digest digest_bytes(const void* start, std::size_t size, int threads) {
  const auto* bytes = static_cast<const char*>(start);
  if (size <= kSliceBytes) return size == 0 ? 0 : digest_slice(bytes, size);
  std::vector<Digest> parts((size + kSliceBytes - 1) / kSliceBytes);
  srivw::parallel_for(static_cast<std::ptrdiff_t>(parts.size()), {threads},
                      [&](std::ptrdiff_t i, const srivw::Execution& /*serial*/) {
                        const std::size_t first = i * kSliceBytes;
                        parts[i] = digest_slice(bytes + first, std::min(kSliceBytes, size - first));
                      });
  return digest_bytes(parts.data(), parts.size() * sizeof(Digest), 1);
}

// Strings count by address. R keeps one copy of each, and validity depends only on which are equal.
Digest digest(SEXP x, int threads) {
  if (Rf_isNull(x)) return 0;
  const auto length = static_cast<std::size_t>(Rf_xlength(x));
  Digest result = mix(mix(TYPEOF(x), length), Rf_isObject(x));
  switch (TYPEOF(x)) {
    case REALSXP:
      result = mix(result, digest_bytes(REAL_RO(x), length * sizeof(double), threads));
      break;
    case INTSXP:
      result = mix(result, digest_bytes(INTEGER_RO(x), length * sizeof(int), threads));
      break;
    case STRSXP:
      result = mix(result, digest_bytes(STRING_PTR_RO(x), length * sizeof(void*), threads));
      break;
    case VECSXP:
      for (R_xlen_t i = 0; i < Rf_xlength(x); ++i) {
        result = mix(result, digest(VECTOR_ELT(x, i), threads));
      }
      break;
    default:
      return result;
  }
  for (SEXP attribute : {R_DimSymbol, R_DimNamesSymbol, R_NamesSymbol}) {
    result = mix(result, digest(Rf_getAttrib(x, attribute), threads));
  }
  return result;
}

}  // namespace

// Whether these fields, with this index, have passed. With `remember`, they have from now on.
// [[Rcpp::export(rng = false)]]
bool core_checked(SEXP fields, SEXP index, bool remember, int threads) {
  static std::array<Digest, kRemembered> passed{};
  const Digest key = mix(digest(fields, threads), digest(index, threads));
  Digest& slot = passed.at(key % kRemembered);
  if (remember) slot = key;
  return slot == key && key != 0;
}
