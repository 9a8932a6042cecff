#include "core/ld/panel.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/genotypes/correlation.h"

namespace srivw {
namespace {

constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t kTargetsPerTask = 256;
constexpr std::size_t kReadAhead = 1U << 16U;
constexpr std::size_t kSitesPerPoll = 256;

std::vector<Variant> read_variants(BedFile& bed, const int* records, std::size_t count) {
  std::vector<Variant> variants(count);
  for (std::size_t i = 0; i < count; ++i) variants[i].read(bed, records[i]);
  return variants;
}

// Holds a run of targets and streams the panel past them, so memory does not grow with the window.
// Calls start(target, variant) for each, then visit(target, site, correlation) for its neighbours
// in order. All the calls for one target come from one thread.
template <typename Start, typename Visit>
void scan_neighbours(const Chromosome& chromosome, const Sites& targets, const Sites& panel,
                     double radius, double least_frequency, const Execution& execution, Start start,
                     Visit visit) {
  const std::size_t total = targets.record.size();
  const auto tasks = static_cast<std::ptrdiff_t>((total + kTargetsPerTask - 1) / kTargetsPerTask);
  parallel_for(tasks, execution, [&](std::ptrdiff_t task, const Execution& serial) {
    const std::size_t begin = static_cast<std::size_t>(task) * kTargetsPerTask;
    const std::size_t end = std::min(begin + kTargetsPerTask, total);
    BedFile bed(chromosome.bed_path, chromosome.copies, kReadAhead);
    const std::vector<Variant> held = read_variants(bed, &targets.record[begin], end - begin);
    for (std::size_t i = begin; i < end; ++i) start(i, held[i - begin]);

    Variant neighbour;
    std::size_t low = begin;
    std::size_t high = begin;
    const auto first = std::lower_bound(panel.position.begin(), panel.position.end(),
                                        targets.position[begin] - radius);
    for (auto site = static_cast<std::size_t>(first - panel.position.begin());
         site < panel.position.size() && low < end; ++site) {
      const double position = panel.position[site];
      while (high < end && targets.position[high] <= position + radius) ++high;
      while (low < high && targets.position[low] < position - radius) ++low;
      if (low == high) continue;
      if (site % kSitesPerPoll == 0) serial.poll();
      neighbour.read(bed, panel.record[site]);
      // The margin makes 1 - 0.99 equal 0.01.
      if (std::abs(neighbour.frequency() - 0.5) > 0.5 - least_frequency + 1e-12) continue;
      for (std::size_t i = low; i < high; ++i) {
        if (targets.record[i] == panel.record[site]) continue;
        visit(i, site, correlate(held[i - begin], neighbour));
      }
    }
  });
}

}  // namespace

void ld_matrix(const Chromosome& chromosome, const std::vector<int>& records, double* r,
               const Execution& execution) {
  BedFile bed(chromosome.bed_path, chromosome.copies);
  const std::size_t size = records.size();
  const std::vector<Variant> variants = read_variants(bed, records.data(), size);
  parallel_for(static_cast<std::ptrdiff_t>(size), execution, [&](std::size_t j, const Execution&) {
    r[j * size + j] = variants[j].varies() ? 1 : kUndefined;
    for (std::size_t i = 0; i < j; ++i) {
      r[j * size + i] = r[i * size + j] = correlate(variants[i], variants[j]).r();
    }
  });
}

std::vector<double> ld_pairs(const Chromosome& chromosome, const std::vector<int>& first,
                             const std::vector<int>& second, const Execution& execution) {
  BedFile bed(chromosome.bed_path, chromosome.copies);
  std::vector<double> r(first.size());
  Variant held, other;
  for (std::size_t i = 0; i < r.size(); ++i) {
    if (i % kSitesPerPoll == 0) execution.poll();
    if (i == 0 || first[i] != first[i - 1]) held.read(bed, first[i]);
    other.read(bed, second[i]);
    r[i] = correlate(held, other).r();
  }
  return r;
}

std::vector<double> first_allele_frequencies(const Chromosome& chromosome,
                                             const std::vector<int>& records,
                                             const Execution& execution) {
  BedFile bed(chromosome.bed_path, chromosome.copies);
  std::vector<double> frequencies(records.size());
  Variant variant;
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (i % kSitesPerPoll == 0) execution.poll();
    variant.read(bed, records[i]);
    frequencies[i] = variant.frequency();
  }
  return frequencies;
}

std::vector<double> ld_scores(const Chromosome& chromosome, const Sites& targets,
                              const Sites& panel, double radius, double least_frequency,
                              const Execution& execution) {
  std::vector<double> scores(targets.record.size());
  scan_neighbours(
      chromosome, targets, panel, radius, least_frequency, execution,
      [&](std::size_t i, const Variant& target) { scores[i] = target.varies() ? 1 : kUndefined; },
      [&](std::size_t i, std::size_t, const Correlation& pair) {
        if (pair.variances <= 0 || pair.samples <= 2) return;
        const double r2 = pair.r2();
        scores[i] += r2 - (1 - r2) / (pair.samples - 2);
      });
  return scores;
}

std::vector<Partner> ld_partners(const Chromosome& chromosome, const Sites& targets,
                                 const Sites& panel, double radius, double least_r2,
                                 const Execution& execution) {
  std::vector<std::vector<Partner>> found(targets.record.size());
  scan_neighbours(
      chromosome, targets, panel, radius, 0, execution, [](std::size_t, const Variant&) {},
      [&](std::size_t i, std::size_t site, const Correlation& pair) {
        if (pair.r2() >= least_r2) found[i].push_back({i, site, pair.r()});
      });
  std::vector<Partner> partners;
  for (const std::vector<Partner>& own : found) {
    partners.insert(partners.end(), own.begin(), own.end());
  }
  return partners;
}

}  // namespace srivw
