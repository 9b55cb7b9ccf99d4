#pragma once

#include "sinew/geometry/detail/self_crossing.hpp"  // Include that instead.
