#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/thickness/detail/nurbs/body.hpp"
#include "sinew/thickness/detail/nurbs/descent.hpp"

namespace sinew::detail::nurbs {

/// A point of a body, and the radius of a family's ball through it.
struct Contact {
  const Face* face = nullptr;
  const Piece* piece = nullptr;
  Parameters at{};  ///< On the piece.
  double radius = infinity;

  [[nodiscard]] Parameters parameters() const { return on_face(*face, *piece, at); }
  [[nodiscard]] Vector3 position() const { return face->position(parameters()); }
  [[nodiscard]] Vector3 normal() const { return face->point(face->regular(parameters())).normal; }
  [[nodiscard]] BoundaryPoint point() const { return {position(), normal(), face->number}; }
  [[nodiscard]] bool is_on_face() const { return !piece->is_cut || face->contains(at); }
};

/// Finds the smallest ball of a family that reaches a body: sections 3 and 4 of the paper.
///
/// The samples give a first ball. Then every piece whose box still meets the ball is refined, not
/// only the one with the best sample. A minimum that is trimmed away is dropped, because the arcs
/// of the trimming curves are pieces too, and find what is left of it.
class Search {
 public:
  /// None if no ball below `limit` reaches the body, or the face of it that is given.
  static std::optional<Contact> run(const Body& body, const BallFamily& family, double limit,
                                    const Face* only = nullptr) {
    Search search(body, family, limit);
    for (const Candidate& candidate : search.sample(only)) {
      search.refine(body.pieces[candidate.second]);
    }
    return search.best_;
  }

 private:
  using Candidate = std::pair<double, std::size_t>;

  Search(const Body& body, const BallFamily& family, double limit)
      : body_(&body), family_(&family), ball_(family.with_radius(limit)) {}

  void offer(const Piece& piece, const Parameters& at, double radius, bool is_on_face) {
    const Contact contact{&body_->faces[piece.face], &piece, at, radius};
    if (radius < ball_.radius && (is_on_face || contact.is_on_face())) {
      best_ = contact;
      ball_ = family_->with_radius(radius);
    }
  }

  /// Shrinks the ball to the samples, and lists the pieces that may still reach it, nearest first.
  std::vector<Candidate> sample(const Face* only) {
    std::vector<Candidate> candidates;
    body_->tree.for_each_in_ball(ball_, [&](std::size_t k) {
      const Piece& piece = body_->pieces[k];
      if ((only != nullptr && only != &body_->faces[piece.face]) || !piece.meets(ball_)) {
        return;
      }
      candidates.emplace_back(0, k);
      for (const Piece::Sample& one : piece.samples) {
        if (one.is_on_face && ball_.contains(one.position)) {
          offer(piece, one.at, family_->radius_through(one.position), true);
        }
      }
    });
    for (auto& [distance, k] : candidates) {
      distance = body_->pieces[k].squared_distance(ball_.centre);
    }
    std::erase_if(candidates, [&](const Candidate& c) { return c.first > square(ball_.radius); });
    std::sort(candidates.begin(), candidates.end());
    return candidates;
  }

  void refine(const Piece& piece) {
    if (!piece.meets(ball_)) {
      return;
    }
    const auto distance = [&](const Piece::Sample& one) {
      return (one.position - ball_.centre).squaredNorm();
    };
    const Piece::Sample& nearest = *std::ranges::min_element(piece.samples, {}, distance);
    if (!descend(piece, nearest).bends_around) {
      return;
    }
    // The corners of a rectangle; on an arc, its ends and two points between.
    for (const std::size_t corner : {0U, 2U, 6U, 8U}) {
      if (&piece.samples[corner] != &nearest) {
        descend(piece, piece.samples[corner]);
      }
    }
  }

  DescentEnd descend(const Piece& piece, const Piece::Sample& start) {
    const DescentEnd reached =
        Descent::run(body_->faces[piece.face], piece, *family_, ball_.radius, start.at);
    offer(piece, reached.at, reached.radius, false);
    return reached;
  }

  const Body* body_;
  const BallFamily* family_;
  Ball ball_;
  std::optional<Contact> best_;
};

}  // namespace sinew::detail::nurbs
