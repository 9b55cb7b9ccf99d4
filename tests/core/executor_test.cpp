#include "sinew/core/executor.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace executor_test {

using sinew::ThreadExecutor;
using Counts = std::vector<int>;

static_assert(sinew::Executor<sinew::SerialExecutor>);
static_assert(sinew::Executor<ThreadExecutor>);
static_assert(!sinew::Executor<int>);

namespace {

/// How often each task ran.
template <sinew::Executor E>
Counts calls(const E& executor, std::size_t count) {
  Counts counts(count);
  executor.for_each(count, [&](std::size_t k) { ++counts.at(k); });
  return counts;
}

void fail_from_the_seventh(std::size_t k) {
  if (k >= 7) {
    throw std::runtime_error(std::to_string(k));
  }
}

}  // namespace

TEST_CASE("executor: every task runs once") {
  for (const unsigned threads : {0U, 1U, 2U, 5U}) {
    const ThreadExecutor executor(threads);
    CHECK(executor.threads() >= std::max(threads, 1U));
    for (const std::size_t count : {0U, 1U, 2U, 1000U}) {
      CHECK(calls(executor, count) == Counts(count, 1));
    }
  }
  CHECK(calls(sinew::SerialExecutor(), 10) == Counts(10, 1));
}

TEST_CASE("executor: the first failing task's exception is thrown, and the executor lives on") {
  for (const unsigned threads : {1U, 2U, 5U}) {
    const ThreadExecutor executor(threads);
    CHECK_THROWS_WITH_AS(executor.for_each(100, fail_from_the_seventh), "7", std::runtime_error);
    CHECK(calls(executor, 100) == Counts(100, 1));
  }
}

TEST_CASE("executor: a task may use the executor that runs it") {
  const ThreadExecutor executor(3);
  CHECK(sinew::detail::ExecutorView(executor).nests());
  CHECK_FALSE(sinew::detail::ExecutorView(sinew::SerialExecutor{}).nests());
  std::vector<Counts> inner(20);
  executor.for_each(inner.size(), [&](std::size_t k) { inner[k] = calls(executor, 50); });
  CHECK(inner == std::vector<Counts>(20, Counts(50, 1)));

  const auto nested = [&](std::size_t /*k*/) { executor.for_each(10, fail_from_the_seventh); };
  CHECK_THROWS_WITH_AS(executor.for_each(4, nested), "7", std::runtime_error);
}

TEST_CASE("executor: two threads may share one") {
  const ThreadExecutor executor(3);
  std::atomic<int> total = 0;
  const auto work = [&] {
    for (int round = 0; round < 50; ++round) {
      executor.for_each(20, [&](std::size_t /*k*/) { ++total; });
    }
  };
  std::thread other(work);
  work();
  other.join();
  CHECK(total == 2000);
}

TEST_CASE("executor: a copy outlives the original") {
  ThreadExecutor copy(1);
  {
    const ThreadExecutor original(3);
    CHECK(calls(original, 10) == Counts(10, 1));
    copy = original;
  }
  CHECK(copy.threads() == 3);
  CHECK(calls(copy, 10) == Counts(10, 1));
}

TEST_CASE("executor: chunks cover the items once, and only the last is short") {
  const ThreadExecutor executor(2);
  Counts lengths(10);
  sinew::detail::ExecutorView(executor).for_chunks(10, 4, [&](std::size_t begin, std::size_t end) {
    lengths[begin] += static_cast<int>(end - begin);
  });
  CHECK(lengths == Counts{4, 0, 0, 0, 4, 0, 0, 0, 2, 0});
}

}  // namespace executor_test
