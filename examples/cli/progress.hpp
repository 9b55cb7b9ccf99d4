#pragma once

#include <unistd.h>

#include <chrono>
#include <iostream>
#include <memory>

#include "sinew/core/monitor.hpp"

namespace cli {

/// One line on a terminal, which appears only if the work is long.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  ~ProgressLine() {
    if (shown_) {
      std::cerr << erase << std::flush;
    }
  }

  void show(const sinew::Progress& progress) {
    if (Clock::now() >= next_) {
      std::cerr << erase << "sinew: " << progress.stage << ", "
                << static_cast<int>(100 * progress.share) << '%' << std::flush;
      next_ = Clock::now() + std::chrono::milliseconds(100);
      shown_ = true;
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr const char* erase = "\r\033[K";

  Clock::time_point next_ = Clock::now() + std::chrono::milliseconds(500);
  bool shown_ = false;
};

/// The line is erased with the monitor's last copy.
inline sinew::Monitor progress_line() {
  if (isatty(STDERR_FILENO) == 0) {
    return {};
  }
  const auto line = std::make_shared<ProgressLine>();
  return {.progress = [line](const sinew::Progress& progress) { line->show(progress); }};
}

}  // namespace cli
