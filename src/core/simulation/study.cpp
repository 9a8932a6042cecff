#include "core/simulation/study.h"

#include <algorithm>
#include <mutex>

#include "core/common/error.h"

namespace srivw {

StudyDraws run_study(const Design& design, Index exposures, const std::vector<Estimator>& methods,
                     std::uint64_t seed, Index first, Index count, const Execution& execution) {
  const Index k = exposures;
  const auto n_methods = static_cast<Index>(methods.size());
  StudyDraws draws{Matrix::Constant(count, k * n_methods, kNaN),
                   Matrix::Constant(count, k * n_methods, kNaN),
                   Matrix::Constant(count, n_methods, kNaN), Matrix::Constant(count, k + 2, kNaN),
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
      Problem problem(sample.data(), *sample.errors, serial);
      const Request request{random.bits(), false};
      for (; method < n_methods; ++method) {
        try {
          const Fit fit = methods[method](problem, request);
          draws.estimates.row(row).segment(method * k, k) = fit.estimate;
          draws.std_errors.row(row).segment(method * k, k) = fit.covariance.diagonal().cwiseSqrt();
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
