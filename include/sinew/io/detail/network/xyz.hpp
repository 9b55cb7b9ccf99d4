#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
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

/// Where an atom's line has its element, its x and its radius, counted from 0.
struct Columns {
  std::optional<std::size_t> element = 0;
  std::optional<std::size_t> position = 1;
  std::optional<std::size_t> radius{};
};

/// Extended XYZ lists its columns in the comment, as in `Properties=species:S:1:pos:R:3`.
inline Columns read_columns(std::string_view comment) {
  const std::vector<std::string_view> pairs = split_words(comment, " \"'", "=");
  constexpr std::array<std::string_view, 2> key = {"properties", "="};
  const auto value = std::ranges::search(pairs, key).end();
  if (value == pairs.end()) {
    return {};
  }
  Columns columns{std::nullopt, std::nullopt};
  const std::vector<std::string_view> words = split_words(*value, ":");
  for (std::size_t k = 0, column = 0; k + 2 < words.size(); k += 3) {
    if (words[k] == "species" || (!columns.element && is_listed(" z element symbol ", words[k]))) {
      columns.element = column;
    } else if (is_listed(" pos position positions ", words[k])) {
      columns.position = column;
    } else if (words[k] == "radius") {
      columns.radius = column;
    }
    column += std::min(checked_count(parse_number(words[k + 2])), most_elements);
  }
  if (!columns.position || (!columns.element && !columns.radius)) {
    throw InputError("Properties is " + quote(*value) +
                     "; expected it to list pos, and species, Z or radius");
  }
  return columns;
}

/// An element is given by its symbol, by a label such as C12, or by its atomic number.
inline std::string_view element_of(std::string_view word) {
  if (!starts_as_number(word)) {
    return leading_letters(word).empty() ? word : leading_letters(word);
  }
  const std::int64_t number = checked_integer(parse_number(word), "atomic number");
  const bool is_element = number >= 1 && number <= std::ssize(chemical_elements);
  return is_element ? chemical_elements[static_cast<std::size_t>(number - 1)].symbol : word;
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
    } else if (rows_.size() < count_) {
      read_atom(words, line);
    } else {
      ++later_lines_;
    }
  }

  NetworkFile finish(const std::string& name) && {
    if (rows_.size() < count_) {
      fail_at(name, count_line_,
              "the file ends after " + count_of(rows_.size(), "atom") +
                  "; expected a line of comment and then " + std::to_string(count_));
    }
    Warnings warnings;
    if (has_lattice_) {
      warnings.emplace_back("ignored the periodic lattice");
    }
    warn_count(warnings, "ignored the extra columns of", long_rows_, "atom");
    warn_count(warnings, "ignored", later_lines_, "line", "after the first frame");
    AtomList atoms = named_atoms(warnings);
    return std::move(atoms).finish(std::move(warnings));
  }

 private:
  using Words = std::vector<std::string_view>;

  struct Row {
    std::string label;
    Vector3 position;
    double radius = 0;
  };

  /// A label in capitals, such as CA, is an element unless the file has others, such as CB, that
  /// can only be the names of a protein's atoms.
  AtomList named_atoms(Warnings& warnings) const {
    const auto may_be_name = [](std::string_view label) {
      return may_be_organic(label.substr(0, 2)) && label[1] >= 'A' && label[1] <= 'Z';
    };
    const bool has_names = std::ranges::any_of(rows_, [&](const Row& row) {
      return may_be_name(row.label) && find_chemical_element(row.label) == nullptr;
    });
    AtomList atoms;
    NameList doubtful;
    for (const auto& [label, position, radius] : rows_) {
      const auto id = static_cast<std::int64_t>(atoms.size()) + 1;
      if (radius > 0) {
        atoms.add(radius, position, id);
      } else {
        doubtful.add_if(may_be_name(label), label);
        atoms.add(has_names && may_be_name(label) ? label.substr(0, 1) : label, position, id);
      }
    }
    doubtful.warn(warnings, has_names
                                ? "took the first letter as the element, as in a protein, of"
                                : "took as elements, and not as the names of a protein's atoms");
    return atoms;
  }

  void read_count(const Words& words) {
    if (!starts_as_number(words[0]) || (words.size() > 1 && starts_as_number(words[1]))) {
      throw InputError("the file does not start as a molecule does; expected the number of atoms");
    }
    count_ = checked_count(parse_number(words[0]));
  }

  void read_comment(std::string_view comment) {
    columns_ = read_columns(comment);
    has_lattice_ = comment.find("lattice") != std::string_view::npos;
  }

  void read_atom(const Words& words, std::string_view line) {
    const std::size_t x = columns_.position.value_or(1);
    if (words.size() < 4 || x > words.size() - 3 || columns_.element >= words.size() ||
        columns_.radius >= words.size()) {
      throw InputError("the atom has " + count_of(words.size(), "column") +
                       "; expected an element, x, y and z");
    }
    if (words.size() > 4 && line.find(',') != std::string_view::npos &&
        line.find('.') == std::string_view::npos) {
      throw InputError("the atom has commas and more than 3 numbers; expected decimal points");
    }
    long_rows_ += words.size() > (columns_.element && columns_.radius ? 5U : 4U) ? 1U : 0U;
    rows_.push_back({std::string(columns_.element ? element_of(words[*columns_.element]) : "?"),
                     parse_position(words[x], words[x + 1], words[x + 2]),
                     columns_.radius ? parse_radius(words[*columns_.radius]) : 0});
  }

  std::vector<Row> rows_;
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
