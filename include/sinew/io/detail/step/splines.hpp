#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/io/detail/step/exchange_file.hpp"
#include "sinew/spline/nurbs.hpp"

// Points and B-splines, as ISO 10303-42 has them. Each spline is put on the unit interval or
// square.

namespace sinew::detail::step {

/// A row of control points that are written, and their weights if they have any.
struct PointRow {
  std::vector<Value> points;
  std::vector<Value> weights;
};

inline Value triple(const Vector3& v) {
  return list({real(v.x()), real(v.y()), real(v.z())});
}

inline Value add_point(ExchangeFile& file, const Vector3& point) {
  return file.add("CARTESIAN_POINT", {"''", triple(point)});
}

inline std::vector<PointRow> add_rows(ExchangeFile& file, const Path& points,
                                      const std::vector<double>& weights, std::size_t row_size) {
  std::vector<PointRow> rows(points.size() / row_size);
  for (std::size_t k = 0; k < points.size(); ++k) {
    rows[k / row_size].points.push_back(add_point(file, points[k]));
    if (!weights.empty()) {
      rows[k / row_size].weights.push_back(real(weights[k]));
    }
  }
  return rows;
}

/// The multiplicities and the knots, on [0, 1].
inline std::array<Value, 2> knots_of(const SplineBasis& basis, bool is_reversed) {
  std::vector<double> breaks = basis.breaks();
  if (is_reversed) {
    std::ranges::reverse(breaks);
  }
  std::vector<Value> counts;
  std::vector<Value> knots;
  for (const double knot : breaks) {
    counts.push_back(std::to_string(basis.multiplicity(knot)));
    knots.push_back(real(std::abs((knot - breaks.front()) / (breaks.back() - breaks.front()))));
  }
  if (std::ranges::adjacent_find(knots) != knots.end()) {
    throw InputError("two knots of a patch differ only by rounding; expected them equal, or apart");
  }
  return {list(counts), list(knots)};
}

/// A B-spline curve or surface from the attributes of its three types.
inline Value add_spline(ExchangeFile& file, const std::string& kind,
                        const std::vector<Value>& shape, const std::vector<Value>& knots,
                        const Value& weights) {
  const std::string type = "B_SPLINE_" + kind;
  if (weights.empty()) {
    std::vector<Value> all = {"''"};
    all.insert(all.end(), shape.begin(), shape.end());
    all.insert(all.end(), knots.begin(), knots.end());
    return file.add(type + "_WITH_KNOTS", all);
  }
  std::vector<Value> records = {"BOUNDED_" + kind + "()",
                                record(type, shape),
                                record(type + "_WITH_KNOTS", knots),
                                "GEOMETRIC_REPRESENTATION_ITEM()",
                                record("RATIONAL_" + type, {weights}),
                                "REPRESENTATION_ITEM('')",
                                kind + "()"};
  std::ranges::sort(records);
  return file.add_complex(records);
}

inline Value add_curve(ExchangeFile& file, const SplineBasis& basis, bool is_reversed,
                       const PointRow& border) {
  const auto [counts, knots] = knots_of(basis, is_reversed);
  return add_spline(
      file, "CURVE",
      {std::to_string(basis.degree), list(border.points), ".UNSPECIFIED.", ".U.", ".U."},
      {counts, knots, ".UNSPECIFIED."}, border.weights.empty() ? "" : list(border.weights));
}

inline Value add_surface(ExchangeFile& file, const NurbsSurface& patch,
                         const std::vector<PointRow>& rows) {
  PointRow net;
  for (const PointRow& row : rows) {
    net.points.push_back(list(row.points));
    net.weights.push_back(list(row.weights));
  }
  const auto [u_counts, u_knots] = knots_of(patch.bases[0], false);
  const auto [v_counts, v_knots] = knots_of(patch.bases[1], false);
  return add_spline(file, "SURFACE",
                    {std::to_string(patch.bases[0].degree), std::to_string(patch.bases[1].degree),
                     list(net.points), ".UNSPECIFIED.", ".U.", ".U.", ".U."},
                    {u_counts, v_counts, u_knots, v_knots, ".UNSPECIFIED."},
                    patch.weights.empty() ? "" : list(net.weights));
}

}  // namespace sinew::detail::step
