#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "sinew/network/contacts.hpp"
#include "sinew/network/draft.hpp"
#include "sinew/network/eye.hpp"
#include "sinew/network/inspection.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/network/thinning.hpp"

namespace sinew::detail {

/// Thins a draft where its solid would join what the links do not, or fill a loop. It first acts on
/// forecasts, which cost little, and then on the flaws that meshes show. What it cannot mend
/// within the least radius, it leaves as thick as it was.
class Mender {
 public:
  Mender(Draft& draft, const SkinOptions& options, const ExecutorView& executor)
      : draft_(&draft),
        options_(&options),
        executor_(&executor),
        gaps_(Gaps::at(options.blend, options.threshold)) {
    if (options.repair && draft.wire().faces.empty() && draft.betti()[1] > 0) {
      loops_ = short_cycles(Graph(draft.wire()), 60);
    }
  }

  /// Thins, if repair is wanted, until nothing more is foretold. Each round at most halves a
  /// radius, so that the pieces stay short beside it.
  void act_on_forecasts() {
    constexpr int most_rounds = 40;
    for (int round = 1;; ++round) {
      options_->monitor.report("finding contacts", 1 - 1.0 / round);
      const Graph graph(draft_->network());
      Thinning thinning(draft_->network(), graph);
      stuck_.clear();
      stuck_at_.assign(draft_->struts().size(), nothing);
      for (Contact& contact : ContactSearch(graph, draft_->struts(), gaps_, *executor_).run()) {
        part(std::move(contact), thinning);
      }
      for (const LinkList& loop : loops_) {
        open(draft_->pieces_of(loop), thinning);
      }
      if (round == most_rounds || !options_->repair || !thinning.apply()) {
        return;
      }
      draft_->update();
    }
  }

  [[nodiscard]] bool can_mend(const Flaw& flaw) const {
    if (flaw.kind == DefectKind::breakage) {
      return draft_->division().network.nodes[draft_->ends(flaw.causes.front())[0]].ball == 0;
    }
    if (flaw.kind == DefectKind::lost_part || stuck_in(flaw) != nullptr ||
        (flaw.kind == DefectKind::filled_loop && !can_open(flaw.causes, flaw.position))) {
      return false;
    }
    return std::any_of(flaw.causes.begin(), flaw.causes.end(), [&](std::size_t piece) {
      return least_radius(piece, flaw.kind) < 0.95 * strut(piece).thickest();
    });
  }

  /// A break gets balls. Anything else is thinned a little.
  void act_on(std::span<const Flaw> flaws) {
    const Graph graph(draft_->network());
    Thinning thinning(draft_->network(), graph);
    for (const Flaw& flaw : flaws) {
      for (const std::size_t piece : flaw.causes) {
        if (flaw.kind == DefectKind::breakage) {
          prop_up(piece);
        } else {
          thinning.narrow(piece,
                          std::max(0.8 * strut(piece).thickest(), least_radius(piece, flaw.kind)));
        }
      }
    }
    thinning.apply();
    draft_->update();
  }

  /// A bridge is a crossing if it is at a contact whose centre lines meet.
  [[nodiscard]] Defect defect_of(const Flaw& flaw) const {
    constexpr double meeting_gap = 1e-3;
    const Contact* contact = stuck_in(flaw);
    if (contact == nullptr || flaw.kind != DefectKind::bridge) {
      return draft_->defect(flaw.kind, flaw.position, flaw.named);
    }
    const auto [i, j] = contact->pairs.front();
    return draft_->defect(contact->gap < meeting_gap ? DefectKind::crossing : DefectKind::bridge,
                          approach(strut(i), strut(j)).middle, {i, j});
  }

 private:
  [[nodiscard]] const Strut& strut(std::size_t piece) const { return draft_->struts()[piece]; }

