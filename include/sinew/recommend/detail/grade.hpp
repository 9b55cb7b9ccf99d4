#pragma once

#include <vector>

#include "sinew/recommend/report.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

/// Sets the report's break value and the match of each interval.
void grade(const FieldView& field, const std::vector<Piece>& pieces, Report& report);

/// Sets its fallback, with the defects there: the highest interval that loses nothing of the
/// skeleton and leaves room for a sound mesh.
void fall_back(const FieldView& field, const std::vector<Piece>& pieces, Report& report);

std::vector<Defect> defects_at(const FieldView& field, const std::vector<Piece>& pieces,
                               const Report& report, const Interval& interval);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/grade.ipp"
#endif
