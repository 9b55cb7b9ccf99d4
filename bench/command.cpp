// The time that the command takes to start and stop, if it has been built beside this program.

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <string>
#include <system_error>

#include "support/counters.hpp"

namespace bench::command {

/// Runs it without a shell, and returns whether it succeeded.
bool print_version(std::string program) {
  std::string option = "--version";
  const std::array<char*, 3> arguments = {program.data(), option.data(), nullptr};
  const std::array<char*, 1> environment = {nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int failure =
      posix_spawn(&child, program.c_str(), &actions, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  return failure == 0 && waitpid(child, &status, 0) == child && status == 0;
}

void start(benchmark::State& state, const std::string& program) {
  bool succeeded = true;
  for ([[maybe_unused]] const auto iteration : state) {
    succeeded = print_version(program) && succeeded;
  }
  expect(state, succeeded, "the command failed");
}

[[maybe_unused]] const bool registered = [] {
  std::error_code error;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", error);
  const std::filesystem::path program = self.parent_path() / "sinew";
  if (!error && std::filesystem::is_regular_file(program, error)) {
    add("command/start", start, program.string());
  }
  return true;
}();

}  // namespace bench::command
