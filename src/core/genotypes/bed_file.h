#pragma once

#include <cstddef>
#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

namespace srivw {

// One variant's calls as three bit sets over the samples: no, one and two copies of an allele.
// A sample whose call is missing or does not count is in none. Word i of set g is at 3 * i + g.
using GenotypeBits = std::vector<std::uint64_t>;

// A bit set over the samples, in the bit order of GenotypeBits.
using SampleBits = std::vector<std::uint64_t>;

// Random access to a variant-major PLINK .bed file whose size the caller has checked.
// Throws std::runtime_error when the file cannot be read or holds more samples than it should.
class BedFile {
 public:
  // `copies` is each sample's number of copies of the chromosome: 2, 1, or 0 to leave it out.
  BedFile(const std::string& path, const std::vector<int>& copies);

  // `variant` counts from 0. Heterozygous calls of haploid samples become missing.
  void read(std::int64_t variant, GenotypeBits& bits);

  // Empty when no sample is haploid.
  const SampleBits& haploid() const { return haploid_; }

  std::size_t bytes_in_memory() const { return 3 * counted_.size() * sizeof(std::uint64_t); }

 private:
  void check_padding();

  std::ifstream file_;
  std::size_t samples_;
  std::size_t record_size_;
  std::vector<char> record_;
  SampleBits counted_;
  SampleBits haploid_;
  int padding_ = -1;
};

}  // namespace srivw
