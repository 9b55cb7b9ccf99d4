#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/spline/detail/fit/target.hpp"
#include "sinew/spline/detail/quad/space.hpp"
#include "sinew/spline/seams.hpp"

namespace sinew::detail::fit {

/// A point of the patches, and the point of the target to which it is drawn.
struct Pairing {
  Index element = no_index;
  double u = 0;
  double v = 0;
  Vector3 position = Vector3::Zero();
  Vector3 normal = Vector3::Zero();
  Vector3 goal = Vector3::Zero();

  [[nodiscard]] double distance() const { return (position - goal).norm(); }
};

/// The elements of a closed control mesh, which are in the order of its faces.
struct Net {
  quad::Facets facets;
  std::vector<quad::Element> elements;

  Net(const PolygonMesh& control, quad::Shapes& shapes)
      : facets(control), elements(quad::elements_of(control, facets, shapes)) {}
};

/// Pairs samples of the patches with their nearest points of the target, and the target's vertices
/// with their nearest points of the patches.
class Pairings {
 public:
  std::vector<NurbsSurface> patches;
  std::vector<Pairing> outward;  ///< By element, `density` squared of them each.
  std::vector<Pairing> inward;   ///< By vertex of the target.

  Pairings(const Net& net, const Path& vertices, const Target& target, std::size_t density,
           const ExecutorView& executor)
      : patches(net.elements.size()),
        outward(patches.size() * density * density),
        inward(target.mesh.vertices.size()) {
    std::vector<std::size_t> triangles(outward.size());
    executor.for_chunks(patches.size(), 64, [&](std::size_t begin, std::size_t end) {
      for (std::size_t element = begin; element < end; ++element) {
        patches[element] = net.elements[element].patch(vertices);
      }
      const auto share = [&](std::size_t k) {
        return (static_cast<double>(k % density) + 0.5) / static_cast<double>(density);
      };
      for (std::size_t k = begin * density * density; k < end * density * density; ++k) {
        Pairing& pairing = outward[k] = {static_cast<Index>(k / (density * density)),
                                         share(k / density), share(k)};
        evaluate(pairing);
        const MeshFoot foot = target.foot(pairing.position, pairing.normal);
        pairing.goal = foot.position;
        triangles[k] = foot.triangle;
      }
    });
    spread(target, triangles);
    executor.for_chunks(inward.size(), 256, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        project(net, inward[k]);
      }
    });
  }

  /// The pairing that is furthest apart.
  [[nodiscard]] const Pairing& worst() const {
    const Pairing& out = *std::ranges::max_element(outward, {}, &Pairing::distance);
    const Pairing& in = *std::ranges::max_element(inward, {}, &Pairing::distance);
    return in.distance() > out.distance() ? in : out;
  }

 private:
  NurbsSurface::Derivatives evaluate(Pairing& pairing) const {
    NurbsSurface::Derivatives d = patches[pairing.element].derivatives(pairing.u, pairing.v, 1);
    pairing.position = d.point;
    pairing.normal = d.normal();
    return d;
  }

  /// Gives each vertex the nearest sample that landed beside it, or else a neighbour's. Going over
  /// the surface, and not through space, keeps the two sides of a thin wall apart.
  void spread(const Target& target, const std::vector<std::size_t>& triangles) {
    std::vector<Index> queue;
    const auto offer = [&](Index vertex, Pairing pairing) {
      pairing.goal = target.mesh.vertices[vertex];
      if (inward[vertex].element == no_index || pairing.distance() < inward[vertex].distance()) {
        inward[vertex] = pairing;
        queue.push_back(vertex);
      }
    };
    for (std::size_t k = 0; k < outward.size(); ++k) {
      for (const Index vertex : target.mesh.triangles[triangles[k]]) {
        offer(vertex, outward[k]);
      }
    }
    std::vector<bool> is_passed_on(inward.size());
    for (std::size_t next = 0; next < queue.size();) {
      if (const Index vertex = queue[next++]; !is_passed_on[vertex]) {
        is_passed_on[vertex] = true;
        target.edges.for_each_around(vertex,
                                     [&](Index h) { offer(target.edges.head(h), inward[vertex]); });
      }
    }
    for (std::size_t k = 0; k < inward.size(); ++k) {
      if (inward[k].element == no_index) {  // A shell on which no sample landed.
        offer(static_cast<Index>(k), outward.front());
      }
    }
  }

  /// Moves a pairing that has stepped off its patch onto the neighbour's border.
  static void cross_border(const Net& net, Pairing& pairing) {
    const std::array<double, 4> beyond = {-pairing.v, pairing.u - 1, pairing.v - 1, -pairing.u};
    const auto side = static_cast<Index>(std::ranges::max_element(beyond) - beyond.begin());
    if (beyond[side] <= 0) {
      return;
    }
    const std::array<double, 4> shares = {pairing.u, pairing.v, 1 - pairing.u, 1 - pairing.v};
    const double along = 1 - std::clamp(shares[side], 0.0, 1.0);
    const double depth = std::min(beyond[side], 0.5);
    const Index twin =
        net.facets.twin(4 * pairing.element + (net.elements[pairing.element].edge + side) % 4);
    pairing.element = twin / 4;
    const Index other = (twin + 4 - net.elements[pairing.element].edge) % 4;
    const std::array<double, 4> places = {along, 1 - depth, 1 - along, depth};
    pairing.u = places[other];
    pairing.v = places[(other + 3) % 4];
  }

  /// Gauss and Newton's steps towards the foot of the goal. It keeps the best.
  void project(const Net& net, Pairing& best) const {
    Pairing trial = best;
    for (int step = 0; step < 6; ++step) {
      const NurbsSurface::Derivatives d = evaluate(trial);
      best = trial.distance() < best.distance() ? trial : best;
      const Vector3 area = d.u.cross(d.v);
      const Vector3 offset = (trial.goal - d.point) / area.squaredNorm();
      const double du = std::clamp(offset.cross(d.v).dot(area), -0.5, 0.5);
      const double dv = std::clamp(d.u.cross(offset).dot(area), -0.5, 0.5);
      if (!((du * d.u + dv * d.v).norm() > 0.05 * trial.distance())) {
        break;
      }
      trial.u += du;
      trial.v += dv;
      cross_border(net, trial);
    }
  }
};

}  // namespace sinew::detail::fit
