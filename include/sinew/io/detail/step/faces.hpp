#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "sinew/io/detail/step/splines.hpp"
#include "sinew/spline/detail/sewing.hpp"
#include "sinew/spline/shells.hpp"

namespace sinew::detail::step {

/// Writes the geometry and topology of sewn patches, as ISO 10303-42 has them. Every patch is put
/// on the unit square, so that all share eight parameter curves. The arguments must outlive it.
class FaceWriter {
 public:
  FaceWriter(ExchangeFile& file, const std::vector<NurbsSurface>& patches, const Sewing& sewing)
      : file_(&file),
        patches_(&patches),
        sewing_(&sewing),
        vertices_(sewing.twins.size()),
        edges_(vertices_) {
    add_square();
    for (const NurbsSurface& patch : patches) {
      const std::vector<PointRow> rows =
          add_rows(file, patch.points, patch.weights, patch.bases[1].size());
      surfaces_.push_back(add_surface(file, patch, rows));
      keep_borders(rows);
    }
  }

  /// `is_turned` makes its normal the opposite of the patch's.
  Value face(std::size_t patch, bool is_turned) {
    std::vector<Value> sides;
    for (std::size_t side = 4 * patch; side < 4 * patch + 4; ++side) {
      const std::size_t first = std::min(side, sewing_->twins[side]);
      sides.push_back(
          file_->add("ORIENTED_EDGE", {"''", "*", "*", edge(first), logical(first == side)}));
    }
    const Value loop = file_->add("EDGE_LOOP", {"''", list(sides)});
    const Value bound = file_->add("FACE_OUTER_BOUND", {"''", loop, logical(!is_turned)});
    return file_->add("ADVANCED_FACE",
                      {"''", list({bound}), surfaces_[patch], logical(!is_turned)});
  }

 private:
  void add_square() {
    const Value context = file_->add_complex({"GEOMETRIC_REPRESENTATION_CONTEXT(2)",
                                              "PARAMETRIC_REPRESENTATION_CONTEXT()",
                                              "REPRESENTATION_CONTEXT('','2D')"});
    std::vector<Value> corners;
    for (const char* const place : {"(0.,0.)", "(1.,0.)", "(1.,1.)", "(0.,1.)"}) {
      corners.push_back(file_->add("CARTESIAN_POINT", {"''", place}));
    }
    for (std::size_t k = 0; k < 8; ++k) {
      const PointRow line{{corners[k % 4], corners[(k + 1) % 4]}, {}};
      const Value curve = add_curve(*file_, SplineBasis::bezier(1), false,
                                    k < 4 ? line : PointRow{{line.points[1], line.points[0]}, {}});
      square_.push_back(file_->add("DEFINITIONAL_REPRESENTATION", {"''", list({curve}), context}));
    }
  }

  void keep_borders(const std::vector<PointRow>& rows) {
    const std::array<std::size_t, 2> last = {rows.size() - 1, rows[0].points.size() - 1};
    for (std::size_t side = 0; side < 4; ++side) {
      PointRow& border = borders_.emplace_back();
      for (std::size_t k = 0; k <= last[side % 2]; ++k) {
        const std::array<std::array<std::size_t, 2>, 4> places = {
            {{k, 0}, {last[0], k}, {last[0] - k, last[1]}, {0, last[1] - k}}};
        const auto [i, j] = places[side];
        border.points.push_back(rows[i].points[j]);
        if (!rows[i].weights.empty()) {
          border.weights.push_back(rows[i].weights[j]);
        }
      }
    }
  }

  const Value& vertex(std::size_t corner) {
    const std::size_t first = sewing_->corners[corner];
    if (vertices_[first].empty()) {
      vertices_[first] = file_->add("VERTEX_POINT", {"''", borders_[first].points[0]});
    }
    return vertices_[first];
  }

  /// It runs as the given side does.
  const Value& edge(std::size_t side) {
    if (edges_[side].empty()) {
      const std::size_t twin = sewing_->twins[side];
      std::vector<Value> traces = {
          file_->add("PCURVE", {"''", surfaces_[side / 4], square_[side % 4]})};
      if (twin != Sewing::open) {
        traces.push_back(file_->add("PCURVE", {"''", surfaces_[twin / 4], square_[4 + twin % 4]}));
      }
      const Value own =
          add_curve(*file_, (*patches_)[side / 4].bases[side % 2], side % 4 > 1, borders_[side]);
      const Value curve = file_->add(twin / 4 == side / 4 ? "SEAM_CURVE" : "SURFACE_CURVE",
                                     {"''", own, list(traces), ".CURVE_3D."});
      edges_[side] = file_->add("EDGE_CURVE",
                                {"''", vertex(side), vertex(Sewing::end_of(side)), curve, ".T."});
    }
    return edges_[side];
  }

  ExchangeFile* file_;
  const std::vector<NurbsSurface>* patches_;
  const Sewing* sewing_;
  std::vector<Value> square_;  ///< Each side of the unit square forwards, then each backwards.
  std::vector<Value> surfaces_;
  std::vector<PointRow> borders_;  ///< Each side of each patch, in its own direction.
  std::vector<Value> vertices_;
  std::vector<Value> edges_;
};

}  // namespace sinew::detail::step
