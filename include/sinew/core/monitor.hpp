#pragma once

#include <functional>
#include <stop_token>
#include <string_view>

namespace sinew {

struct Progress {
  std::string_view stage;
  double share = 0;  ///< An estimate of how much of the stage is done, from 0 to 1.
};

/// Lets a caller watch long work, and end it early.
struct Monitor {
  /// Called from any of the executor's threads, but never from two at once. Stages copy it, so keep
  /// its state outside.
  std::function<void(const Progress&)> progress{};

  /// Once a stop is requested, the work soon returns with the status `stopped`.
  std::stop_token stop{};
};

namespace detail {

/// Unwinds the work after a request to stop. It never reaches the caller.
struct Stopped {};

/// Throws Stopped after a request to stop.
inline void report(const Monitor& monitor, std::string_view stage, double share) {
  if (monitor.stop.stop_requested()) {
    throw Stopped();
  }
  if (monitor.progress) {
    monitor.progress({stage, share});
  }
}

}  // namespace detail
}  // namespace sinew
