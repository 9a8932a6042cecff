#pragma once

#include <cstdint>

#include "core/genotypes/bed_file.h"

namespace srivw {

// A variant's calls, scored -1, 0 and 1 for no, one and two copies of the .bim file's first allele.
// As in most GWAS, a haploid sample counts as a homozygote.
struct Variant {
  GenotypeBits bits;
  std::int64_t called = 0;
  std::int64_t sum = 0;
  std::int64_t squares = 0;
  bool complete = false;  // Whether every sample that counts is called.

  void read(BedFile& bed, std::int64_t record);
  bool varies() const { return called * squares > sum * sum; }
  double frequency() const;  // Of the first allele.
};

// Of two variants' allele counts, among the samples called at both.
struct Correlation {
  double covariance;  // These two are scaled alike, and exact in all but the largest panels.
  double variances;
  double samples;

  // Both are 0 when either variant does not vary among those samples.
  double r() const;
  double r2() const { return variances > 0 ? covariance * covariance / variances : 0; }
};

Correlation correlate(const Variant& first, const Variant& second);

}  // namespace srivw
