#pragma once

#include "sinew/geometry/detail/edge_map.hpp"  // Include that instead.
