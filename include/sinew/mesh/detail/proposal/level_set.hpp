#pragma once

#include <memory>
#include <utility>

#include "sinew/field/any_field.hpp"
#include "sinew/field/detail/probe.hpp"
#include "sinew/mesh/detail/proposal/surface_point.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// One surface of a field, and how closely to mesh it.
struct LevelSet {
  AnyField field;
  double threshold = 1;
  LocalTolerance tolerance;
  RadiusAt radius_at;
  ProbeMaker probes;
};

/// For a field that has no probe of its own.
inline LevelSet level_set_of(const AnyField& field, double threshold,
                             const LocalTolerance& tolerance, const RadiusAt& radius_at,
                             const RegularityTest& is_regular = {}) {
  return {field, threshold, tolerance, radius_at,
          [=] { return std::make_unique<FieldProbe>(field, threshold, radius_at, is_regular); }};
}

}  // namespace sinew::detail::SINEW_LANES
