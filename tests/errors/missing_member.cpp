// Must not compile: each type lacks one member that its concept requires. See check.cmake.

#if defined(BAD_KERNEL)

#include "sinew/field/convolution_field.hpp"

struct Unbounded {
  static sinew::Profile profile(double q);
};

const auto field = sinew::make_field(sinew::Skeleton{}, Unbounded{});

#elif defined(BAD_FIELD)

#include "sinew/critical/certified_finder.hpp"

struct Boundless {
  static sinew::Enclosure enclose(const sinew::Ball& ball);
  static sinew::OrientedBox domain();
  static double feature_size();
};

const auto critical = sinew::CertifiedFinder{}.find(Boundless{});

#elif defined(BAD_PRIMITIVE)

#include "sinew/skeleton/skeleton.hpp"

struct Shapeless {
  static double length();
  static sinew::Vector3 at(double t);
};

using Skeleton = sinew::Skeleton::With<Shapeless>;

#endif
