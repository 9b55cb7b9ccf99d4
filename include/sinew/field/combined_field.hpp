#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "sinew/field/any_field.hpp"

namespace sinew {

/// The greatest of several sums of fields, or 0. It has creases where two sums meet, so it is not a
/// Field: it can be evaluated and meshed, but not analysed. Copies share the parts.
class CombinedField {
 public:
  /// The factor of each part that enters a sum.
  using Sum = std::map<std::size_t, double>;

  /// Throws InputError if there is no sum, or one names a part that is not there.
  CombinedField(std::vector<AnyField> parts, std::vector<Sum> sums);

  [[nodiscard]] double value(const Vector3& point) const { return jet(point).value; }

  /// That of the greatest sum. On a crease, the derivatives are those of one side.
  [[nodiscard]] Jet jet(const Vector3& point) const { return survey({point, 0}).jet; }

  /// What the mesher needs to know of a ball.
  struct Survey {
    Jet jet;
    Range values;     ///< Holds every value in the ball.
    double kink = 0;  ///< An estimate of how far the gradient jumps in it.
  };

  [[nodiscard]] Survey survey(const Ball& ball) const;

  /// A box that holds the whole solid.
  [[nodiscard]] Box extent(double threshold) const;

  [[nodiscard]] double feature_size() const {
    return std::ranges::min(parts_, {}, &AnyField::feature_size).feature_size();
  }

 private:
  static Survey add_up(const Sum& sum, const std::vector<Enclosure>& parts, double r);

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

#ifndef SINEW_COMPILED
#include "sinew/field/detail/combined_field.ipp"
#endif
