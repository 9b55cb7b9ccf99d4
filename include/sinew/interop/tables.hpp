#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "sinew/mesh/mesh.hpp"
#include "sinew/skeleton/network.hpp"
#include "sinew/skeleton/skeleton.hpp"

// Vertices, edges and faces in other people's types. It needs only Eigen.

namespace sinew {

/// Specialise it for a point type that has no `[]`, with `static Vector3 position(const P&)`.
template <std::destructible P>
struct PointAccess {};

namespace detail {

template <class T>
concept Number = std::is_arithmetic_v<std::remove_cvref_t<T>>;

template <class P>
concept AdaptedPoint = requires(const P& point) {
  { PointAccess<P>::position(point) } -> std::same_as<Vector3>;
};

template <class R>
concept IndexedRow = requires(const R& row) {
  { row[0] } -> Number;
  std::size(row);
};

template <class T>
concept EigenTable = std::derived_from<T, Eigen::DenseBase<T>>;

template <class T>
concept RowTable =
    std::ranges::input_range<const T> &&
    (Number<std::ranges::range_value_t<T>> || IndexedRow<std::ranges::range_value_t<T>> ||
     AdaptedPoint<std::ranges::range_value_t<T>>);

}  // namespace detail

/// Rows of numbers of any type: an Eigen matrix, a range of arrays or of points, or a flat range of
/// numbers, row after row.
template <class T>
concept Table = detail::EigenTable<T> || detail::RowTable<T>;

namespace detail {

/// Row after row. Throws InputError unless each has `width` numbers.
template <Table T>
std::vector<double> numbers_of(const T& table, std::size_t width, const std::string& name) {
  std::vector<double> numbers;
  const auto require_width = [&](bool holds) {
    if (!holds) {
      throw InputError("the " + name + " have the wrong shape; expected rows of " +
                       std::to_string(width) + " numbers");
    }
  };
  if constexpr (EigenTable<T>) {
    require_width(table.rows() == 0 || std::cmp_equal(table.cols(), width));
    for (Eigen::Index k = 0; k < table.size(); ++k) {
      numbers.push_back(static_cast<double>(table(k / table.cols(), k % table.cols())));
    }
  } else {
    using Row = std::ranges::range_value_t<T>;
    for (const Row& row : table) {
      if constexpr (Number<Row>) {
        numbers.push_back(static_cast<double>(row));
      } else if constexpr (AdaptedPoint<Row>) {
        require_width(width == 3);
        const Vector3 position = PointAccess<Row>::position(row);
        numbers.insert(numbers.end(), position.data(), position.data() + 3);
      } else {
        require_width(std::cmp_equal(std::size(row), width));
        for (decltype(std::size(row)) k = 0; k < std::size(row); ++k) {
          numbers.push_back(static_cast<double>(row[k]));
        }
      }
    }
    require_width(numbers.size() % width == 0);
  }
  return numbers;
}

template <std::size_t width, Table T>
std::vector<std::array<std::uint32_t, width>> indices_of(const T& table, std::size_t vertices,
                                                         const std::string& name) {
  const std::vector<double> numbers = numbers_of(table, width, name);
  std::vector<std::array<std::uint32_t, width>> rows(numbers.size() / width);
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    const bool is_in_range = numbers[k] >= 0 && numbers[k] < static_cast<double>(vertices);
    if (!is_in_range || numbers[k] != std::floor(numbers[k])) {
      throw InputError("row " + std::to_string(k / width) + " of the " + name + " names vertex " +
                       to_text(numbers[k], 12) + "; expected a whole number below " +
                       std::to_string(vertices));
    }
    rows[k / width][k % width] = static_cast<std::uint32_t>(numbers[k]);
  }
  return rows;
}

}  // namespace detail

// Each copies, counts vertices from 0, and throws InputError for a table of the wrong shape.

/// For a Polyline, a Bezier or a BSpline.
template <Table Vertices>
Path to_path(const Vertices& vertices) {
  const std::vector<double> numbers = detail::numbers_of(vertices, 3, "vertices");
  Path path;
  for (std::size_t k = 0; k < numbers.size(); k += 3) {
    path.emplace_back(numbers[k], numbers[k + 1], numbers[k + 2]);
  }
  return path;
}

/// A segment for each edge.
template <Table Vertices, Table Edges>
Skeleton make_skeleton(const Vertices& vertices, const Edges& edges, const Style& style = {}) {
  const Path points = to_path(vertices);
  Skeleton skeleton;
  for (const auto& [a, b] : detail::indices_of<2>(edges, points.size(), "edges")) {
    skeleton.add(Segment{points[a], points[b]}, style);
  }
  return skeleton;
}

/// For `skin`, with a radius at each vertex.
template <Table Vertices, Table Edges, Table Sizes>
Network make_network(const Vertices& vertices, const Edges& edges, const Sizes& radii) {
  Network network;
  for (const Vector3& point : to_path(vertices)) {
    network.nodes.push_back({point, 0, static_cast<std::int64_t>(network.nodes.size())});
  }
  const std::vector<double> sizes = detail::numbers_of(radii, 1, "radii");
  if (sizes.size() != network.nodes.size()) {
    throw InputError("there are " + std::to_string(sizes.size()) +
                     " radii; expected one for each vertex");
  }
  for (const auto& [a, b] : detail::indices_of<2>(edges, sizes.size(), "edges")) {
    network.links.push_back({{a, b}, {sizes[a], sizes[b]}});
  }
  return network;
}

template <Table Vertices, Table Faces>
Mesh make_mesh(const Vertices& vertices, const Faces& triangles) {
  Mesh mesh{to_path(vertices), {}, {}};
  mesh.triangles = detail::indices_of<3>(triangles, mesh.vertices.size(), "triangles");
  return mesh;
}

/// V, with a row for each vertex.
template <std::floating_point Scalar = double>
Eigen::Matrix<Scalar, Eigen::Dynamic, 3> vertex_matrix(const Mesh& mesh) {
  Eigen::Matrix<Scalar, Eigen::Dynamic, 3> matrix(mesh.vertices.size(), 3);
  for (Eigen::Index k = 0; k < matrix.size(); ++k) {
    matrix(k / 3, k % 3) =
        static_cast<Scalar>(mesh.vertices[static_cast<std::size_t>(k / 3)][k % 3]);
  }
  return matrix;
}

/// F, with a row for each triangle.
template <std::integral Integer = int>
Eigen::Matrix<Integer, Eigen::Dynamic, 3> face_matrix(const Mesh& mesh) {
  if (!std::in_range<Integer>(mesh.vertices.size())) {
    throw InputError("the mesh has " + std::to_string(mesh.vertices.size()) +
                     " vertices; expected a wider integer type");
  }
  Eigen::Matrix<Integer, Eigen::Dynamic, 3> matrix(mesh.triangles.size(), 3);
  for (Eigen::Index k = 0; k < matrix.size(); ++k) {
    matrix(k / 3, k % 3) = static_cast<Integer>(
        mesh.triangles[static_cast<std::size_t>(k / 3)][static_cast<std::size_t>(k % 3)]);
  }
  return matrix;
}

}  // namespace sinew
