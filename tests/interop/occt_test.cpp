#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "io/scratch_folder.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/thickness/map.hpp"
#include "sinew/thickness/nurbs_boundary.hpp"
#include "support/cad.hpp"
#include "support/random.hpp"

namespace occt_test {
namespace {

/// Asks Open CASCADE how far the faces are from the centres and contacts of some spheres.
void check_spheres(const std::filesystem::path& path, int count) {
  const sinew::CadModel model = support::read_cad(path);
  const double millimetres = model.unit == "inch" ? 25.4 : 1;
  const sinew::NurbsBoundary boundary(model.solids);
  const std::vector<sinew::BoundaryPoint> places =
      boundary.triangulate(boundary.bounds().sizes().norm() / 60).points;
  support::Random random(1);
  std::vector<sinew::MaximalSphere> spheres;
  sinew::Path queries;
  for (int k = 0; k < count; ++k) {
    const sinew::MaximalSphere& sphere =
        spheres.emplace_back(boundary.sphere_at(places[random.below(places.size())]));
    queries.insert(queries.end(), {millimetres * sphere.centre, millimetres * sphere.first.position,
                                   millimetres * sphere.second.position});
  }
  const std::vector<double> distances = support::distances_in_step(path, queries);
  double poke = 0;
  double gap = 0;
  int osculating = 0;
  for (std::size_t k = 0; k < spheres.size(); ++k) {
    const sinew::MaximalSphere& sphere = spheres[k];
    poke = std::max(poke, sphere.radius - distances[3 * k] / millimetres);
    gap = std::max({gap, distances[3 * k + 1] / millimetres, distances[3 * k + 2] / millimetres,
                    std::abs((sphere.second.position - sphere.centre).norm() - sphere.radius)});
    osculating += sphere.second.position == sphere.first.position ? 1 : 0;
  }
  const double tolerance =
      std::ranges::max(model.solids, {}, &sinew::NurbsSolid::tolerance).tolerance;
  MESSAGE(path.filename().string(), ": pokes out by ", poke, ", misses a contact by ", gap,
          ", tolerance ", tolerance, " ", model.unit, "; ", osculating, " osculate");
  CHECK(std::max(poke, gap) <= tolerance);
}

TEST_CASE("a face on a periodic surface keeps its parameters, in whichever period they lie") {
  for (const int periods : {-1, 0, 2}) {
    CHECK(support::periodic_surface_error(periods) < 1e-9);
  }
}

}  // namespace

TEST_CASE("STEP and IGES are read with their units and their assemblies' places") {
  const io_testing::ScratchFolder folder;
  for (const char* const name : {"plates.step", "plates.igs"}) {
    for (const double unit : {1.0, 25.4}) {
      CAPTURE(name);
      CAPTURE(unit);
      support::write_plates(folder / name, unit == 1 ? "MM" : "INCH");
      const sinew::CadModel model = support::read_cad(folder / name);
      CHECK((model.solids.size() == 2 && model.unit == (unit == 1 ? "mm" : "inch")));
      const sinew::NurbsBoundary boundary(model.solids);
      CHECK(unit * sinew::thickness_at(boundary, sinew::Vector3(7.5, 5, 4) / unit).radius ==
            doctest::Approx(0.5).epsilon(1e-6));
      CHECK(unit * sinew::thickness_at(boundary, sinew::Vector3(60, 0, 2) / unit).radius ==
            doctest::Approx(1.5).epsilon(1e-6));
    }
  }
}

TEST_CASE("IGES at half scale is a part twice as large, and STEP may have a byte-order mark") {
  const io_testing::ScratchFolder folder;
  const auto radius_in = [&](const char* name, double scale) {
    const sinew::NurbsBoundary boundary(support::read_cad(folder / name).solids);
    return sinew::thickness_at(boundary, scale * sinew::Vector3(7.5, 5, 4)).radius;
  };
  support::write_plates(folder / "a.igs", "MM");
  std::string text = sinew::detail::read_file(folder / "a.igs");
  folder.put("a.igs", text.replace(text.find("1.,2,2HMM"), 2, ".5"));
  CHECK(radius_in("a.igs", 2) == doctest::Approx(1));
  support::write_plates(folder / "a.step", "MM");
  folder.put("a.step", "\xEF\xBB\xBF" + sinew::detail::read_file(folder / "a.step"));
  CHECK(radius_in("a.step", 1) == doctest::Approx(0.5));
}

TEST_CASE("Open CASCADE agrees that spheres touch twice and stay inside") {
  const io_testing::ScratchFolder folder;
  support::write_plates(folder / "plates.step", "MM");
  check_spheres(folder / "plates.step", 200);
  if (const char* const others = std::getenv("SINEW_STEP_FOLDER")) {
    for (const auto& entry : std::filesystem::directory_iterator(others)) {
      check_spheres(entry.path(), 1000);
    }
  }
}

}  // namespace occt_test
