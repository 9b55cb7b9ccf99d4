#pragma once

#include <filesystem>

#include "sinew/morse/cell_complex.hpp"

namespace sinew {

/// Writes the critical points, curves and sheets of a complex, and its critical net, as OBJ or
/// legacy VTK by the path's extension, whole or not at all. Each cell is marked present or absent
/// at the threshold. Throws InputError for another extension, and WriteError.
void write_complex(const std::filesystem::path& path, const CellComplex& complex,
                   double threshold = -infinity);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/write_complex.ipp"
#endif
