#pragma once

#include "sinew/geometry/detail/bisect.hpp"  // Include that instead.
