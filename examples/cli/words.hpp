#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iomanip>
#include <iostream>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/io/model.hpp"
#include "sinew/recommend/defect.hpp"

namespace cli {

inline std::string number(double value, int digits = 6) {
  std::ostringstream text;
  text << std::setprecision(digits) << value + 0.0;
  return text.str();
}

/// Coordinates below a billionth of `scale` read as 0.
inline std::string place(const sinew::Vector3& point, double scale) {
  const auto coordinate = [&](double x) {
    return number(std::abs(x) < 1e-9 * scale ? 0 : x, std::abs(x) < 1e4 ? 6 : 10);
  };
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

inline std::string listed(const std::string& noun, const std::set<std::int64_t>& numbers) {
  constexpr std::size_t most = 12;
  std::string text = numbers.size() == 1 ? noun : noun + "s";
  std::size_t count = 0;
  for (const std::int64_t item : numbers) {
    if (count == most) {
      return text + " and " + std::to_string(numbers.size() - most) + " more";
    }
    text += (count++ == 0 ? " " : ", ") + std::to_string(item);
  }
  return text;
}

/// Primitives by their lines in the model file, if it has any.
inline std::string lines_of(const sinew::Model& model, const std::vector<std::size_t>& primitives) {
  std::set<std::int64_t> numbers;
  for (const std::size_t primitive : primitives) {
    numbers.insert(model.lines.empty() ? static_cast<int>(primitive) : model.lines.at(primitive));
  }
  return listed(model.lines.empty() ? "primitive" : "line", numbers);
}

inline void print_written(const std::vector<std::string>& outputs) {
  for (const std::string& output : outputs) {
    std::cout << "Wrote " << output << ".\n";
  }
}

/// The first twenty items.
inline void print_list(std::size_t count, const std::function<std::string(std::size_t)>& item) {
  constexpr std::size_t most = 20;
  for (std::size_t k = 0; k < std::min(most, count); ++k) {
    std::cout << "  - " << item(k) << '\n';
  }
  if (count > most) {
    std::cout << "  and " << count - most << " more; --json lists them all\n";
  }
}

}  // namespace cli
