#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <random>
#include <ranges>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/file_handle.hpp"
#include "sinew/io/detail/input_place.hpp"

namespace sinew::detail {

[[noreturn]] inline void fail_to_write(const std::filesystem::path& path,
                                       const std::string& cause) {
  throw WriteError(path_text(path) + ": cannot write the file: " + cause);
}

/// A file that is written whole or not at all.
///
/// Bytes go to a temporary file beside the target, which `commit` renames over it. Without a commit
/// the temporary is removed and the target is as it was. A symbolic link is followed and kept. A
/// device or pipe cannot be replaced, so it is written directly. Every failure throws WriteError.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path) : path_(std::move(path)) {
    buffer_.reserve(2 * block_size);
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(path_, error);
    if (status.type() == std::filesystem::file_type::not_found) {
      open_temporary();
    } else if (error) {
      fail(error);
    } else if (std::filesystem::is_regular_file(status)) {
      open_replacement(status.permissions());
    } else {
      file_ = open(path_, "wb");
    }
  }

  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  ~OutputFile() {
    file_.reset();
    if (!temporary_.empty()) {
      std::error_code ignored;
      std::filesystem::remove(temporary_, ignored);
    }
  }

  void write(std::string_view bytes) {
    buffer_ += bytes;
    if (buffer_.size() >= block_size) {
      flush();
    }
  }

  template <class Number>
    requires std::integral<Number> || std::floating_point<Number>
  void write_little_endian(Number value) {
    auto bytes = std::bit_cast<std::array<char, sizeof(Number)>>(value);
    if constexpr (std::endian::native == std::endian::big) {
      std::ranges::reverse(bytes);
    }
    write({bytes.data(), bytes.size()});
  }

  template <std::ranges::input_range Numbers>
  void write_each_little_endian(const Numbers& values) {
    if constexpr (std::endian::native == std::endian::little && requires { values.data(); }) {
      const std::size_t bytes = static_cast<std::size_t>(values.size()) * sizeof *values.data();
      // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast)
      write({reinterpret_cast<const char*>(values.data()), bytes});
    } else {
      for (const auto value : values) {
        write_little_endian(value);
      }
    }
  }

  /// Leaves the writing to another, and returns the path for it. Only `commit` may follow.
  [[nodiscard]] std::filesystem::path hand_over() {
    if (temporary_.empty()) {
      return path_;
    }
    file_.reset();
    return temporary_;
  }

  /// Puts the file in place. Nothing may be called afterwards.
  void commit() {
    if (file_) {
      flush();
      if (std::fclose(file_.release()) != 0) {
        fail(last_file_error());
      }
    }
    if (!temporary_.empty()) {
      std::error_code error;
      std::filesystem::rename(temporary_, target_, error);
      if (error) {
        fail(error);
      }
      temporary_.clear();
    }
  }

 private:
  static constexpr std::size_t block_size = std::size_t{1} << 18;

  [[noreturn]] void fail(const std::error_code& cause) const {
    fail_to_write(path_, cause.message());
  }

  [[nodiscard]] FileHandle open(const std::filesystem::path& path, const char* mode) const {
    FileHandle file = open_file(path, mode);
    if (!file) {
      fail(last_file_error());
    }
    return file;
  }

  /// Where the path leads, even if nothing is there yet. The constructor has ruled out a cycle.
  [[nodiscard]] std::filesystem::path follow_links() const {
    std::filesystem::path path = path_;
    std::error_code error;
    while (std::filesystem::is_symlink(path, error)) {
      path = path.parent_path() / std::filesystem::read_symlink(path, error);
      if (error) {
        fail(error);
      }
    }
    return path;
  }

  void open_temporary() {
    target_ = follow_links();
    std::random_device random;
    const std::string tag = std::to_string(random()) + "-" + std::to_string(random());
    std::filesystem::path temporary = target_.parent_path() / (".sinew-" + tag);
    temporary += path_.extension();
    file_ = open(temporary, "wbx");
    temporary_ = std::move(temporary);
  }

  /// A rename would replace a read-only file, so first see that it could be written in place.
  void open_replacement(std::filesystem::perms permissions) {
    open(path_, "ab").reset();
    open_temporary();
    std::error_code ignored;  // Some file systems have no permissions.
    std::filesystem::permissions(temporary_, permissions, ignored);
  }

  void flush() {
    if (std::fwrite(buffer_.data(), 1, buffer_.size(), file_.get()) != buffer_.size()) {
      fail(last_file_error());
    }
    buffer_.clear();
  }

  std::filesystem::path path_;       ///< As the user gave it.
  std::filesystem::path target_;     ///< With links followed.
  std::filesystem::path temporary_;  ///< Empty if there is none to remove.
  FileHandle file_;
  std::string buffer_;
};

}  // namespace sinew::detail
