#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "sinew/field/detail/symmetry/corner_key.hpp"
#include "sinew/recommend/detail/skeleton_shape.hpp"

namespace sinew::detail {

/// A stretch of the skeleton on its way uphill.
struct LiftChord {
  std::array<Ball, 2> ends;  ///< Walkers. Neighbours hold copies, which take the same steps.
  std::size_t primitive = 0;
  bool in_sheet = false;
  Range order;     ///< Its place along the skeleton's curves, laid end to end.
  double low = 0;  ///< The field is at least this all along it.

  [[nodiscard]] Vector3 half() const { return (ends[1].centre - ends[0].centre) / 2; }
  [[nodiscard]] Ball ball() const { return {ends[0].centre + half(), half().norm()}; }
  [[nodiscard]] bool is_point() const { return ends[0].centre == ends[1].centre; }

  /// Another chord of the same primitive.
  [[nodiscard]] LiftChord part(const Ball& from, const Ball& to, const Range& place) const {
    return {{from, to}, primitive, in_sheet, place};
  }

  [[nodiscard]] bool leads_to(const LiftChord& next) const {
    return ends[1].centre == next.ends[0].centre && primitive == next.primitive;
  }
};

/// The chords of curves, and lines `width` apart that hatch each face. Faces share their edges.
inline std::vector<LiftChord> chords_of(const std::vector<Piece>& pieces, double width) {
  std::vector<LiftChord> chords;
  std::set<CornerKey> hatched;
  for (const Piece& piece : pieces) {
    const Simplex& simplex = piece.simplex;
    const bool in_sheet = simplex.size() > 2;
    const auto add = [&](const Vector3& a, const Vector3& b) {
      const auto place = static_cast<double>(chords.size());
      if (!in_sheet || hatched.insert(key_of({a, b}, 0, 0)).second) {
        chords.push_back({{Ball{a, width / 4}, Ball{b, width / 4}},
                          piece.primitive,
                          in_sheet,
                          {place, place + 1}});
      }
    };
    if (!in_sheet) {
      add(simplex[0], simplex[simplex.size() - 1]);
    }
    for (const auto& [a, b, c] : faces_of(simplex)) {
      if (!hatched.insert(key_of({a, b, c}, 0, 0)).second) {
        continue;
      }
      const double height = distance_to_segment(a, b, c) / width;
      const auto lines = static_cast<int>(std::clamp(std::ceil(height), 1.0, 256.0));
      for (int k = 0; k < lines; ++k) {
        const double share = static_cast<double>(k) / lines;
        add(a + share * (c - a), b + share * (c - b));
      }
      add(b, c);
      add(c, a);
    }
  }
  return chords;
}

inline void sort_along(std::vector<LiftChord>& chords) {
  std::stable_sort(chords.begin(), chords.end(), [](const LiftChord& a, const LiftChord& b) {
    return a.order.lower < b.order.lower;
  });
}

inline void split(const LiftChord& chord, const Ball& middle, std::vector<LiftChord>& next) {
  next.push_back(chord.part(chord.ends[0], middle, {chord.order.lower, chord.order.middle()}));
  next.push_back(chord.part(middle, chord.ends[1], {chord.order.middle(), chord.order.upper}));
}

/// Makes one chord of two neighbours that the flow has drawn together. Without this their number
/// would grow each time that uneven steps stretch them. Both must be wholly below the level, or
/// it would undo the bisection that closes in on a bridge.
inline bool rejoin(LiftChord& first, const LiftChord& second) {
  const double half = first.half().norm() + second.half().norm();
  if (!first.leads_to(second) || half > std::min(first.ends[0].radius, second.ends[1].radius)) {
    return false;
  }
  first.ends[1] = second.ends[1];
  first.order.upper = second.order.upper;
  return true;
}

/// The ends of a caught chord go on by themselves.
inline void release_ends(const LiftChord& chord, std::vector<LiftChord>& next) {
  if (!chord.is_point()) {
    for (const Ball& end : chord.ends) {
      next.push_back(chord.part(end, end, chord.order));
    }
  }
}

/// Leaves one point, at the highest chord, of each unbroken line of hatching.
inline void thin_hatching(std::vector<LiftChord>& chords) {
  sort_along(chords);
  std::vector<LiftChord> kept;
  for (std::size_t k = 0; k < chords.size(); ++k) {
    LiftChord chord = chords[k];
    const bool goes_on =
        chord.in_sheet && k > 0 && chords[k - 1].in_sheet && chords[k - 1].leads_to(chord);
    chord.ends[1] = chord.ends[chord.in_sheet ? 0 : 1];
    if (!goes_on) {
      kept.push_back(chord);
    } else if (chord.low > kept.back().low) {
      kept.back() = chord;
    }
  }
  chords = std::move(kept);
}

}  // namespace sinew::detail
