#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/detail/tokens.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew::detail::swc {

inline constexpr std::size_t no_parent = std::numeric_limits<std::size_t>::max();

struct Sample {
  std::int64_t id = 0;
  int type = 0;
  Vector3 position = Vector3::Zero();
  double radius = 0;
  std::int64_t parent_id = -1;
  int line = 0;
  std::size_t parent = no_parent;  ///< As a position in the list.

  [[nodiscard]] bool is_soma() const { return type == Network::soma_type; }
};

/// Reads the rows, and checks that they form trees.
class TableReader {
 public:
  /// Throws InputError without a place.
  void read_line(std::string_view line, int number) {
    const std::string row = with_decimal_points(without_comment(line));
    const Words words = split_words(row, " ,;\"");
    if (words.empty()) {
      read_comment(lower_case(line));
      return;
    }
    if (samples_.empty() && is_header(words)) {
      check_header(words);
      ++header_rows_;
      return;
    }
    check_cells(words);
    read_sample(words, number);
  }

  std::vector<Sample> finish(const std::string& name, Warnings& warnings) && {
    DisjointSets trees(samples_.size());
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      Sample& sample = samples_[k];
      sample.position += offset_;
      sample.parent = find_parent(sample, name);
      // Each node has one parent, so a loop of links is a cycle of parents.
      if (sample.parent != no_parent && !trees.unite(k, sample.parent)) {
        fail_at(name, sample.line,
                "node " + std::to_string(sample.id) + " is its own ancestor, through parent " +
                    std::to_string(sample.parent_id) + "; expected a tree, with no cycle");
      }
    }
    if (!offset_.isZero(0)) {
      warnings.push_back("moved the nodes by the header's OFFSET, " + to_text(offset_));
    }
    if (!scale_.isOnes(0)) {
      warnings.push_back("ignored the header's SCALE, " + to_text(scale_) +
                         ", which most files have applied already; --scale applies it");
    }
    warn_count(warnings, "ignored", header_rows_, "header row");
    warn_count(warnings, "ignored the columns after the seventh on", long_rows_, "line");
    warn_count(warnings, "read commas as decimal points on", comma_rows_, "line");
    return std::move(samples_);
  }

 private:
  using Words = std::vector<std::string_view>;

  static constexpr std::size_t columns = 7;
  static constexpr std::string_view layout = "id, type, x, y, z, radius and parent";

  /// Janelia's files hold their nodes relative to an OFFSET.
  void read_comment(std::string_view line) {
    const Words words = split_words(line, " ,;:=#\"()");
    if (words.size() == 4 && (words[0] == "offset" || words[0] == "scale") &&
        std::all_of(words.begin() + 1, words.end(), starts_as_number)) {
      (words[0] == "offset" ? offset_ : scale_) = parse_position(words[1], words[2], words[3]);
    }
  }

  /// If the columns are all there without commas to part them, a comma between digits is decimal.
  std::string with_decimal_points(std::string_view line) {
    std::string row(line);
    if (line.find(',') == std::string_view::npos) {
      return row;
    }
    const Words words = split_words(line, " ;\"");
    const auto is_one_number = [](std::string_view word) {
      return means_unknown(word) ||
             (starts_as_number(word) && !word.ends_with(',') && std::ranges::count(word, ',') <= 1);
    };
    if (words.size() >= columns &&
        std::all_of(words.begin(), words.begin() + columns, is_one_number)) {
      std::ranges::replace(row, ',', '.');
      ++comma_rows_;
    }
    return row;
  }

  /// A row of mostly numbers is data, even if its first is mistyped.
  static bool is_header(const Words& words) {
    return !starts_as_number(words[0]) && std::ranges::count_if(words, starts_as_number) < 4;
  }

  /// Columns in another order would be misread without a sign.
  static void check_header(const Words& words) {
    for (std::size_t k = 0; words.size() >= columns && k < words.size(); ++k) {
      const std::string word = lower_case(words[k]);
      const bool is_misplaced = (word == "x" && k != 2) || (word == "y" && k != 3) ||
                                (word == "parent" && k < 6) || (word == "diameter" && k == 5);
      if (is_misplaced) {
        throw InputError("column " + std::to_string(k + 1) + " is headed " + quote(words[k]) +
                         "; expected " + std::string(layout) + ", in that order");
      }
    }
  }

  /// Further columns would slide into the place of an empty cell.
  static void check_cells(const Words& words) {
    const std::string_view last = words[std::min(words.size(), columns) - 1];
    const std::string_view cells(words[0].data(), last.data());
    if (cells.find(",,") != std::string_view::npos || cells.find(";;") != std::string_view::npos) {
      throw InputError("a cell is empty; expected " + std::string(layout));
    }
  }

  void read_sample(const Words& words, int line) {
    if (words.size() < columns) {
      throw InputError("the line has " + count_of(words.size(), "column") +
                       "; expected 7: " + std::string(layout));
    }
    long_rows_ += words.size() > columns ? 1U : 0U;
    const Sample sample{
        .id = checked_integer(parse_number(words[0]), "id"),
        .type = static_cast<int>(std::clamp<std::int64_t>(
            checked_integer(parse_number(words[1]), "type"), -1'000'000'000, 1'000'000'000)),
        .position = parse_position(words[2], words[3], words[4]),
        .radius = parse_radius(words[5]),
        .parent_id = checked_integer(parse_number(words[6]), "parent"),
        .line = line};
    if (sample.id < 0) {
      throw InputError("the id is " + std::to_string(sample.id) + "; expected 0 or more");
    }
    const auto [first, is_new] = positions_.try_emplace(sample.id, samples_.size());
    if (!is_new) {
      throw InputError("node " + std::to_string(sample.id) + " was already given on line " +
                       std::to_string(samples_[first->second].line) + "; expected a new id");
    }
    samples_.push_back(sample);
  }

  [[nodiscard]] std::size_t find_parent(const Sample& sample, const std::string& name) const {
    const auto parent = positions_.find(sample.parent_id);
    if (parent != positions_.end()) {
      return parent->second;
    }
    if (sample.parent_id != -1 && sample.parent_id != 0) {
      fail_at(name, sample.line,
              "parent " + std::to_string(sample.parent_id) + " of node " +
                  std::to_string(sample.id) +
                  " is missing; expected the id of another node, or -1 for a root");
    }
    return no_parent;
  }

  std::vector<Sample> samples_;
  std::unordered_map<std::int64_t, std::size_t> positions_;
  Vector3 offset_ = Vector3::Zero();
  Vector3 scale_ = Vector3::Ones();
  std::size_t header_rows_ = 0;
  std::size_t long_rows_ = 0;
  std::size_t comma_rows_ = 0;
};

}  // namespace sinew::detail::swc
