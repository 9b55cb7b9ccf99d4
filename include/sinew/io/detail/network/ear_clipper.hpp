#pragma once

#include "sinew/geometry/detail/ear_clipper.hpp"  // Include that instead.
