#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "sinew/field/detail/radius_rule.hpp"
#include "sinew/field/detail/strut_probe.hpp"
#include "sinew/mesh/detail/proposal/level_set.hpp"
#include "sinew/network/detail/field_maker.hpp"
#include "sinew/network/detail/owners.hpp"
#include "sinew/network/detail/precision.hpp"
#include "sinew/network/detail/sidedness.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Makes the field of a network, and if that is local, of any few of its struts.
class NetworkField {
 public:
  /// Nothing is known of how far a strut acts.
  explicit NetworkField(FieldMaker make) : make_(std::move(make)) {}

  /// For a network like the given one, under a tabulated kernel, which must outlive this.
  NetworkField(FieldMaker make, const KernelTable& kernel, double blend, const Network& network)
      : make_(std::move(make)),
        kernel_(&kernel),
        blend_(blend),
        width_(RadiusRule(kernel, blend).sizing(1, 0, 0).width[0]) {
    if (network.faces.empty()) {
      is_cubic_ = StrutTerm::stands_for(kernel);
      reach_ = is_cubic_ ? reach_of(blend) : kernel.support() * width_;
    }
  }

  /// How far a strut acts, in radii.
  [[nodiscard]] double reach() const { return reach_; }
  [[nodiscard]] bool is_local() const { return reach_ < infinity; }

  /// The field of a ball, at a distance from its centre in its radii. It needs the kernel.
  [[nodiscard]] double of_ball(double distance) const {
    if (is_cubic_) {
      const double p = std::max(1 - square(distance / reach_), 0.0);
      return p * p * p / blend_;
    }
    return kernel_->profile(square(distance / width_)).value / (blend_ * kernel_->profile(0).value);
  }

  [[nodiscard]] AnyField of(const Network& network) const {
    return is_cubic_ ? AnyField(StrutField(struts_of(network), blend_)) : make_(network);
  }

  /// At the threshold 1.
  [[nodiscard]] ProbeMaker probes_of(const Network& network) const {
    return level_set(struts_of(network), {1, {1}}, &network).probes;
  }

  /// The surface of the field of some struts, or of the whole network if that is given.
  [[nodiscard]] LevelSet level_set(std::vector<Strut> struts, const Precision& precision,
                                   const Network* whole = nullptr) const {
    const LocalTolerance& tolerance = precision.allowed;
    const double threshold = precision.threshold;
    if (!is_cubic_) {
      const Network network = whole != nullptr ? *whole : unlinked(struts);
      return level_set_of(make_(network), threshold, tolerance, radius_among(std::move(struts)),
                          regularity_of(network));
    }
    const auto field = std::make_shared<const StrutField>(struts, blend_);
    if (!tolerance.is_coarse(field->coarsest_size() / reach_)) {
      return level_set_of(AnyField(field), threshold, tolerance, radius_among(std::move(struts)));
    }
    return {AnyField(field), threshold, tolerance, radius_among(std::move(struts)),
            [=] { return std::make_unique<StrutProbe>(*field, threshold); }};
  }

 private:
  [[nodiscard]] RegularityTest regularity_of(const Network& network) const {
    if (kernel_ == nullptr || kernel_->support() == infinity) {
      return {};
    }
    const auto sides = std::make_shared<const Sidedness>(network, kernel_->support() * width_);
    return [sides](const Ball& ball, const Vector3& uphill) {
      return sides->is_regular(ball, uphill);
    };
  }

  FieldMaker make_;
  const KernelTable* kernel_ = nullptr;
  double blend_ = default_blend;
  double width_ = 0;  ///< The kernel's, in radii.
  bool is_cubic_ = false;
  double reach_ = infinity;
};

}  // namespace sinew::detail::SINEW_LANES
