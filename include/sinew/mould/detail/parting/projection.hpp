#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/mould/detail/parting/outline.hpp"

namespace sinew::detail::mould {

/// A side of the polygon that stands in for an outline.
struct Chord {
  std::size_t outline = 0;
  Range range;
  Vector3 from;
  Vector3 to;
  double drift = 0;  ///< Bounds the distance from the curve, at equal shares of the range.
  double bend = 0;   ///< The largest 1 - cosine between it and a tangent.

  [[nodiscard]] double distance_to(const Chord& other) const {
    const auto straddles = [](const Chord& a, const Chord& b) {
      return turn(a.to - a.from, b.from - a.from) * turn(a.to - a.from, b.to - a.from) < 0;
    };
    if (straddles(*this, other) && straddles(other, *this)) {
      return 0;
    }
    return std::min({flat_distance(from, to, other.from), flat_distance(from, to, other.to),
                     flat_distance(other.from, other.to, from),
                     flat_distance(other.from, other.to, to)});
  }
};

inline std::string curve_text(std::size_t number) {
  return "curve " + std::to_string(number + 1);
}

/// Samples outlines until their polygons are far closer to them than to each other, which also
/// shows that they do not cross. The arguments must outlive it.
class Flattener {
 public:
  /// `size` is the diagonal of their box. A `fineness` of 1 lets a chord miss a tangent by 3
  /// degrees. Throws InputError, with the place, if they cross or touch.
  static void sample(std::vector<Outline>& outlines, const OrientedBox& frame, double size,
                     double fineness) {
    Flattener flattener(outlines, frame, size);
    while (flattener.halve(
        [&](std::size_t k) { return flattener.chords_[k].bend > 0.0014 / square(fineness); })) {
    }
    for (bool has_changed = true; has_changed;) {
      const std::vector<bool> is_crowded = flattener.crowded(8 * fineness);
      has_changed = flattener.halve([&](std::size_t k) { return is_crowded[k]; });
    }
    for (const Chord& chord : flattener.chords_) {
      Outline& outline = outlines[chord.outline];
      const Outline::Sample& sample =
          outline.samples.emplace_back(outline.sample(chord.range.lower));
      if (!(flat(sample.before + sample.after).norm() > 2e-3)) {
        flattener.refuse(curve_text(chord.outline) + " doubles back", sample.point);
      }
    }
  }

 private:
  static constexpr std::size_t most_chords = 200'000;

  Flattener(const std::vector<Outline>& outlines, const OrientedBox& frame, double size)
      : outlines_(&outlines), frame_(&frame), size_(size) {
    for (std::size_t outline = 0; outline < outlines.size(); ++outline) {
      for (const NurbsCurve& arc : outlines[outline].arcs()) {
        const std::vector<double> breaks = arc.basis.breaks();
        for (std::size_t k = 1; k < breaks.size(); ++k) {
          chords_.push_back(chord_of(outline, {breaks[k - 1], breaks[k]}));
        }
      }
    }
  }

  [[noreturn]] void refuse(const std::string& fault, const Vector3& place) const {
    throw InputError("seen along the pull, " + fault + " at " + to_text(frame_->to_world(place)) +
                     "; expected simple curves that keep apart");
  }

  [[nodiscard]] Chord chord_of(std::size_t outline, const Range& range) const {
    const Path net = part_of((*outlines_)[outline].arc_at(range.middle()).first, range).points;
    Chord chord{outline, range, net.front(), net.back()};
    const Vector3 along = flat(chord.to - chord.from);
    for (std::size_t k = 1; k < net.size(); ++k) {
      const double share = static_cast<double>(k) / static_cast<double>(net.size() - 1);
      chord.drift = std::max(chord.drift, flat(net[k] - chord.from - share * along).norm());
      if (const Vector3 leg = flat(net[k] - net[k - 1]); leg.norm() > 1e-12 * size_) {
        chord.bend = std::max(chord.bend, 1 - leg.normalized().dot(along.normalized()));
      }
    }
    return chord;
  }

  [[nodiscard]] bool can_halve(const Chord& chord) const {
    return flat(chord.to - chord.from).norm() + chord.drift > 1e-5 * size_ &&
           chord.drift > 1e-10 * size_;
  }

  /// Returns whether any chord was halved.
  template <std::predicate<std::size_t> Test>
  bool halve(const Test& should) {
    std::vector<Chord> finer;
    for (std::size_t k = 0; k < chords_.size(); ++k) {
      const Chord& chord = chords_[k];
      if (!should(k) || !can_halve(chord)) {
        finer.push_back(chord);
        continue;
      }
      if (finer.size() > most_chords) {
        refuse(curve_text(chord.outline) + " is too intricate, or too near another,", chord.from);
      }
      finer.push_back(chord_of(chord.outline, {chord.range.lower, chord.range.middle()}));
      finer.push_back(chord_of(chord.outline, {chord.range.middle(), chord.range.upper}));
    }
    return std::exchange(chords_, std::move(finer)).size() < chords_.size();
  }

