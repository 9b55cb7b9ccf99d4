#pragma once

#include "sinew/geometry/mesh.hpp"  // Defines Mesh.
