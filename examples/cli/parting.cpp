// `sinew parting`: the surface between two closed curves.

#include <iostream>
#include <string>
#include <vector>

#include "parting_report.hpp"
#include "patch_outputs.hpp"
#include "sinew/interop/json.hpp"

namespace cli {
namespace {

sinew::Parting part_files(const PartingArguments& arguments) {
  const std::vector<sinew::NurbsCurve> curves = {sinew::read_curve(arguments.model),
                                                 sinew::read_curve(arguments.outer)};
  try {
    sinew::Parting parting =
        sinew::parting_surface(curves, {sinew::Vector3(arguments.pull.data())});
    if (parting.depths[0] == parting.depths[1]) {
      throw sinew::InputError(
          "seen along the pull, the curves lie side by side; expected one within the other");
    }
    return parting;
  } catch (const sinew::InputError& error) {
    throw sinew::InputError(arguments.model + " (curve 1) and " + arguments.outer +
                            " (curve 2): " + error.what());
  }
}

}  // namespace

Exit run_parting(const PartingArguments& arguments) {
  Context context(arguments);
  check_patch_outputs(arguments, context);
  const sinew::Parting parting = part_files(arguments);
  write_patch_outputs(arguments, context, parting.patches, [&] {
    return Page{
        title_of(arguments),
        {parting.fold ? "Not proven" : "Proven not to fold", !parting.fold},
        {{"Surface", parting_text(parting)}},
        {curvature_layer("Surface", parting.patches, arguments), border_layer(parting.patches)}};
  });
  if (arguments.json) {
    Json json = {{"outputs", arguments.outputs}};
    json.update(parting_json(parting));
    context.print(json);
  } else {
    std::cout << "The parting surface has " << parting_text(parting) << ".\n";
    print_written(arguments.outputs);
  }
  return exit_for(!parting.fold);
}

}  // namespace cli
