#pragma once

#include "core/genotypes/bed_file.h"

namespace srivw {

// The squared correlation of two variants' alleles, from maximum-likelihood haplotype frequencies
// among the samples called at both. It is 0 when either variant does not vary among those.
double haplotype_r2(const GenotypeBits& first, const GenotypeBits& second,
                    const SampleBits& haploid);

}  // namespace srivw
