#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/network/structure.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/tokens.hpp"

// PDB, and PQR, which has the same records but for its atoms.

namespace sinew::detail::pdb {

/// Records that describe or punctuate the entry, and so are no more than comments here.
inline constexpr std::string_view commentary =
    "  header obslte title split caveat compnd source keywds expdta nummdl mdltyp author revdat "
    "sprsde jrnl remark ter master ";

/// The columns from `first` to `last`, counted from 1 as the specification does, without blanks.
inline std::string_view field(std::string_view line, std::size_t first, std::size_t last) {
  return without_blanks(line.substr(std::min(first - 1, line.size()), last + 1 - first));
}

inline AtomRecord read_columns(std::string_view line) {
  const std::string_view x = field(line, 31, 38);
  const std::string_view y = field(line, 39, 46);
  const std::string_view z = field(line, 47, 54);
  const auto is_one_word = [](std::string_view text) {
    return !text.empty() && text.find(' ') == std::string_view::npos;
  };
  if (line.size() < 54 || !is_one_word(x) || !is_one_word(y) || !is_one_word(z)) {
    throw InputError(
        "the atom's coordinates are out of place; expected x, y and z in columns 31-38, 39-46 "
        "and 47-54");
  }
  // Old files have a line number where the element now is.
  const std::string_view symbol = field(line, 77, 78);
  return {.position = parse_position(x, y, z),
          .serial = field(line, 7, 11),
          .name = field(line, 13, 16),
          .residue = field(line, 18, 20),
          .element = leading_letters(symbol) == symbol ? symbol : std::string_view(),
          .location = field(line, 17, 17),
          .site = std::string(line.substr(21, 6)),
          .starts_early = !leading_letters(line.substr(12)).empty()};
}

/// Programs that keep PDB's columns let a minus sign touch the number before it.
inline std::vector<std::string_view> split_at_signs(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::string_view word : split_words(text, " ")) {
    for (std::size_t k = 1; k < word.size(); ++k) {
      if (word[k] == '-' && word[k - 1] >= '0' && word[k - 1] <= '9') {
        words.push_back(word.substr(0, k));
        word.remove_prefix(std::exchange(k, 0));
      }
    }
    words.push_back(word);
  }
  return words;
}

/// What follows the record's name: serial, atom, residue, perhaps a chain, residue number, x, y,
/// z, charge, radius, and perhaps an element.
inline AtomRecord read_pqr_words(std::string_view rest) {
  std::vector<std::string_view> words = split_at_signs(rest);
  if (!words.empty() && !starts_as_number(words.back())) {
    words.pop_back();
  }
  const auto is_real = [](std::string_view word) {
    return word.find('.') != std::string_view::npos;
  };
  if (words.size() < 8 || (words.size() < 9 && !is_real(words[3])) ||
      (is_real(words.back()) && !is_real(words[words.size() - 5]) &&
       is_real(words[words.size() - 4]))) {
    throw InputError(
        "the atom has too few columns; expected its number, name and residue, and then x, y, z, "
        "charge and radius");
  }
  const std::span<const std::string_view> last = std::span(words).last(5);
  return {.position = parse_position(last[0], last[1], last[2]),
          .serial = words[0],
          .name = words[1],
          .residue = words[2],
          .radius = checked_radius(parse_number(last[4]))};
}

inline NetworkFile parse_records(std::string_view bytes, const std::string& name, bool is_pqr) {
  Structure structure;
  NameList ignored;
  std::size_t points = 0;
  for_each_line(decode_text(bytes, name), name, [&](std::string_view whole, int /*number*/) {
    const std::string_view line = is_pqr ? without_blanks(whole) : whole;
    // A serial number of six digits runs into the record's name.
    const std::string_view record = leading_letters(field(line, 1, 6));
    if (is_listed(" model endmdl end ", record)) {
      structure.end_model();
    } else if (!is_listed(" atom hetatm ", record)) {
      ignored.add_if(!is_listed(commentary, record), record);
    } else if (!structure.skips_atom()) {
      const AtomRecord atom =
          is_pqr ? read_pqr_words(line.substr(record.size())) : read_columns(line);
      if (is_pqr && atom.radius == 0) {
        ++points;
      } else {
        structure.add(atom);
      }
    }
  });
  Warnings warnings;
  warn_count(warnings, "ignored", points, "atom", "of radius 0");
  ignored.warn(warnings, "ignored these records");
  return std::move(structure).finish(warnings);
}

}  // namespace sinew::detail::pdb
