#pragma once

#include "sinew/geometry/detail/box_tree.hpp"  // Include that instead.
