#include "core/simulation/study.h"

#include <algorithm>
#include <mutex>

#include "core/common/error.h"
#include "core/inference/score_set.h"

namespace srivw {
namespace {

// The statistics at the true effects and then at zero; none if the rule leaves Wald intervals.
std::vector<ScoreSet> score_tests(Problem& plain, const ScoreRule& rule, const Vector& truth) {
  const Problem& problem = rule.model.winners_curse ? plain.corrected(rule.model.overlap) : plain;
  const Index k = truth.size();
  if (problem.strength().value >= rule.strength) return {};
  std::vector<Index> exposures;
  std::vector<double> values;
  for (Index i = 0; i < 2 * k; ++i) {
    exposures.push_back(i % k);
    values.push_back(i < k ? truth(i) : 0);
  }
  return score_sets(*make_score(plain, rule.model), exposures, values, 0);
}

void add_tests(StudyDraws& draws, Index row, Index method, const std::vector<ScoreSet>& tests) {
  const auto k = static_cast<Index>(tests.size() / 2);
  for (Index i = 0; i < k; ++i) {
    draws.score_at_truth(row, method * k + i) = tests[i].statistic;
    draws.score_at_zero(row, method * k + i) = tests[k + i].statistic;
  }
}

}  // namespace

StudyDraws run_study(const Design& design, const Vector& truth,
                     const std::vector<StudyMethod>& methods, std::uint64_t seed, Index first,
                     Index count, const Execution& execution) {
  const Index k = truth.size();
  const auto n_methods = static_cast<Index>(methods.size());
  const bool scored = std::any_of(methods.begin(), methods.end(), [](const StudyMethod& method) {
    return method.score.has_value();
  });
  const bool has_df = std::any_of(methods.begin(), methods.end(),
                                  [](const StudyMethod& method) { return method.has_df; });
  StudyDraws draws{Matrix::Constant(count, k * n_methods, kNaN),
                   Matrix::Constant(count, k * n_methods, kNaN),
                   Matrix::Constant(count, has_df ? k * n_methods : 0, kInfinity),
                   Matrix::Constant(count, scored ? k * n_methods : 0, kNaN),
                   Matrix::Constant(count, scored ? k * n_methods : 0, kNaN),
                   Matrix::Constant(count, n_methods, kNaN),
                   Matrix::Constant(count, k + 2, kNaN),
                   std::vector<std::map<std::string, int>>(methods.size())};
  std::mutex mutex;
  const auto record = [&](Index method, const FitError& error) {
    const std::lock_guard<std::mutex> lock(mutex);
    ++draws.errors[method][error.what()];
  };

  const auto replicate = [&](Index row, const Execution& serial, Sample& sample) {
    Random random = replicate_stream(seed, first + row);
    Index method = 0;
    try {
      design(random, serial, sample);
      Problem problem(sample.data(), *sample.errors, serial,
                      sample.selection ? &*sample.selection : nullptr);
      const Request request{random.bits(), false};
      for (; method < n_methods; ++method) {
        try {
          const Fit fit = methods[method].fit(problem, request);
          if (const std::optional<ScoreRule>& rule = methods[method].score) {
            add_tests(draws, row, method, score_tests(problem, *rule, truth));
          }
          draws.estimates.row(row).segment(method * k, k) = fit.estimate;
          draws.std_errors.row(row).segment(method * k, k) = fit.covariance.diagonal().cwiseSqrt();
          for (Index a = 0; a < fit.df.size(); ++a) draws.df(row, method * k + a) = fit.df(a);
          draws.converged(row, method) = fit.converged ? 1 : 0;
        } catch (const FitError& error) {
          record(method, error);
        }
      }
      draws.instruments.row(row).tail(k) = problem.conditional_f();
      draws.instruments(row, 0) = static_cast<double>(problem.snps());
      draws.instruments(row, 1) = problem.strength().value;
    } catch (const FitError& error) {
      for (; method < n_methods; ++method) record(method, error);
    }
  };

  // Batches share their memory, yet are many enough that the threads finish together.
  const Index batch = std::clamp<Index>(count / (Index{16} * execution.threads), 1, 64);
  parallel_for((count + batch - 1) / batch, execution, [&](Index task, const Execution& serial) {
    Sample sample;
    for (Index row = task * batch; row < std::min(count, (task + 1) * batch); ++row) {
      serial.poll();
      replicate(row, serial, sample);
    }
  });
  return draws;
}

}  // namespace srivw
