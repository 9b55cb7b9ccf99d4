#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/network/detail/bending.hpp"
#include "sinew/network/detail/buried_ends.hpp"
#include "sinew/network/detail/contacts.hpp"
#include "sinew/network/detail/inspection.hpp"
#include "sinew/network/detail/loop_opening.hpp"
#include "sinew/network/detail/repair_limits.hpp"
#include "sinew/network/detail/thinning.hpp"
#include "sinew/network/detail/working_network.hpp"
#include "sinew/network/skin_options.hpp"

namespace sinew::detail {

/// Bends or thins a working network where its solid joins what the links do not, or fills a loop.
///
/// Meshes show the flaws, but cost much. Predictions from distances cost little and say how far to
/// go, but take some branches for touching that lie buried in a third. So a contact is parted only
/// where a mesh has shown a bridge, or where a move has made it. What cannot be repaired within the
/// limits is left as thick as it was.
class NetworkRepair {
 public:
  NetworkRepair(WorkingNetwork& working, const SkinOptions& options, const ExecutorView& executor)
      : working_(&working),
        options_(&options),
        executor_(&executor),
        gaps_(Clearances::at(options.blend, options.threshold)),
        wire_(working.wire()),
        limits_(working, options, working.betti()[1]),
        loops_(working, options, limits_, gaps_.parted) {}

  /// Repairs, if that is wanted, until nothing more is predicted. Each round at most halves a
  /// radius, so that the pieces stay short beside it.
  void act_on_predictions() {
    constexpr int most_rounds = 40;
    constexpr int most_bending_rounds = 28;
    for (int round = 1; options_->repair; ++round) {
      report(options_->monitor, "finding contacts", 1 - 1.0 / round);
      const Graph graph(working_->division().network);
      const std::span<const Strut> struts = working_->struts();
      contacts_ = ContactSearch(graph, struts, gaps_, near_pairs(struts, gaps_.parted, *executor_),
                                *executor_)
                      .run();
      if (round == most_rounds) {
        return;
      }
      const bool has_moved = options_->move && round < most_bending_rounds && bend_suspects(graph);
      if (!has_moved && !thin(graph)) {
        return;
      }
      working_->update();
    }
  }

  /// Without repair, contacts serve only to name bridges, so they are sought only among the pieces,
  /// sorted, of the junctions that have one.
  void find_contacts_among(const Graph& graph, const Indices& pieces) {
    std::vector<Strut> struts;
    struts.reserve(pieces.size());
    for (const std::size_t piece : pieces) {
      struts.push_back(strut(piece));
    }
    std::vector<Pair> pairs = near_pairs(struts, gaps_.parted, *executor_);
    for (Pair& pair : pairs) {
      pair = {pieces[pair[0]], pieces[pair[1]]};
    }
    contacts_ = ContactSearch(graph, working_->struts(), gaps_, std::move(pairs), *executor_).run();
  }

  /// Has the contacts among some pieces parted without waiting for a mesh. Returns whether any of
  /// them was not yet under suspicion.
  bool suspect_all(const std::vector<std::size_t>& pieces) {
    const BoxTree known(suspects_);
    const std::size_t before = suspects_.size();
    for (const Contact& contact : contacts_) {
      if (contains(pieces, contact.pairs.front()[0]) && !meets(contact, known)) {
        suspect(contact);
      }
    }
    return suspects_.size() > before;
  }

  [[nodiscard]] bool can_repair(const Flaw& flaw) const {
    if (flaw.kind == DefectKind::breakage) {
      return working_->division().network.nodes[working_->ends(flaw.causes.front())[0]].ball == 0;
    }
    return is_allowed(contact_of(flaw)) && (can_nudge(flaw) || can_thin(flaw));
  }

  /// A break gets balls, and a predicted bridge or loop is left to the next predictions. Anything
  /// else, such as a pinhole in a web, is moved or thinned a little.
  void act_on(std::span<const Flaw> flaws) {
    const Graph graph(working_->division().network);
    Thinning thinning(*working_, graph, limits_.least_share());
    Bending bending(working_->division(), graph);
    const BoxTree known(suspects_);
    const auto is_loop = [](const Flaw& flaw) { return flaw.kind == DefectKind::filled_loop; };
    const bool loops_are_new = std::ranges::any_of(flaws, is_loop) && loops_.begin();
    for (const Flaw& flaw : flaws) {
      if (loops_are_new && is_loop(flaw)) {
        continue;
      }
      if (const Contact* contact = contact_of(flaw);
          contact != nullptr && !meets(*contact, known)) {
        suspect(*contact);
      } else if (can_nudge(flaw)) {
        nudge(flaw, bending);
      } else if (flaw.kind == DefectKind::breakage) {
        std::ranges::for_each(flaw.causes, [&](std::size_t piece) { add_balls(piece); });
      } else {
        for (const std::size_t piece : flaw.causes) {
          thinning.narrow(piece, std::max(0.85 * strut(piece).thickest(),
                                          limits_.least_radius(piece, flaw.kind)));
        }
      }
    }
    thinning.apply();
    working_->update();
  }

