#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numbers>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/mesh/detail/proposal/cube_test.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Eight cubes that make one. Cube k lies on the high side along axis a if k has bit a, and each
/// mask has a bit for each cube.
struct Octet {
  Vector3 centre;
  double side = 0;                   ///< Of the eight.
  std::array<Index, 8> children{};   ///< The octet that a cube is split into, or 0.
  std::array<float, 8> distances{};  ///< About how far its centre is from the surface, in sides.
  std::uint8_t split = 0;
  std::uint8_t solid = 0;    ///< Its centre is in the solid.
  std::uint8_t certain = 0;  ///< All of it is proven to be on the side that its centre is.
  std::uint8_t regular = 0;  ///< It is proven to hold no critical point.
  std::uint8_t depth = 0;

  /// Its centre shows the surface's shape in it, even if the proof needed it split.
  std::uint8_t plain = 0;
  std::array<std::uint8_t, 8> turns{};  ///< How far the normal turns in it, in 64ths of the limit.

  [[nodiscard]] Vector3 centre_of(unsigned cube) const {
    return centre + side * Vector3((cube & 1U) - 0.5, (cube >> 1U & 1U) - 0.5, (cube >> 2U) - 0.5);
  }
};

/// How much the surface may bend within one cube.
struct Fineness {
  float turn = 0.9F;  ///< About the most, in radians, by which the normal may turn over the radius.
  std::vector<Ball> troubles{};  ///< Here it is a third of that.

  [[nodiscard]] float turn_in(const Ball& ball) const {
    const auto meets = [&](const Ball& trouble) {
      return (trouble.centre - ball.centre).norm() < trouble.radius + ball.radius;
    };
    return std::ranges::any_of(troubles, meets) ? turn / 3 : turn;
  }
};

/// Splits cubes until each is certain, or is regular and small enough to show the surface's shape.
/// A cube is named by 8 times its octet, plus its place in that.
class Octree {
 public:
  /// An `Index` must hold a cube's name and three flags.
  static constexpr double most_cubes = 5e8;

  /// The box must hold the solid. `parts` is about the number of tasks to make of the work.
  Octree(const ProbeMaker& make, const Box& extent, Fineness fineness, std::size_t budget,
         std::size_t parts, const ExecutorView& executor)
      : fineness_(std::move(fineness)), budget_(budget) {
    // It is off centre, so that a model's planes of symmetry are not its own.
    const double side = 0.55 * extent.sizes().maxCoeff();
    root_ = {extent.center() + side * Vector3(0.0346, -0.0428, 0.0582), side};
    slack_ = 64 * epsilon * (root_.centre.norm() + 2 * side);
    const std::unique_ptr<LevelProbe> probe = make();
    octets_.push_back(judged(*probe, root_));
    std::vector<Index> open;
    for (Index first = 0; first < octets_.size() && !is_over_budget();) {
      open = open_cubes(std::exchange(first, static_cast<Index>(octets_.size())));
      if (open.size() >= parts) {
        grow_apart(make, open, executor);
        break;
      }
      for (const Index cube : open) {
        octets_[cube / 8].children[cube % 8] = static_cast<Index>(octets_.size());
        octets_.push_back(judged(*probe, within(octet_of(cube), cube % 8)));
      }
    }
    if (is_complete()) {
      find_plain();
    }
  }

  /// If not, it ran out of its budget of cubes, or of precision.
  [[nodiscard]] bool is_complete() const { return !is_over_budget(); }

  [[nodiscard]] const std::vector<Octet>& octets() const { return octets_; }
  [[nodiscard]] const Octet& octet_of(Index cube) const { return octets_[cube / 8]; }
  [[nodiscard]] Vector3 centre_of(Index cube) const { return octet_of(cube).centre_of(cube % 8); }

  [[nodiscard]] bool has(std::uint8_t Octet::*mask, Index cube) const {
    return (unsigned{octet_of(cube).*mask} >> cube % 8 & 1U) != 0;
  }

  /// The leaf that holds a point, if any does.
  [[nodiscard]] std::optional<Index> leaf_at(const Vector3& point) const {
    if ((point - root_.centre).cwiseAbs().maxCoeff() > root_.side) {
      return std::nullopt;
    }
    for (Index at = 0;;) {
      const Vector3 offset = point - octets_[at].centre;
      const Index cube =
          (offset.x() > 0 ? 1U : 0U) | (offset.y() > 0 ? 2U : 0U) | (offset.z() > 0 ? 4U : 0U);
      if (octets_[at].children[cube] == 0) {
        return 8 * at + cube;
      }
      at = octets_[at].children[cube];
    }
  }

  [[nodiscard]] bool is_on_border(const Octet& octet, unsigned cube) const {
    return (octet.centre_of(cube) - root_.centre).cwiseAbs().maxCoeff() + octet.side > root_.side;
  }

 private:
  static Octet within(const Octet& parent, unsigned cube) {
    return {.centre = parent.centre_of(cube),
            .side = parent.side / 2,
            .depth = static_cast<std::uint8_t>(parent.depth + 1)};
  }

