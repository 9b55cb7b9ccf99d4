#include "sinew/kernel/conformance.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>

namespace kernel_conformance_test {

using namespace sinew;

/// A kernel put together at run time, so that each test can spoil one part.
struct Assembled {
  std::function<Profile(double)> profile = Cauchy::profile;
  std::function<double(double)> third_bound = Cauchy::third_bound;
  double support = infinity;
  std::array<Kink, 1> kinks{};
  bool convex = false;
};

Assembled soft_object() {
  return {SoftObject::profile, SoftObject::third_bound, 1, SoftObject::kinks};
}

std::string subjects(const Conformance& conformance) {
  std::string all;
  for (const Finding& finding : conformance.findings) {
    CHECK(finding.message.find("; expected ") != std::string::npos);
    all += (all.empty() ? "" : " ") + finding.subject;
  }
  return all;
}

TEST_CASE("check_kernel: the built-in kernels pass, whatever the seed") {
  for (const std::string name : {"cauchy", "gaussian", "compact", "soft", "metaball"}) {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
      const Conformance result = check_kernel(named_kernel(name), {.seed = seed});
      CHECK_MESSAGE(result.passed(), name, ": ", to_string(result));
    }
  }
  CHECK(to_string(check_kernel(soft_object())).find("no proof") != std::string::npos);
}

TEST_CASE("check_kernel: a derivative that is wrong by a thousandth is named") {
  Assembled kernel;
  kernel.profile = [](double q) {
    const auto [value, slope, curvature] = Cauchy::profile(q);
    return Profile{1.001 * value, slope, curvature};
  };
  CHECK(subjects(check_kernel(kernel)) == "slope");
  kernel.profile = [](double q) {
    const auto [value, slope, curvature] = Cauchy::profile(q);
    return Profile{value, slope, 0.999 * curvature};
  };
  CHECK(subjects(check_kernel(kernel)) == "curvature");
  CHECK(to_string(check_kernel(kernel)) == to_string(check_kernel(kernel)));
}

TEST_CASE("check_kernel: a bound that is too small, or covers only its own distance, is caught") {
  Assembled kernel{Gaussian::profile, [](double r) { return 0.99 * Gaussian::third_bound(r); }};
  CHECK(subjects(check_kernel(kernel)) == "third_bound");
  kernel.third_bound = [](double r) { return (12 + 8 * r * r) * r * std::exp(-r * r); };
  CHECK(subjects(check_kernel(kernel)) == "third_bound");
}

TEST_CASE("check_kernel: what a kernel must declare") {
  Assembled kernel = soft_object();
  std::string expected = "kinks";
  SUBCASE("no kink") {
    kernel.kinks = {};
  }
  SUBCASE("too small a jump") {
    kernel.kinks[0].jump = 4.4;
  }
  SUBCASE("a kink in the wrong place") {
    kernel.kinks[0].distance = 0.999;
  }
  SUBCASE("too short a support") {
    kernel.support = 0.9;
    expected = "support";
  }
  SUBCASE("no support") {
    kernel.support = infinity;
    expected = "support";
  }
  CHECK(subjects(check_kernel(kernel)) == expected);
}

TEST_CASE("check_kernel: profiles that are no kernel") {
  const auto check = [](Profile (*profile)(double)) {
    return check_kernel(Assembled{.profile = profile, .convex = true});
  };
  CHECK(check([](double q) {
          return q < 1 ? Profile{1 - q, -1, 0} : Profile{};
        }).faults("continuity"));
  CHECK(check([](double q) { return Profile{1 / q, 0, 0}; }).faults("profile"));
  CHECK(check([](double q) {
          const double u = 1 / std::sqrt(1 + q);
          return Profile{std::pow(u, 3), -1.5 * std::pow(u, 5), 3.75 * std::pow(u, 7)};
        }).faults("integral"));
  const Conformance hollow = check([](double q) {
    return Profile{(1 + 2 * q) * std::exp(-q), (1 - 2 * q) * std::exp(-q),
                   (2 * q - 3) * std::exp(-q)};
  });
  CHECK(to_string(hollow).find("it rises") != std::string::npos);
  CHECK(hollow.faults("convex"));
}

struct WrongForms : Gaussian {
  static constexpr double fall = 1.01;

  static Profile along_line(double c2, double from, double to) {
    return Gaussian::along_line(c2, from, to + 1e-4);
  }
  static double tail(double q) { return 1.0001 * Gaussian::tail(q); }
  static Profile disc_bound(double q, double radius) { return Gaussian::disc_bound(q, radius / 2); }
};

TEST_CASE("check_kernel: wrong optional members are caught") {
  const Conformance result = check_kernel(WrongForms{});
  CHECK(result.faults("along_line"));
  CHECK(result.faults("tail"));
  CHECK(result.faults("fall"));
  CHECK(result.faults("disc_bound"));
  CHECK(result.findings.size() == 4);
}

}  // namespace kernel_conformance_test