  /// `otherwise` is the reason for a defect that repair could still act on.
  [[nodiscard]] Defect defect_of(const Flaw& flaw, const std::string& otherwise) const {
    const Contact* contact = contact_of(flaw);
    Defect defect = contact != nullptr ? defect_of(*contact)
                                       : working_->defect(flaw.kind, flaw.position, flaw.named);
    if (options_->repair) {
      const Indices pieces =
          contact != nullptr ? Indices{contact->pairs[0][0], contact->pairs[0][1]} : flaw.causes;
      if (!is_allowed(contact) || (flaw.kind == DefectKind::filled_loop && loops_.is_too_dense())) {
        defect.reason = limits_.why_not_allowed();
      } else {
        defect.reason = can_repair(flaw) ? otherwise : reason_for(defect.kind, pieces);
      }
    }
    return defect;
  }

  /// The contacts that it set out to part, though they look like the missed joint of an end.
  [[nodiscard]] const std::vector<Defect>& parted_joints() const { return parted_joints_; }

 private:
  static constexpr int most_nudges = 6;  ///< At one place.

  [[nodiscard]] const Strut& strut(std::size_t piece) const { return working_->struts()[piece]; }

  /// A bridge is a crossing if the centre lines meet.
  [[nodiscard]] Defect defect_of(const Contact& contact) const {
    constexpr double meeting_gap = 1e-3;
    const auto [i, j] = contact.pairs.front();
    const Approach near = approach(strut(i), strut(j));
    Defect defect = working_->defect(
        contact.gap < meeting_gap ? DefectKind::crossing : DefectKind::bridge, near.middle, {i, j});
    if (contact.gap < meeting_gap || ends_on(i, j) || ends_on(j, i)) {
      defect.weld = std::max(1.2 * near.distance, meeting_gap * near.radii);
    }
    return defect;
  }

  /// Whether a piece has a free end so near another's centre line that it seems meant to be on it.
  [[nodiscard]] bool ends_on(std::size_t piece, std::size_t other) const {
    const double most = 0.5 * std::min(strut(piece).thinnest(), strut(other).thinnest());
    return std::ranges::any_of(working_->ends(piece), [&](std::size_t node) {
      return node < working_->wire().nodes.size() && wire_.links_at(node).size() < 2 &&
             strut(other).distance(working_->division().network.nodes[node].position) < most;
    });
  }

  [[nodiscard]] std::string reason_for(DefectKind kind, const Indices& pieces) const {
    if (kind == DefectKind::breakage || kind == DefectKind::lost_part) {
      return "the field is too weak there even with a ball; a lower --threshold keeps it";
    }
    if (kind == DefectKind::crossing && !options_->move) {
      return "no thinning parts centre lines that meet; --move does";
    }
    return (options_->move ? "bending did not mend it, and " : "") +
           limits_.why_not_thinned(pieces, kind);
  }

  void suspect(const Contact& contact) {
    const auto [i, j] = contact.pairs.front();
    suspects_.push_back(surroundings({i, j}));
    if ((ends_on(i, j) || ends_on(j, i)) && (options_->move || !is_stuck(contact))) {
      parted_joints_.push_back(defect_of(contact));
    }
  }

  [[nodiscard]] bool can_thin(const Flaw& flaw) const {
    const Contact* contact = contact_of(flaw);
    if (flaw.kind == DefectKind::lost_part || (contact != nullptr && is_stuck(*contact)) ||
        (flaw.kind == DefectKind::filled_loop && !loops_.can_open(flaw.causes))) {
      return false;
    }
    return std::any_of(flaw.causes.begin(), flaw.causes.end(), [&](std::size_t piece) {
      return limits_.least_radius(piece, flaw.kind) < 0.95 * strut(piece).thickest();
    });
  }

  [[nodiscard]] bool can_nudge(const Flaw& flaw) const {
    const auto is_here = [&](const Ball& place) { return place.contains(flaw.position); };
    return options_->move && !flaw.named.empty() &&
           (flaw.kind == DefectKind::bridge || flaw.kind == DefectKind::extra_void) &&
           std::ranges::count_if(nudged_, is_here) < most_nudges;
  }

  void nudge(const Flaw& flaw, Bending& bending) {
    const Pair pair{flaw.named.front(), flaw.named.back()};
    const Approach near = approach(strut(pair[0]), strut(pair[1]));
    nudged_.push_back({flaw.position, near.radii});
    if (flaw.named.size() != 2 || pair[0] == pair[1] ||
        !bending.part({&pair, 1}, near.gap() + 0.25)) {
      bending.push_from(pair[0], flaw.position, 0.3, 4);
    }
  }