  /// The normal turns twice as far in a cube as in its parts.
  void find_plain() {
    for (std::size_t at = octets_.size(); at-- > 0;) {
      Octet& octet = octets_[at];
      for (unsigned open = octet.split; open != 0; open &= open - 1) {
        const auto cube = static_cast<unsigned>(std::countr_zero(open));
        const int turn = std::max(2 * int{std::ranges::max(octets_[octet.children[cube]].turns)},
                                  int{octet.turns[cube]});
        octet.turns[cube] = static_cast<std::uint8_t>(std::min(turn, 255));
        if (turn < 56 && !is_on_border(octet, cube)) {
          octet.plain |= static_cast<std::uint8_t>(1U << cube);
        }
      }
    }
  }

  [[nodiscard]] bool is_over_budget() const { return cubes_ > budget_; }

  [[nodiscard]] std::vector<Index> open_cubes(Index first) const {
    std::vector<Index> open;
    for (Index cube = 8 * first; cube < 8 * octets_.size(); ++cube) {
      if (has(&Octet::split, cube)) {
        open.push_back(cube);
      }
    }
    return open;
  }

  void grow_apart(const ProbeMaker& make, std::span<const Index> open,
                  const ExecutorView& executor) {
    std::vector<std::vector<Octet>> parts(open.size());
    executor.for_each(open.size(), [&](std::size_t k) {
      grow(*make(), within(octet_of(open[k]), open[k] % 8), parts[k]);
    });
    std::size_t total = octets_.size();
    for (const std::vector<Octet>& part : parts) {
      total += part.size();
    }
    octets_.reserve(total);
    for (std::size_t k = 0; k < open.size(); ++k) {
      const auto offset = static_cast<Index>(octets_.size());
      octets_[open[k] / 8].children[open[k] % 8] = offset;
      for (Octet& octet : std::exchange(parts[k], {})) {
        for (Index& child : octet.children) {
          child += child == 0 ? 0 : offset;
        }
        octets_.push_back(octet);
      }
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion)
  void grow(LevelProbe& probe, const Octet& blank, std::vector<Octet>& octets) {
    const std::size_t at = octets.size();
    octets.push_back(judged(probe, blank));
    for (unsigned cube = 0; cube < 8 && !is_over_budget(); ++cube) {
      if ((unsigned{octets[at].split} >> cube & 1U) != 0) {
        octets[at].children[cube] = static_cast<Index>(octets.size());
        grow(probe, within(octets[at], cube), octets);
      }
    }
  }

  Octet judged(LevelProbe& probe, Octet octet) {
    cubes_ += octet.side < 1e3 * slack_ ? budget_ + 1 : 8;
    const double radius = std::numbers::sqrt3 / 2 * octet.side + slack_;
    const Ball frame{octet.centre, 2 * radius};
    probe.focus(frame, LevelProbe::Use::cubes);
    const float turn = fineness_.turn_in(frame);
    const Floats half = floats(octet.side / 2 / frame.radius);
    for (unsigned first = 0; first < 8; first += float_count) {
      judge(probe, eighths(static_cast<int>(first), half), turn, first, octet);
    }
    // A contour is closed only if no solid leaf is on the border. Only large ones can be.
    for (unsigned cube = 0; cube < 8 && (octet.solid & ~octet.split) != 0 && octet.depth < 5;
         ++cube) {
      if (is_on_border(octet, cube)) {
        octet.split |= static_cast<std::uint8_t>(octet.solid & 1U << cube);
      }
    }
    return octet;
  }

  /// The cubes' radius is half the frame's. Shapes are judged by the field's cube root, which is
  /// nearly linear across the surface.
  static void judge(LevelProbe& probe, const FloatVector& centres, float turn, unsigned first,
                    Octet& octet) {
    const Floats radius = floats(0.500001F);
    const CubeVerdict verdict = verdict_on(probe, centres, radius);
    const ExcessBounds& at = *verdict.bounds;
    const FloatMask certain = verdict.is_inside | verdict.is_outside;
    const FloatMask regular = verdict.is_regular;
    const Floats slope = norm(at.gradient);
    const Floats field = float_max(at.value + 1, floats(1e-9F));
    FloatMatrix bend = at.hessian;
    bend.add_product(-0.7F / field * at.gradient, at.gradient);
    const Floats turns = float_min(64 * radius * bend.norm() / (turn * slope), floats(255.F));
    const Floats root = rough_cube_root(field);
    const Floats level = float_abs(at.value) / (1 + root + root * root);  // |root - 1|
    const Floats distance =
        std::numbers::sqrt3_v<float> * 3 * root * root * level / (slope + 1e-9F);
    for (std::size_t lane = 0; lane < float_count; ++lane) {
      octet.distances[first + lane] = std::min(1.5F, distance[lane]);
      octet.turns[first + lane] = static_cast<std::uint8_t>(certain[lane] != 0 ? 0 : turns[lane]);
    }
    const auto add = [&](std::uint8_t& mask, FloatMask lanes) {
      mask |= static_cast<std::uint8_t>(bits_of(lanes) << first);
    };
    add(octet.split, ~(certain | (regular & (turns < 64))));
    add(octet.solid, at.value > 0);
    add(octet.certain, certain);
    add(octet.regular, regular);
  }

  Fineness fineness_;
  std::size_t budget_;
  std::atomic<std::size_t> cubes_ = 0;
  Octet root_;
  double slack_ = 0;  ///< How far rounding may have moved a centre.
  std::vector<Octet> octets_;
};

}  // namespace sinew::detail::SINEW_LANES
