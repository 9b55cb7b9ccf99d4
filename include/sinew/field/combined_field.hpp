#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/field/any_field.hpp"

namespace sinew {

/// The greatest of several sums of fields, or 0. It has creases where two sums meet, so it is not a
/// Field: it can be evaluated and meshed, but not analysed. Copies share the parts.
class CombinedField {
 public:
  /// The factor of each part that enters a sum.
  using Sum = std::map<std::size_t, double>;

  /// Throws InputError if there is no sum, or one names a part that is not there.
  CombinedField(std::vector<AnyField> parts, std::vector<Sum> sums)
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

  [[nodiscard]] double value(const Vector3& point) const { return jet(point).value; }

  /// That of the greatest sum. On a crease, the derivatives are those of one side.
  [[nodiscard]] Jet jet(const Vector3& point) const { return survey({point, 0}).jet; }

  /// What the mesher needs to know of a ball.
  struct Survey {
    Jet jet;
    Range values;     ///< Holds every value in the ball.
    double kink = 0;  ///< An estimate of how far the gradient jumps in it.
  };

  [[nodiscard]] Survey survey(const Ball& ball) const {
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

  /// A box that holds the whole solid.
  [[nodiscard]] Box extent(double threshold) const {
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

  [[nodiscard]] double feature_size() const {
    return std::ranges::min(parts_, {}, &AnyField::feature_size).feature_size();
  }

 private:
  static Survey add_up(const Sum& sum, const std::vector<Enclosure>& parts, double r) {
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

  std::vector<AnyField> parts_;
  std::vector<Sum> sums_;
};

/// Guy and Wyvill's blending graph: each part blends only with those that an edge joins it to, and
/// the results are united. Throws InputError if an edge names a part that is not there.
template <Field F>
CombinedField blending_graph(const std::vector<F>& parts,
                             const std::vector<std::array<std::size_t, 2>>& edges) {
  std::map<std::size_t, CombinedField::Sum> sums;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    sums[k][k] = 1;
  }
  for (const auto& [a, b] : edges) {
    sums[a][b] = sums[b][a] = 1;
  }
  std::vector<CombinedField::Sum> list;
  list.reserve(sums.size());
  for (const auto& [part, sum] : sums) {
    list.push_back(sum);
  }
  return {std::vector<AnyField>(parts.begin(), parts.end()), std::move(list)};
}

/// Gascuel's precise contact, in Hart's simple form: each part, less all the others. At a positive
/// threshold the parts flatten against each other, and never meet.
template <Field F>
CombinedField precise_contact(const std::vector<F>& parts) {
  std::vector<CombinedField::Sum> sums(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (std::size_t j = 0; j < parts.size(); ++j) {
      sums[i][j] = i == j ? 1 : -1;
    }
  }
  return {std::vector<AnyField>(parts.begin(), parts.end()), std::move(sums)};
}

}  // namespace sinew
