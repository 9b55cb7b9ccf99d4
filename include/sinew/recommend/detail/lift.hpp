#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/critical/detail/levels.hpp"
#include "sinew/geometry/detail/linking.hpp"
#include "sinew/morse/detail/ground.hpp"
#include "sinew/morse/detail/tracer.hpp"
#include "sinew/recommend/detail/chords.hpp"
#include "sinew/recommend/detail/skeleton_shape.hpp"

namespace sinew::detail {

/// Carries a skeleton uphill along the gradient flow, past one critical level after another, and
/// finds the critical points on which it is caught.
///
/// Curves are chords, which are split wherever they sag below the level. A sheet is caught on a
/// bridge where a curve within it is, so it is hatched with chords; it is caught on a membrane
/// where that membrane's descending curve pierces it.
class Lift {
 public:
  Lift(const FieldView& field, const CriticalSet& critical, const std::vector<Piece>& pieces)
      : field_(&field),
        critical_(&critical),
        pieces_(&pieces),
        ground_(field.vanishes() ? ground_level(critical) / 4 : 0),
        has_sheets_(std::any_of(pieces.begin(), pieces.end(),
                                [](const Piece& piece) { return piece.simplex.size() > 2; })),
        chords_(chords_of(pieces, field.feature_size())),
        caught_(critical.points.size()) {}

  /// Lifts the skeleton above a level, except where it is caught, and returns whether it was.
  /// Levels must come in rising order. Unless `thorough`, it stops for good at the first catch.
  bool raise_over(const Level& level, bool thorough) {
    bool caught = catch_sheets(level);
    if (has_sheets_ && has_only_peaks_from(level.values.lower)) {
      thin_hatching(chords_);  // All of an unbroken line now flows to one peak.
    }
    const auto is_above = [&](const LiftChord& chord) { return chord.low > level.values.upper; };
    const auto first_low = std::stable_partition(chords_.begin(), chords_.end(), is_above);
    std::vector<LiftChord> low(first_low, chords_.end());
    chords_.erase(first_low, chords_.end());
    sort_along(low);
    bool may_thin = has_sheets_ && level.regions.empty() &&
                    has_only_peaks_from(std::nextafter(level.values.upper, infinity));
    const auto has_catch = [&](std::size_t k) { return caught_[k].has_value(); };
    for (int round = 0; !low.empty() && (thorough || !caught); ++round) {
      if (round == most_rounds || low.size() > most_chords) {
        return true;  // What cannot be lifted is caught, on whichever point.
      }
      caught = raise_once(low, level, round > patience) || caught;
      if (may_thin && std::ranges::all_of(level.points, has_catch)) {
        thin_hatching(low);  // The ends of the caught chords go on to the peaks on both sides.
        may_thin = false;
      }
    }
    return caught;
  }

  /// For each critical point passed so far, a primitive that is caught on it.
  [[nodiscard]] const std::vector<std::optional<std::size_t>>& caught() const { return caught_; }

 private:
  static constexpr int most_rounds = 2000;
  static constexpr int patience = 16;  ///< Rounds before chords may be left behind.
  static constexpr std::size_t most_chords = 1'000'000;

  [[nodiscard]] bool has_only_peaks_from(double value) const {
    const auto is_other = [&](const CriticalPoint& point) {
      return point.index != peak && point.values.upper >= value;
    };
    const auto is_ahead = [&](const DegenerateRegion& region) {
      return region.values.upper >= value;
    };
    return std::none_of(critical_->points.begin(), critical_->points.end(), is_other) &&
           std::none_of(critical_->degenerate.begin(), critical_->degenerate.end(), is_ahead);
  }

  bool catch_sheets(const Level& level) {
    bool caught = false;
    for (const std::size_t k : level.points) {
      const CriticalPoint& point = critical_->points[k];
      if (has_sheets_ && point.index >= membrane) {
        caught_[k] = sheet_on(point.position, point.index == membrane ? descent(k) : Path());
        caught = caught || caught_[k].has_value();
      }
    }
    return caught;
  }

  /// The curve that falls from a membrane, however faint, to well below it.
  [[nodiscard]] Path descent(std::size_t saddle) const {
    const double ground = std::min(ground_, critical_->points[saddle].value / 2);
    const Tracer tracer(*field_, critical_->points, Heading::down, ground);
    return tracer.separatrices({&saddle, 1}).front().path;
  }

  /// A sheet or solid that holds `point` or is pierced by `curve`.
  [[nodiscard]] std::optional<std::size_t> sheet_on(const Vector3& point, const Path& curve) const {
    for (const Piece& piece : *pieces_) {
      if (piece.simplex.size() == 4 && distance_to(piece.simplex, point) == 0) {
        return piece.primitive;
      }
      for (const auto& face : faces_of(piece.simplex)) {
        for (std::size_t k = 1; k < curve.size(); ++k) {
          if (pierces(curve[k - 1], curve[k], face, 1e-9)) {
            return piece.primitive;
          }
        }
      }
    }
    return std::nullopt;
  }