  /// About the volume that parting a contact would uncover.
  [[nodiscard]] double buried_volume(const Contact& contact) const {
    std::map<std::size_t, double> depths;  // Of the thinner piece of each pair, in its diameters.
    for (const auto& [i, j] : contact.pairs) {
      const std::size_t thinner = strut(i).thickest() < strut(j).thickest() ? i : j;
      const Approach near = approach(strut(i), strut(j));
      double& depth = depths[thinner];
      depth = std::max(depth, (near.radii - near.distance) / (2 * strut(thinner).thickest()));
    }
    double volume = 0;
    for (const auto& [piece, depth] : depths) {
      volume += std::min(depth, 1.0) * strut(piece).volume();
    }
    return volume;
  }

  [[nodiscard]] bool is_allowed(const Contact* contact) const {
    return contact == nullptr || limits_.allows(bends_ + 1, uncovered_ + buried_volume(*contact));
  }

  /// The least buried contacts come first. Returns whether anything has moved.
  bool bend_suspects(const Graph& graph) {
    const auto has_moved = [&](std::size_t piece) {
      return working_->division().move_of(working_->ends(piece)[0]) > 0.2 * strut(piece).radii[0];
    };
    const BoxTree known(suspects_);
    uncovered_ = limits_.added_volume(uncovered_);
    std::vector<double> volumes(contacts_.size());
    std::transform(contacts_.begin(), contacts_.end(), volumes.begin(),
                   [&](const Contact& contact) { return buried_volume(contact); });
    Bending bending(working_->division(), graph);
    const std::size_t before = bends_;
    for (const std::size_t k : ascending_order(volumes)) {
      const Contact& contact = contacts_[k];
      if ((meets(contact, known) || std::ranges::any_of(contact.pairs.front(), has_moved)) &&
          is_allowed(&contact) && bending.part(contact.pairs, 1.05 * gaps_.parted)) {
        ++bends_;
        uncovered_ += 3 * volumes[k];  // In a tangle, a bump lifts its neighbours out too.
      }
    }
    return loops_.widen(bending) || bends_ > before;
  }

  /// Returns whether any radius has changed.
  bool thin(const Graph& graph) {
    Thinning thinning(*working_, graph, limits_.least_share());
    part_suspects(thinning);
    if (options_->least_share_for_twigs < 1) {
      for (const BuriedEnd& end : buried_ends(graph, working_->struts(), gaps_.parted)) {
        uncover(end, thinning);
      }
    }
    loops_.thin(thinning);
    return thinning.apply();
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
      return room_for(pair) < limits_.least_radius(pair[0]) + limits_.least_radius(pair[1]);
    });
  }

  /// Both pieces of a pair give way in proportion, unless one is a soma. What is left of a contact
  /// stays suspect.
  void part_suspects(Thinning& thinning) {
    const BoxTree known(suspects_);
    for (const Contact& contact : contacts_) {
      if (!meets(contact, known) || is_stuck(contact) || !is_allowed(&contact)) {
        continue;
      }
      for (const Pair& pair : contact.pairs) {
        suspects_.push_back(surroundings(pair));
        double kept = 0;
        for (const std::size_t piece : pair) {
          kept += working_->is_soma(piece) ? strut(piece).radius(0.5) : 0;
        }
        const double radii = approach(strut(pair[0]), strut(pair[1])).radii;
        const double share = (room_for(pair) - kept) / std::max(radii - kept, epsilon * radii);
        for (const std::size_t piece : pair) {
          thinning.scale(
              piece, std::max({share, 0.5, limits_.least_radius(piece) / strut(piece).thinnest()}));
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

  void add_balls(std::size_t piece) {
    for (const std::size_t side : {std::size_t{0}, std::size_t{1}}) {
      double& ball = working_->division().network.nodes[working_->ends(piece)[side]].ball;
      ball = std::max(ball, strut(piece).radii[side]);
    }
  }

  WorkingNetwork* working_;
  const SkinOptions* options_;
  const ExecutorView* executor_;
  Clearances gaps_;
  Graph wire_;
  RepairLimits limits_;
  LoopOpening loops_;
  std::vector<Contact> contacts_;  ///< As of the last prediction.
  std::vector<Box> suspects_;      ///< The contacts in these are to be parted.
  std::vector<Ball> nudged_;       ///< One about the place of each nudge.
  std::vector<Defect> parted_joints_;
  std::size_t bends_ = 0;  ///< Of contacts, so far.
  double uncovered_ = 0;   ///< The volume that they are predicted to have added.
};

}  // namespace sinew::detail
