#pragma once

// Everything from a skeleton to a mesh on disk.

#include "sinew/core/version.hpp"
#include "sinew/field/conformance.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/io/read_model.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/io/write_model.hpp"
#include "sinew/kernel/conformance.hpp"
#include "sinew/kernel/named_kernel.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/control.hpp"
#include "sinew/recommend/editable_analysis.hpp"
#include "sinew/recommend/fill.hpp"
#include "sinew/recommend/repair.hpp"
#include "sinew/recommend/threshold_choice.hpp"
