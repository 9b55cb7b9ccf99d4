#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/field/combined_field.hpp"

namespace sinew {

SINEW_INLINE CombinedField::CombinedField(std::vector<AnyField> parts, std::vector<Sum> sums)
    : parts_(std::move(parts)), sums_(std::move(sums)) {
  if (parts_.empty() || sums_.empty()) {
    throw InputError("there is nothing to combine; expected at least one part");
  }
  for (const Sum& sum : sums_) {
    if (!sum.empty() && sum.rbegin()->first >= parts_.size()) {
      throw InputError("there is no part " + std::to_string(sum.rbegin()->first) +
                       "; expected a number below " + std::to_string(parts_.size()));
    }
  }
}

SINEW_INLINE CombinedField::Survey CombinedField::survey(const Ball& ball) const {
  std::vector<Enclosure> parts;
  parts.reserve(parts_.size());
  for (const AnyField& part : parts_) {
    parts.push_back(part.enclose(ball));
  }
  std::vector<Survey> sums;
  Survey top{{}, {0, 0}};
  for (const Sum& sum : sums_) {
    const Survey& own = sums.emplace_back(add_up(sum, parts, ball.radius));
    top.jet = own.jet.value > top.jet.value ? own.jet : top.jet;
    top.values = {std::max(top.values.lower, own.values.lower),
                  std::max(top.values.upper, own.values.upper)};
  }
  for (const Survey& own : sums) {
    const double jump = (own.jet.gradient - top.jet.gradient).norm();
    if (top.jet.value - own.jet.value < 1.5 * jump * ball.radius) {
      top.kink = std::max(top.kink, jump);
    }
  }
  return top;
}

SINEW_INLINE Box CombinedField::extent(double threshold) const {
  Box box;
  for (const Sum& sum : sums_) {
    double total = 0;
    for (const auto& [part, factor] : sum) {
      total += std::max(factor, 0.0);
    }
    for (const auto& [part, factor] : sum) {
      box.extend(factor > 0 ? parts_[part].extent(threshold / total) : box);
    }
  }
  return box;
}

SINEW_INLINE CombinedField::Survey CombinedField::add_up(const Sum& sum,
                                                         const std::vector<Enclosure>& parts,
                                                         double r) {
  Survey total{{}, {0, 0}};
  double remainder = 0;
  for (const auto& [number, factor] : sum) {
    const Enclosure& part = parts[number];
    total.jet.value += factor * part.jet.value;
    total.jet.gradient += factor * part.jet.gradient;
    total.jet.hessian += factor * part.jet.hessian;
    remainder += std::abs(factor) * part.beyond_jet().in_value(r);
    const std::array<double, 2> ends = {factor * std::max(part.values.lower, 0.0),
                                        factor * part.values.upper};
    total.values.lower += std::ranges::min(ends);
    total.values.upper += std::ranges::max(ends);
  }
  const Jet& jet = total.jet;
  const double change = r * (jet.gradient.norm() + r * jet.hessian.norm() / 2) + remainder;
  total.values = {std::max(total.values.lower, jet.value - change),
                  std::min(total.values.upper, jet.value + change)};
  return total;
}

}  // namespace sinew
