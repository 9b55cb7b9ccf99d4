#pragma once

#include "sinew/geometry/detail/shells.hpp"  // Include that instead.
