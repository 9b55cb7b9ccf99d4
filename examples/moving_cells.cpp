// Two cells drift towards each other. An editable analysis follows them, and finds when they touch.

#include <cmath>
#include <iostream>
#include <sinew/sinew.hpp>

int main() try {
  constexpr double threshold = 0.25;
  const auto cell_at = [](double time) { return sinew::Point{{3 - time, 0, 0}}; };
  sinew::Skeleton cells;
  cells.add(sinew::Point{{0, 0, 0}});
  cells.add(cell_at(0));

  sinew::EditableAnalysis analysis(sinew::make_field(cells, sinew::Compact{}));
  sinew::Range contact{0, 0};
  do {
    contact = {contact.upper, contact.upper + 0.1};
  } while (analysis.move(1, cell_at(contact.upper)).betti_change(threshold)[0] == 0);

  // They touch when the bridge between them, the lowest critical point, rises to the threshold.
  while (contact.width() > 1e-7) {
    analysis.move(1, cell_at(contact.middle()));
    const bool joined = analysis.report().critical.points.front().value > threshold;
    (joined ? contact.upper : contact.lower) = contact.middle();
  }
  std::cout << "The cells touch at time " << contact.middle() << '\n';

  // Halfway between them each gives half the threshold: (1 - r²)³ = 1/8.
  return std::abs(contact.middle() - (3 - std::sqrt(2.0))) < 1e-6 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
