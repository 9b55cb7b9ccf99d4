#pragma once

#include <string>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// A number for a message, to `digits` significant digits and whatever the locale.
std::string to_text(double value, int digits = 6);

/// A place for a message. Coordinates that are only rounding noise beside the others read as 0.
std::string to_text(const Vector3& point);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/core/detail/text.ipp"
#endif
