#include <dlfcn.h>

#include <string>
#include <system_error>

#include "occt/entry.hpp"
#include "readers.hpp"

// From the installed program's folder to the module's.
#ifndef SINEW_MODULE_DIR
#define SINEW_MODULE_DIR "../lib/sinew"
#endif

namespace cli::cad {

/// Beside the program, or where it is installed. Empty if it is in neither place.
inline std::filesystem::path find_module() {
  std::error_code ignored;
  const std::filesystem::path folder =
      std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  for (const char* const relative : {".", SINEW_MODULE_DIR}) {
    std::filesystem::path path = folder / relative / "sinew-occt.so";
    if (!folder.empty() && std::filesystem::exists(path, ignored)) {
      return path;
    }
  }
  return {};
}

inline void* entry_of(const std::filesystem::path& module, const char* entry,
                      const std::string& file) {
  // It stays loaded: Open CASCADE keeps global state.
  void* const library = dlopen(module.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* const found = library != nullptr ? dlsym(library, entry) : nullptr;
  if (found == nullptr) {
    throw sinew::InputError(file + ": the reader for STEP and IGES does not load: " + dlerror());
  }
  return found;
}

}  // namespace cli::cad

sinew::StepCheck cli::step_check() {
  const std::filesystem::path module = cad::find_module();
  if (module.empty()) {
    return {};
  }
  return [module](const std::filesystem::path& path) {
    void* const entry = cad::entry_of(module, "sinew_check_step", "to check the solid");
    std::vector<std::size_t> faces;
    reinterpret_cast<decltype(&sinew_check_step)>(entry)(path.c_str(), faces);
    return faces;
  };
}

sinew::CadModel cli::load_cad(const std::filesystem::path& path) {
  const std::string name = path.string();
  const std::filesystem::path module = cad::find_module();
  if (module.empty()) {
    throw sinew::InputError(name +
                            ": this build cannot read STEP or IGES; install "
                            "libocct-data-exchange-dev (as Debian names Open CASCADE), then run "
                            "cmake and build again");
  }
  void* const entry = cad::entry_of(module, "sinew_read_cad", name);
  sinew::CadModel input;
  std::string error;
  reinterpret_cast<decltype(&sinew_read_cad)>(entry)(path.c_str(), input, error);
  if (!error.empty()) {
    throw sinew::InputError(error);
  }
  return input;
}
