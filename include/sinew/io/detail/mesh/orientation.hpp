#pragma once

#include "sinew/geometry/detail/mending/orientation.hpp"  // Include that instead.
