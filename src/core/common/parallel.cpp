#include "core/common/parallel.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>
#include <mutex>
#include <system_error>
#include <vector>

namespace srivw {
namespace {

struct Cancelled {};

// Hands out task numbers and keeps the first failure.
class TaskQueue {
 public:
  TaskQueue(std::ptrdiff_t count, const Task& task) : count_(count), task_(task) {}

  void work(const std::function<void()>& poll) {
    guard([&] {
      const Execution serial{1, [&] {
                               if (failed_) throw Cancelled();
                               poll();
                             }};
      for (std::ptrdiff_t i = next_++; i < count_; i = next_++) {
        serial.poll();
        task_(i, serial);
      }
    });
  }

  void guard(const std::function<void()>& action) {
    try {
      action();
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      failed_ = true;
    }
  }

  bool failed() const { return failed_; }
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  const std::ptrdiff_t count_;
  const Task& task_;
  std::atomic<std::ptrdiff_t> next_{0};
  std::atomic<bool> failed_{false};
  std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace

void parallel_for(std::ptrdiff_t count, const Execution& execution, const Task& task) {
  TaskQueue queue(count, task);
  const std::ptrdiff_t threads = std::min<std::ptrdiff_t>(execution.threads, count);
  {
    std::vector<std::future<void>> workers;  // Their destructors join them.
    try {
      for (std::ptrdiff_t i = 1; i < threads; ++i) {
        workers.push_back(std::async(std::launch::async, [&queue] { queue.work([] {}); }));
      }
    } catch (const std::system_error&) {
      // The system has no more threads to give; those that started share the tasks.
    }
    queue.work(execution.poll);
    for (const std::future<void>& worker : workers) {
      while (worker.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
        if (!queue.failed()) queue.guard(execution.poll);
      }
    }
  }
  queue.rethrow();
}

}  // namespace srivw
