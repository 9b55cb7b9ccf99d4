#include "readers.hpp"

#ifdef SINEW_WITHOUT_3MF

sinew::NetworkFile cli::load_3mf(const std::filesystem::path& path) {
  throw sinew::InputError(path.string() +
                          ": this build cannot read 3MF; install libminizip-dev and libexpat1-dev "
                          "(as Debian names them), then run cmake and build again");
}

#else

#include "sinew/interop/three_mf.hpp"

sinew::NetworkFile cli::load_3mf(const std::filesystem::path& path) {
  return sinew::read_3mf(path);
}

#endif
