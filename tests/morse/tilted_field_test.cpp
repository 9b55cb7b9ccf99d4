#include "sinew/morse/detail/tilted_field.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "support/enclosure_checks.hpp"
#include "support/models.hpp"

namespace tilted_field_test {

using sinew::Ball;
using sinew::Vector3;
using sinew::detail::FieldView;
using sinew::detail::TiltedField;
using support::CauchyField;

static_assert(sinew::Field<TiltedField>);

TEST_CASE("tilted field: no sample escapes its bounds") {
  support::Random random(8);
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const CauchyField field = sinew::make_field(support::random_skeleton(seed, 1 + seed % 4));
    const FieldView view(field);
    const TiltedField tilted(view, TiltedField::skew_slope(view, seed % 2 == 0 ? 1e-2 : 2e-4));
    for (int trial = 0; trial < 100; ++trial) {
      support::check_enclosure(tilted, Ball{random.in_cube(5), random.log_uniform(1e-5, 5)},
                               random);
    }
  }
}

TEST_CASE("tilted field: it falls away from every face of its domain") {
  support::Random random(9);
  for (const sinew::Skeleton& skeleton : {support::polygon(64, 4), support::cuboid()}) {
    const CauchyField field = sinew::make_field(skeleton);
    const FieldView view(field);
    support::check_domain(TiltedField(view, TiltedField::skew_slope(view, 1e-2)), random);
  }
}

TEST_CASE("tilted field: within the domain, values change by at most the given share") {
  const CauchyField field = sinew::make_field(support::cuboid());
  const FieldView view(field);
  const TiltedField tilted(view, TiltedField::skew_slope(view, 1e-2));
  for (const Vector3& corner : {Vector3(0, 0, 0), Vector3(3, 3, 3)}) {
    const double change = tilted.enclose(Ball{corner, 0}).jet.value / field.value(corner) - 1;
    CHECK(std::abs(change) <= 1e-2);
    CHECK(std::abs(change) > 1e-3);
  }
}

}  // namespace tilted_field_test
