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

  /// For links and balls under a tabulated kernel.
  NetworkField(FieldMaker make, const KernelTable& kernel, double blend)
      : make_(std::move(make)), blend_(blend), is_cubic_(StrutTerm::stands_for(kernel)) {
    reach_ = is_cubic_ ? reach_of(blend)
                       : kernel.support() * RadiusRule(kernel, blend).sizing(1, 0, 0).width[0];
  }

  /// How far a strut acts, in radii.
  [[nodiscard]] double reach() const { return reach_; }
  [[nodiscard]] bool is_local() const { return reach_ < infinity; }

  [[nodiscard]] AnyField of(const Network& network) const { return make_(network); }

  [[nodiscard]] AnyField of(std::span<const Strut> struts) const {
    return is_cubic_ ? AnyField(StrutField(struts, blend_)) : make_(unlinked(struts));
  }

 private:
  static Network unlinked(std::span<const Strut> struts) {
    Network network;
    for (const Strut& strut : struts) {
      const std::size_t first = network.nodes.size();
      network.nodes.push_back({strut.a, strut.is_ball() ? strut.radii[0] : 0});
      if (!strut.is_ball()) {
        network.nodes.push_back({strut.b});
        network.links.push_back({{first, first + 1}, strut.radii, strut.boost});
      }
    }
    return network;
  }

  FieldMaker make_;
  double blend_ = default_blend;
  bool is_cubic_ = false;
  double reach_ = infinity;
};

}  // namespace sinew::detail
