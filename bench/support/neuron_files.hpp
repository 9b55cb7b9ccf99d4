#pragma once

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <string>
#include <system_error>
#include <vector>

#include "counters.hpp"
#include "neuron.hpp"
#include "sinew/core/error.hpp"
#include "sinew/workflow/input.hpp"

namespace bench {

inline std::vector<std::filesystem::path> swc_files_in(const std::filesystem::path& folder) {
  std::error_code error;
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".swc") {
      files.push_back(entry.path());
    }
  }
  std::sort(files.begin(), files.end());
  return files;
}

/// Adds GROUP/NEURON + `suffix` for two generated trees, and for each file in the folder that
/// SINEW_BENCH_SWC names. Returns true.
inline bool add_for_neurons(const std::string& group, const std::string& suffix,
                            void (*method)(benchmark::State&, const sinew::Network&),
                            int iterations) {
  const auto add_one = [&](const std::string& name, const std::function<sinew::Network()>& source) {
    add(group + "/" + name + suffix, [source, method](benchmark::State& state) {
      try {
        method(state, source());
      } catch (const sinew::InputError& error) {
        state.SkipWithError(error.what());
      }
    })->Iterations(iterations);
  };
  add_one("smooth", [] { return neuron(1'000); });
  add_one("traced", [] { return traced(neuron(1'000)); });
  if (const char* folder = std::getenv("SINEW_BENCH_SWC")) {  // NOLINT(concurrency-mt-unsafe)
    const std::vector<std::filesystem::path> files = swc_files_in(folder);
    for (const std::filesystem::path& file : files) {
      add_one(file.filename().string(), [file] { return sinew::open_input(file).network; });
    }
    if (files.empty()) {
      add_one("folder", []() -> sinew::Network {
        throw sinew::InputError("SINEW_BENCH_SWC names no folder with .swc files");
      });
    }
  }
  return true;
}

}  // namespace bench
