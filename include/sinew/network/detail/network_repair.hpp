#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/network/detail/buried_ends.hpp"
#include "sinew/network/detail/contacts.hpp"
#include "sinew/network/detail/hole_centre.hpp"
#include "sinew/network/detail/inspection.hpp"
#include "sinew/network/detail/thinning.hpp"
#include "sinew/network/detail/working_network.hpp"
#include "sinew/network/skin_options.hpp"

namespace sinew::detail {

/// Thins a working network where its solid joins what the links do not, fills a loop, or buries a
/// twig.
///
/// Meshes show the flaws, but cost much. Predictions from distances cost little and say how far to
/// thin, but take some branches for touching that lie buried in a third. So a contact is parted
/// only where a mesh has shown a bridge. What cannot be repaired within the least radius is left as
/// thick as it was.
class NetworkRepair {
 public:
  NetworkRepair(WorkingNetwork& working, const SkinOptions& options, const ExecutorView& executor)
      : working_(&working),
        options_(&options),
        executor_(&executor),
        gaps_(Clearances::at(options.blend, options.threshold)) {
    const int loops = working.betti()[1];
    loop_share_ = options.least_share_for_loops.value_or(loops > 1000 ? 0.3 : 0.002);
    if (options.repair && working.wire().faces.empty() && loops > 0) {
      loops_ = short_cycles(Graph(working.wire()), 60);
    }
  }

  /// Thins, if repair is wanted, until nothing more is predicted. Each round at most halves a
  /// radius, so that the pieces stay short beside it.
  void act_on_predictions() {
    constexpr int most_rounds = 40;
    for (int round = 1;; ++round) {
      report(options_->monitor, "finding contacts", 1 - 1.0 / round);
      const Graph graph(working_->network());
      contacts_ = ContactSearch(graph, working_->struts(), gaps_, *executor_).run();
      if (round == most_rounds || !options_->repair) {
        return;
      }
      Thinning thinning(working_->network(), graph);
      part_suspects(thinning);
      for (const BuriedEnd& end : buried_ends(graph, working_->struts(), gaps_.parted)) {
        uncover(end, thinning);
      }
      for (const LinkList& loop : loops_) {
        open(working_->pieces_of(loop), thinning);
      }
      if (!thinning.apply()) {
        return;
      }
      working_->update();
    }
  }

  /// Has the contacts among some pieces parted without waiting for a mesh. Returns whether any of
  /// them was not yet under suspicion.
  bool suspect_all(const std::vector<std::size_t>& pieces) {
    const BoxTree known(suspects_);
    const std::size_t before = suspects_.size();
    for (const Contact& contact : contacts_) {
      if (contains(pieces, contact.pairs.front()[0]) && !meets(contact, known)) {
        suspects_.push_back(surroundings(contact.pairs.front()));
      }
    }
    return suspects_.size() > before;
  }

  [[nodiscard]] bool can_repair(const Flaw& flaw) const {
    if (flaw.kind == DefectKind::breakage) {
      return working_->division().network.nodes[working_->ends(flaw.causes.front())[0]].ball == 0;
    }
    const Contact* contact = contact_of(flaw);
    if (flaw.kind == DefectKind::lost_part || (contact != nullptr && is_stuck(*contact)) ||
        (flaw.kind == DefectKind::filled_loop && !can_open(flaw.causes))) {
      return false;
    }
    return std::any_of(flaw.causes.begin(), flaw.causes.end(), [&](std::size_t piece) {
      return least_radius(piece, flaw.kind) < 0.95 * strut(piece).thickest();
    });
  }

  /// A break gets balls, and a predicted bridge is left to the next predictions. Anything else is
  /// thinned a little.
  void act_on(std::span<const Flaw> flaws) {
    const Graph graph(working_->network());
    Thinning thinning(working_->network(), graph);
    const BoxTree known(suspects_);
    for (const Flaw& flaw : flaws) {
      if (const Contact* contact = contact_of(flaw);
          contact != nullptr && !meets(*contact, known)) {
        suspects_.push_back(surroundings(contact->pairs.front()));
        continue;
      }
      for (const std::size_t piece : flaw.causes) {
        if (flaw.kind == DefectKind::breakage) {
          add_balls(piece);
        } else {
          thinning.narrow(piece,
                          std::max(0.85 * strut(piece).thickest(), least_radius(piece, flaw.kind)));
        }
      }
    }
    thinning.apply();
    working_->update();
  }

  /// A bridge is a crossing if it is at a contact whose centre lines meet.
  [[nodiscard]] Defect defect_of(const Flaw& flaw) const {
    constexpr double meeting_gap = 1e-3;
    const Contact* contact = contact_of(flaw);
    if (contact == nullptr) {
      return working_->defect(flaw.kind, flaw.position, flaw.named);
    }
    const auto [i, j] = contact->pairs.front();
    return working_->defect(contact->gap < meeting_gap ? DefectKind::crossing : DefectKind::bridge,
                            approach(strut(i), strut(j)).middle, {i, j});
  }

 private:
  [[nodiscard]] const Strut& strut(std::size_t piece) const { return working_->struts()[piece]; }

