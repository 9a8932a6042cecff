#include <algorithm>
#include <array>
#include <cmath>

#include "core/common/error.h"
#include "core/common/linalg.h"
#include "core/simulation/design.h"

// A person's genotypes at four SNPs are one random byte: two fair alleles each. Effects are summed
// by looking the byte up, and regressions by tallying people under it, so no genotype matrix is
// kept; each group of SNPs has its own stream, from which its bytes are drawn again.
namespace srivw {
namespace {

constexpr Index kGroup = 4;
constexpr Index kBytes = 256;
// Traits are handled three at a time; the fourth place counts people.
constexpr Index kTraitsAtOnce = 3;
using Quad = Eigen::Array4d;
using Tally = std::array<Quad, kBytes>;

double genotype(Index byte, Index snp) {
  return static_cast<double>(((byte >> (2 * snp)) & 1) + ((byte >> (2 * snp + 1)) & 1));
}

struct Regressions {
  Matrix effects;
  Matrix ses;
};

// Each person's centred values of the traits.
struct Phenotypes {
  Index traits;
  std::vector<std::vector<Quad>> quads;
};

class Cohort {
 public:
  Cohort(const Population& population, Random& random, const Execution& execution)
      : population_(population), random_(random), execution_(execution), seed_(random.bits()) {}

  Regressions exposures(const std::vector<bool>& wanted) {
    return regress(add_genetics(population_.gamma, environment().leftCols(k())), wanted);
  }

  Regressions outcome(const std::vector<bool>& wanted) {
    const Matrix rest = environment();
    const Vector& beta = population_.beta;
    return regress(add_genetics(times(population_.gamma, beta),
                                times(rest.leftCols(k()), beta) + rest.col(k())),
                   wanted);
  }

 private:
  Index k() const { return population_.beta.size(); }

  // The confounder plus each trait's own noise, for the exposures and then the outcome.
  Matrix environment() {
    Matrix noise(population_.people, k() + 1);
    Vector confounder(population_.people);
    random_.normals(noise.data(), noise.size());
    random_.normals(confounder.data(), confounder.size());
    const double rest = 1 - population_.heritability;
    return (noise * std::sqrt(0.4 * rest)).colwise() + confounder * std::sqrt(0.6 * rest);
  }

  template <typename Visit>
  void for_each_person(Index group, Visit visit) const {
    execution_.poll();
    Random stream(seed_, group);
    const Index people = population_.people;
    for (Index first = 0; first < people; first += 8) {
      std::uint64_t word = stream.bits();
      for (Index person = first; person < std::min(first + 8, people); ++person, word >>= 8) {
        visit(person, word % kBytes);
      }
    }
  }

  Phenotypes add_genetics(const Matrix& effects, const Matrix& rest) const {
    const Index traits = effects.cols();
    Phenotypes result{traits, {}};
    for (Index first = 0; first < traits; first += kTraitsAtOnce) {
      const Index width = std::min(kTraitsAtOnce, traits - first);
      std::vector<Quad> values(population_.people, Quad::Zero());
      for (Index group = 0; group * kGroup < effects.rows(); ++group) {
        Tally table;
        table.fill(Quad::Zero());
        for (Index snp = 0; snp < std::min(kGroup, effects.rows() - group * kGroup); ++snp) {
          Quad effect = Quad::Zero();
          effect.head(width) = effects.row(group * kGroup + snp).segment(first, width);
          for (Index byte = 0; byte < kBytes; ++byte) table[byte] += genotype(byte, snp) * effect;
        }
        Quad* const out = values.data();
        for_each_person(group, [&](Index person, std::size_t byte) { out[person] += table[byte]; });
      }
      Quad total = Quad::Zero();
      for (Index person = 0; person < population_.people; ++person) {
        values[person].head(width) += rest.row(person).segment(first, width).array().transpose();
        total += values[person];
      }
      const Quad shift = Quad(0, 0, 0, 1) - total / static_cast<double>(population_.people);
      for (Quad& value : values) value += shift;
      result.quads.push_back(std::move(values));
    }
    return result;
  }

