#pragma once

// Signed LD from a reference panel. Every function is for one chromosome of one .bed file, counts
// records from 0, and throws std::runtime_error as BedFile does.

#include <cstddef>
#include <string>
#include <vector>

#include "core/common/parallel.h"

namespace srivw {

struct Chromosome {
  std::string bed_path;
  std::vector<int> copies;  // As for BedFile.
};

// Variants in order of position.
struct Sites {
  std::vector<int> record;
  std::vector<int> position;
};

// Fills the square matrix at `r`. A variant that does not vary has NaN on the diagonal.
void ld_matrix(const Chromosome& chromosome, const std::vector<int>& records, double* r,
               const Execution& execution);

// The r of each pair. Pairs that share their first variant are best kept together.
std::vector<double> ld_pairs(const Chromosome& chromosome, const std::vector<int>& first,
                             const std::vector<int>& second, const Execution& execution);

// NaN for a variant that is never called.
std::vector<double> first_allele_frequencies(const Chromosome& chromosome,
                                             const std::vector<int>& records,
                                             const Execution& execution);

// For each target, 1 and the unbiased r2 with every other common variant of `panel` within
// `radius`; NaN for a target that does not vary.
std::vector<double> ld_scores(const Chromosome& chromosome, const Sites& targets,
                              const Sites& panel, double radius, double least_frequency,
                              const Execution& execution);

struct Partner {
  std::size_t target;  // Places in `targets` and `panel`.
  std::size_t site;
  double r;
};

// The other variants of `panel` within `radius` of a target whose r2 with it is `least_r2` or more.
std::vector<Partner> ld_partners(const Chromosome& chromosome, const Sites& targets,
                                 const Sites& panel, double radius, double least_r2,
                                 const Execution& execution);

}  // namespace srivw
