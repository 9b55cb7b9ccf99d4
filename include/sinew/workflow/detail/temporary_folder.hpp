#pragma once

#include <filesystem>
#include <random>
#include <string>
#include <system_error>

namespace sinew::detail::workflow {

/// It is removed, with its files, when this goes.
struct TemporaryFolder {
  std::filesystem::path path;

  TemporaryFolder() {
    do {
      path = std::filesystem::temp_directory_path() /
             ("sinew-" + std::to_string(std::random_device()()));
    } while (!std::filesystem::create_directory(path));
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
};

}  // namespace sinew::detail::workflow
