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
#include "sinew/io/detail/network/atoms.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/detail/tokens.hpp"
#include "sinew/io/network_file.hpp"

namespace sinew::detail::xyz {

/// Where an atom's line has its element and its x, counted from 0.
struct Columns {
  std::size_t element = 0;
  std::size_t position = 1;
};

/// Extended XYZ lists its columns in the comment, as in `Properties=species:S:1:pos:R:3`.
inline Columns read_columns(std::string_view comment) {
  constexpr std::string_view key = "properties=";
  Columns columns;
  const std::size_t start = comment.find(key);
  if (start == std::string_view::npos) {
    return columns;
  }
  const std::string_view value = comment.substr(start + key.size());
  const std::vector<std::string_view> words = split_words(value.substr(0, value.find(' ')), ":\"");
  std::size_t column = 0;
  for (std::size_t k = 0; k + 2 < words.size(); k += 3) {
    if (words[k] == "species" || words[k] == "z") {
      columns.element = column;
    } else if (words[k] == "pos") {
      columns.position = column;
    }
    column += checked_count(parse_number(words[k + 2]));
  }
  return columns;
}

/// An element is given by its symbol, by a label such as C12, or by its atomic number.
inline std::string_view element_of(std::string_view word) {
  if (!starts_as_number(word)) {
    return leading_letters(word).empty() ? word : leading_letters(word);
  }
  const std::int64_t number = checked_integer(parse_number(word), "atomic number");
  const bool is_listed = number >= 1 && number <= std::ssize(chemical_elements);
  return is_listed ? chemical_elements[static_cast<std::size_t>(number - 1)].symbol : word;
}

class Reader {
 public:
  /// Throws InputError without a place.
  void read_line(std::string_view line, int number) {
    const Words words = split_words(without_comment(line), " ,;");
    if (count_line_ > 0 && number == count_line_ + 1) {
      read_comment(lower_case(line));
    } else if (words.empty()) {
      return;
    } else if (count_line_ == 0) {
      read_count(words);
      count_line_ = number;
    } else if (atoms_.size() < count_) {
      read_atom(words, line);
    } else {
      ++later_lines_;
    }
  }

  NetworkFile finish(const std::string& name) && {
    if (atoms_.size() < count_) {
      fail_at(name, count_line_,
              "the file ends after " + count_of(atoms_.size(), "atom") +
                  "; expected a line of comment and then " + std::to_string(count_));
    }
    Warnings warnings;
    if (has_lattice_) {
      warnings.emplace_back("ignored the periodic lattice");
    }
    warn_count(warnings, "ignored the extra columns of", long_rows_, "atom");
    warn_count(warnings, "ignored", later_lines_, "line", "after the first frame");
    return std::move(atoms_).finish(std::move(warnings));
  }

 private:
  using Words = std::vector<std::string_view>;

  void read_count(const Words& words) {
    if (!starts_as_number(words[0]) || (words.size() > 1 && starts_as_number(words[1]))) {
      throw InputError("the file does not start as a molecule does; expected the number of atoms");
    }
    count_ = checked_count(parse_number(words[0]));
  }

  void read_comment(std::string_view comment) {
    columns_ = read_columns(comment);
    has_lattice_ = comment.find("lattice=") != std::string_view::npos;
  }

  void read_atom(const Words& words, std::string_view line) {
    const std::size_t x = columns_.position;
    if (words.size() < 4 || x > words.size() - 3 || columns_.element >= words.size()) {
      throw InputError("the atom has " + count_of(words.size(), "column") +
                       "; expected an element, x, y and z");
    }
    if (words.size() > 4 && line.find(',') != std::string_view::npos &&
        line.find('.') == std::string_view::npos) {
      throw InputError("the atom has commas and more than 3 numbers; expected decimal points");
    }
    long_rows_ += words.size() > 4 ? 1U : 0U;
    atoms_.add(element_of(words[columns_.element]),
               parse_position(words[x], words[x + 1], words[x + 2]),
               static_cast<std::int64_t>(atoms_.size()) + 1);
  }

  AtomList atoms_;
  Columns columns_;
  std::size_t count_ = 0;
  std::size_t long_rows_ = 0;
  std::size_t later_lines_ = 0;
  int count_line_ = 0;
  bool has_lattice_ = false;
};

inline NetworkFile parse(std::string_view bytes, const std::string& name) {
  Reader reader;
  for_each_line(decode_text(bytes, name), name,
                [&](std::string_view line, int number) { reader.read_line(line, number); });
  return std::move(reader).finish(name);
}

}  // namespace sinew::detail::xyz
