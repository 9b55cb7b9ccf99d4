#pragma once

#include "sinew/mesh/surface.hpp"
#include "sinew/skeleton/detail/simplex_owners.hpp"

namespace sinew::detail::workflow {

/// Holds a mesh to a share of the local radius.
inline void set_tolerance_share(MeshOptions& options, const Skeleton& skeleton, double share) {
  const SimplexOwners owners(skeleton);
  options.tolerance = share * owners.largest_radius();
  options.local_tolerance = [owners, share](const Vector3& at) {
    return share * owners.of(at).radius;
  };
}

}  // namespace sinew::detail::workflow
