#pragma once

#include "sinew/geometry/detail/mending/cracks.hpp"  // Include that instead.