  [[nodiscard]] double least_radius(std::size_t piece, DefectKind kind) const {
    const double share = kind == DefectKind::filled_loop ? options_->least_share_for_loops
                                                         : options_->least_share_for_contacts;
    const double given = draft_->given_radius(piece, 0.5);
    return std::max(options_->min_radius, share * given);
  }

  [[nodiscard]] const Contact* stuck_in(const Flaw& flaw) const {
    const Contact* nearest = nullptr;
    for (const std::size_t piece : flaw.causes) {
      if (stuck_at_[piece] != nothing &&
          (nearest == nullptr || stuck_[stuck_at_[piece]].gap < nearest->gap)) {
        nearest = &stuck_[stuck_at_[piece]];
      }
    }
    return nearest;
  }

  /// The radii that two pieces have room for, together.
  [[nodiscard]] double room_for(const Pair& pair) const {
    return approach(strut(pair[0]), strut(pair[1])).distance / (1.03 * gaps_.parted);
  }

  /// The thicker of two gives way first.
  void part(Contact contact, Thinning& thinning) {
    const auto least = [&](std::size_t piece) { return least_radius(piece, DefectKind::bridge); };
    const auto is_stuck = [&](const Pair& pair) {
      return room_for(pair) < least(pair[0]) + least(pair[1]);
    };
    if (std::any_of(contact.pairs.begin(), contact.pairs.end(), is_stuck)) {
      for (const Pair& pair : contact.pairs) {
        stuck_at_[pair[0]] = stuck_at_[pair[1]] = stuck_.size();
      }
      stuck_.push_back(std::move(contact));
      return;
    }
    for (std::size_t k = 0; k < 2 * contact.pairs.size() && options_->repair; ++k) {
      const double room = room_for(contact.pairs[k / 2]);
      const std::size_t piece = contact.pairs[k / 2][k % 2];
      const std::size_t other = contact.pairs[k / 2][1 - k % 2];
      const double fair = std::max(room / 2, room - strut(other).thickest());
      const double radius =
          std::clamp(fair, least(piece), std::max(least(piece), room - least(other)));
      thinning.narrow(piece, std::max(radius, strut(piece).thickest() / 2));
    }
  }

  /// The radius at which a piece keeps clear of a loop's eye.
  [[nodiscard]] double clear_of(std::size_t piece, const Vector3& eye) const {
    return strut(piece).distance(eye) / (1.15 * gaps_.parted);
  }

  [[nodiscard]] bool can_open(const LinkList& loop, const Vector3& centre) const {
    const Vector3 eye = loop.size() < 1000 ? eye_of(draft_->struts(), loop) : centre;
    return std::all_of(loop.begin(), loop.end(), [&](std::size_t piece) {
      return clear_of(piece, eye) >=
             std::min(least_radius(piece, DefectKind::filled_loop), strut(piece).thinnest());
    });
  }

  void open(const LinkList& loop, Thinning& thinning) const {
    const Vector3 eye = eye_of(draft_->struts(), loop);
    if (field_of_cycle(draft_->struts(), loop, options_->blend, eye) > 0.7 * options_->threshold &&
        can_open(loop, eye)) {
      for (const std::size_t piece : loop) {
        thinning.narrow(piece, std::max(clear_of(piece, eye), strut(piece).thickest() / 2));
      }
    }
  }

  void prop_up(std::size_t piece) {
    for (const std::size_t side : {std::size_t{0}, std::size_t{1}}) {
      double& ball = draft_->network().nodes[draft_->ends(piece)[side]].ball;
      ball = std::max(ball, strut(piece).radii[side]);
    }
  }

  Draft* draft_;
  const SkinOptions* options_;
  const ExecutorView* executor_;
  Gaps gaps_;
  std::vector<LinkList> loops_;        ///< Of the wire.
  std::vector<Contact> stuck_;         ///< Those that cannot be parted.
  std::vector<std::size_t> stuck_at_;  ///< For each piece, one of those that it is in.
};

}  // namespace sinew::detail