  [[nodiscard]] double least_radius(std::size_t piece, DefectKind kind = DefectKind::bridge) const {
    const double share =
        kind == DefectKind::filled_loop ? loop_share_ : options_->least_share_for_contacts;
    return std::max(options_->min_radius, share * working_->given_radius(piece, 0.5));
  }

  /// The closest of the contacts that have a pair of pieces among a bridge's causes.
  [[nodiscard]] const Contact* contact_of(const Flaw& flaw) const {
    const auto takes_part = [&](const Pair& pair) {
      return contains(flaw.causes, pair[0]) && contains(flaw.causes, pair[1]);
    };
    const Contact* closest = nullptr;
    for (const Contact& contact : contacts_) {
      if (flaw.kind == DefectKind::bridge && (closest == nullptr || contact.gap < closest->gap) &&
          std::any_of(contact.pairs.begin(), contact.pairs.end(), takes_part)) {
        closest = &contact;
      }
    }
    return closest;
  }

  [[nodiscard]] Box surroundings(const Pair& pair) const {
    const Strut& first = strut(pair[0]);
    const Strut& second = strut(pair[1]);
    return Ball{approach(first, second).middle, std::min(first.thickest(), second.thickest()) / 2}
        .bounds();
  }

  [[nodiscard]] bool meets(const Contact& contact, const BoxTree& boxes) const {
    return std::ranges::any_of(
        contact.pairs, [&](const Pair& pair) { return boxes.overlaps(surroundings(pair)); });
  }

  /// The radii that two pieces have room for, together.
  [[nodiscard]] double room_for(const Pair& pair) const {
    return approach(strut(pair[0]), strut(pair[1])).distance / (1.03 * gaps_.parted);
  }

  [[nodiscard]] bool is_stuck(const Contact& contact) const {
    return std::any_of(contact.pairs.begin(), contact.pairs.end(), [&](const Pair& pair) {
      return room_for(pair) < least_radius(pair[0]) + least_radius(pair[1]);
    });
  }

  /// Both pieces of a pair give way in proportion. What is left of a contact stays suspect.
  void part_suspects(Thinning& thinning) {
    const BoxTree known(suspects_);
    for (const Contact& contact : contacts_) {
      if (!meets(contact, known) || is_stuck(contact)) {
        continue;
      }
      for (const Pair& pair : contact.pairs) {
        suspects_.push_back(surroundings(pair));
        const double share = room_for(pair) / approach(strut(pair[0]), strut(pair[1])).radii;
        for (const std::size_t piece : pair) {
          thinning.scale(piece,
                         std::max({share, 0.5, least_radius(piece) / strut(piece).thinnest()}));
        }
      }
    }
  }

  void uncover(const BuriedEnd& end, Thinning& thinning) const {
    const auto radius = [&](std::size_t piece) {
      return strut(piece).distance(end.position) / gaps_.parted;
    };
    const auto can_yield = [&](std::size_t piece) {
      const double least = options_->least_share_for_twigs * working_->given_radius(piece, 0.5);
      return radius(piece) >= std::max(least, options_->min_radius);
    };
    if (std::all_of(end.covers.begin(), end.covers.end(), can_yield)) {
      for (const std::size_t piece : end.covers) {
        thinning.narrow(piece, radius(piece));
      }
    }
  }

  /// The radius at which a piece keeps clear of a loop's hole.
  [[nodiscard]] double clear_of(std::size_t piece, const Vector3& centre) const {
    return strut(piece).distance(centre) / (1.15 * gaps_.parted);
  }

  [[nodiscard]] bool can_open(const LinkList& loop) const {
    const Vector3 centre = hole_centre(working_->struts(), loop);
    return std::all_of(loop.begin(), loop.end(), [&](std::size_t piece) {
      const double least = least_radius(piece, DefectKind::filled_loop);
      return clear_of(piece, centre) >= std::min(least, strut(piece).thinnest());
    });
  }

  void open(const LinkList& loop, Thinning& thinning) const {
    const Vector3 centre = hole_centre(working_->struts(), loop);
    if (field_of_cycle(working_->struts(), loop, options_->blend, centre) >
            0.7 * options_->threshold &&
        can_open(loop)) {
      for (const std::size_t piece : loop) {
        thinning.narrow(piece, std::max(clear_of(piece, centre), strut(piece).thickest() / 2));
      }
    }
  }

  void add_balls(std::size_t piece) {
    for (const std::size_t side : {std::size_t{0}, std::size_t{1}}) {
      double& ball = working_->network().nodes[working_->ends(piece)[side]].ball;
      ball = std::max(ball, strut(piece).radii[side]);
    }
  }

  WorkingNetwork* working_;
  const SkinOptions* options_;
  const ExecutorView* executor_;
  Clearances gaps_;
  double loop_share_;
  std::vector<LinkList> loops_;    ///< Of the wire.
  std::vector<Contact> contacts_;  ///< As of the last prediction.
  std::vector<Box> suspects_;      ///< The contacts in these are to be parted.
};

}  // namespace sinew::detail
