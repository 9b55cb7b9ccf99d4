#pragma once

#include <minizip/ioapi.h>

#include <algorithm>
#include <cstddef>
#include <new>
#include <string>
#include <string_view>

namespace sinew::detail::three_mf {

/// What minizip takes for a file: it reads from `source`, and writes to `written`.
struct MemoryFile {
  std::string_view source{};
  std::string written{};
  std::size_t at = 0;

  /// They hold this object's address.
  zlib_filefunc64_def functions() {
    const auto open = [](void* self, const void* /*name*/, int /*mode*/) { return self; };
    const auto tell = [](void* self, void* /*file*/) -> ZPOS64_T { return of(self).at; };
    const auto succeed = [](void* /*self*/, void* /*file*/) { return 0; };
    return {open, read, write, tell, seek, succeed, succeed, this};
  }

 private:
  static MemoryFile& of(void* self) { return *static_cast<MemoryFile*>(self); }

  static uLong read(void* self, void* /*file*/, void* buffer, uLong size) {
    MemoryFile& file = of(self);
    const std::size_t count =
        file.source.copy(static_cast<char*>(buffer), size, std::min(file.at, file.source.size()));
    file.at += count;
    return count;
  }

  /// An exception must not pass through minizip, which is C.
  static uLong write(void* self, void* /*file*/, const void* buffer, uLong size) try {
    MemoryFile& file = of(self);
    file.written.replace(file.at, size, static_cast<const char*>(buffer), size);
    file.at += size;
    return size;
  } catch (const std::bad_alloc&) {
    return 0;
  }

  static long seek(void* self, void* /*file*/, ZPOS64_T offset, int origin) {
    MemoryFile& file = of(self);
    const std::size_t end = file.source.size() + file.written.size();
    const std::size_t from = origin == ZLIB_FILEFUNC_SEEK_END ? end : file.at;
    file.at = (origin == ZLIB_FILEFUNC_SEEK_SET ? 0 : from) + offset;
    return file.at <= end ? 0 : -1;
  }
};

}  // namespace sinew::detail::three_mf
