#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

/// Something to be made from some struts alone.
struct Job {
  std::string key;  ///< Equal for jobs that have the same result.
  double size = 0;  ///< In about the triangles that it makes.

  void depend_on(const Strut& strut) {
    for (const double number : {strut.a.x(), strut.a.y(), strut.a.z(), strut.b.x(), strut.b.y(),
                                strut.b.z(), strut.radii[0], strut.radii[1], strut.boost}) {
      depend_on(number);
    }
  }

  void depend_on(double number) {
    const auto bytes = std::bit_cast<std::array<char, sizeof number>>(number);
    key.append(bytes.data(), bytes.size());
  }
};

/// Does rounds of jobs on an executor, and remembers results from one round to the next, since
/// repair changes few of them.
template <std::movable Result>
class JobCache {
 public:
  using Results = std::vector<std::shared_ptr<const Result>>;
  using Make = std::function<Result(std::size_t, const ExecutorView&, const Monitor&)>;

  JobCache(std::string_view stage, const ExecutorView& executor, const Monitor& monitor)
      : stage_(stage), executor_(&executor), monitor_(&monitor) {}

  /// Jobs run side by side, the largest first. A large one has all the threads. Their keys are
  /// taken from them.
  Results run(std::span<Job> jobs, const Make& make) {
    Results results(jobs.size());
    const std::vector<std::size_t> order = recall(jobs, results);
    done_ = total_ = 0;
    for (const std::size_t k : order) {
      total_ += jobs[k].size;
    }
    const Monitor silent{.stop = monitor_->stop};
    const Monitor loud{[&](const Progress& progress) {
                         const std::scoped_lock lock(mutex_);
                         report(*monitor_, progress.stage, progress.share);
                       },
                       monitor_->stop};
    const SerialExecutor serial;
    const ExecutorView one_thread(serial, monitor_->stop);
    const auto do_job = [&](std::size_t k, bool is_shared) {
      const bool is_most = jobs[k].size > 0.9 * total_;
      results[k] = std::make_shared<const Result>(
          make(k, is_shared ? *executor_ : one_thread, is_most ? loud : silent));
      count(jobs[k]);
    };
    std::size_t alone = 0;
    for (; alone < order.size() && !executor_->nests() &&
           jobs[order[alone]].size > 0.55 * (total_ - done_);
         ++alone) {
      do_job(order[alone], true);
    }
    executor_->for_each(order.size() - alone, [&](std::size_t place) {
      const std::size_t k = order[alone + place];
      do_job(k, executor_->nests() && jobs[k].size > total_ / 16);
    });
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      known_.emplace(std::move(jobs[k].key), results[k]);
    }
    return results;
  }

  void forget() { known_.clear(); }

 private:
  /// Fills in what is known, and forgets it. Returns the other jobs, by falling size.
  std::vector<std::size_t> recall(std::span<const Job> jobs, Results& results) {
    std::vector<std::size_t> order;
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      if (const auto entry = known_.find(jobs[k].key); entry != known_.end()) {
        results[k] = entry->second;
      } else {
        order.push_back(k);
      }
    }
    known_.clear();
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return jobs[a].size > jobs[b].size; });
    return order;
  }

  void count(const Job& job) {
    const std::scoped_lock lock(mutex_);
    done_ += job.size;
    report(*monitor_, stage_, std::min(done_ / total_, 1.0));
  }

  std::string_view stage_;
  const ExecutorView* executor_;
  const Monitor* monitor_;
  std::unordered_map<std::string, std::shared_ptr<const Result>> known_;
  std::mutex mutex_;
  double done_ = 0;
  double total_ = 0;
};

}  // namespace sinew::detail
