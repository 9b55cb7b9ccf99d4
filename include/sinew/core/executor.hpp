#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <stop_token>
#include <thread>
#include <utility>

#include "sinew/core/detail/thread_pool.hpp"
#include "sinew/core/monitor.hpp"

namespace sinew {

using Task = std::function<void(std::size_t)>;

/// Runs work. `for_each(count, task)` calls `task(k)` once for each k below `count`, in any order
/// and on any threads, and returns when all have; if one throws, so does it. Sinew cuts its work
/// into tasks without asking how many threads there are, so results do not depend on the executor.
///
/// A task calls `for_each` again only if the executor has a `nests()` that returns true. That
/// keeps more threads busy beside one large junction.
template <class E>
concept Executor = requires(const E& executor, std::size_t count, const Task& task) {
  executor.for_each(count, task);
};

struct SerialExecutor {
  static void for_each(std::size_t count, const Task& task) {
    for (std::size_t k = 0; k < count; ++k) {
      task(k);
    }
  }
};

/// Runs tasks on the calling thread and on workers of its own, which start on first use and stop
/// with the executor's last copy. It may be shared between threads.
class ThreadExecutor {
 public:
  ThreadExecutor() : ThreadExecutor(0) {}

  /// `threads` counts the caller; 0 means one for each processor.
  explicit ThreadExecutor(unsigned threads)
      : threads_(threads > 0 ? threads : std::max(1U, std::thread::hardware_concurrency())),
        pool_(std::make_shared<detail::ThreadPool>(threads_ - 1)) {}

  [[nodiscard]] unsigned threads() const { return threads_; }
  static bool nests() { return true; }

  void for_each(std::size_t count, const Task& task) const {
    if (count < 2 || threads_ == 1) {
      SerialExecutor::for_each(count, task);
    } else {
      pool_->run(count, task);
    }
  }

 private:
  unsigned threads_;
  std::shared_ptr<detail::ThreadPool> pool_;
};

namespace detail {

/// A reference to any executor, so that the stages compile once whatever the executor's type.
/// After a request to stop, its tasks throw Stopped.
class ExecutorView {
 public:
  template <Executor E>
  explicit ExecutorView(const E& executor, std::stop_token stop = {})
      : run_([&executor](std::size_t count, const Task& task) { executor.for_each(count, task); }),
        stop_(std::move(stop)) {
    if constexpr (requires { bool{executor.nests()}; }) {
      nests_ = executor.nests();
    }
  }

  [[nodiscard]] bool nests() const { return nests_; }

  void for_each(std::size_t count, const Task& task) const {
    run_(count, [&](std::size_t k) {
      if (stop_.stop_requested()) {
        throw Stopped();
      }
      task(k);
    });
  }

  /// Calls `work(begin, end)` for consecutive ranges of at most `chunk` items.
  template <std::invocable<std::size_t, std::size_t> Work>
  void for_chunks(std::size_t count, std::size_t chunk, const Work& work) const {
    for_each((count + chunk - 1) / chunk,
             [&](std::size_t k) { work(k * chunk, std::min(count, (k + 1) * chunk)); });
  }

 private:
  std::function<void(std::size_t, const Task&)> run_;
  std::stop_token stop_;
  bool nests_ = false;
};

}  // namespace detail
}  // namespace sinew
