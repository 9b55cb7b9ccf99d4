#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/network/atoms.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/detail/tokens.hpp"
#include "sinew/io/network_file.hpp"

namespace sinew::detail::pdb {

/// Records that describe or punctuate the entry, and so are no more than comments here.
inline constexpr auto commentary = std::to_array<std::string_view>(
    {"", "header", "obslte", "title", "split", "caveat", "compnd", "source", "keywds", "expdta",
     "nummdl", "mdltyp", "author", "revdat", "sprsde", "jrnl", "remark", "ter", "master"});

inline constexpr auto waters =
    std::to_array<std::string_view>({"hoh", "dod", "wat", "h2o", "sol", "tip"});

/// The columns from `first` to `last`, counted from 1 as the specification does, without blanks.
inline std::string_view field(std::string_view line, std::size_t first, std::size_t last) {
  return without_blanks(line.substr(std::min(first - 1, line.size()), last + 1 - first));
}

/// An atom's name has its element right-justified in columns 13 and 14. But a name of four
/// characters starts in column 13 regardless, and some programs start every name there.
inline std::string_view element_from_name(std::string_view line) {
  const std::string_view name = field(line, 13, 16);
  const std::string_view letters =
      leading_letters(name.substr(std::min(name.find_first_not_of("0123456789"), name.size())));
  const std::string_view pair = letters.substr(0, 2);
  const bool is_ion = name == field(line, 18, 20);
  const bool is_long_hydrogen = name.size() == 4 && name.starts_with('H');
  const bool may_be_pair =
      is_ion || (line.starts_with("HETATM") && field(line, 13, 14) == pair && !is_long_hydrogen);
  return may_be_pair && find_chemical_element(pair) != nullptr ? pair : letters.substr(0, 1);
}

/// Old files have a line number where the element now is.
inline std::string_view element_of(std::string_view line) {
  const std::string_view symbol = field(line, 77, 78);
  return !symbol.empty() && leading_letters(symbol) == symbol ? symbol : element_from_name(line);
}

class Reader {
 public:
  /// Throws InputError without a place.
  void read_line(std::string_view line) {
    // A serial number of six digits runs into the record's name.
    const std::string_view name = leading_letters(field(line, 1, 6));
    const std::string record = lower_case(name);
    if (record == "atom" || record == "hetatm") {
      read_atom(line);
    } else if (record == "model" || record == "endmdl" || record == "end") {
      is_past_first_model_ = molecule_.size() + water_.size() > 0;
    } else if (std::ranges::find(commentary, record) == commentary.end()) {
      ignored_.add(name);
    }
  }

  NetworkFile finish() && {
    const bool is_only_water = molecule_.size() == 0;
    Warnings warnings;
    warn_count(warnings, "ignored", later_atoms_, "atom", "after the first model");
    warn_count(warnings, "ignored", alternates_, "alternate location");
    warn_count(warnings, "ignored", is_only_water ? 0 : water_.size(), "water atom");
    ignored_.warn(warnings, "ignored these records");
    return std::move(is_only_water ? water_ : molecule_).finish(std::move(warnings));
  }

 private:
  void read_atom(std::string_view line) {
    if (is_past_first_model_) {
      ++later_atoms_;
      return;
    }
    const Vector3 position = read_position(line);
    read_serial(field(line, 7, 11));
    if (is_alternate(line)) {
      ++alternates_;
      return;
    }
    const bool is_water =
        std::ranges::find(waters, lower_case(field(line, 18, 20))) != waters.end();
    (is_water ? water_ : molecule_).add(element_of(line), position, serial_);
  }

  static Vector3 read_position(std::string_view line) {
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
    return parse_position(x, y, z);
  }

  /// Past 99,999, programs write stars or other bases; those atoms are numbered on.
  void read_serial(std::string_view word) {
    std::int64_t serial = 0;
    const char* const end = word.data() + word.size();
    const bool is_decimal = !word.empty() && std::from_chars(word.data(), end, serial).ptr == end;
    serial_ = is_decimal ? serial : serial_ + 1;
  }

  /// Each residue keeps the first location that it lists.
  bool is_alternate(std::string_view line) {
    const char location = line[16];
    return location != ' ' &&
           locations_.try_emplace(std::string(line.substr(21, 6)), location).first->second !=
               location;
  }

  AtomList molecule_;
  AtomList water_;
  NameList ignored_;
  std::map<std::string, char> locations_;  ///< By chain, residue number and insertion code.
  std::int64_t serial_ = 0;
  std::size_t later_atoms_ = 0;
  std::size_t alternates_ = 0;
  bool is_past_first_model_ = false;
};

inline NetworkFile parse(std::string_view bytes, const std::string& name) {
  Reader reader;
  for_each_line(decode_text(bytes, name), name,
                [&](std::string_view line, int /*number*/) { reader.read_line(line); });
  return std::move(reader).finish();
}

}  // namespace sinew::detail::pdb
