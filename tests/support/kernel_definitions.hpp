#pragma once

#include <cmath>
#include <map>
#include <string>
#include <vector>

// Each kernel as a function of distance, from its definition. No derivative is written out.

namespace support::definitions {

/// A number that carries its first two derivatives through arithmetic.
struct Dual {
  double value = 0;
  double first = 0;
  double second = 0;
};

inline Dual operator+(double a, const Dual& b) {
  return {a + b.value, b.first, b.second};
}
inline Dual operator*(double a, const Dual& b) {
  return {a * b.value, a * b.first, a * b.second};
}
inline Dual operator-(double a, const Dual& b) {
  return a + -1 * b;
}

inline Dual operator*(const Dual& a, const Dual& b) {
  return {a.value * b.value, a.first * b.value + a.value * b.first,
          a.second * b.value + 2 * a.first * b.first + a.value * b.second};
}

inline Dual inverse(const Dual& a) {
  const double u = 1 / a.value;
  return {u, -u * u * a.first, u * u * (2 * u * a.first * a.first - a.second)};
}

inline Dual exp(const Dual& a) {
  return std::exp(a.value) * Dual{1, a.first, a.second + a.first * a.first};
}

inline Dual squared(const Dual& a) {
  return a * a;
}
inline Dual cubed(const Dual& a) {
  return a * a * a;
}

inline Dual cauchy(const Dual& r) {
  return inverse(squared(1 + r * r));
}
inline Dual gaussian(const Dual& r) {
  return exp(-1 * r * r);
}
inline Dual compact(const Dual& r) {
  return r.value < 1 ? cubed(1 - r * r) : Dual{};
}
inline Dual bare(const Dual& r) {
  return inverse(cubed(1 + r * r));
}

inline Dual soft(const Dual& r) {
  return r.value < 1 ? 1 - r * r * (22.0 / 9 - r * r * (17.0 / 9 - 4.0 / 9 * r * r)) : Dual{};
}

inline Dual metaball(const Dual& r) {
  if (r.value < 1.0 / 3) {
    return 1 - 3 * r * r;
  }
  return r.value < 1 ? 1.5 * squared(1 - r) : Dual{};
}

struct Definition {
  Dual (*at)(const Dual&) = nullptr;
  std::vector<double> seams;  ///< The distances at which the formula changes.
};

inline const Definition& named(const std::string& name) {
  static const std::map<std::string, Definition> all = {
      {"cauchy", {cauchy, {}}}, {"gaussian", {gaussian, {}}},           {"compact", {compact, {1}}},
      {"soft", {soft, {1}}},    {"metaball", {metaball, {1.0 / 3, 1}}}, {"bare", {bare, {}}}};
  return all.at(name);
}

}  // namespace support::definitions
