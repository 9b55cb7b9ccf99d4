#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "sinew/io/detail/network/cell_list.hpp"
#include "sinew/io/polygon_file.hpp"
#include "sinew/io/write_options.hpp"

namespace sinew {

struct PackedFormats {
  /// `name` is the file's, for messages.
  std::string (*gunzip)(std::string_view bytes, const std::string& name);
  detail::CellList (*parse_vtk_xml)(std::string_view bytes, const std::string& name,
                                    const detail::RadiusArrays& radii);
  NetworkFile (*parse_3mf_lattice)(std::string_view bytes, const std::string& name);
  PolygonFile (*parse_3mf_solid)(std::string_view bytes, const std::string& name);
  void (*write_3mf)(const std::filesystem::path& path, const Mesh& mesh,
                    const WriteOptions& options);
};

namespace detail {

inline const PackedFormats& require_packed(const PackedFormats* formats, const std::string& name,
                                           const std::string& what) {
  if (formats == nullptr) {
    throw InputError(name + ": " + what +
                     " needs zlib, Expat and minizip; expected a command built with libminizip-dev "
                     "and libexpat1-dev installed, or a program that sets the option `packed`");
  }
  return *formats;
}

}  // namespace detail
}  // namespace sinew
