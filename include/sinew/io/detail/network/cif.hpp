#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/network/structure.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/tokens.hpp"

namespace sinew::detail::cif {

/// Reads the category _atom_site of the first block that has it. Its members throw InputError
/// without a place.
class Reader {
 public:
  /// The line must outlive this.
  void read_line(std::string_view line) {
    if (line.starts_with(';')) {
      is_in_text_ = !is_in_text_;
      line.remove_prefix(1);
      if (is_in_text_) {
        read_value({});
      }
    }
    for (line = without_blanks(line); !is_in_text_ && !line.empty() && line.front() != '#';
         line = without_blanks(line)) {
      line.front() == '\'' || line.front() == '"' ? read_quoted(line) : read_bare(line);
    }
  }

  void read_end() {
    if (is_in_text_) {
      throw InputError("a text is not closed; expected a line that starts with ';'");
    }
    end_table();
  }

  NetworkFile finish() && {
    Warnings warnings;
    warn_count(warnings, "ignored", later_blocks_, "data block", "after the first with atoms");
    return std::move(structure_).finish(warnings);
  }

 private:
  /// Only a quotation mark before a blank closes the value.
  void read_quoted(std::string_view& line) {
    std::size_t end = line.find(std::string{line.front(), ' '}, 1);
    if (end == std::string_view::npos && line.size() > 1 && line.back() == line.front()) {
      end = line.size() - 1;
    }
    if (end == std::string_view::npos) {
      throw InputError("a quotation is not closed; expected its mark again on this line");
    }
    read_value(line.substr(1, end - 1));
    line.remove_prefix(end + 1);
  }

  void read_bare(std::string_view& line) {
    const std::string_view word = line.substr(0, line.find(' '));
    line.remove_prefix(word.size());
    const std::string keyword =
        word.size() >= 5 && word[4] == '_' ? lower_case(word.substr(0, 5)) : "";
    if (word.front() == '_') {
      read_tag(lower_case(word));
    } else if (keyword == "loop_" || keyword == "data_") {
      end_table();
      is_loop_ = keyword == "loop_";
      later_blocks_ += !is_loop_ && model_ ? 1U : 0U;
    } else {
      read_value(word == "." || word == "?" ? std::string_view() : word);
    }
  }

  /// Outside a loop, the items of a category make one row.
  void read_tag(const std::string& tag) {
    constexpr std::string_view category = "_atom_site";
    const bool is_own =
        later_blocks_ == 0 && tag.starts_with(category) &&
        (tag.starts_with("_atom_site.") || tag.starts_with("_atom_site_fract") ||
         tag.starts_with("_atom_site_cartn") || (is_loop_ && tag == "_atom_site_label") ||
         tag == "_atom_site_type_symbol");
    if (is_loop_ ? has_values_ : !is_own) {
      end_table();
    }
    if (is_loop_ || is_own) {
      columns_.push_back(is_own ? tag.substr(category.size() + 1) : "");
    }
    has_atoms_ = has_atoms_ || is_own;
  }

  void read_value(std::string_view value) {
    has_values_ = true;
    if (has_atoms_) {
      row_.push_back(value);
      if (is_loop_ && row_.size() == columns_.size()) {
        read_row();
      }
    }
  }

  void end_table() {
    if (!row_.empty() && row_.size() != columns_.size()) {
      throw InputError("the last atom has " + count_of(row_.size(), "value") + "; expected " +
                       std::to_string(columns_.size()) + ", one for each item of _atom_site");
    }
    if (!row_.empty()) {
      read_row();
    }
    columns_.clear();
    is_loop_ = has_values_ = has_atoms_ = false;
  }

  /// The first of some items that has a value.
  [[nodiscard]] std::string_view cell(std::initializer_list<std::string_view> items) const {
    for (const std::string_view item : items) {
      const auto column =
          static_cast<std::size_t>(std::ranges::find(columns_, item) - columns_.begin());
      if (column < row_.size() && !row_[column].empty()) {
        return row_[column];
      }
    }
    return {};
  }

  /// A number may end with its uncertainty, in brackets.
  [[nodiscard]] std::string_view coordinate(std::string_view item) const {
    const std::string_view word = cell({item});
    if (word.empty()) {
      throw InputError(
          cell({"fract_x"}).empty()
              ? "the atom has no place; expected Cartn_x, Cartn_y and Cartn_z"
              : "the atoms are placed in a crystal's cell; expected mmCIF, with Cartn_x, "
                "Cartn_y and Cartn_z");
    }
    return word.substr(0, word.find('('));
  }

  void read_row() {
    const std::string_view model = cell({"pdbx_pdb_model_num"});
    model_ = model_.value_or(model);
    if (model != model_) {
      structure_.end_model();
    }
    if (!structure_.skips_atom()) {
      structure_.add({.position = parse_position(coordinate("cartn_x"), coordinate("cartn_y"),
                                                 coordinate("cartn_z")),
                      .serial = cell({"id"}),
                      .name = cell({"label_atom_id", "auth_atom_id", "label"}),
                      .residue = cell({"label_comp_id", "auth_comp_id"}),
                      .element = leading_letters(cell({"type_symbol"})),
                      .location = cell({"label_alt_id"}),
                      .site = std::string(cell({"auth_asym_id", "label_asym_id"})) + " " +
                              std::string(cell({"auth_seq_id", "label_seq_id"})) + " " +
                              std::string(cell({"pdbx_pdb_ins_code"})),
                      .starts_early = true});
    }
    row_.clear();
  }

  Structure structure_;
  std::vector<std::string> columns_;
  std::vector<std::string_view> row_;
  std::optional<std::string_view> model_;  ///< Of the first atom.
  std::size_t later_blocks_ = 0;
  bool is_in_text_ = false;
  bool is_loop_ = false;
  bool has_values_ = false;
  bool has_atoms_ = false;  ///< Whether the table is _atom_site.
};

inline NetworkFile parse(std::string_view bytes, const std::string& name) {
  const std::string text = decode_text(bytes, name);
  Reader reader;
  int last = 1;
  for_each_line(text, name, [&](std::string_view line, int number) {
    last = number;
    reader.read_line(line);
  });
  try {
    reader.read_end();
  } catch (const InputError& error) {
    fail_at(name, last, error.what());
  }
  return std::move(reader).finish();
}

}  // namespace sinew::detail::cif
