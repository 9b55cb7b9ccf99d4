#pragma once

#include <functional>
#include <vector>

#include "sinew/recommend/report.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

/// Sets the report's break value and the match of each interval. Where the skeleton has a part too
/// faint for the net's ground, it takes the sweep that `sweep_from` makes with a lower one.
void grade(const FieldView& field, const std::vector<Piece>& pieces,
           const std::function<Sweep(double)>& sweep_from, Report& report);

/// Sets its fallback, with the defects there: the highest interval that loses nothing of the
/// skeleton and leaves room for a sound mesh.
void fall_back(const FieldView& field, const std::vector<Piece>& pieces, Report& report);

std::vector<Defect> defects_at(const FieldView& field, const std::vector<Piece>& pieces,
                               const Report& report, const Interval& interval);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/grade.ipp"
#endif
