// Compiled twice, with and without wide vector flags, and linked into one program. See check.cmake.

#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/field/convolution_field.hpp"

using CauchyField = decltype(sinew::make_field(sinew::Skeleton{}));

CauchyField wide_field();
bool wide_agrees(const CauchyField& field);

namespace {

CauchyField row_of_points() {
  sinew::Skeleton row;
  for (int k = 0; k < 40; ++k) {
    row.add(sinew::Point{{1.0 * k, 0, 0}});
  }
  return sinew::make_field(row, sinew::Cauchy{}, sinew::TreeSum{1e-9});
}

/// A batch that fills the lanes of neither width, against the definition.
bool agrees(const CauchyField& field) {
  const sinew::Path places = {{0, 1, 0}, {7, 0, 2}, {20.5, 0, 0}, {39, 3, 1}, {-2, 0, 0}};
  std::vector<double> values(places.size());
  field.values(places, values);
  bool all = true;
  for (std::size_t j = 0; j < places.size(); ++j) {
    double truth = 0;
    for (int k = 0; k < 40; ++k) {
      truth += std::pow(1 + (places[j] - sinew::Vector3(k, 0, 0)).squaredNorm(), -2);
    }
    all = all && std::abs(values[j] - truth) < 1e-9 &&
          std::abs(field.enclose(sinew::Ball{places[j], 0.1}).jet.value - truth) < 1e-9;
  }
  return all;
}

}  // namespace

#ifdef __AVX2__

CauchyField wide_field() {
  return row_of_points();
}

bool wide_agrees(const CauchyField& field) {
  return agrees(field);
}

#else

int main() {
  const bool narrow = agrees(row_of_points()) && agrees(wide_field());
  return narrow && wide_agrees(row_of_points()) && wide_agrees(wide_field()) ? 0 : 1;
}

#endif
