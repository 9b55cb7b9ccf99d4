#pragma once

#include <unistd.h>

#include <chrono>
#include <iostream>

#include "sinew/core/monitor.hpp"

namespace cli {

/// One line on a terminal, which appears only if the work is long, and goes when it is done.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine(ProgressLine&&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ProgressLine& operator=(ProgressLine&&) = delete;

  ~ProgressLine() {
    if (shown_) {
      std::cerr << erase << std::flush;
    }
  }

  /// It must not outlive this.
  sinew::Monitor monitor() {
    if (isatty(STDERR_FILENO) == 0) {
      return {};
    }
    return {.progress = [this](const sinew::Progress& progress) { show(progress); }};
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr const char* erase = "\r\033[K";

  void show(const sinew::Progress& progress) {
    if (Clock::now() >= next_) {
      std::cerr << erase << "sinew: " << progress.stage << ", "
                << static_cast<int>(100 * progress.share) << '%' << std::flush;
      next_ = Clock::now() + std::chrono::milliseconds(100);
      shown_ = true;
    }
  }

  Clock::time_point next_ = Clock::now() + std::chrono::milliseconds(500);
  bool shown_ = false;
};

}  // namespace cli
