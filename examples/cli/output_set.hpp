#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <random>
#include <string>
#include <system_error>
#include <vector>

#include "sinew/io/detail/output_file.hpp"

namespace cli {

/// Several outputs, of which none replaces an old file until all are written.
class OutputSet {
 public:
  OutputSet() = default;
  OutputSet(const OutputSet&) = delete;
  OutputSet& operator=(const OutputSet&) = delete;

  ~OutputSet() {
    for (const Draft& draft : drafts_) {
      std::error_code ignored;
      std::filesystem::remove(draft.path, ignored);
    }
  }

  /// `write` is given a path with the same extension, beside the target.
  void add(const std::string& output, const std::function<void(const std::string&)>& write) {
    const std::filesystem::file_status old = std::filesystem::status(output);
    if (std::filesystem::is_other(old) ||
        (std::filesystem::is_symlink(output) && !std::filesystem::exists(old))) {
      write(output);
      return;
    }
    const sinew::detail::OutputFile trial(output);
    const std::filesystem::path target = std::filesystem::weakly_canonical(output);
    const std::string name = ".sinew-" + std::to_string(std::random_device()()) +
                             std::filesystem::path(output).extension().string();
    const std::string path = target.parent_path() / name;
    drafts_.push_back({path, target});
    try {
      write(path);
    } catch (const sinew::WriteError& error) {
      const std::string message = error.what();
      throw sinew::WriteError(message.starts_with(path) ? output + message.substr(path.size())
                                                        : message);
    }
    std::error_code ignored;  // Some file systems have no permissions.
    if (std::filesystem::exists(old)) {
      std::filesystem::permissions(path, old.permissions(), ignored);
    }
  }

  void commit() {
    for (const Draft& draft : drafts_) {
      std::filesystem::rename(draft.path, draft.target);
    }
    drafts_.clear();
  }

 private:
  struct Draft {
    std::filesystem::path path;
    std::filesystem::path target;
  };

  std::vector<Draft> drafts_;
};

}  // namespace cli
