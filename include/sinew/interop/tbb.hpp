#pragma once

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_group.h>

#include <cstddef>

#include "sinew/core/executor.hpp"

namespace sinew {

/// Runs tasks on oneTBB's threads, in the caller's arena, so that Sinew shares them with the rest
/// of a program. Link `TBB::tbb`.
struct TbbExecutor {
  static bool nests() { return true; }

  static void for_each(std::size_t count, const Task& task) {
    // A proof needs every task, so cancelling the caller's own task group must not skip any.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, task, context);
  }
};

}  // namespace sinew
