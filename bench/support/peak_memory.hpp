#pragma once

#include <fstream>
#include <optional>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bench {

/// How far the resident memory has risen since this was made. It needs Linux.
class PeakMemory {
 public:
  PeakMemory() {
#ifdef __GLIBC__
    malloc_trim(0);  // Or pages that earlier work has freed would be used again unseen.
#endif
    std::ofstream control("/proc/self/clear_refs");
    if (control << reset_high_water_mark << std::flush) {
      start_ = high_water_mark();
    }
  }

  [[nodiscard]] std::optional<double> bytes() const {
    const std::optional<double> peak = high_water_mark();
    return start_ && peak ? std::optional(*peak - *start_) : std::nullopt;
  }

 private:
  static constexpr int reset_high_water_mark = 5;

  static std::optional<double> high_water_mark() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
      if (double kibibytes = 0; word == "VmHWM:" && status >> kibibytes) {
        return 1024 * kibibytes;
      }
    }
    return std::nullopt;
  }

  std::optional<double> start_;
};

}  // namespace bench
