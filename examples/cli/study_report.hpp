#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "json.hpp"
#include "page.hpp"
#include "sinew/workflow/study.hpp"
#include "words.hpp"

// What `analyze`, `mesh`, `repair` and `view` all say of a study.

namespace cli {

/// A molecule that is proven at one threshold is not compared with a skeleton.
inline bool is_molecule(const sinew::Input& input, const sinew::Study& study) {
  return input.kind == sinew::InputKind::molecule && !study.report;
}

/// The nodes or the lines of the file that are at a defect.
inline std::string near_text(const sinew::Input& input, const sinew::Study& study,
                             const sinew::Defect& defect) {
  if (input.is_network() && !study.report && !defect.nodes.empty()) {
    return listed("node", {defect.nodes.begin(), defect.nodes.end()});
  }
  return lines_of(study.report ? study.model : input.model, defect.primitives);
}

inline void print_defects(const sinew::Input& input, const sinew::Study& study,
                          const std::vector<sinew::Defect>& defects) {
  print_list(defects.size(), [&](std::size_t k) {
    return describe(defects[k]) + " (" + near_text(input, study, defects[k]) + ")" +
           (defects[k].reason.empty() ? "" : "\n    It is left: " + defects[k].reason + ".");
  });
}

inline std::string harm_text(const sinew::Harm& harm) {
  if (!harm.position) {
    return "changed nothing";
  }
  const auto change = [](double share) {
    return std::isnan(share) ? "an unknown share"
                             : (share < 0 ? "" : "+") + number(100 * share, 2) + "%";
  };
  std::string text = "changed the volume by " + change(harm.volume_change) + " and the area by " +
                     change(harm.area_change) + ", ";
  if (harm.largest_move > 0) {
    text += "moved no place by more than " + number(harm.largest_move, 3) + " or " +
            number(harm.largest_move_share, 2) + " radii, ";
  }
  text += harm.least_share < 1
              ? "and left at least " + number(100 * harm.least_share, 3) + "% of each radius"
              : "and thinned nothing";
  return text + "; its worst change is at " + place(*harm.position, 0);
}

inline Page with_harm(Page page, const sinew::Verdict& verdict) {
  if (verdict.harm) {
    page.facts.push_back({"Repair", harm_text(*verdict.harm)});
  }
  return page;
}

inline std::string departure_text(const sinew::Departure& departure) {
  return "within " + number(100 * departure.share, 3) +
         "% of the local radius of the spheres swept along the links, and farthest at " +
         place(departure.position, 0);
}

/// By the convention of SWC.
inline std::string type_name(int type) {
  const std::map<int, std::string> names = {
      {0, "unknown"}, {1, "soma"}, {2, "axon"}, {3, "dendrite"}, {4, "apical dendrite"}};
  return std::to_string(type) + (names.contains(type) ? " (" + names.at(type) + ")" : "");
}

inline std::string type_text(const sinew::TypeMeasures& part) {
  return "area " + number(part.area) + ", volume " + number(part.volume);
}

inline std::string extremes_text(const sinew::TriangleExtremes& extremes) {
  return "angles from " + number(extremes.least_angle, 4) + " degrees, and edges up to " +
         number(extremes.longest_edge);
}

inline void print_harm(const sinew::Verdict& verdict) {
  if (verdict.harm) {
    std::cout << "Repair " << harm_text(*verdict.harm) << ".\n";
  }
}

/// What it means that nothing is recommended. Only the Betti numbers are proven, not the grades.
inline std::string why_no_threshold(const sinew::Report& report) {
  constexpr std::size_t most = 4;
  const std::vector<sinew::Range> open = report.open_ranges();
  if (open.empty()) {
    return std::ranges::count(report.sweep.intervals, sinew::Match::betti,
                              &sinew::Interval::match) == 0
               ? "No threshold gives the skeleton's topology."
               : "Where the Betti numbers are the skeleton's, a piece, loop or void was found to "
                 "be lost or misplaced.";
  }
  std::string text = "Whether a threshold gives the skeleton's topology is open";
  if (open.front().upper == sinew::infinity) {
    return text + ": the search proved nothing.";
  }
  for (std::size_t k = 0; k < std::min(most, open.size()); ++k) {
    text += (k == 0 ? " from " : ", from ") + span(open[k].lower, open[k].upper);
  }
  text += open.size() > most ? " and in " + counted(open.size() - most, "more range") : "";
  return text + "; none was found elsewhere.";
}

inline void print_recommendation(const sinew::Input& input, const sinew::Study& study,
                                 const sinew::Report& report) {
  if (report.recommended) {
    const sinew::Recommendation& choice = *report.recommended;
    std::cout << "Recommended interval " << span(choice.lower, choice.upper) << " ("
              << to_string(choice.match) << "), threshold " << number(choice.threshold)
              << (choice.certified ? ".\n" : "; not proven.\n");
    return;
  }
  std::cout << why_no_threshold(report) << '\n';
  if (report.fallback) {
    std::cout << "Nearest is " << span(report.fallback->lower, report.fallback->upper)
              << ", where:\n";
    print_defects(input, study, report.defects);
  }
}

inline std::string words_for(const sinew::Style& style) {
  if (style.radius.empty()) {
    return "s " + number(style.s, 4) + ", weight " + number(style.weight, 4);
  }
  std::string text = "radius";
  for (const double radius : style.radius) {
    text += " " + number(radius, 4);
  }
  return style.boost == 1 ? text : text + ", boost " + number(style.boost, 4);
}

inline void print_changes(const sinew::Input& input, const sinew::Study& study) {
  const std::size_t added = study.model.skeleton.size() - study.primitives;
  std::cout << "Changed " << study.changes.size() << " of "
            << counted(study.primitives, "primitive")
            << (added > 0 ? ", and added or split off " + std::to_string(added) : "") << ".\n";
  for (const sinew::Alteration& change : study.changes) {
    std::cout << "  " << lines_of(input.model, {change.origin}) << ": " << words_for(change.before)
              << "  ->  " << words_for(change.after) << '\n';
  }
  print_harm(study);
}

/// At one threshold, a faithful match cannot be told from a webbed one.
inline sinew::Match match_at_one(const sinew::Study& study) {
  if (study.matches) {
    return sinew::Match::webbed;
  }
  return study.measures.betti == study.skeleton_betti ? sinew::Match::betti : sinew::Match::none;
}

inline Json one_threshold_json(const sinew::Input& input, const sinew::Study& study) {
  const sinew::Network& network = study.network;
  const bool has_no_skeleton = is_molecule(input, study);
  return {{"skeleton",
           {{"primitives", study.primitives},
            {"nodes", network.nodes.size()},
            {"links", network.links.size()},
            {"faces", network.faces.size()},
            {"betti", has_no_skeleton ? Json() : Json(study.skeleton_betti)}}},
          {"proof", "one"},
          {"kernel", study.model.kernel},
          {"blend", json_or_null(study.blend)},
          {"threshold", json_or_null(study.threshold)},
          {"certified", study.certified},
          {"betti", study.measures.betti},
          {"match", has_no_skeleton ? Json() : Json(to_string(match_at_one(study)))},
          {"defects", json_list(study.defects)},
          {"changed_share", study.changed_share},
          {"harm", json_or_null(study.harm)},
          {"departure", json_or_null(study.departure)},
          {"work", json_of(study.surface.work)}};
}

inline void print_one_threshold(const sinew::Input& input, const sinew::Study& study) {
  const sinew::Network& network = study.network;
  const bool has_skeleton = !is_molecule(input, study);
  if (has_skeleton) {
    std::cout << "Skeleton: " << counted(network.nodes.size(), "node") << ", "
              << counted(network.links.size(), "link")
              << (network.faces.empty() ? "" : ", " + counted(network.faces.size(), "face")) << "; "
              << shape(study.skeleton_betti) << ".\n";
  } else {
    std::cout << "Molecule: " << counted(network.nodes.size(), "atom") << ".\n";
  }
  if (study.changed_share > 0) {
    std::cout << "Repair thinned " << number(100 * study.changed_share, 2) << "% of the length.\n";
  }
  print_harm(study);
  std::cout << "At the threshold " << number(study.threshold.value()) << " the solid has "
            << shape(study.measures.betti)
            << (study.certified ? ": proven.\n" : ", but the mesh is not proven.\n");
  if (!study.defects.empty()) {
    std::cout << "It does not match the skeleton"
              << (study.harm || !study.blend ? "" : " (try --repair --move)") << ":\n";
    print_defects(input, study, study.defects);
  } else if (has_skeleton) {
    std::cout << "It matches the skeleton.\n";
  }
  if (study.departure) {
    std::cout << "Its vertices lie " << departure_text(*study.departure) << ".\n";
  }
}

}  // namespace cli
