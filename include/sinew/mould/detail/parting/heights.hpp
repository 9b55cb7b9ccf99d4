#pragma once

#include <Eigen/LU>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/field/enclosure.hpp"
#include "sinew/mould/detail/parting/outline.hpp"

namespace sinew::detail::mould {

/// A smooth height over the region that tends to the outlines' own: that of the plane that fits
/// them best, with weights of distance⁻⁴. Curves in one plane give that plane.
class Heights {
 public:
  Heights(const std::vector<Outline>& outlines, double size) {
    for (const Outline& outline : outlines) {
      for (std::size_t side = 0; side < outline.samples.size(); ++side) {
        const double length = outline.on_side(side, 1) - outline.on_side(side, 0);
        const int parts = 1 + static_cast<int>(std::fmin(150 * length / size, 1000));
        for (int k = 0; k < parts; ++k) {
          sources_.emplace_back(outline.at(outline.on_side(side, (k + 0.5) / parts)),
                                length / parts);
        }
      }
    }
  }

  /// By differences, at a point about `clearance` from the outlines.
  [[nodiscard]] Jet jet(const Vector3& point, double clearance) const {
    const double step = 0.01 * clearance;
    const auto beside = [&](double x, double y) {
      return at(point + step * Vector3(x, y, 0), clearance);
    };
    Jet jet{beside(0, 0)};
    const auto [east, west, north, south] =
        std::array{beside(1, 0), beside(-1, 0), beside(0, 1), beside(0, -1)};
    jet.gradient = Vector3(east - west, north - south, 0) / (2 * step);
    jet.hessian(0, 0) = (east + west - 2 * jet.value) / square(step);
    jet.hessian(1, 1) = (north + south - 2 * jet.value) / square(step);
    jet.hessian(0, 1) = jet.hessian(1, 0) =
        (beside(1, 1) + beside(-1, -1) + 2 * jet.value - east - west - north - south) /
        (2 * square(step));
    return jet;
  }

 private:
  [[nodiscard]] double at(const Vector3& point, double clearance) const {
    Matrix3 moments = Matrix3::Zero();
    Vector3 sums = Vector3::Zero();
    for (const auto& [source, length] : sources_) {
      const Vector3 offset = flat(source - point) / clearance;
      const Vector3 terms(offset.x(), offset.y(), 1);
      const Vector3 weighted = length / clearance / square(offset.squaredNorm()) * terms;
      moments.noalias() += weighted * terms.transpose();
      sums += source.z() * weighted;
    }
    return Matrix3(moments.inverse()).row(2).dot(sums);
  }

  std::vector<std::pair<Vector3, double>> sources_;
};

}  // namespace sinew::detail::mould
