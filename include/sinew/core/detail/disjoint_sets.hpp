#pragma once

#include "sinew/geometry/detail/disjoint_sets.hpp"  // Include that instead.
