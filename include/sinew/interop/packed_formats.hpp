#pragma once

// Gzip, VTK's XML and 3MF. Link minizip, zlib and Expat.

#include <filesystem>
#include <string>
#include <string_view>

#include "sinew/interop/detail/three_mf/build.hpp"
#include "sinew/interop/detail/three_mf/writer.hpp"
#include "sinew/interop/detail/vtk/xml_reader.hpp"
#include "sinew/io/detail/packed_formats.hpp"
#include "sinew/io/read_options.hpp"

namespace sinew {

/// For the option `packed` of InputOptions, ReadOptions and WriteOptions. It is never null, and
/// lasts as long as the program.
inline const PackedFormats* packed_formats() {
  static constexpr PackedFormats formats = {
      detail::gunzip,
      [](std::string_view bytes, const std::string& name, const detail::RadiusArrays& radii) {
        return detail::vtk::XmlReader(bytes, name, radii).finish();
      },
      [](std::string_view bytes, const std::string& name) {
        return detail::three_mf::Build(bytes, name).lattice();
      },
      [](std::string_view bytes, const std::string& name) {
        return detail::three_mf::Build(bytes, name).solid();
      },
      [](const std::filesystem::path& path, const Mesh& mesh, const WriteOptions& options) {
        detail::three_mf::Writer(path).write(mesh, options);
      }};
  return &formats;
}

}  // namespace sinew
