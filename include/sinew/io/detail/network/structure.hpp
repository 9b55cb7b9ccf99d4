#pragma once

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/io/detail/network/atoms.hpp"

namespace sinew::detail {

/// An atom of PDB, mmCIF or PQR.
struct AtomRecord {
  Vector3 position;
  std::string_view serial;
  std::string_view name;
  std::string_view residue;
  std::string_view element{};
  std::string_view location{};  ///< Of several, if the residue has more than one.
  std::string site{};           ///< The chain, number and insertion code of the residue.
  bool starts_early = false;    ///< As for `element_from_name`.
  double radius = 0;            ///< In place of the element's.
};

/// Gathers the first model, with the first location of each residue, and without water unless
/// there is nothing else.
class Structure {
 public:
  void end_model() { is_past_first_model_ = molecule_.size() + water_.size() > 0; }

  /// Counts an atom of a later model, which need not then be read.
  bool skips_atom() {
    later_atoms_ += is_past_first_model_ ? 1 : 0;
    return is_past_first_model_;
  }

  void add(const AtomRecord& atom) {
    read_serial(atom.serial);
    if (!atom.location.empty() &&
        locations_.try_emplace(atom.site, atom.location).first->second != atom.location) {
      ++alternates_;
      return;
    }
    AtomList& list = is_listed(" hoh dod wat h2o sol tip tip3 ", atom.residue) ? water_ : molecule_;
    if (atom.radius > 0) {
      list.add(atom.radius, atom.position, serial_);
    } else {
      list.add(atom.element.empty() ? named_element(atom) : atom.element, atom.position, serial_);
    }
  }

  /// The molecule, with its warnings before the given ones.
  NetworkFile finish(const Warnings& more) && {
    const bool is_only_water = molecule_.size() == 0;
    Warnings warnings;
    warn_count(warnings, "ignored", later_atoms_, "atom", "after the first model");
    warn_count(warnings, "ignored", alternates_, "alternate location");
    warn_count(warnings, "ignored", is_only_water ? 0 : water_.size(), "water atom");
    guesses_.warn(warnings, "no element is given, and the names leave a doubt; took");
    warnings.insert(warnings.end(), more.begin(), more.end());
    return std::move(is_only_water ? water_ : molecule_).finish(std::move(warnings));
  }

 private:
  std::string_view named_element(const AtomRecord& atom) {
    const auto [symbol, is_guess] = element_from_name(atom.name, atom.residue, atom.starts_early);
    if (is_guess) {
      guesses_.add(std::string(atom.name) + " in " + std::string(atom.residue) + " as element " +
                   std::string(symbol));
    }
    return symbol;
  }

  /// Past 99,999, programs write stars or other bases; those atoms are numbered on.
  void read_serial(std::string_view word) {
    std::int64_t serial = 0;
    const char* const end = word.data() + word.size();
    const bool is_decimal =
        !word.empty() && word.size() < 16 && std::from_chars(word.data(), end, serial).ptr == end;
    serial_ = is_decimal ? serial : serial_ + 1;
  }

  AtomList molecule_;
  AtomList water_;
  NameList guesses_;
  std::map<std::string, std::string> locations_;  ///< By site.
  std::int64_t serial_ = 0;
  std::size_t later_atoms_ = 0;
  std::size_t alternates_ = 0;
  bool is_past_first_model_ = false;
};

}  // namespace sinew::detail
