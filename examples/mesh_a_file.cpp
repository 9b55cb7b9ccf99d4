// Does what `sinew mesh FILE --repair -o OUT` does, for a model or any file of links or atoms.

#include <iostream>
#include <sinew/workflow/study.hpp>

int main() try {
  const sinew::Input input = sinew::open_input(SINEW_EXAMPLES_DIR "/models/slot_wide.sinew");
  const sinew::Study study = sinew::mesh_input(input, "slot.stl", {.repair = true});
  for (const std::string& warning : study.warnings) {
    std::cerr << warning << '\n';
  }
  std::cout << (study.done ? "proven to match its skeleton" : study.trouble) << '\n';
  return study.done ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
