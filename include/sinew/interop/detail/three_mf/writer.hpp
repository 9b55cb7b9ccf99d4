#pragma once

#include <minizip/zip.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/geometry/detail/sides.hpp"
#include "sinew/interop/detail/three_mf/memory_file.hpp"
#include "sinew/interop/detail/three_mf/model.hpp"
#include "sinew/io/detail/label_groups.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/io/write_mesh.hpp"

namespace sinew::detail::three_mf {

/// Writes a mesh as one object, with its labels as triangle sets.
class Writer {
 public:
  explicit Writer(std::filesystem::path path) : path_(std::move(path)) {
    zlib_filefunc64_def functions = memory_.functions();
    archive_.reset(zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &functions));
    require(archive_ != nullptr);
  }

  void write(const Mesh& mesh, const WriteOptions& options) && {
    const std::string unit = unit_name(options.unit);
    start_part("[Content_Types].xml");
    put(R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
        R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
        R"(<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>)");
    start_part("_rels/.rels");
    put(R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">)"
        R"(<Relationship Id="model" Target="/3D/3dmodel.model" Type=")" +
        std::string(model_relationship) + R"("/></Relationships>)");
    start_part("3D/3dmodel.model");
    put("<model unit=\"" + unit + "\" xmlns=\"" + std::string(core) + "\" xmlns:t=\"" +
        std::string(triangle_sets) + "\">\n<metadata name=\"Application\">Sinew</metadata>\n" +
        R"(<resources><object id="1" type=")" + (open_sides(mesh).empty() ? "model" : "surface") +
        "\"><mesh>\n");
    put_mesh(mesh);
    put_sets(options.labels);
    put("</mesh></object></resources>\n<build><item objectid=\"1\"/></build></model>\n");
    require(zipClose(archive_.release(), nullptr) == ZIP_OK);
    OutputFile file(path_);
    file.write(memory_.written);
    file.commit();
  }

 private:
  struct Closer {
    void operator()(void* archive) const { zipClose(archive, nullptr); }
  };

  static std::string unit_name(const std::string& unit) {
    const auto* const found = std::ranges::find(units, unit.empty() ? "mm" : unit, &Unit::symbol);
    if (found == units.end()) {
      throw InputError("3MF has no unit " + quote(unit) + "; expected um, mm, cm, m, inch or foot");
    }
    return std::string(found->name);
  }

  /// A part is under 4 GiB, since not all readers know the larger form of zip.
  void require(bool has_worked) const {
    if (!has_worked) {
      fail_to_write(path_, "the mesh is too large to pack as 3MF; write PLY");
    }
  }

  void start_part(const char* name) {
    zip_fileinfo info{};
    info.tmz_date.tm_mday = 1;
    info.tmz_date.tm_year = 1980;
    require(zipOpenNewFileInZip(archive_.get(), name, &info, nullptr, 0, nullptr, 0, nullptr,
                                Z_DEFLATED, Z_BEST_SPEED) == ZIP_OK);
    put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  }

  void put(std::string_view text) {
    size_ += text.size();
    require(size_ < most_file_bytes &&
            zipWriteInFileInZip(archive_.get(), text.data(), static_cast<unsigned>(text.size())) ==
                ZIP_OK);
  }

  void put_mesh(const Mesh& mesh) {
    put("<vertices>\n");
    std::string line;
    for (const Vector3& vertex : mesh.vertices) {
      line = "<vertex x=\"";
      append_number(line, vertex.x());
      append_number(line += "\" y=\"", vertex.y());
      append_number(line += "\" z=\"", vertex.z());
      put(line += "\"/>\n");
    }
    put("</vertices><triangles>\n");
    for (const auto& [a, b, c] : mesh.triangles) {
      put("<triangle v1=\"" + std::to_string(a) + "\" v2=\"" + std::to_string(b) + "\" v3=\"" +
          std::to_string(c) + "\"/>\n");
    }
    put("</triangles>\n");
  }

  void put_sets(std::span<const FaceLabel> labels) {
    put(labels.empty() ? "" : "<t:trianglesets>\n");
    for (const auto& [name, faces] : groups_of(labels)) {
      put("<t:triangleset name=\"" + name);
      put("\" identifier=\"" + name + "\">");
      for (const std::size_t face : faces) {
        put("<t:ref index=\"" + std::to_string(face) + "\"/>");
      }
      put("</t:triangleset>\n");
    }
    put(labels.empty() ? "" : "</t:trianglesets>\n");
  }

  std::filesystem::path path_;
  MemoryFile memory_;
  std::unique_ptr<void, Closer> archive_;
  std::size_t size_ = 0;
};

}  // namespace sinew::detail::three_mf