  /// Whether a later chord follows an earlier one, either way round their outline.
  [[nodiscard]] bool are_neighbours(std::size_t early, std::size_t late) const {
    const Chord& a = chords_[early];
    const Chord& b = chords_[late];
    return a.outline == b.outline &&
           (late == early + 1 ||
            (a.range.lower == 0 && b.range.upper == (*outlines_)[a.outline].period()));
  }

  /// The chords that are nearer to another than `margin` times their drifts.
  [[nodiscard]] std::vector<bool> crowded(double margin) const {
    const double touching = 1e-7 * size_;
    std::vector<Box> boxes;
    boxes.reserve(chords_.size());
    for (const Chord& chord : chords_) {
      boxes.push_back(
          padded(Box(flat(chord.from)).extend(flat(chord.to)), margin * chord.drift + touching));
    }
    const BoxTree tree(boxes);
    std::vector<bool> is_crowded(chords_.size());
    for (std::size_t k = 0; k < chords_.size(); ++k) {
      tree.for_each_overlap(boxes[k], [&](std::size_t other) {
        if (other <= k || are_neighbours(k, other)) {
          return;
        }
        const Chord& a = chords_[k];
        const Chord& b = chords_[other];
        const double distance = a.distance_to(b);
        if (distance <= touching && !can_halve(a) && !can_halve(b)) {
          refuse_meeting(a, b);
        }
        is_crowded[k] = is_crowded[k] || distance <= 2 * margin * a.drift + touching;
        is_crowded[other] = is_crowded[other] || distance <= 2 * margin * b.drift + touching;
      });
    }
    return is_crowded;
  }

  [[noreturn]] void refuse_meeting(const Chord& a, const Chord& b) const {
    const double across = turn(a.to - a.from, b.to - b.from);
    const double share = across != 0
                             ? std::clamp(turn(b.from - a.from, b.to - b.from) / across, 0.0, 1.0)
                             : flat_share(a.from, a.to, b.from);
    refuse(curve_text(a.outline) + " crosses or touches " +
               (a.outline == b.outline ? "itself" : curve_text(b.outline)),
           a.from + share * (a.to - a.from));
  }

  const std::vector<Outline>* outlines_;
  const OrientedBox* frame_;
  double size_;
  std::vector<Chord> chords_;
};

/// How often a polygon goes anticlockwise round a point.
inline int winding(const Outline& outline, const Vector3& point) {
  int turns = 0;
  const Vector3* from = &outline.samples.back().point;
  for (const Outline::Sample& sample : outline.samples) {
    const int rise = (sample.point.y() > point.y() ? 1 : 0) - (from->y() > point.y() ? 1 : 0);
    turns += rise * turn(sample.point - *from, point - *from) > 0 ? rise : 0;
    from = &sample.point;
  }
  return turns;
}

inline double signed_area(const Outline& outline) {
  double area = 0;
  for (std::size_t k = 2; k < outline.samples.size(); ++k) {
    const Vector3& origin = outline.samples[0].point;
    area += turn(outline.samples[k - 1].point - origin, outline.samples[k].point - origin) / 2;
  }
  return area;
}

/// The thesis's first stage.
struct Projection {
  std::vector<Outline>
      outlines;  ///< The region that an odd number surround is on the left of each.
  std::vector<std::size_t> depths;  ///< How many others surround each.

  /// The curves are in the pull's frame.
  Projection(std::vector<NurbsCurve> curves, const OrientedBox& frame, double size,
             double fineness) {
    sample(curves, frame, size, fineness);
    for (std::size_t k = 0; k < curves.size(); ++k) {
      const auto depth = std::ranges::count_if(outlines, [&](const Outline& other) {
        return &other != &outlines[k] && winding(other, outlines[k].samples[0].point) != 0;
      });
      depths.push_back(static_cast<std::size_t>(depth));
      if ((signed_area(outlines[k]) > 0) != (depth % 2 == 0)) {
        curves[k] = reversed(std::move(curves[k]));
      }
    }
    sample(curves, frame, size, fineness);
  }

 private:
  void sample(const std::vector<NurbsCurve>& curves, const OrientedBox& frame, double size,
              double fineness) {
    outlines.clear();
    for (const NurbsCurve& curve : curves) {
      if (outlines.emplace_back(curve, 1e-12 * size).period() < 1e-4 * size) {
        throw InputError(curve_text(outlines.size() - 1) +
                         " is all but a point, seen along the pull; expected a loop");
      }
    }
    Flattener::sample(outlines, frame, size, fineness);
  }
};

}  // namespace sinew::detail::mould
