#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/network/cell_list.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/detail/tokens.hpp"

namespace sinew::detail::obj {

class Reader {
 public:
  /// Throws InputError without a place.
  void read_line(std::string_view line, int number) {
    line_ = number;
    statement_ += without_blanks(without_comment(line));
    if (statement_.ends_with('\\')) {
      statement_.back() = ' ';
      return;
    }
    const std::vector<std::string_view> words = split_words(statement_, " ,");
    if (!words.empty()) {
      read_statement(words);
    }
    statement_.clear();
  }

  CellList finish(const std::string& name) && {
    if (!statement_.empty()) {
      fail_at(name, line_, "the last line ends with '\\'; expected a line that continues it");
    }
    if (highest_index_ > list_.vertices.size()) {
      fail_at(name, highest_line_,
              "there is no vertex " + std::to_string(highest_index_) + "; expected at most " +
                  std::to_string(list_.vertices.size()) + ", the number of 'v' lines");
    }
    if (free_form_line_ > 0 && list_.cells.empty()) {
      fail_at(name, free_form_line_,
              "free-form curves and surfaces ('curv', 'surf') are not read; expected polylines or "
              "polygons ('l', 'f'), as a program exports them if asked for a mesh");
    }
    if (free_form_line_ > 0) {
      list_.lost.emplace_back("ignored the free-form curves and surfaces ('curv', 'surf')");
    }
    ignored_.warn(list_.unused, "ignored these statements");
    warn_count(list_.unused, "ignored the weight or colour on", long_vertices_, "'v' line");
    return std::move(list_);
  }

 private:
  using Words = std::vector<std::string_view>;

  void read_statement(const Words& words) {
    const std::string keyword = lower_case(words[0]);
    if (keyword == "v") {
      read_vertex(words);
    } else if (keyword == "p") {
      read_cell(words, CellList::Kind::points, 1);
    } else if (keyword == "l") {
      read_cell(words, CellList::Kind::polyline, 2);
    } else if (keyword == "f" || keyword == "fo") {
      read_cell(words, CellList::Kind::polygon, 3);
    } else if (keyword == "curv" || keyword == "surf") {
      free_form_line_ = free_form_line_ > 0 ? free_form_line_ : line_;
    } else if (starts_as_number(keyword)) {
      throw InputError("the line starts with " + quote(keyword) + "; expected v, l, p or f first");
    } else {
      ignored_.add(keyword);
    }
  }

  void read_vertex(const Words& words) {
    if (words.size() < 4) {
      throw InputError("the vertex has " + count_of(words.size() - 1, "number") +
                       "; expected x, y and z");
    }
    if (words.size() > 4 && statement_.find(',') != std::string::npos) {
      throw InputError("the vertex has commas and more than 3 numbers; expected decimal points");
    }
    long_vertices_ += words.size() > 4 ? 1U : 0U;
    list_.vertices.push_back({parse_position(words[1], words[2], words[3])});
  }

  void read_cell(const Words& words, CellList::Kind kind, std::size_t fewest) {
    if (words.size() <= fewest) {
      throw InputError(quote(words[0]) + " has " + count_of(words.size() - 1, "vertex number") +
                       "; expected at least " + std::to_string(fewest));
    }
    const std::size_t begin = list_.corners.size();
    for (std::size_t k = 1; k < words.size(); ++k) {
      list_.corners.push_back(read_corner(words[k].substr(0, words[k].find('/'))));
    }
    list_.cells.push_back({kind, begin, list_.corners.size()});
  }

  /// A negative number counts back from the latest vertex. A positive one may name a later vertex.
  std::size_t read_corner(std::string_view word) {
    const std::int64_t number = checked_integer(parse_number(word), "vertex number");
    const std::int64_t index = number < 0 ? std::ssize(list_.vertices) + 1 + number : number;
    if (index < 1) {
      throw InputError("there is no vertex " + std::to_string(number) +
                       "; expected a number that counts from 1, or back from -1");
    }
    if (std::cmp_greater(index, highest_index_)) {
      highest_index_ = static_cast<std::size_t>(index);
      highest_line_ = line_;
    }
    return static_cast<std::size_t>(index - 1);
  }

  CellList list_{{}, {}, {}, 1};
  std::string statement_;
  NameList ignored_;
  std::size_t long_vertices_ = 0;
  std::size_t highest_index_ = 0;
  int highest_line_ = 1;
  int free_form_line_ = 0;
  int line_ = 1;
};

inline CellList parse(std::string_view bytes, const std::string& name) {
  Reader reader;
  for_each_line(decode_text(bytes, name), name,
                [&](std::string_view line, int number) { reader.read_line(line, number); });
  return std::move(reader).finish(name);
}

}  // namespace sinew::detail::obj
