#pragma once

#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/mesh/labels.hpp"
#include "sinew/skeleton/network.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew {

namespace detail {

/// `meshed` is `given` after repair: its links may be in pieces, and more may follow them.
std::vector<FaceLabel> label_faces(const Mesh& mesh, const Network& given, const Network& meshed,
                                   const ExecutorView& executor);

std::vector<FaceLabel> label_faces(const Mesh& mesh, const Skeleton& skeleton,
                                   const ExecutorView& executor);

}  // namespace detail

/// A label for each triangle of any mesh about a network. A skin's own labels also follow its
/// repair, and know its caps. Throws InputError if the network cannot be used.
template <Executor E = ThreadExecutor>
std::vector<FaceLabel> label_faces(const Mesh& mesh, const Network& network,
                                   const E& executor = {}) {
  return detail::label_faces(mesh, network, network, detail::ExecutorView(executor));
}

/// The same for a model's primitives.
template <Executor E = ThreadExecutor>
std::vector<FaceLabel> label_faces(const Mesh& mesh, const Skeleton& skeleton,
                                   const E& executor = {}) {
  return detail::label_faces(mesh, skeleton, detail::ExecutorView(executor));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/label_faces.ipp"
#endif
