#pragma once

#include "sinew/geometry/detail/sides.hpp"  // Include that instead.
