#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iomanip>
#include <iostream>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/sinew.hpp"

namespace cli {

inline std::string number(double value, int digits = 6) {
  std::ostringstream text;
  text << std::setprecision(digits) << value + 0.0;
  return text.str();
}

/// Coordinates below a billionth of `scale` read as 0.
inline std::string place(const sinew::Vector3& point, double scale) {
  const auto coordinate = [&](double x) { return number(std::abs(x) < 1e-9 * scale ? 0 : x); };
  return "(" + coordinate(point.x()) + ", " + coordinate(point.y()) + ", " + coordinate(point.z()) +
         ")";
}

/// The ends to about four places, and more where that would not tell them apart.
inline std::string span(double lower, double upper) {
  const double closeness = upper > lower ? std::log10(upper / (upper - lower)) : 0;
  const int digits = std::clamp(static_cast<int>(closeness) + 3, 4, 16);
  const auto end = [&](double value) { return number(value, value < 1 ? digits : digits + 1); };
  return end(lower) + " to " + end(upper);
}

inline std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

inline std::string shape(const sinew::Betti& betti) {
  const auto count = [&](std::size_t k) { return static_cast<std::size_t>(betti[k]); };
  return counted(count(0), "piece") + ", " + counted(count(1), "loop") + ", " +
         counted(count(2), "void");
}

/// Primitives by their lines in the model file.
inline std::string lines_of(const sinew::Model& model, const std::vector<std::size_t>& primitives) {
  constexpr std::size_t most = 12;
  std::set<int> lines;
  for (const std::size_t primitive : primitives) {
    lines.insert(model.lines.at(primitive));
  }
  std::string text = lines.size() == 1 ? "line" : "lines";
  std::size_t listed = 0;
  for (const int line : lines) {
    if (listed == most) {
      return text + " and " + std::to_string(lines.size() - most) + " more";
    }
    text += (listed++ == 0 ? " " : ", ") + std::to_string(line);
  }
  return text;
}

inline void print_defects(const sinew::Model& model, const std::vector<sinew::Defect>& defects) {
  constexpr std::size_t most = 20;
  for (std::size_t k = 0; k < std::min(most, defects.size()); ++k) {
    std::cout << "  - " << describe(defects[k]) << " (" << lines_of(model, defects[k].primitives)
              << ")\n";
  }
  if (defects.size() > most) {
    std::cout << "  and " << defects.size() - most << " more; --json lists them all\n";
  }
}

}  // namespace cli
