#pragma once

#include <cstddef>
#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

namespace srivw {

// One variant's calls as three bit sets over the samples: two, one and no copies of its first
// allele. A sample whose call is missing or does not count is in none. Word i of set g is at 3 * i
// + g.
using GenotypeBits = std::vector<std::uint64_t>;

// A bit set over the samples, in the bit order of GenotypeBits.
using SampleBits = std::vector<std::uint64_t>;

// Random access to a variant-major PLINK .bed file whose size the caller has checked.
// Throws std::runtime_error when the file cannot be read or holds more samples than it should.
class BedFile {
 public:
  // `copies` is each sample's number of copies of the chromosome: 2, 1, or 0 to leave it out.
  // A read fetches `read_ahead` bytes more, which pays when variants are read in the file's order.
  BedFile(const std::string& path, const std::vector<int>& copies, std::size_t read_ahead = 0);

  // `variant` counts from 0. Heterozygous calls of haploid samples become missing.
  void read(std::int64_t variant, GenotypeBits& bits);

  // Empty when no sample is haploid.
  const SampleBits& haploid() const { return haploid_; }

  // The number of samples that count.
  int counted() const { return counted_samples_; }

  std::size_t bytes_in_memory() const { return 3 * counted_.size() * sizeof(std::uint64_t); }

 private:
  const char* fetch(std::int64_t variant);
  void check_padding(const char* record);

  std::size_t samples_;
  std::size_t record_size_;
  std::size_t records_per_read_;
  std::vector<char> buffer_;  // The records from first_ up to last_, and room to read past one.
  std::vector<char> stream_buffer_;
  std::ifstream file_;
  std::int64_t first_ = 0;
  std::int64_t last_ = 0;
  SampleBits counted_;
  SampleBits haploid_;
  int counted_samples_ = 0;
  int padding_ = -1;
};

}  // namespace srivw
