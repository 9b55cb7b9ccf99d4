#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/require_patches.hpp"
#include "sinew/io/detail/write_obj.hpp"
#include "sinew/io/write_patches.hpp"

namespace sinew {

namespace detail {

inline std::string json_numbers(const std::vector<double>& numbers) {
  std::string text = "[";
  for (const double number : numbers) {
    text += text.size() > 1 ? "," : "";
    append_number(text, number);
  }
  return text + "]";
}

inline std::string patch_json(const NurbsSurface& patch) {
  const auto& [u, v] = patch.bases;
  std::string points;
  std::string weights;
  for (std::size_t i = 0; i < u.size(); ++i) {
    points += i == 0 ? "[" : ",[";
    for (std::size_t j = 0; j < v.size(); ++j) {
      const Vector3& point = patch.points[patch.index(i, j)];
      points += json_numbers({point.x(), point.y(), point.z()}) + (j + 1 < v.size() ? "," : "]");
    }
    if (!patch.weights.empty()) {
      const double* const row = &patch.weights[patch.index(i, 0)];
      weights += (i == 0 ? "" : ",") + json_numbers({row, row + v.size()});
    }
  }
  return R"({"degree":[)" + std::to_string(u.degree) + "," + std::to_string(v.degree) +
         R"(],"knots":[)" + json_numbers(u.knots) + "," + json_numbers(v.knots) +
         R"(],"points":[)" + points + (weights.empty() ? "" : R"(],"weights":[)" + weights) + "]}";
}

}  // namespace detail

SINEW_INLINE void write_patches(const std::filesystem::path& path,
                                const std::vector<NurbsSurface>& patches) {
  detail::require_patches(patches);
  detail::OutputFile file(path);
  file.write(R"({"patches":[)");
  for (const NurbsSurface& patch : patches) {
    file.write((&patch == patches.data() ? "\n" : ",\n") + detail::patch_json(patch));
  }
  file.write("\n]}\n");
  file.commit();
}

SINEW_INLINE void write_polygons(const std::filesystem::path& path, const PolygonMesh& mesh) {
  detail::OutputFile file(path);
  file.write("# Written by Sinew\n");
  detail::write_obj_vectors(file, "v", mesh.vertices);
  for (const std::vector<std::uint32_t>& face : mesh.faces) {
    std::string line = "f";
    for (const std::uint32_t corner : face) {
      line.append(" ").append(std::to_string(std::uint64_t{corner} + 1));
    }
    file.write(line + "\n");
  }
  file.commit();
}

}  // namespace sinew