  /// For each chord, where its two ends' enclosures are, and one that tells how rough the field is
  /// along it.
  struct Survey {
    std::vector<Enclosure> enclosures;
    std::vector<std::size_t> first_ends;
    std::vector<std::size_t> wholes;
  };

  /// Also sets each chord's `low`. A short chord with an end below the height needs no ball of its
  /// own: it cannot be clear, and that end's ball will do.
  Survey survey(std::vector<LiftChord>& chords, double height) const {
    Survey found;
    std::vector<Ball> balls;
    for (const LiftChord& chord : chords) {
      const auto& [from, to] = chord.ends;
      if (balls.empty() || balls.back().centre != from.centre ||
          balls.back().radius != from.radius) {
        balls.push_back(from);
      }
      found.first_ends.push_back(balls.size() - 1);
      balls.push_back(to);
    }
    found.enclosures = field_->enclose(balls);
    const std::size_t end_count = balls.size();
    balls.clear();
    for (std::size_t k = 0; k < chords.size(); ++k) {
      const std::size_t first = found.first_ends[k];
      const std::size_t end =
          found.enclosures[first].jet.value < found.enclosures[first + 1].jet.value ? 0 : 1;
      const Ball whole = chords[k].ball();
      const bool is_low = found.enclosures[first + end].jet.value <= height &&
                          whole.radius <= chords[k].ends[end].radius;
      found.wholes.push_back(is_low ? first + end : end_count + balls.size());
      if (!is_low) {
        balls.push_back(whole);
      }
    }
    found.enclosures.resize(end_count + balls.size());
    field_->enclose(balls, std::span(found.enclosures).subspan(end_count));
    for (std::size_t k = 0; k < chords.size(); ++k) {
      const std::size_t whole = found.wholes[k];
      chords[k].low =
          whole < end_count ? 0 : lowest_along(found.enclosures[whole], chords[k].half());
    }
    return found;
  }

  bool raise_once(std::vector<LiftChord>& low, const Level& level, bool is_late) {
    const double height = level.values.upper;
    const auto [enclosures, first_ends, wholes] = survey(low, height);
    bool caught = false;
    std::vector<LiftChord> next;
    bool last_is_sunk = false;
    for (std::size_t k = 0; k < low.size(); ++k) {
      LiftChord& chord = low[k];
      const bool after_sunk = std::exchange(last_is_sunk, false);
      if (chord.low > height) {
        chords_.push_back(chord);
        continue;
      }
      const std::span<const Enclosure> at_ends(&enclosures[first_ends[k]], 2);
      if (is_caught(chord, at_ends, level)) {
        caught = true;
        release_ends(chord, next);
        continue;
      }
      if (is_late && trails_behind(chord, at_ends, level)) {
        continue;
      }
      const Ball middle{chord.ball().centre, chord.half().norm() / 2};
      const bool sags = is_clear(at_ends[0], height) && is_clear(at_ends[1], height) &&
                        chord.half().norm() > shortest();
      const bool must_split = sags || is_coarse(enclosures[wholes[k]], chord.half());
      step_ends(chord, at_ends, height);
      if (must_split) {
        split(chord, middle, next);
      } else {
        last_is_sunk = std::max(at_ends[0].jet.value, at_ends[1].jet.value) <= height;
        if (!(after_sunk && last_is_sunk && rejoin(next.back(), chord))) {
          next.push_back(chord);
        }
      }
    }
    low = std::move(next);
    return caught;
  }

  [[nodiscard]] bool is_level(const Jet& jet) const {
    return jet.gradient.norm() * field_->feature_size() < 1e-3 * jet.value;
  }

  /// Whether a chord lies on a nearly level ridge, below the level and away from the points that
  /// are still to come. It would only crawl after the chords ahead of it, and meet what they meet.
  [[nodiscard]] bool trails_behind(const LiftChord& chord, std::span<const Enclosure> at_ends,
                                   const Level& level) const {
    const auto is_stuck = [&](const Enclosure& end) {
      return end.jet.value < level.values.lower && is_level(end.jet);
    };
    const Ball near{chord.ball().centre, 2 * chord.ball().radius + 2 * capture_radius()};
    const auto is_ahead = [&](const CriticalPoint& point) {
      return point.value >= level.values.lower && near.contains(point.position);
    };
    const bool has_none_ahead = chord.in_sheet && chord.is_point();
    return !has_none_ahead && is_stuck(at_ends[0]) && is_stuck(at_ends[1]) &&
           std::none_of(critical_->points.begin(), critical_->points.end(), is_ahead);
  }

  [[nodiscard]] double capture_radius() const { return 0.02 * field_->feature_size(); }

  /// Where a point catches chords. On a curved ridge its own ball is so small that the field there
  /// differs from its value only by rounding.
  [[nodiscard]] Ball capture_ball(const CriticalPoint& point) const {
    double radius = capture_radius();
    for (std::size_t k = 0; k < critical_->points.size() && radius > point.radius; ++k) {
      const double distance = (critical_->points[k].position - point.position).norm();
      radius = distance > 0 ? std::min(radius, distance / 4) : radius;
    }
    return {point.position, std::max(radius, point.radius)};
  }

