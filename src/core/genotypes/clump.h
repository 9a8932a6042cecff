#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/genotypes/bed_file.h"

namespace srivw {

// The candidates on one chromosome, most significant first.
struct ClumpCandidates {
  std::vector<double> position;
  double radius;  // In base pairs; a candidate at just this distance is within reach.
};

// Each candidate in turn, unless already claimed, becomes an index variant and claims the free
// candidates within reach. Both functions return, for every candidate, the number of its index
// variant (its own, for an index), and call `poll` now and then; it may throw to stop the work.
std::vector<int> clump_by_distance(const ClumpCandidates& candidates,
                                   const std::function<void()>& poll);

// Here an index claims only candidates whose r2 with it is above `r2`, or that share its record.
// `records` holds the candidates' places in `bed`. Genotypes are read when first needed, and kept
// while they fit in `cache_bytes`.
std::vector<int> clump_by_linkage(const ClumpCandidates& candidates, BedFile& bed,
                                  const std::vector<std::int64_t>& records, double r2,
                                  std::size_t cache_bytes, const std::function<void()>& poll);

}  // namespace srivw
