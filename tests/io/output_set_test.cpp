#include "sinew/io/output_set.hpp"

#include <doctest/doctest.h>

#include <filesystem>

#include "io/scratch_folder.hpp"
#include "sinew/io/detail/read_file.hpp"

namespace output_set_test {

namespace fs = std::filesystem;
using sinew::detail::read_file;

void write_extension(const fs::path& path) {
  sinew::write_text(path, {"new", path.extension().string()});
}

TEST_CASE("a set of outputs replaces its files only when it is committed") {
  const io_testing::ScratchFolder folder;
  folder.put("a.obj", "old");
  fs::permissions(folder / "a.obj", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("elsewhere", folder / "b.ply");
  {
    sinew::OutputSet abandoned;
    abandoned.add(folder / "a.obj", write_extension);
    CHECK_THROWS_WITH_AS(abandoned.add(folder / "absent/c.obj", write_extension),
                         doctest::Contains("absent/c.obj"), sinew::WriteError);
  }
  sinew::check_output(folder / "c.obj");
  CHECK(folder.entries() == 2);

  sinew::OutputSet outputs;
  outputs.add(folder / "a.obj", write_extension);
  outputs.add(folder / "b.ply", write_extension);
  CHECK(read_file(folder / "a.obj") == "old");
  outputs.commit();
  CHECK(read_file(folder / "a.obj") == "new.obj");
  CHECK(read_file(folder / "elsewhere") == "new.ply");
  CHECK(fs::status(folder / "a.obj").permissions() ==
        (fs::perms::owner_read | fs::perms::owner_write));
  CHECK(folder.entries() == 3);
}

}  // namespace output_set_test
