#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/detail/tokens.hpp"

namespace sinew::detail {

/// A file's arrays of one number for each point or cell, and which of them hold the radii.
class RadiusArrays {
 public:
  struct Array {
    std::string name;
    bool is_of_cells = false;
    std::size_t first = 0;  ///< The point or cell of its first value.
    int rank = 0;
    std::vector<double> radii{};
    std::string fault{};  ///< The message about its first value that is no radius.

    /// `place` is called only for a fault.
    template <std::invocable Place>
    void add(double value, const Place& place) {
      try {
        radii.push_back(fault.empty() ? radius_or_unknown(value) : 0);
      } catch (const InputError& error) {
        fault = place() + error.what();
      }
    }

    [[nodiscard]] bool says(std::string_view word) const {
      const auto same = [](char a, char b) { return (a | 0x20) == b; };
      return !std::ranges::search(name, word, same).empty();
    }
  };

  struct Choice {
    const Array* of_points = nullptr;
    const Array* of_cells = nullptr;

    /// The points are then balls, and the cells keep their own radii.
    [[nodiscard]] bool has_pores() const {
      return of_points != nullptr && of_cells != nullptr &&
             (of_points->says("pore") || of_cells->says("throat"));
    }

    /// Each piece of a file has its own part of an array.
    [[nodiscard]] bool includes(const Array& array) const {
      const Array* const chosen = array.is_of_cells ? of_cells : of_points;
      return chosen != nullptr && chosen->name == array.name;
    }
  };

  /// It wants no array, as for a mesh.
  RadiusArrays() = default;

  /// `named` is as `ReadOptions::radius_from`.
  explicit RadiusArrays(std::string named) : named_(std::move(named)), is_wanted_(true) {}

  /// Notes an array. If it may hold the radii, returns its number, and it must then be filled.
  std::optional<std::size_t> offer(const std::string& name, bool is_of_cells, std::size_t first) {
    names_.add(name);
    const int rank = is_wanted_ ? rank_of(name) : 0;
    if (rank == 0) {
      return std::nullopt;
    }
    arrays_.push_back({name, is_of_cells, first, rank});
    return arrays_.size() - 1;
  }

  /// Notes one that cannot hold them.
  void pass_over(std::string_view name) { others_.add(name); }

  Array& operator[](std::size_t number) { return arrays_[number]; }
  [[nodiscard]] const std::vector<Array>& candidates() const { return arrays_; }

  /// The best of the points and of the cells. A worse one counts only beside pores or throats.
  /// Throws InputError if one that was named is missing, or a chosen one has a fault.
  [[nodiscard]] Choice choose(const std::string& file) const {
    Choice choice;
    for (const Array& array : arrays_) {
      const Array*& best = array.is_of_cells ? choice.of_cells : choice.of_points;
      best = best == nullptr || array.rank > best->rank ? &array : best;
    }
    if (choice.of_points != nullptr && choice.of_cells != nullptr && !choice.has_pores() &&
        choice.of_points->rank != choice.of_cells->rank) {
      (choice.of_points->rank > choice.of_cells->rank ? choice.of_cells : choice.of_points) =
          nullptr;
    }
    require_named(file);
    for (const Array& array : arrays_) {
      if (choice.includes(array) && !array.fault.empty()) {
        throw InputError(file + array.fault);
      }
    }
    return choice;
  }

  /// Says which were taken unless that is plain, and which were not. Returns the names.
  std::string report(const Choice& choice, Warnings& warnings) const {
    std::vector<std::string> taken;
    bool is_guess = false;
    std::string source;
    for (const Array* const array : {choice.of_points, choice.of_cells}) {
      if (array != nullptr && std::ranges::count(taken, array->name) == 0) {
        source += (source.empty() ? "" : " and ") + quote(array->name);
        taken.push_back(array->name);
        is_guess = is_guess || array->rank < plain;
      }
    }
    NameList rivals;
    for (const Array& array : arrays_) {
      rivals.add_if(std::ranges::count(taken, array.name) == 0, array.name);
    }
    if (named_.empty() && (is_guess || !rivals.empty())) {
      warnings.push_back("took the radii from " + source +
                         (rivals.empty() ? "" : ", not from " + rivals.text()) +
                         "; --radius-from chooses another");
    }
    if (taken.empty() && !names_.empty()) {
      warnings.push_back("no name says that it holds the radii; --radius-from chooses among " +
                         names_.text());
    }
    others_.with(taken.empty() ? NameList() : names_, taken).warn(warnings, "ignored these arrays");
    std::string names;
    for (const std::string& name : taken) {
      names += (names.empty() ? "" : ",") + name;
    }
    return names;
  }

 private:
  static constexpr int plain = 4;
  static constexpr int asked_for = 5;

  [[nodiscard]] std::vector<std::string_view> named_parts() const {
    std::vector<std::string_view> parts = split_words(named_, ",");
    parts.insert(parts.end(), parts.size() > 1 ? 1 : 0, named_);
    return parts;
  }

  /// 0 for an array that does not hold radii, such as those of curvature.
  [[nodiscard]] int rank_of(const std::string& name) const {
    const std::string whole = lower_case(name);
    for (const std::string_view part : named_parts()) {
      if (lower_case(part) == whole) {
        return asked_for;
      }
    }
    // OpenPNM puts a path before each name.
    std::string word = whole.substr(whole.find_last_of("|/") + 1);
    std::erase_if(word, [](char letter) { return letter < 'a' || letter > 'z'; });
    const auto says = [&](std::string_view part) { return word.find(part) != std::string::npos; };
    const auto is_one_of = [&](std::string_view list) {
      return std::ranges::count(split_words(list, " "), word) > 0;
    };
    if (is_one_of("radius radii diameter diameters")) {
      return plain;
    }
    if (is_one_of(
            "maximuminscribedsphereradius poreradius porediameter throatradius throatdiameter")) {
      return 3;
    }
    if (std::ranges::any_of(split_words("curv bend tors gyrat error std ratio", " "), says)) {
      return 0;
    }
    if (says("radius") || says("radii") || says("diam") || word == "rad") {
      return 2;
    }
    return whole == "r" ? 1 : 0;
  }

  void require_named(const std::string& file) const {
    const auto is_found = [&](std::string_view part) {
      return std::ranges::any_of(
          arrays_, [&](const Array& array) { return lower_case(array.name) == lower_case(part); });
    };
    if (!named_.empty() && !is_found(named_) &&
        !std::ranges::all_of(split_words(named_, ","), is_found)) {
      throw InputError(file + ": --radius-from is " + quote(named_) + "; expected " +
                       (names_.empty() ? "a file with arrays of one number for each point or cell"
                                       : "one of " + names_.text()));
    }
  }

  std::string named_;
  std::vector<Array> arrays_;
  NameList names_;
  NameList others_;
  bool is_wanted_ = false;
};

}  // namespace sinew::detail
