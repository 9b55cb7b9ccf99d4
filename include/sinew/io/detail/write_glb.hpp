#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/facet.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/io/detail/single_precision.hpp"
#include "sinew/io/write_options.hpp"

namespace sinew::detail {

/// Binary glTF 2.0, with one mesh on one node. Positions have single precision, so they count from
/// the middle of the mesh, to which the node moves them.
class GlbWriter {
 public:
  explicit GlbWriter(std::filesystem::path path) : path_(std::move(path)) {}

  void write(Mesh mesh, const WriteOptions& options) {
    if (mesh.triangles.empty()) {
      fail_to_write(path_, "GLB cannot hold a mesh with no triangles");
    }
    const Vector3 middle = bounds_of_triangles(mesh).center();
    for (Vector3& vertex : mesh.vertices) {
      vertex -= middle;
    }
    if (const auto damage = SinglePrecisionMesh(mesh).damage()) {
      fail_to_write(path_, "rounding to GLB's single precision would " + *damage +
                               " from the middle; write PLY or VTP");
    }
    std::vector<VertexCopy> copies;
    if (!options.labels.empty()) {
      copies = split_at_labels(mesh, options.labels);
    }
    add_vectors("POSITION", mesh.vertices);
    if (!mesh.normals.empty()) {
      add_vectors("NORMAL", mesh.normals);
    }
    if (!copies.empty()) {
      add_labels(copies, options.labels);
    }
    const std::size_t first = words_.size();
    for (const auto& triangle : mesh.triangles) {
      words_.insert(words_.end(), triangle.begin(), triangle.end());
    }
    const std::string indices = add_accessor(first, 1, R"("componentType":5125,"type":"SCALAR")");
    const double scale = metres_in(options.unit);
    save(R"({"asset":{"version":"2.0","generator":"Sinew"},"scene":0,"scenes":[{"nodes":[0]}],)"
         R"("nodes":[{"mesh":0,"translation":)" +
         list(scale * middle) + R"(,"scale":)" + list(Vector3::Constant(scale)) +
         R"(}],"materials":[{"pbrMetallicRoughness":{"metallicFactor":0}}],)"
         R"("meshes":[{"primitives":[{"material":0,"attributes":{)" +
         attributes_.substr(1) + R"(},"indices":)" + indices + R"(}]}],"accessors":[)" +
         accessors_.substr(1) + R"(],"bufferViews":[)" + views_.substr(1) +
         R"(],"buffers":[{"byteLength":)" + std::to_string(4 * words_.size()) + "}]}");
  }

 private:
  /// glTF's lengths are metres. Without a unit, the numbers stay as they are.
  static double metres_in(const std::string& unit) {
    const std::map<std::string, double> sizes = {{"", 1},          {"m", 1},        {"cm", 1e-2},
                                                 {"mm", 1e-3},     {"um", 1e-6},    {"nm", 1e-9},
                                                 {"inch", 0.0254}, {"foot", 0.3048}};
    if (!sizes.contains(unit)) {
      throw InputError("the unit is " + quote(unit) + "; expected nm, um, mm, cm, m, inch or foot");
    }
    return sizes.at(unit);
  }

  static std::string list(const Vector3& vector) {
    std::string text;
    for (const double number : vector) {
      append_number(text += text.empty() ? '[' : ',', number);
    }
    return text + "]";
  }

  /// For the words from `first` on. Returns its number.
  std::string add_accessor(std::size_t first, std::size_t components, const std::string& form) {
    const std::size_t count = words_.size() - first;
    views_ += R"(,{"buffer":0,"byteOffset":)" + std::to_string(4 * first) + R"(,"byteLength":)" +
              std::to_string(4 * count) + "}";
    std::string number = std::to_string(count_++);
    accessors_ += R"(,{"bufferView":)" + number + R"(,"count":)" +
                  std::to_string(count / components) + "," + form + "}";
    return number;
  }

  void add_float(double value) {
    words_.push_back(std::bit_cast<std::uint32_t>(static_cast<float>(value)));
  }

  void add_vectors(const std::string& name, const Path& vectors) {
    const std::size_t first = words_.size();
    Eigen::AlignedBox3f bounds;
    for (const Vector3& vector : vectors) {
      bounds.extend(vector.cast<float>());
      for (const double number : vector) {
        add_float(number);
      }
    }
    attributes_ += ",\"" + name + "\":" +
                   add_accessor(first, 3,
                                R"("componentType":5126,"type":"VEC3","min":)" +
                                    list(bounds.min().cast<double>()) + R"(,"max":)" +
                                    list(bounds.max().cast<double>()));
  }

  /// glTF has no attributes of faces, and none of whole numbers beyond 16 bits.
  void add_labels(const std::vector<VertexCopy>& copies, std::span<const FaceLabel> labels) {
    constexpr std::array<const char*, 4> names = {"_NODE", "_TYPE", "_RADIUS", "_END"};
    for (std::size_t k = 0; k < names.size(); ++k) {
      const std::size_t first = words_.size();
      for (const VertexCopy& copy : copies) {
        const FaceLabel& label = labels[copy.face];
        if (std::abs(label.node) > std::int64_t{1} << 24U) {
          fail_to_write(
              path_, "GLB cannot hold the id " + std::to_string(label.node) + "; write PLY or VTP");
        }
        add_float(std::array<double, 4>{static_cast<double>(label.node),
                                        static_cast<double>(label.type), label.radius,
                                        static_cast<double>(label.end)}
                      .at(k));
      }
      attributes_ += ",\"" + std::string(names.at(k)) +
                     "\":" + add_accessor(first, 1, R"("componentType":5126,"type":"SCALAR")");
    }
  }

  void save(std::string json) const {
    json.resize((json.size() + 3) / 4 * 4, ' ');
    const std::size_t size = 28 + json.size() + 4 * words_.size();
    if (size > std::numeric_limits<std::uint32_t>::max()) {
      fail_to_write(path_, "GLB cannot hold over 4 GiB; write PLY");
    }
    OutputFile file(path_);
    file.write("glTF");
    for (const std::size_t number : {std::size_t{2}, size, json.size()}) {
      file.write_little_endian(static_cast<std::uint32_t>(number));
    }
    file.write("JSON" + json);
    file.write_little_endian(static_cast<std::uint32_t>(4 * words_.size()));
    file.write({"BIN\0", 4});
    file.write_each_little_endian(words_);
    file.commit();
  }

  std::filesystem::path path_;
  std::vector<std::uint32_t> words_;  ///< The binary chunk.

  // Lists in JSON, with a comma before each item.
  std::string attributes_;
  std::string accessors_;
  std::string views_;
  std::size_t count_ = 0;
};

}  // namespace sinew::detail
