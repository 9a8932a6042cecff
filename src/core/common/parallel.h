#ifndef SRIVW_COMMON_PARALLEL_H_
#define SRIVW_COMMON_PARALLEL_H_

#include <cstddef>
#include <functional>

namespace srivw {

// How a piece of work may run.
struct Execution {
  int threads = 1;
  // Throws to abandon the work. Only the thread that was handed this object may call it.
  std::function<void()> poll = [] {};
};

// A task gets its number, and the single-threaded Execution of the thread that runs it.
using Task = std::function<void(std::ptrdiff_t, const Execution&)>;

// Runs tasks 0 to count - 1 in any order. If a task or a poll throws, the other threads stop at
// their next poll, all are joined, and the first exception is thrown again on the caller's thread.
void parallel_for(std::ptrdiff_t count, const Execution& execution, const Task& task);

}  // namespace srivw

#endif  // SRIVW_COMMON_PARALLEL_H_
