#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "sinew/io/detail/file_kind.hpp"
#include "sinew/io/detail/packed_formats.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/io/read_options.hpp"

namespace sinew::detail {

/// A file's bytes, unpacked, and their format.
struct SourceFile {
  std::string name;
  std::string bytes;
  FileFormat format;
  bool was_packed = false;
  Warnings warnings{};
};

/// The file is read once, so it may be a pipe. Throws InputError, also for a bad option.
inline SourceFile open_source(const std::filesystem::path& path, const ReadOptions& options) {
  for (const double factor : options.scale.value_or(Vector3::Ones())) {
    if (!Range{1e-15, 1e15}.contains(factor)) {
      throw InputError("--scale is " + to_text(factor) + "; expected 1e-15 to 1e15");
    }
  }
  SourceFile source{path_text(path), read_file(path), {}};
  source.was_packed = source.bytes.starts_with("\x1f\x8b\x08");
  if (source.was_packed) {
    source.bytes =
        require_packed(options.packed, source.name, "gzip").gunzip(source.bytes, source.name);
  }
  const std::optional<FileKind> named =
      kind_by_extension(extension_of(extension_of(path) == ".gz" ? path.stem() : path));
  std::optional<FileKind> kind = kind_by_signature(source.bytes);
  if (!kind) {
    kind = named ? named : kind_by_content(source.bytes);
  }
  if (!kind) {
    throw InputError(
        source.name +
        ": neither the name nor the content tells the format; expected a model that "
        "starts with 'sinew 1', or " +
        list_extensions([](const FileFormat& one) { return one.kind != FileKind::model; }) +
        ", also under gzip");
  }
  source.format = format_of(*kind);
  if (kind != named && kind != FileKind::model) {
    source.warnings.push_back("read the file as " + std::string(source.format.name) +
                              ", by its content");
  }
  return source;
}

}  // namespace sinew::detail
