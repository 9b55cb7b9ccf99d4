// One part, from its skeleton to a CAD solid and a mould.

#include <iostream>
#include <sinew/io/write_step.hpp>
#include <sinew/mould/mould.hpp>
#include <sinew/sinew.hpp>
#include <sinew/spline/fit_splines.hpp>
#include <sinew/thickness/field_boundary.hpp>
#include <sinew/thickness/thin_places.hpp>

int main() {
  const sinew::Model model = sinew::read_model(SINEW_EXAMPLES_DIR "/models/bottle_opener.sinew");
  const auto field = sinew::make_field(model.skeleton);
  const double threshold = sinew::analyze(field).recommended.value().threshold;
  const sinew::Surface mesh = sinew::polygonize(field, threshold, {.tolerance = 0.005});

  const sinew::FieldBoundary boundary(field, threshold, mesh);
  const sinew::ThinPlaces places = sinew::thin_places(boundary, 1.5);
  for (const sinew::ThinRegion& region : places.regions) {
    std::cout << "a " << to_string(region.kind) << " of " << region.thinnest.thickness() << "\n";
  }

  const sinew::SplineFit fit = sinew::fit_splines(mesh, {.tolerance = 0.02});
  sinew::write_step("opener.step", fit.patches, {.name = "bottle opener", .unit = "cm"});

  const sinew::Mould mould = sinew::make_mould(mesh);
  if (mould.status == sinew::MouldStatus::done) {
    sinew::write_mesh("upper.ply", mould.upper);
    sinew::write_mesh("lower.ply", mould.lower);
    sinew::write_step("parting.step", mould.parting.patches, {.unit = "cm"});
  }
  return fit.status == sinew::FitStatus::done && mould.status == sinew::MouldStatus::done ? 0 : 1;
}
