// A libFuzzer target for each parser. SINEW_FUZZ names the one to run, by its extension. A parser
// may refuse its input with InputError; anything else is a finding.

#include <minizip/zip.h>
#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>

#include "sinew/interop/three_mf.hpp"
#include "sinew/io/read_mesh.hpp"
#include "sinew/io/read_model.hpp"
#include "sinew/io/read_network.hpp"

namespace fuzz {
namespace {

/// The bytes are the model part. Zip and XML themselves are other libraries' work.
void parse_3mf(std::string_view bytes) {
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("sinew-fuzz-" + std::to_string(getpid()) + ".3mf");
  constexpr std::string_view relationships =
      R"(<Relationships><Relationship Target="/m" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>)";
  void* const archive = zipOpen(path.c_str(), APPEND_STATUS_CREATE);
  for (const auto& [name, content] :
       {std::pair("_rels/.rels", relationships), std::pair("m", bytes)}) {
    zipOpenNewFileInZip(archive, name, nullptr, nullptr, 0, nullptr, 0, nullptr, 0, 0);
    zipWriteInFileInZip(archive, content.data(), static_cast<unsigned>(content.size()));
  }
  zipClose(archive, nullptr);
  sinew::detail::three_mf::Package package(path);
  std::filesystem::remove(path);
  static_cast<void>(sinew::detail::three_mf::Build(package).finish());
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
  const std::optional<sinew::NetworkFormat> network = sinew::network_format(name);
  const std::optional<sinew::MeshFileFormat> mesh = sinew::mesh_file_format(name);
  attempt(name.ends_with(".sinew"), [&] { sinew::parse_model(bytes, name); });
  attempt(name.ends_with(".3mf"), [&] { parse_3mf(bytes); });
  attempt(network.has_value(), [&] { sinew::parse_network(bytes, *network, name); });
  attempt(mesh.has_value(), [&] {
    sinew::mend_solid(sinew::triangulate_faces(sinew::parse_polygons(bytes, *mesh, name)));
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
