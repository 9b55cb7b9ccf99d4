#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sinew/field/any_field.hpp"
#include "sinew/io/model.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/surface.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/recommend/influence.hpp"
#include "sinew/recommend/report.hpp"
#include "sinew/workflow/options.hpp"

namespace sinew {

enum class InputKind { model, links, molecule, mesh, cad };

/// What a file holds, with the options applied. Links or atoms that were given `s` are a model.
struct Input {
  InputKind kind = InputKind::model;
  std::string name;  ///< The path, for messages.
  InputOptions options;

  Model model{};                 ///< For links or a molecule, only its kernel is set.
  Network network{};             ///< The links or atoms, each with a radius, after `join_links`.
  double blend = default_blend;  ///< Theirs.
  Mesh mesh{};                   ///< Closed and outward.
  CadModel cad{};

  std::vector<std::string> warnings{};  ///< What was changed or not used.

  std::string unit{};                ///< The options', else the file's own, if it states one.
  std::string radius_from{};         ///< As in NetworkFile.
  std::optional<Vector3> opening{};  ///< As in SolidMesh.

  [[nodiscard]] bool is_network() const {
    return kind == InputKind::links || kind == InputKind::molecule;
  }
  [[nodiscard]] bool has_skeleton() const { return kind == InputKind::model || is_network(); }
};

/// How a workflow ended.
struct Verdict {
  /// The aim is met, and for a skeleton that is proven; otherwise the command exits with 3. A solid
  /// may differ from its skeleton only at a `threshold` of the caller's, without `repair`.
  bool done = false;

  bool certified = false;  ///< The mesh and its Betti numbers are proven; or with none, the search.
  bool stopped = false;    ///< The monitor asked to stop, so there is no result.
  std::string trouble;     ///< What is not proven, or does not match, if anything.
  std::vector<std::string> warnings;  ///< The input's, then the workflow's own.
  std::optional<Harm> harm;           ///< If repair was asked for.
};

struct Study : Verdict {
  std::size_t primitives = 0;  ///< Of the input.

  /// After repair. At one threshold, only `repair_input` and `study_input` make its skeleton.
  Model model;
  std::optional<AnyField> field;  ///< The model's. At one threshold, only `study_input` makes it.

  std::optional<double> threshold;
  bool matches = false;    ///< The solid there has the skeleton's topology, or is a molecule.
  Betti skeleton_betti{};  ///< Not for a molecule at one threshold.

  /// At `threshold`. They name the primitives of `model` if there is a report, else the input's.
  std::vector<Defect> defects;

  Surface surface;  ///< From `mesh_input`, and from any proof at one threshold.
  Measures measures;
  std::optional<double> tolerance_share;  ///< As it was kept to.

  // If every threshold was analysed:
  std::optional<Report> report;
  std::optional<Interval> interval;  ///< The one that holds `threshold`, if that is known.
  std::vector<Alteration> changes;   ///< What repair did.

  // If not:
  Network network;                     ///< The input as links, before repair.
  std::optional<double> blend;         ///< If the field is that of those links.
  double changed_share = 0;            ///< Of the length, on which repair changed the radius.
  std::optional<Departure> departure;  ///< For a file of links without faces.

  // If the options for solvers ask for them, and there is a mesh:
  std::vector<FaceLabel> labels;
  std::vector<TypeMeasures> types;
  std::vector<CutEnd> ends;
  std::vector<RoundEnd> round_ends;
  std::optional<TriangleExtremes> extremes;

  /// If repair may have split primitives: for each of `model`, the input's that it is part of.
  std::vector<std::size_t> origins;

  Network repaired;  ///< From `repair_input` at one threshold: as `Skin::network`, for `write_swc`.
};

}  // namespace sinew
