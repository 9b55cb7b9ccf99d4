#pragma once

#include <functional>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/kernel/kernel.hpp"

namespace sinew::detail::conformance {

/// All that a kernel declares, whatever its type.
struct KernelClaims {
  std::function<Profile(double)> profile;
  std::function<double(double)> third_bound;
  double support = infinity;
  std::vector<Kink> kinks;
  bool convex = false;
  double fall = 0;
  std::function<Profile(double, double, double)> along_line;
  std::function<double(double)> tail;
  std::function<Profile(double, double)> disc_bound;

  template <class K>
    requires(!std::same_as<K, KernelClaims> && Kernel<K>)
  explicit KernelClaims(const K& kernel)
      : profile([kernel](double q) { return kernel.profile(q); }),
        third_bound([kernel](double r) -> double { return kernel.third_bound(r); }) {
    if constexpr (requires { kernel.support; }) {
      support = kernel.support;
    }
    if constexpr (requires { kernel.kinks; }) {
      kinks.assign(std::begin(kernel.kinks), std::end(kernel.kinks));
    }
    if constexpr (requires { kernel.convex; }) {
      convex = kernel.convex;
    }
    if constexpr (requires { kernel.fall; }) {
      fall = kernel.fall;
    }
    if constexpr (requires { kernel.along_line(0.0, 0.0, 0.0); }) {
      along_line = [kernel](double c2, double a, double b) { return kernel.along_line(c2, a, b); };
    }
    if constexpr (requires { kernel.disc_bound(0.0, 0.0); }) {
      disc_bound = [kernel](double q, double radius) { return kernel.disc_bound(q, radius); };
    }
    if constexpr (requires { kernel.tail(0.0); }) {
      tail = [kernel](double q) { return kernel.tail(q); };
    }
  }
};

}  // namespace sinew::detail::conformance
