#pragma once

#include "sinew/skeleton/detail/proximity.hpp"  // Include that instead.
