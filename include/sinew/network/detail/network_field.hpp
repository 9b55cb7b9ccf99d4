#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "sinew/field/detail/radius_rule.hpp"
#include "sinew/field/detail/strut_field.hpp"
#include "sinew/network/detail/field_maker.hpp"

namespace sinew::detail {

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
    return kernel_->profile(square(distance / width_)).value / (blend_ * kernel_->profile(0).value);
  }

  [[nodiscard]] AnyField of(const Network& network) const {
    return is_cubic_ ? of(struts_of(network)) : make_(network);
  }

  [[nodiscard]] AnyField of(std::span<const Strut> struts) const {
    return is_cubic_ ? AnyField(StrutField(struts, blend_)) : make_(unlinked(struts));
  }

 private:
  FieldMaker make_;
  const KernelTable* kernel_ = nullptr;
  double blend_ = default_blend;
  double width_ = 0;  ///< The kernel's, in radii.
  bool is_cubic_ = false;
  double reach_ = infinity;
};

}  // namespace sinew::detail
