#pragma once

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

#include "arguments.hpp"
#include "json.hpp"
#include "progress.hpp"
#include "readers.hpp"
#include "sinew/io/read_mesh.hpp"
#include "sinew/io/write_mesh.hpp"

namespace cli {

inline std::string title_of(const Arguments& arguments) {
  return std::filesystem::path(arguments.model).filename().string();
}

/// One run of a command: its input, its threads and its warnings. The arguments must outlive it.
class Context {
 public:
  explicit Context(const Arguments& arguments)
      : arguments_(&arguments),
        proof_(arguments.study.proof),
        executor_(arguments.threads),
        unit_(arguments.input.unit.value_or("")) {}

  sinew::Input open() {
    sinew::InputOptions options = arguments_->input;
    options.packed = packed_formats();
    options.read_cad = load_cad;
    sinew::Input input = sinew::open_input(arguments_->model, options);
    warn(input.warnings);
    unit_ = input.unit;
    radius_from_ = input.radius_from;
    if (!radius_from_.empty() && !arguments_->json) {
      std::cout << "The radii are from '" << radius_from_ << "'.\n";
    }
    return input;
  }

  /// The input's faces as they are.
  sinew::PolygonMesh open_polygons() {
    sinew::PolygonFile file = sinew::read_polygon_file(
        arguments_->model, {.packed = packed_formats(), .scale = arguments_->input.scale});
    warn(file.warnings);
    unit_ = arguments_->input.unit.value_or(file.unit);
    return std::move(file.mesh);
  }

  /// With the unit of --unit, else of the input that was opened.
  [[nodiscard]] sinew::WriteOptions writing() const {
    return {.unit = unit_, .packed = packed_formats()};
  }

  /// With a progress line, which stays as long as they do.
  [[nodiscard]] sinew::StudyOptions options() const {
    sinew::StudyOptions options = arguments_->study;
    options.proof = proof_;
    options.monitor = progress_line();
    return options;
  }

  /// Overrules `--proof`, and says why if that asked for one threshold.
  void prove_all(const std::string& reason) {
    warn_unused(proof_ == sinew::Proof::one, "--proof one", reason);
    proof_ = sinew::Proof::all;
  }

  [[nodiscard]] const sinew::ThreadExecutor& executor() const { return executor_; }

  /// Prints those that are new.
  void warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
      if (std::ranges::find(warnings_, warning) == warnings_.end()) {
        std::cerr << "sinew: warning: " << arguments_->model << ": " << warning << '\n';
        warnings_.push_back(warning);
      }
    }
  }

  void warn_unused(bool is_unused, const std::string& flag, const std::string& reason) {
    if (is_unused) {
      warn({flag + " has no effect: " + reason});
    }
  }

  /// Prints it, unless it is empty.
  void complain(const std::string& trouble) const {
    if (!trouble.empty()) {
      std::cerr << "sinew: " << arguments_->model << ": " << trouble << '\n';
    }
  }

  /// Adds the warnings. A file name need not be UTF-8.
  void print(Json json) const {
    if (!radius_from_.empty()) {
      json["radius_from"] = radius_from_;
    }
    json["warnings"] = warnings_;
    std::cout << json.dump(-1, ' ', false, Json::error_handler_t::replace) << '\n';
  }

 private:
  const Arguments* arguments_;
  sinew::Proof proof_;
  sinew::ThreadExecutor executor_;
  std::string unit_;
  std::string radius_from_;
  std::vector<std::string> warnings_;
};

}  // namespace cli
