#pragma once

#include "sinew/geometry/detail/triangle_tree.hpp"  // Include that instead.
