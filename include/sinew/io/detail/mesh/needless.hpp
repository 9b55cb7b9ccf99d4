#pragma once

#include "sinew/geometry/detail/mending/degenerate.hpp"  // Include that instead.