  [[nodiscard]] double shortest() const { return 1e-9 * field_->feature_size(); }

  /// An end within rounding of the level must go on: no split would prove its chord clear.
  static bool is_clear(const Enclosure& at_end, double height) {
    return at_end.jet.value > height + 8 * at_end.remainder.value;
  }

  /// Whether the field's Taylor polynomial is a poor guide over a step. Along a ridge, steps may be
  /// long.
  static bool is_coarse(const Enclosure& enclosure, const Vector3& step) {
    const double length = step.norm();
    return length > 0 && enclosure.beyond_jet_along(step / length, length).in_rise(length) >
                             0.02 * enclosure.jet.value;
  }

  static double lowest_along(const Enclosure& enclosure, const Vector3& half) {
    const double slope = std::abs(enclosure.jet.gradient.dot(half));
    const double bend = half.dot(enclosure.jet.hessian * half);
    const double dip = bend > slope ? slope * slope / (2 * bend) : slope - bend / 2;
    const double radius = half.norm();
    const Remainder remainder =
        radius > 0 ? enclosure.beyond_jet_along(half / radius, radius) : enclosure.remainder;
    return std::max(enclosure.jet.value - dip - remainder.in_value(radius), enclosure.values.lower);
  }

  static void step_ends(LiftChord& chord, std::span<const Enclosure> at_ends, double height) {
    for (std::size_t end = 0; end < 2; ++end) {
      if (!is_clear(at_ends[end], height)) {
        Ball& walker = chord.ends[end];
        // A step longer than a chord may be would have it split, and each half again, without end.
        const Ball before = walker;
        advance(walker, at_ends[end], Heading::up, AtSaddle::stay);
        if (is_coarse(at_ends[end], 2 * (walker.centre - before.centre))) {
          walker.radius = std::min(walker.radius, before.radius / 2);
        }
      }
    }
  }

  bool is_caught(const LiftChord& chord, std::span<const Enclosure> at_ends, const Level& level) {
    for (const std::size_t k : level.points) {
      if (straddles(chord, critical_->points[k])) {
        caught_[k] = chord.primitive;
        return true;
      }
    }
    return std::any_of(level.regions.begin(), level.regions.end(), [&](std::size_t k) {
      return rests_in(critical_->degenerate[k], chord.ends[0].centre, at_ends[0].jet) ||
             rests_in(critical_->degenerate[k], chord.ends[1].centre, at_ends[1].jet);
    });
  }

  [[nodiscard]] bool rests_in(const DegenerateRegion& region, const Vector3& place,
                              const Jet& jet) const {
    return region.values.contains(jet.value) && region.box.contains(place) && is_level(jet);
  }

  /// Whether a chord within a point's ball meets the flow lines that end on that point. They leave
  /// no offset along its rising eigenvectors. If only one end is within, that end is tested alone.
  [[nodiscard]] bool straddles(const LiftChord& chord, const CriticalPoint& point) const {
    const auto is_within = [&](const Vector3& place) {
      return point.ball().contains(place) || ((place - point.position).norm() < capture_radius() &&
                                              capture_ball(point).contains(place));
    };
    const std::array<bool, 2> within = {is_within(chord.ends[0].centre),
                                        is_within(chord.ends[1].centre)};
    if (!within[0] && !within[1]) {
      return false;
    }
    const Matrix3 axes = spectrum(field_->enclose(Ball{point.position, 0}).jet.hessian).vectors;
    std::array<Vector3, 2> offsets;
    for (std::size_t end = 0; end < 2; ++end) {
      const Vector3& place = chord.ends[within[end] ? end : 1 - end].centre;
      offsets[end] = axes.transpose() * (place - point.position);
      offsets[end].head(3 - point.index).setZero();
    }
    return distance_to_segment(offsets[0], offsets[1], Vector3::Zero()) <= 1e-4 * point.radius;
  }

  const FieldView* field_;
  const CriticalSet* critical_;
  const std::vector<Piece>* pieces_;
  double ground_;
  bool has_sheets_;
  std::vector<LiftChord> chords_;
  std::vector<std::optional<std::size_t>> caught_;
};

/// The lowest level on which the skeleton is caught.
inline Range break_level(const FieldView& field, const CriticalSet& critical,
                         const std::vector<Piece>& pieces) {
  Lift lift(field, critical, pieces);
  const std::vector<Level> all = levels(critical);
  for (const Level& level : all) {
    // Nothing can rise over the highest peak, so there is no need to try.
    if (&level == &all.back() || lift.raise_over(level, false)) {
      return level.values;
    }
  }
  return {};
}

/// For each critical point, a primitive that is caught on it, if any is.
inline std::vector<std::optional<std::size_t>> catches(const FieldView& field,
                                                       const CriticalSet& critical,
                                                       const std::vector<Piece>& pieces) {
  Lift lift(field, critical, pieces);
  for (const Level& level : levels(critical)) {
    lift.raise_over(level, true);
  }
  return lift.caught();
}

}  // namespace sinew::detail
