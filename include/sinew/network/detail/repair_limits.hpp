#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include "sinew/core/detail/text.hpp"
#include "sinew/network/detail/working_network.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/skeleton/detail/swept_volume.hpp"

namespace sinew::detail {

/// How far repair may thin each piece, and the words for the limit that stops it.
class RepairLimits {
 public:
  /// Both must outlive this.
  RepairLimits(const WorkingNetwork& working, const SkinOptions& options, int loops)
      : working_(&working),
        options_(&options),
        contact_share_(options.least_share_for_contacts),
        loop_share_(options.least_share_for_loops.value_or(loops > 1000 ? 0.3 : 0.002)) {
    if (options.move) {
      contact_share_ = std::max(contact_share_, options.least_share_with_move);
      loop_share_ = std::max(loop_share_, options.least_share_with_move);
      volume_ = swept_volume(working.struts());
    }
  }

  /// Of any radius, whatever the purpose.
  [[nodiscard]] double least_share() const {
    return std::min({contact_share_, loop_share_, options_->least_share_for_twigs});
  }

  /// Whether a number of mends may be made, which are predicted to add or remove a volume.
  [[nodiscard]] bool allows(std::size_t mends, double volume) const {
    constexpr std::size_t always_allowed = 20;
    return !options_->move || mends <= always_allowed || volume <= options_->max_harm * volume_;
  }

  /// The volume that repair has added so far: as predicted, or as measured if that is near the
  /// limit.
  [[nodiscard]] double added_volume(double predicted) const {
    return predicted < options_->max_harm * volume_ / 2
               ? predicted
               : swept_volume(working_->struts()) - volume_;
  }

  [[nodiscard]] std::string why_not_allowed() const {
    return "the links are so dense that mending them all is predicted to change the volume by "
           "over " +
           to_text(100 * options_->max_harm) + "%; a larger --max-harm allows that";
  }

  [[nodiscard]] double least_radius(std::size_t piece, DefectKind kind = DefectKind::bridge) const {
    const double given = working_->given_radius(piece, 0.5);
    return working_->is_soma(piece) ? given : std::max(options_->min_radius, share(kind) * given);
  }

  /// Why some pieces are not thinned far enough to mend a defect.
  [[nodiscard]] std::string why_not_thinned(const Indices& pieces, DefectKind kind) const {
    const bool can_move = !options_->move;
    const auto is_soma = [&](std::size_t piece) { return working_->is_soma(piece); };
    if (std::any_of(pieces.begin(), pieces.end(), is_soma)) {
      return std::string("a soma is never shrunk") +
             (can_move ? "; --move bends branches around it" : "; a smaller --blend may help");
    }
    const auto is_at_least_radius = [&](std::size_t piece) {
      return least_radius(piece, kind) == options_->min_radius;
    };
    const std::string limit =
        std::any_of(pieces.begin(), pieces.end(), is_at_least_radius)
            ? "it needs a radius below " + to_text(options_->min_radius, 3) +
                  "; a smaller --min-radius allows that, and in STL, single precision must too"
            : "it needs less than " + to_text(100 * share(kind), 3) +
                  "% of a radius; a smaller --least-share allows that";
    return limit + (can_move ? "; --move keeps the radii" : "");
  }

 private:
  [[nodiscard]] double share(DefectKind kind) const {
    return kind == DefectKind::filled_loop ? loop_share_ : contact_share_;
  }

  const WorkingNetwork* working_;
  const SkinOptions* options_;
  double contact_share_;
  double loop_share_;
  double volume_ = 0;
};

}  // namespace sinew::detail
