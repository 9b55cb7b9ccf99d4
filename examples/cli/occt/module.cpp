// The STEP and IGES reader, as a module that the command loads only when it meets such a file.

#include <fcntl.h>
#include <unistd.h>

#include <OSD.hxx>
#include <array>
#include <csignal>
#include <cstdio>
#include <exception>
#include <iostream>
#include <utility>

#include "entry.hpp"
#include "sinew/interop/occt.hpp"

namespace cli::occt {

/// Discards standard output while it lives: parts of Open CASCADE print past its messenger.
class Muted {
 public:
  Muted() : saved_(dup(STDOUT_FILENO)) {
    const int sink = open("/dev/null", O_WRONLY);
    redirect(sink);
  }
  ~Muted() { redirect(saved_); }
  Muted(const Muted&) = delete;
  Muted& operator=(const Muted&) = delete;

 private:
  static void redirect(int descriptor) {
    std::cout.flush();
    std::fflush(stdout);
    if (descriptor >= 0) {
      dup2(descriptor, STDOUT_FILENO);
      close(descriptor);
    }
  }

  int saved_;
};

/// While it lives, Open CASCADE turns its own faults into exceptions. Its readers follow null
/// references in damaged files, and rely on this to recover.
class FaultsCaught {
 public:
  FaultsCaught() {
    for (std::size_t k = 0; k < signals.size(); ++k) {
      sigaction(signals[k], nullptr, &saved_[k]);
    }
    OSD::SetSignal(false);
    restore(from_the_user);
  }
  ~FaultsCaught() { restore(signals.size()); }
  FaultsCaught(const FaultsCaught&) = delete;
  FaultsCaught& operator=(const FaultsCaught&) = delete;

 private:
  /// Those that Open CASCADE takes over. The first few are not faults, and go back at once.
  static constexpr std::array signals = {SIGHUP, SIGINT, SIGQUIT, SIGFPE,
                                         SIGILL, SIGBUS, SIGSEGV, SIGSYS};
  static constexpr std::size_t from_the_user = 3;

  void restore(std::size_t count) const {
    for (std::size_t k = 0; k < count; ++k) {
      sigaction(signals[k], &saved_[k], nullptr);
    }
  }

  std::array<struct sigaction, signals.size()> saved_{};
};

}  // namespace cli::occt

void sinew_read_cad(const char* path, sinew::CadModel& model, std::string& error) {
  try {
    const cli::occt::Muted muted;
    const cli::occt::FaultsCaught faults_caught;
    model = sinew::read_cad(path);
    for (sinew::NurbsSolid& solid : model.solids) {
      solid.tessellate = [plain = std::move(solid.tessellate)](double deflection) {
        const cli::occt::Muted still_muted;
        const cli::occt::FaultsCaught still_caught;
        return plain(deflection);
      };
    }
  } catch (const std::exception& failure) {
    error = failure.what();
  }
}

void sinew_check_step(const char* path, std::vector<std::size_t>& faces) {
  const cli::occt::Muted muted;
  const cli::occt::FaultsCaught faults_caught;
  faces = sinew::check_step(path);
}
