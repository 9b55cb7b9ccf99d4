#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

namespace sinew {
namespace detail {
class OutputFile;
}

/// Throws WriteError if a file could not be written there, so that this is known before long work.
/// It changes nothing.
void check_output(const std::filesystem::path& path);

/// Writes the parts one after another, whole or not at all. Throws WriteError.
void write_text(const std::filesystem::path& path, const std::vector<std::string_view>& parts);

/// Several outputs, of which none replaces an old file until all are written. Its members throw
/// WriteError.
class OutputSet {
 public:
  using Writer = std::function<void(const std::filesystem::path&)>;

  /// Calls `write` with a temporary path that has the same extension.
  void add(const std::filesystem::path& path, const Writer& write);

  /// Puts the files in place. Without this call, they are removed.
  void commit();

 private:
  std::vector<std::shared_ptr<detail::OutputFile>> files_;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/output_set.ipp"
#endif
