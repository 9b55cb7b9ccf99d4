#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail {

struct ChemicalElement {
  std::string_view symbol;
  double radius = 0;  ///< In ångströms; 0 if neither source gives one.
};

/// By atomic number, from 1. The van der Waals radii are those of Bondi (1964), and for the rest of
/// the main group those of Mantina and others (2009).
inline constexpr auto chemical_elements = std::to_array<ChemicalElement>({
    {"h", 1.20},  {"he", 1.40}, {"li", 1.82}, {"be", 1.53}, {"b", 1.92},  {"c", 1.70},
    {"n", 1.55},  {"o", 1.52},  {"f", 1.47},  {"ne", 1.54}, {"na", 2.27}, {"mg", 1.73},
    {"al", 1.84}, {"si", 2.10}, {"p", 1.80},  {"s", 1.80},  {"cl", 1.75}, {"ar", 1.88},
    {"k", 2.75},  {"ca", 2.31}, {"sc", 0.00}, {"ti", 0.00}, {"v", 0.00},  {"cr", 0.00},
    {"mn", 0.00}, {"fe", 0.00}, {"co", 0.00}, {"ni", 1.63}, {"cu", 1.40}, {"zn", 1.39},
    {"ga", 1.87}, {"ge", 2.11}, {"as", 1.85}, {"se", 1.90}, {"br", 1.85}, {"kr", 2.02},
    {"rb", 3.03}, {"sr", 2.49}, {"y", 0.00},  {"zr", 0.00}, {"nb", 0.00}, {"mo", 0.00},
    {"tc", 0.00}, {"ru", 0.00}, {"rh", 0.00}, {"pd", 1.63}, {"ag", 1.72}, {"cd", 1.58},
    {"in", 1.93}, {"sn", 2.17}, {"sb", 2.06}, {"te", 2.06}, {"i", 1.98},  {"xe", 2.16},
    {"cs", 3.43}, {"ba", 2.68}, {"la", 0.00}, {"ce", 0.00}, {"pr", 0.00}, {"nd", 0.00},
    {"pm", 0.00}, {"sm", 0.00}, {"eu", 0.00}, {"gd", 0.00}, {"tb", 0.00}, {"dy", 0.00},
    {"ho", 0.00}, {"er", 0.00}, {"tm", 0.00}, {"yb", 0.00}, {"lu", 0.00}, {"hf", 0.00},
    {"ta", 0.00}, {"w", 0.00},  {"re", 0.00}, {"os", 0.00}, {"ir", 0.00}, {"pt", 1.75},
    {"au", 1.66}, {"hg", 1.55}, {"tl", 1.96}, {"pb", 2.02}, {"bi", 2.07}, {"po", 1.97},
    {"at", 2.02}, {"rn", 2.20}, {"fr", 3.48}, {"ra", 2.83}, {"ac", 0.00}, {"th", 0.00},
    {"pa", 0.00}, {"u", 1.86},  {"np", 0.00}, {"pu", 0.00}, {"am", 0.00}, {"cm", 0.00},
    {"bk", 0.00}, {"cf", 0.00}, {"es", 0.00}, {"fm", 0.00}, {"md", 0.00}, {"no", 0.00},
    {"lr", 0.00},
});

/// The element with that symbol in any case, or null. Deuterium and tritium are hydrogen.
inline const ChemicalElement* find_chemical_element(std::string_view symbol) {
  const std::string word = lower_case(symbol);
  const std::string_view wanted = word == "d" || word == "t" ? std::string_view("h") : word;
  for (const ChemicalElement& element : chemical_elements) {
    if (element.symbol == wanted) {
      return &element;
    }
  }
  return nullptr;
}

inline std::string_view leading_letters(std::string_view word) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  return {word.begin(), std::ranges::find_if_not(word, is_letter)};
}

/// Whether a list of words, each between blanks, has one in any case.
inline bool is_listed(std::string_view list, std::string_view word) {
  return list.find(" " + lower_case(word) + " ") != std::string_view::npos;
}

/// Whether an atom's name could start with an element of life, and not with that of a metal: CA is
/// an alpha carbon or calcium. Chlorine, silicon, selenium, copper and nickel are no such names.
inline bool may_be_organic(std::string_view pair) {
  return pair.size() == 2 && is_listed(" h c n o s p ", pair.substr(0, 1)) &&
         !is_listed(" cl si se cu ni ", pair);
}

struct NamedElement {
  std::string_view symbol;
  bool is_guess = false;
};

/// The element of an atom whose file gives only its name. `starts_early` says that the name starts
/// where PDB puts elements of two letters, though many programs start every name there.
inline NamedElement element_from_name(std::string_view name, std::string_view residue,
                                      bool starts_early) {
  constexpr std::string_view organic_residues =
      " ala arg asn asp cys gln glu gly his ile leu lys met phe pro ser thr trp tyr val asx glx "
      "unk "
      "mse sec pyl ace nme nh2 hid hie hip hsd hse hsp cyx cym ash glh lyn a c g t u i da dc dg dt "
      "du ade cyt gua thy ura hoh dod wat h2o sol tip tip3 hem hec hea atp adp amp gtp gdp nad nap "
      "fad fmn coa ";
  // CHARMM's ions.
  for (const auto& [ion, symbol] : {std::pair("sod", "na"),
                                    {"pot", "k"},
                                    {"cla", "cl"},
                                    {"cal", "ca"},
                                    {"ces", "cs"},
                                    {"lit", "li"},
                                    {"rub", "rb"},
                                    {"bar", "ba"}}) {
    if (lower_case(name) == ion && lower_case(residue) == ion) {
      return {symbol};
    }
  }
  const std::string_view letters =
      leading_letters(name.substr(std::min(name.find_first_not_of("0123456789"), name.size())));
  const std::string_view single = letters.substr(0, 1);
  const std::string_view pair = letters.substr(0, 2);
  if (pair.size() < 2 || find_chemical_element(pair) == nullptr) {
    return {single};
  }
  if (is_listed(organic_residues, residue)) {
    return {is_listed(" fe se ", pair) ? pair : single};
  }
  if (lower_case(letters) == lower_case(leading_letters(residue))) {
    return {pair};
  }
  if (!may_be_organic(pair)) {
    const bool is_single = !starts_early && find_chemical_element(single) != nullptr;
    return {is_single && letters != pair ? single : pair, is_single};
  }
  const bool is_long_hydrogen = name.size() == 4 && lower_case(single) == "h";
  const bool is_open = starts_early && !is_long_hydrogen;
  return {is_open && letters == pair ? pair : single, is_open};
}

}  // namespace sinew::detail
