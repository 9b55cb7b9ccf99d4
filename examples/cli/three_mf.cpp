#include "three_mf.hpp"

#include "sinew/core/error.hpp"
#include "sinew/io/detail/input_place.hpp"

#ifdef SINEW_WITHOUT_3MF

sinew::NetworkFile cli::read_3mf(const std::filesystem::path& path) {
  throw sinew::InputError(sinew::detail::path_text(path) +
                          ": this build cannot read 3MF; install libminizip-dev and libexpat1-dev "
                          "(as Debian names them), then run cmake and build again");
}

#else

#include "three_mf_build.hpp"
#include "three_mf_package.hpp"

sinew::NetworkFile cli::read_3mf(const std::filesystem::path& path) {
  three_mf::Package package(path);
  return three_mf::Build(package).finish();
}

#endif
