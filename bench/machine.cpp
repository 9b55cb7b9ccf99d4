// Records with the results what they were measured on.

#include <benchmark/benchmark.h>

#include <fstream>
#include <string>
#include <thread>

#include "sinew/core/detail/lanes.hpp"

namespace bench::machine {

std::string processor() {
  std::ifstream description("/proc/cpuinfo");
  for (std::string line; std::getline(description, line);) {
    if (line.starts_with("model name")) {
      return line.substr(line.find(':') + 2);
    }
  }
  return "an unknown processor";
}

std::string compiler() {
#ifdef __clang__
  return "Clang " + std::to_string(__clang_major__);
#else
  return "GCC " + std::to_string(__GNUC__);
#endif
}

[[maybe_unused]] const bool registered = [] {
  const std::string threads = std::to_string(std::thread::hardware_concurrency()) + " threads";
  const std::string lanes = std::to_string(sinew::detail::lane_count) + " lanes";
  benchmark::AddCustomContext("sinew",
                              processor() + ", " + threads + ", " + lanes + ", " + compiler());
  return true;
}();

}  // namespace bench::machine
