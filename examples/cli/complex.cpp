#include <algorithm>
#include <array>
#include <cstddef>
#include <iostream>
#include <optional>
#include <string>

#include "context.hpp"
#include "paths.hpp"
#include "sinew/io/write_complex.hpp"
#include "sinew/morse/homology.hpp"
#include "sinew/morse/solid_complex.hpp"
#include "sinew/morse/surface_complex.hpp"
#include "words.hpp"

namespace cli {
namespace {

using ComplexCell = sinew::CellComplex::Cell;

Json cell_json(const ComplexCell& cell, double threshold) {
  Json json = {{"dimension", cell.dimension}, {"boundary", cell.boundary},
               {"signs", cell.signs},         {"position", json_of(cell.position)},
               {"value", cell.value},         {"present", cell.is_present(threshold)}};
  if (cell.dimension == 1) {
    json["curve"] = json_list(cell.curve);
  } else if (cell.dimension == 2) {
    json["vertices"] = json_list(cell.sheet.vertices);
    json["triangles"] = cell.sheet.triangles;
  }
  return json;
}

void print_cells(const sinew::CellComplex& complex, double threshold) {
  std::cout << "  Dimension  Cells  Present\n";
  for (int dimension = 0; dimension < 4; ++dimension) {
    const auto count = [&](double level) {
      return std::ranges::count_if(complex.cells, [&](const ComplexCell& cell) {
        return cell.dimension == dimension && cell.is_present(level);
      });
    };
    std::cout << std::setw(11) << dimension << std::setw(7) << count(-sinew::infinity)
              << std::setw(9) << count(threshold) << '\n';
  }
}

/// Writes and prints a complex. `facts` starts its JSON, and `heading` its text.
Exit report_complex(const Arguments& arguments, const Context& context,
                    const sinew::CellComplex& complex, double threshold, Json facts,
                    const std::string& heading) {
  if (!arguments.output.empty()) {
    sinew::write_complex(arguments.output, complex, threshold);
  }
  const bool is_sound = facts["certified"].get<bool>() && complex.consistent;
  if (!is_sound) {
    std::cerr << "sinew: the complex is not complete: "
              << (facts["certified"].get<bool>()
                      ? "its cells do not fit together; try a smaller --spacing\n"
                      : "its critical points could not all be isolated\n");
  }
  const sinew::Betti betti = sinew::betti_numbers(complex, threshold);
  if (arguments.json) {
    facts["output"] = arguments.output.empty() ? Json() : Json(arguments.output);
    facts["consistent"] = complex.consistent;
    facts["betti"] = betti;
    facts["net"] = sinew::net_edges(complex);
    Json& cells = facts["cells"] = Json::array();
    for (const ComplexCell& cell : complex.cells) {
      cells.push_back(cell_json(cell, threshold));
    }
    context.print(facts);
  } else {
    std::cout << heading << ":\n";
    print_cells(complex, threshold);
    std::cout << "Those present have " << shape(betti) << ".\n"
              << (arguments.output.empty() ? "" : "Wrote " + arguments.output + ".\n");
  }
  return exit_for(is_sound);
}

Exit report_surface(const ComplexArguments& arguments, const Context& context,
                    const sinew::AnyField& field, double threshold) {
  const sinew::Vector3 given(arguments.direction.data());
  const sinew::SurfaceComplex complex =
      sinew::surface_complex(field, threshold, given, {arguments.spacing}, context.executor());
  if (!complex.direction.isApprox(given.stableNormalized())) {
    std::cerr << "sinew: the height has flat places, so the direction was tilted to "
              << place(complex.direction, 1) << '\n';
  }
  return report_complex(arguments, context, complex, -sinew::infinity,
                        {{"of", "surface"},
                         {"threshold", threshold},
                         {"direction", json_of(complex.direction)},
                         {"certified", complex.certified}},
                        "The surface at the threshold " + number(threshold) +
                            ", under the height along " + place(complex.direction, 1));
}

}  // namespace

Exit run_complex(const ComplexArguments& arguments) {
  if (!arguments.output.empty()) {
    require_extension(arguments.output, {".obj", ".vtk"});
  }
  Context context(arguments);
  if (!arguments.surface) {
    context.prove_all("the solid's complex needs every critical point");
  }
  const sinew::Input input = context.open();
  const sinew::Study study = sinew::study_input(input, context.options(), context.executor());
  context.warn(study.warnings);
  context.warn_unused(study.report && arguments.study.max_triangles, "--max-triangles",
                      "every threshold is analysed, which takes no mesh");
  const sinew::AnyField& field = study.field.value();
  const double threshold = study.threshold.value();
  if (arguments.surface) {
    return report_surface(arguments, context, field, threshold);
  }
  const sinew::Sweep& sweep = study.report.value().sweep;
  const bool is_tilted = !sweep.net.tilt.isZero(0);
  return report_complex(arguments, context,
                        sinew::solid_complex(field, sweep, {arguments.spacing}, context.executor()),
                        threshold,
                        {{"of", "solid"},
                         {"threshold", threshold},
                         {"tilted", is_tilted},
                         {"certified", sweep.net.complete()}},
                        "The solid at the threshold " + number(threshold) +
                            (is_tilted ? ", with its flat regions tilted" : ""));
}

}  // namespace cli
