#include <doctest/doctest.h>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "support/kernels.hpp"
#include "support/specimens.hpp"
#include "support/true_field.hpp"

namespace pairs_test {

using sinew::Jet;
using sinew::Vector3;
using support::specimens::Specimen;

namespace {

/// The worst error in a jet's three parts. Each is relative to that part, or to the value where the
/// part cancels; the specimens' widths are all near 1.
double relative_error(const Jet& jet, const Jet& truth) {
  const auto ratio = [&](double error, double size) {
    return error == 0 ? 0 : error / (size + truth.value);
  };
  return Vector3(ratio(std::abs(jet.value - truth.value), 0),
                 ratio((jet.gradient - truth.gradient).norm(), truth.gradient.norm()),
                 ratio((jet.hessian - truth.hessian).norm(), truth.hessian.norm()))
      .maxCoeff<Eigen::PropagateNaN>();
}

template <sinew::Field F>
void check_place(const F& field, const Vector3& place, const Jet& truth, double tolerance) {
  INFO("at ", sinew::detail::to_text(place), " where the field is ", truth.value);
  CHECK(relative_error(field.jet(place), truth) <= tolerance);
  CHECK(relative_error(field.enclose(sinew::Ball{place, 0.1}).jet, truth) <= tolerance);
  CHECK(std::abs(field.value(place) - truth.value) <= tolerance * truth.value);
}

template <sinew::Kernel K>
std::shared_ptr<const sinew::detail::KernelTable> table_of(const K& kernel) {
  return sinew::detail::with_chosen(kernel,
                                    []<sinew::Kernel Chosen>(const Chosen& chosen)
                                        -> std::shared_ptr<const sinew::detail::KernelTable> {
                                      return std::make_shared<sinew::detail::RadialKernel<Chosen>>(
                                          sinew::detail::tabulated(chosen));
                                    });
}

/// `same` is the same point set as the specimen, in a form that brute force can integrate.
void check_specimen(const Specimen& specimen, const sinew::Skeleton& same, double tolerance) {
  INFO("for the ", specimen.name);
  sinew::Path places = specimen.places;
  places.insert(places.end(), {{-2, 3, 3.5}, {300, -400, 500}});
  support::for_each_kernel([&](const std::string& name, const sinew::Kernel auto& kernel) {
    const sinew::ConvolutionField field = sinew::make_field(specimen.skeleton, kernel);
    const auto table = table_of(kernel);
    const sinew::detail::RadiusRule rule(*table);
    for (const Vector3& place : places) {
      const Jet truth =
          support::brute_force::true_jet(support::definitions::named(name), rule, same, place);
      check_place(field, place, truth, tolerance);
    }
  });
}

void check_specimens(const std::vector<Specimen>& specimens, double tolerance) {
  for (const Specimen& specimen : specimens) {
    check_specimen(specimen, specimen.skeleton, tolerance);
  }
}

/// Each with one oblique stretch or two, by turns.
std::vector<Specimen> stretched(std::vector<Specimen> specimens) {
  std::vector<Vector3> stretch;
  for (Specimen& specimen : specimens) {
    stretch = stretch.size() == 2 ? std::vector<Vector3>{{1, -1.2, 0.9}}
                                  : std::vector<Vector3>{{0.4, 1.5, -1}, {0.7, 0.1, 0.2}};
    for (std::size_t k = 0; k < specimen.skeleton.size(); ++k) {
      sinew::Style style = specimen.skeleton[k].style;
      style.stretch = stretch;
      specimen.skeleton.set_style(k, style);
    }
  }
  std::erase_if(specimens, [](const Specimen& specimen) {
    return std::holds_alternative<sinew::Plane>(specimen.skeleton[0].shape);
  });
  return specimens;
}

}  // namespace

// Over sheets and solids the tolerances are those of brute force itself, with the kernels that
// have seams. They are looser than the library needs.

TEST_CASE("pairs: points and segments agree with brute force") {
  check_specimens(support::specimens::points_and_segments(), 1e-10);
}

TEST_CASE("pairs: arcs and circles agree with brute force") {
  check_specimens(support::specimens::arcs_and_circles(), 1e-10);
}

TEST_CASE("pairs: triangles, patches and planes agree with brute force") {
  check_specimens(support::specimens::sheets(), 1e-9);
}

TEST_CASE("pairs: a plane in a box agrees with brute force over its hexagon") {
  const sinew::Path corners = {{1, -1, 0}, {1, 0, -1}, {0, 1, -1},
                               {-1, 1, 0}, {-1, 0, 1}, {0, -1, 1}};
  sinew::Skeleton hexagon;
  for (std::size_t k = 2; k < corners.size(); ++k) {
    hexagon.add(sinew::Triangle{corners[0], corners[k - 1], corners[k]},
                support::specimens::plain());
  }
  check_specimen(support::specimens::boxed_plane(), hexagon, 1e-9);
}

TEST_CASE("pairs: tetrahedra agree with brute force") {
  check_specimens(support::specimens::solids(), 2e-8);
}

TEST_CASE("pairs: stretched primitives agree with brute force") {
  check_specimens(stretched(support::specimens::points_and_segments()), 1e-10);
  check_specimens(stretched(support::specimens::arcs_and_circles()), 1e-10);
  check_specimens(stretched(support::specimens::sheets()), 1e-9);
  check_specimens(stretched(support::specimens::solids()), 1e-7);
}

}  // namespace pairs_test
