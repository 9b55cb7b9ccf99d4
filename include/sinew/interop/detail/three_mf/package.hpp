#pragma once

#include <minizip/unzip.h>

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "sinew/core/error.hpp"
#include "sinew/interop/detail/three_mf/xml.hpp"
#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail::three_mf {

/// One spelling for a part's name, which ignores case, is a URI, and may start at the root.
inline std::string part_key(std::string_view name) {
  std::string decoded;
  for (std::size_t k = 0; k < name.size(); ++k) {
    unsigned char byte = 0;
    const char* const digits = name.data() + k + 1;
    const bool is_escape = name[k] == '%' && k + 2 < name.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    decoded += is_escape ? static_cast<char>(byte) : name[k];
    k += is_escape ? 2 : 0;
  }
  const std::size_t start = decoded.starts_with("./") ? 2 : decoded.find_first_not_of('/');
  return lower_case(decoded.erase(0, start));
}

/// The zip archive that holds a 3MF file's parts. Its members throw InputError.
class Package {
 public:
  explicit Package(const std::filesystem::path& path)
      : name_(path_text(path)), archive_(unzOpen64(name_.c_str()), unzClose) {
    if (!archive_) {
      // This names the cause, if the file cannot be read at all.
      read_file(path);
      fail("this is not a whole zip archive; expected a 3MF package");
    }
    list_parts();
  }

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError(name_ + ": " + problem);
  }

  /// The name of the part that holds the root model.
  std::string root_part() {
    constexpr std::string_view model_relationship =
        "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel";
    std::string root;
    read_xml("_rels/.rels", [&](const Tag& tag) {
      if (root.empty() && tag.find("Type") == model_relationship) {
        root = tag.get("Target");
      }
    });
    if (root.empty()) {
      fail("_rels/.rels names no 3D model; expected a 3MF package");
    }
    return root;
  }

  void read_xml(const std::string& part, const TagVisitor& visit) {
    open(part);
    XmlParser parser(name_ + ": " + part, visit);
    std::string buffer(std::size_t{1} << 16U, '\0');
    int size = 0;
    do {
      size =
          unzReadCurrentFile(archive_.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
      // Closing compares the checksum.
      if (size < 0 || (size == 0 && unzCloseCurrentFile(archive_.get()) != UNZ_OK)) {
        fail("the part " + quote(part) + " is damaged; expected an intact archive");
      }
      parser.feed({buffer.data(), static_cast<std::size_t>(size)});
    } while (size > 0);
  }

 private:
  static constexpr std::uint64_t most_unpacked_bytes = std::uint64_t{1} << 30U;

  struct Entry {
    unz64_file_pos position{};
    std::uint64_t size = 0;  ///< Unpacked. Minizip never yields more than this.
    bool is_encrypted = false;
  };

  void list_parts() {
    void* const archive = archive_.get();
    std::string name(std::size_t{1} << 16U, '\0');
    for (int status = unzGoToFirstFile(archive); status == UNZ_OK;
         status = unzGoToNextFile(archive)) {
      unz_file_info64 info{};
      unz64_file_pos position{};
      if (unzGetCurrentFileInfo64(archive, &info, name.data(), name.size(), nullptr, 0, nullptr,
                                  0) == UNZ_OK &&
          unzGetFilePos64(archive, &position) == UNZ_OK) {
        entries_[part_key({name.data(), info.size_filename})] = {position, info.uncompressed_size,
                                                                 (info.flag & 1U) != 0};
      }
    }
  }

  void open(const std::string& part) {
    const std::string subject = "the part " + quote(part);
    const auto found = entries_.find(part_key(part));
    if (found == entries_.end()) {
      fail(subject + " is missing; expected a whole 3MF package");
    }
    const Entry& entry = found->second;
    if (entry.size > most_unpacked_bytes - unpacked_bytes_) {
      fail(subject + " is too large; expected at most 1 GiB of unpacked models");
    }
    unpacked_bytes_ += entry.size;
    if (entry.is_encrypted || unzGoToFilePos64(archive_.get(), &entry.position) != UNZ_OK ||
        unzOpenCurrentFile(archive_.get()) != UNZ_OK) {
      fail(subject + " cannot be unpacked; expected it stored or deflated, with no password");
    }
  }

  std::string name_;
  std::unique_ptr<void, int (*)(unzFile)> archive_;
  std::map<std::string, Entry> entries_;
  std::uint64_t unpacked_bytes_ = 0;
};

}  // namespace sinew::detail::three_mf
