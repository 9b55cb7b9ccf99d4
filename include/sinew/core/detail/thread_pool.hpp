#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace sinew::detail {

/// Workers that help the calling thread through numbered tasks. The caller never waits for a worker
/// to wake, only for tasks that were begun, so nested and concurrent calls are safe.
class ThreadPool {
 public:
  explicit ThreadPool(unsigned helpers) : wanted_(helpers) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool(ThreadPool&&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ThreadPool& operator=(ThreadPool&&) = delete;

  ~ThreadPool();

  /// Runs every task, then rethrows the exception of the lowest-numbered one that threw.
  void run(std::size_t count, const std::function<void(std::size_t)>& task);

 private:
  class Job {
   public:
    Job(std::size_t count, const std::function<void(std::size_t)>& task)
        : count_(count), task_(&task), failed_at_(count) {}

    void work() {
      for (std::size_t k = next_++; k < count_; k = next_++) {
        try {
          (*task_)(k);
        } catch (...) {
          const std::scoped_lock lock(mutex_);
          if (k < failed_at_) {
            failed_at_ = k;
            failure_ = std::current_exception();
          }
        }
        ++done_;
      }
    }

    [[nodiscard]] bool is_done() const { return done_ == count_; }

    void finish() {
      if (failure_) {
        std::rethrow_exception(std::exchange(failure_, nullptr));
      }
    }

   private:
    std::size_t count_;
    const std::function<void(std::size_t)>* task_;
    std::atomic<std::size_t> next_ = 0;
    std::atomic<std::size_t> done_ = 0;
    std::mutex mutex_;
    std::size_t failed_at_;
    std::exception_ptr failure_;
  };

  void start_workers();

  void announce() {
    ++generation_;
    generation_.notify_all();
  }

  /// Jobs come microseconds apart, sooner than a sleeping thread wakes: poll first.
  void await_change(unsigned seen) const;

  void serve(unsigned seen);

  /// Takes tasks of the latest job.
  void help();

  std::size_t wanted_;
  std::mutex mutex_;
  std::shared_ptr<Job> job_;
  std::atomic<unsigned> generation_ = 0;
  std::atomic<bool> stopping_ = false;
  std::vector<std::thread> workers_;
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/core/detail/thread_pool.ipp"
#endif
