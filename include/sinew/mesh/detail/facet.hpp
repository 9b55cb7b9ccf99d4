#pragma once

#include "sinew/geometry/detail/facet.hpp"  // Include that instead.
