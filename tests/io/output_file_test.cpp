#include "sinew/io/detail/output_file.hpp"

#include <doctest/doctest.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "io/scratch_folder.hpp"
#include "sinew/io/detail/read_file.hpp"

#ifdef __unix__
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#endif

namespace output_file_test {

namespace fs = std::filesystem;
using doctest::Contains;
using io_testing::ScratchFolder;
using sinew::WriteError;
using sinew::detail::OutputFile;
using sinew::detail::read_file;

void write_whole(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

TEST_CASE("an output replaces the old file only when it is committed") {
  const ScratchFolder folder;
  folder.put("out", "old");
  const std::string large(1000000, 'x');
  OutputFile(folder / "out").write(large);
  CHECK(read_file(folder / "out") == "old");
  CHECK(folder.entries() == 1);

  write_whole(folder / "out", large);
  CHECK(read_file(folder / "out") == large);
  CHECK(folder.entries() == 1);
}

TEST_CASE("an output that cannot be opened names its path") {
  const ScratchFolder folder;
  fs::create_directory(folder / "taken");
  CHECK_THROWS_WITH_AS(write_whole(folder / "taken", ""), Contains("taken: cannot"), WriteError);
  CHECK_THROWS_WITH_AS(write_whole(folder / "no" / "out", ""), Contains("out: cannot"), WriteError);
  CHECK(folder.entries() == 1);
}

#ifdef __unix__

TEST_CASE("an output keeps the old file's permissions") {
  const ScratchFolder folder;
  const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
  folder.put("out", "old");
  fs::permissions(folder / "out", owner_only);
  write_whole(folder / "out", "new");
  CHECK(fs::status(folder / "out").permissions() == owner_only);
}

TEST_CASE("an output goes through a symbolic link and keeps it") {
  const ScratchFolder folder;
  fs::create_symlink("real", folder / "link");
  for (const char* bytes : {"while the link dangles", "once it leads to a file"}) {
    write_whole(folder / "link", bytes);
    CHECK(fs::is_symlink(folder / "link"));
    CHECK(read_file(folder / "real") == bytes);
  }
  fs::create_symlink("cycle", folder / "cycle");
  CHECK_THROWS_AS(write_whole(folder / "cycle", ""), WriteError);
}

TEST_CASE("an output to a pipe is written directly") {
  const ScratchFolder folder;
  const fs::path pipe = folder / "pipe";
  REQUIRE(mkfifo(pipe.c_str(), S_IRWXU) == 0);
  const int reader = open(pipe.c_str(), O_RDONLY | O_NONBLOCK);
  REQUIRE(reader >= 0);
  write_whole(pipe, "sent");
  std::string received(4, ' ');
  CHECK(read(reader, received.data(), received.size()) == 4);
  close(reader);
  CHECK(received == "sent");
  CHECK(fs::is_fifo(pipe));
}

/// Writes as if the disk were full after two bytes.
void write_without_room(const fs::path& path, std::string_view bytes) {
  struct Limit {
    rlimit usual{};
    void (*usual_handler)(int) = std::signal(SIGXFSZ, SIG_IGN);

    Limit() {
      getrlimit(RLIMIT_FSIZE, &usual);
      const rlimit tight{2, usual.rlim_max};
      setrlimit(RLIMIT_FSIZE, &tight);
    }
    ~Limit() {
      setrlimit(RLIMIT_FSIZE, &usual);
      std::signal(SIGXFSZ, usual_handler);
    }
  };
  const Limit limit;
  write_whole(path, bytes);
}

TEST_CASE("an output that runs out of room leaves the old file and no other") {
  const ScratchFolder folder;
  folder.put("out", "old");
  CHECK_THROWS_AS(write_without_room(folder / "out", "fails on closing"), WriteError);
  CHECK_THROWS_AS(write_without_room(folder / "out", std::string(1000000, 'x')), WriteError);
  CHECK(read_file(folder / "out") == "old");
  CHECK(folder.entries() == 1);
}

#endif

}  // namespace output_file_test
