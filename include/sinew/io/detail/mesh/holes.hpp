#pragma once

#include "sinew/geometry/detail/mending/holes.hpp"  // Include that instead.
