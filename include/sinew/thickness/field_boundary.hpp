#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "sinew/field/any_field.hpp"
#include "sinew/mesh/surface.hpp"
#include "sinew/thickness/boundary.hpp"

namespace sinew {

/// The Boundary of the solid in which a field reaches a threshold. Its mesh only gives first
/// guesses: contacts lie on the true surface. Its faces are the mesh's triangles.
class FieldBoundary {
 public:
  /// `surface` is what `polygonize` gave for this field and threshold. It keeps both. Throws
  /// InputError if that is empty.
  template <Field F>
  FieldBoundary(F field, double threshold, Surface surface)
      : data_(prepare(AnyField(std::move(field)), threshold, std::move(surface))) {}

  [[nodiscard]] BoundaryPoint nearest(const Vector3& point) const;
  [[nodiscard]] MaximalSphere sphere_at(const BoundaryPoint& point) const;
  [[nodiscard]] BoundaryMesh triangulate(double spacing) const;
  [[nodiscard]] Box bounds() const;

  /// Its mesh, whatever the spacing.
  [[nodiscard]] std::vector<BoundaryFacets> facets(double spacing) const;

 private:
  struct Data;

  static std::shared_ptr<const Data> prepare(AnyField field, double threshold, Surface surface);

  std::shared_ptr<const Data> data_;  ///< Copies share it.
};

static_assert(Boundary<FieldBoundary>);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/field_boundary.ipp"
#endif
