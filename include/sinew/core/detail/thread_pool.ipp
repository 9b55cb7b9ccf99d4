#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/thread_pool.hpp"

namespace sinew::detail {

SINEW_INLINE ThreadPool::~ThreadPool() {
  stopping_ = true;
  announce();
  for (std::thread& worker : workers_) {
    worker.join();
  }
}

SINEW_INLINE void ThreadPool::run(std::size_t count, const std::function<void(std::size_t)>& task) {
  const auto job = std::make_shared<Job>(count, task);
  {
    const std::scoped_lock lock(mutex_);
    start_workers();
    job_ = job;
  }
  announce();
  unsigned seen = generation_;
  for (job->work(); !job->is_done(); std::this_thread::yield()) {
    if (const unsigned now = generation_; std::exchange(seen, now) != now) {
      help();  // A task that it waits for may have made that job.
    }
  }
  job->finish();
}

SINEW_INLINE void ThreadPool::start_workers() {
  try {
    while (workers_.size() < wanted_) {
      workers_.emplace_back([this, seen = generation_.load()] { serve(seen); });
    }
  } catch (const std::system_error&) {
    wanted_ = workers_.size();  // The results do not depend on how many help.
  }
}

SINEW_INLINE void ThreadPool::await_change(unsigned seen) const {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
  while (generation_ == seen && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::yield();
  }
  generation_.wait(seen);
}

SINEW_INLINE void ThreadPool::serve(unsigned seen) {
  while (!stopping_) {
    await_change(seen);
    seen = generation_;
    help();
  }
}

SINEW_INLINE void ThreadPool::help() {
  std::unique_lock lock(mutex_);
  const std::shared_ptr<Job> job = job_;
  lock.unlock();
  job->work();
}

}  // namespace sinew::detail
