#pragma once

#include <minizip/unzip.h>

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/error.hpp"
#include "sinew/interop/detail/three_mf/memory_file.hpp"
#include "sinew/interop/detail/three_mf/model.hpp"
#include "sinew/interop/detail/xml.hpp"
#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail::three_mf {

/// One spelling for a part's name, which ignores case, is a URI, and may start at the root.
inline std::string part_key(std::string_view name) {
  std::string decoded = percent_decoded(name);
  const std::size_t start = decoded.starts_with("./") ? 2 : decoded.find_first_not_of('/');
  return lower_case(decoded.erase(0, start));
}

/// The zip archive that holds a 3MF file's parts. Its members throw InputError.
class Package {
 public:
  /// The bytes must outlive this.
  Package(std::string_view bytes, std::string name) : name_(std::move(name)), file_{bytes} {
    zlib_filefunc64_def functions = file_.functions();
    archive_.reset(unzOpen2_64("", &functions));
    if (!archive_) {
      fail("this is not a whole zip archive; expected a 3MF package");
    }
    list_parts();
  }

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError(name_ + ": " + problem);
  }

  /// The name of the part that holds the root model.
  std::string root_part() {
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
    std::string buffer(XmlParser::block, '\0');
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
  MemoryFile file_;
  std::unique_ptr<void, int (*)(unzFile)> archive_{nullptr, unzClose};
  std::map<std::string, Entry> entries_;
  std::uint64_t unpacked_bytes_ = 0;
};

}  // namespace sinew::detail::three_mf
