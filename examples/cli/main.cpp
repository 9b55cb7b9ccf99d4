#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <exception>
#include <iostream>
#include <new>
#include <string>

#include "flags.hpp"
#include "numbers.hpp"
#include "sinew/core/version.hpp"
#include "surface_flags.hpp"

namespace cli {
namespace {

Exit run(int count, char** words) {
  CLI::App app("Skins a skeleton with a smooth surface that provably has its topology.", "sinew");
  app.set_version_flag("--version", "sinew " + std::string(sinew::version));
  app.footer(
      "Exit status: 0 done; 1 bad input or a failed write; 2 wrong usage;\n"
      "3 written, but the topology does not match or could not be proven.");
  app.require_subcommand(0, 1);
  Exit exit = Exit::usage;
  for (const auto declare :
       {declare_analyze, declare_probe, declare_mesh, declare_repair, declare_complex, declare_view,
        declare_thickness, declare_fair, declare_spline, declare_parting, declare_mould}) {
    declare(app, exit);
  }
  try {
    for (CLI::App* const command : app.get_subcommands({})) {
      require_decimals(*command);
    }
    app.parse(checked_words({words + std::min(count, 1), words + count}));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? Exit::done : Exit::usage;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
  }
  return exit;
}

}  // namespace
}  // namespace cli

int main(int count, char** words) {
#ifdef SIGXFSZ
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then a failed write, like a full disk.
#endif
  try {
    const cli::Exit exit = cli::run(count, words);
    if (std::cout.flush()) {
      return static_cast<int>(exit);
    }
    std::cerr << "sinew: the report could not be written to standard output\n";
  } catch (const std::bad_alloc&) {
    std::cerr << "sinew: out of memory; try a larger --tolerance or a smaller --budget\n";
  } catch (const std::exception& error) {
    std::cerr << "sinew: " << error.what() << '\n';
  }
  return static_cast<int>(cli::Exit::bad_input);
}
