#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/genotypes/clump.h"
// This comes after the core's headers, since it brings in R's.
#include "bind_basics.h"

// Both return each candidate's index variant, counted from 0.

// [[Rcpp::export(rng = false)]]
std::vector<int> core_clump_by_distance(const std::vector<double>& position, double radius) {
  return srivw::clump_by_distance({position, radius}, srivw::to_execution(1).poll);
}

// [[Rcpp::export(rng = false)]]
std::vector<int> core_clump_by_linkage(const std::vector<double>& position, double radius,
                                       const std::string& bed_path, const std::vector<int>& copies,
                                       const std::vector<int>& records, double r2,
                                       double cache_bytes) {
  if (copies.empty() || records.size() != position.size()) {
    throw std::invalid_argument("There must be samples, and a record for each position.");
  }
  srivw::BedFile bed(bed_path, copies);
  return srivw::clump_by_linkage({position, radius}, bed, {records.begin(), records.end()}, r2,
                                 static_cast<std::size_t>(cache_bytes),
                                 srivw::to_execution(1).poll);
}
