#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/spread.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/network/detail/network_field.hpp"
#include "sinew/network/detail/owners.hpp"
#include "sinew/network/detail/working_network.hpp"
#include "sinew/network/skin_options.hpp"

// How a skin differs from the swept spheres, and from what it was before repair.

namespace sinew::detail {

/// The largest distance from a vertex to the surface of some struts' swept spheres.
inline Departure departure_of(std::span<const Vector3> vertices, std::span<const Strut> struts,
                              const ExecutorView& executor) {
  constexpr std::size_t chunk = 4096;
  const Owners owners(struts);
  std::vector<Departure> largest(vertices.size() / chunk + 1);
  executor.for_chunks(vertices.size(), chunk, [&](std::size_t begin, std::size_t end) {
    Departure& best = largest[begin / chunk];
    Owners::Cursor near(owners);
    for (std::size_t k = begin; k < end; ++k) {
      const double excess = near.of(vertices[k]).distance - 1;
      if (std::abs(excess) >= best.share) {
        best = {std::abs(excess), vertices[k], excess > 0};
      }
    }
  });
  return std::ranges::max(largest, {}, &Departure::share);
}

/// The volume and area that one solid has more than another, within some balls.
struct Gain {
  double volume = 0;
  double area = 0;
};

/// Adds what a solid has about some points, each of which stands for a cell of space. The area is
/// the mean of those of the level sets within a quarter of the threshold, by the coarea formula.
inline void add_samples(const FieldView& field, double threshold, std::span<const Ball> points,
                        std::span<const double> cells, Gain& gain) {
  const std::vector<Enclosure> samples = field.enclose(points);
  for (std::size_t k = 0; k < samples.size(); ++k) {
    const Jet& jet = samples[k].jet;
    const double off = 4 * (jet.value / threshold - 1);
    gain.volume += off >= 0 ? cells[k] : 0;
    gain.area += cells[k] * std::max(1 - std::abs(off), 0.0) * 4 / threshold * jet.gradient.norm();
  }
}

/// Both fields are sampled at the same evenly spread points.
inline Gain gain_within(std::span<const Ball> balls, const FieldView& before,
                        const FieldView& after, double threshold, const ExecutorView& executor) {
  const BoxTree tree(balls, [](const Ball& ball) { return ball.bounds(); });
  double all_sizes = 0;
  for (const Ball& ball : balls) {
    all_sizes += square(ball.radius);
  }
  const double all_samples = std::min(1e5 + 2000 * static_cast<double>(balls.size()), 1e6);
  Indices counts;
  std::vector<double> densities;
  for (const Ball& ball : balls) {
    counts.push_back(16 + static_cast<std::size_t>(all_samples * square(ball.radius) / all_sizes));
    densities.push_back(static_cast<double>(counts.back()) / ball.bounds().volume());
  }
  const auto density_at = [&](const Vector3& point) {
    double density = 0;
    tree.for_each_overlap(
        Box(point), [&](std::size_t k) { density += balls[k].contains(point) ? densities[k] : 0; });
    return density;
  };
  std::vector<Gain> gains(balls.size());
  executor.for_each(balls.size(), [&](std::size_t k) {
    const Ball& ball = balls[k];
    std::vector<Ball> points;
    std::vector<double> cells;  // The volume that each point stands for.
    for (std::size_t n = 0; n < counts[k]; ++n) {
      const Vector3 step = 2 * spread_point(n + 1009 * k) - Vector3::Ones();
      const Vector3 point = ball.centre + ball.radius * step;
      if (ball.contains(point)) {
        points.push_back({point, 0});
        cells.push_back(1 / density_at(point));
      }
    }
    add_samples(before, threshold, points, cells, gains[k]);
    gains[k] = {-gains[k].volume, -gains[k].area};
    add_samples(after, threshold, points, cells, gains[k]);
  });
  Gain sum;
  for (const Gain& gain : gains) {
    sum = {sum.volume + gain.volume, sum.area + gain.area};
  }
  return sum;
}

/// Notes the least share and the largest move, and returns balls that hold the changed pieces, as
/// they are and as they were.
inline std::vector<Ball> note_changes(const WorkingNetwork& working, Harm& harm) {
  std::vector<Ball> changed;
  double worst = 0;
  for (std::size_t k = 0; k < working.struts().size(); ++k) {
    const Strut& now = working.struts()[k];
    const Strut given = working.given_strut(k);
    for (const double end : {0.0, 1.0}) {
      const double share = now.radius(end) / given.radius(end);
      const double move = (now.at(end) - given.at(end)).norm();
      harm.least_share = std::min(harm.least_share, share);
      harm.largest_move = std::max(harm.largest_move, move);
      harm.largest_move_share = std::max(harm.largest_move_share, move / given.radius(end));
      // Halving a radius counts as much as a move by ten.
      if (const double size = std::max(10 * (1 / share - 1), move / given.radius(end));
          size > worst + 1e-9) {
        worst = size;
        harm.position = now.at(end);
      }
    }
    if (working.has_changed(k)) {
      harm.position = harm.position.value_or(now.a);
      for (const Strut& strut : {given, now}) {
        changed.push_back({strut.at(0.5), 1.6 * strut.thickest() + strut.length() / 2});
      }
    }
  }
  return changed;
}

/// What repair has done to a working network, whose field was that of `before`.
inline Harm harm_of(const WorkingNetwork& working, const Network& before, const NetworkField& field,
                    double threshold, const Skin& skin, const ExecutorView& executor) {
  const Mesh& mesh = skin.surface;
  Harm harm;
  std::vector<Ball> changed = note_changes(working, harm);
  if (changed.empty()) {
    return harm;
  }
  const Gain gain =
      gain_within(changed, field.of(before), field.of(working.result()), threshold, executor);
  const Measures& after = skin.measures;
  harm.volume_change = gain.volume / (after.volume - gain.volume);
  harm.area_change = gain.area / (after.area - gain.area);
  harm.shares.resize(mesh.vertices.size());
  harm.moves.resize(mesh.vertices.size());
  const Owners owners(working.struts());
  executor.for_chunks(mesh.vertices.size(), 4096, [&](std::size_t begin, std::size_t end) {
    Owners::Cursor near(owners);
    for (std::size_t k = begin; k < end; ++k) {
      const Owners::Owner owner = near.of(mesh.vertices[k]);
      const Strut given = working.given_strut(owner.strut);
      const Vector3 move = working.struts()[owner.strut].at(owner.place) - given.at(owner.place);
      harm.shares[k] = owner.radius / given.radius(owner.place);
      harm.moves[k] = move.norm() / given.radius(owner.place);
    }
  });
  return harm;
}

}  // namespace sinew::detail
