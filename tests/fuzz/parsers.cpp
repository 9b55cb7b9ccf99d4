// A libFuzzer target for each parser. SINEW_FUZZ names the one to run, by its extension. A parser
// may refuse its input with InputError; anything else is a finding.

#include <minizip/zip.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/interop/packed_formats.hpp"
#include "sinew/io/detail/file_kind.hpp"
#include "sinew/io/read_mesh.hpp"
#include "sinew/io/read_model.hpp"
#include "sinew/io/read_network.hpp"

namespace fuzz {
namespace {

/// The bytes become the model part. Zip and XML themselves are other libraries' work.
std::string as_3mf(std::string_view bytes) {
  constexpr std::string_view relationships =
      R"(<Relationships><Relationship Target="/m" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>)";
  sinew::detail::three_mf::MemoryFile file;
  zlib_filefunc64_def functions = file.functions();
  void* const archive = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &functions);
  for (const auto& [name, content] :
       {std::pair("_rels/.rels", relationships), std::pair("m", bytes)}) {
    zipOpenNewFileInZip(archive, name, nullptr, nullptr, 0, nullptr, 0, nullptr, 0, 0);
    zipWriteInFileInZip(archive, content.data(), static_cast<unsigned>(content.size()));
  }
  zipClose(archive, nullptr);
  return file.written;
}

template <std::invocable Parse>
void attempt(bool applies, const Parse& parse) {
  try {
    if (applies) {
      parse();
    }
  } catch (const sinew::InputError&) {
    return;
  }
}

void parse_all(const std::string& name, std::string_view bytes) {
  std::optional<sinew::NetworkFormat> network = sinew::network_format(name);
  std::optional<sinew::MeshFileFormat> mesh = sinew::mesh_file_format(name);
  const std::string package = name.ends_with(".3mf") ? as_3mf(bytes) : "";
  if (!package.empty() || name.ends_with(".vtp") || name.ends_with(".vtu")) {
    network = package.empty() ? sinew::NetworkFormat::vtk_xml : sinew::NetworkFormat::three_mf;
    mesh = package.empty() ? sinew::MeshFileFormat::vtk_xml : sinew::MeshFileFormat::three_mf;
    bytes = package.empty() ? bytes : package;
  }
  const sinew::ReadOptions options{sinew::packed_formats()};
  sinew::detail::kind_by_signature(bytes);
  sinew::detail::kind_by_content(bytes);
  attempt(name.ends_with(".gz"), [&] { sinew::detail::gunzip(bytes, name); });
  attempt(name.ends_with(".sinew"), [&] { sinew::parse_model(bytes, name); });
  attempt(network.has_value(), [&] { sinew::parse_network(bytes, *network, name, options); });
  attempt(mesh.has_value(), [&] {
    sinew::mend_solid(sinew::triangulate_faces(sinew::parse_polygons(bytes, *mesh, name, options)));
  });
}

}  // namespace
}  // namespace fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const extension = std::getenv("SINEW_FUZZ");
  fuzz::parse_all(std::string("input.") + (extension != nullptr ? extension : "sinew"),
                  {reinterpret_cast<const char*>(data), size});
  return 0;
}
