#pragma once

#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "sinew/field/any_field.hpp"
#include "sinew/io/model.hpp"
#include "sinew/morse/cell_complex.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/recommend/report.hpp"

// What the later stages need of a model. It is defined beside the skeleton's commands, so that the
// kernels, the finder and the mesher are compiled once.

namespace cli {

/// A model, repaired if that was asked for, and either its `report` or its `skin`.
struct Study {
  sinew::Model model;                ///< For a file of links, its skeleton is empty.
  std::vector<sinew::Piece> pieces;  ///< Of the skeleton or the links.
  sinew::AnyField field;
  double threshold = 0;  ///< The user's, else the model's own, else the best that was found.

  std::optional<sinew::Report> report{};  ///< If it was analysed at every threshold.
  std::optional<sinew::Skin> skin{};      ///< If it was proven, and meshed, at `threshold` alone.

  std::vector<sinew::Defect> defects{};  ///< At `threshold`, if that is in an interval.
  bool is_molecule = false;
  std::vector<std::string> warnings{};
};

Study study(const Arguments& arguments);

/// As `sinew::polygonize`.
sinew::Surface mesh_at(const Study& study, double threshold, const sinew::MeshOptions& options,
                       const sinew::ThreadExecutor& executor);

/// The surface at the study's threshold. Throws, with what to try instead, if there is none.
sinew::Surface surface_of(const Study& study, const Arguments& arguments,
                          std::optional<double> tolerance);

/// The complex of the solid. The study must have a report.
sinew::CellComplex complex_of(const Study& study, const sinew::ThreadExecutor& executor);

}  // namespace cli