  // The simple regression of each trait on each wanted SNP.
  Regressions regress(const Phenotypes& phenotypes, const std::vector<bool>& wanted) const {
    const Index traits = phenotypes.traits;
    const Index snps = population_.snps;
    const auto people = static_cast<double>(population_.people);
    Regressions result{Matrix::Zero(snps, traits), Matrix::Ones(snps, traits)};
    for (Index first = 0; first < traits; first += kTraitsAtOnce) {
      const Index width = std::min(kTraitsAtOnce, traits - first);
      const Quad* const values = phenotypes.quads[first / kTraitsAtOnce].data();
      Quad squares = Quad::Zero();
      for (Index person = 0; person < population_.people; ++person)
        squares += values[person].square();
      for (Index begin = 0; begin < snps; begin += kGroup) {
        const Index end = std::min(begin + kGroup, snps);
        if (std::count(wanted.begin() + begin, wanted.begin() + end, true) == 0) continue;
        Tally tally;
        tally.fill(Quad::Zero());
        for_each_person(begin / kGroup,
                        [&](Index person, std::size_t byte) { tally[byte] += values[person]; });
        for (Index snp = begin; snp < end; ++snp) {
          Quad crossed = Quad::Zero();
          double spread = 0;
          for (Index byte = 0; byte < kBytes; ++byte) {
            const double alleles = genotype(byte, snp - begin);
            crossed += alleles * tally[byte];
            spread += alleles * alleles * tally[byte](3);
          }
          spread -= crossed(3) * crossed(3) / people;
          const Quad slope = crossed / spread;
          const Quad variance = (squares - slope * crossed) / ((people - 2) * spread);
          result.effects.row(snp).segment(first, width) = slope.head(width);
          result.ses.row(snp).segment(first, width) = variance.head(width).sqrt();
        }
      }
    }
    return result;
  }

  const Population& population_;
  Random& random_;
  const Execution& execution_;
  std::uint64_t seed_;
};

// Section S5.3: the correlation of the z-scores of SNPs that look null in the selection sample.
Matrix null_correlation(const Regressions& exposure, const std::vector<Index>& null) {
  Matrix z(static_cast<Index>(null.size()), exposure.effects.cols());
  for (Index i = 0; i < z.rows(); ++i) {
    z.row(i) = exposure.effects.row(null[i]).cwiseQuotient(exposure.ses.row(null[i]));
  }
  for (Index a = 0; a < z.cols(); ++a) {
    z.col(a).array() -= z.col(a).mean();
    z.col(a).normalize();
  }
  Matrix correlation = crossprod(z, z);
  correlation.diagonal().setOnes();
  return from_lower(correlation.data(), z.cols());
}

void draw(const Population& population, Random& random, const Execution& execution,
          Sample& sample) {
  const Index k = population.beta.size();
  std::vector<bool> wanted(population.snps, true);
  const Regressions selection = Cohort(population, random, execution).exposures(wanted);
  std::vector<bool> instrument(population.snps);
  std::vector<Index> null;
  sample.snps.clear();
  for (Index j = 0; j < population.snps; ++j) {
    const double t =
        selection.effects.row(j).cwiseQuotient(selection.ses.row(j)).cwiseAbs().maxCoeff();
    instrument[j] = t > population.selected_t;
    wanted[j] = instrument[j] || t <= population.null_t;
    if (instrument[j]) sample.snps.push_back(static_cast<int>(j) + 1);
    if (t <= population.null_t) null.push_back(j);
  }
  const auto count = static_cast<Index>(sample.snps.size());
  if (count < k || static_cast<Index>(null.size()) <= k + 1) {
    throw FitError("too_few_snps", "The selection sample gave too few instruments or null SNPs.");
  }

  const Regressions exposure = Cohort(population, random, execution).exposures(wanted);
  const Regressions outcome = Cohort(population, random, execution).outcome(instrument);
  sample.errors = std::make_shared<const ErrorModel>(null_correlation(exposure, null), k);
  sample.effects.resize(count, k + 1);
  sample.ses.resize(count, k + 1);
  for (Index i = 0; i < count; ++i) {
    const Index j = sample.snps[i] - 1;
    sample.effects.row(i) << exposure.effects.row(j), outcome.effects.row(j);
    sample.ses.row(i) << exposure.ses.row(j), outcome.ses.row(j);
  }
}

}  // namespace

Design make_individual_design(const Population& population) {
  return [population](Random& random, const Execution& execution, Sample& sample) {
    draw(population, random, execution, sample);
  };
}

}  // namespace srivw
