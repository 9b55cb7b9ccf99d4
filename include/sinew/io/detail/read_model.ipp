#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/model_statement.hpp"
#include "sinew/io/detail/model_syntax.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/io/detail/spelling.hpp"
#include "sinew/io/detail/tokens.hpp"
#include "sinew/io/read_model.hpp"

namespace sinew {

namespace detail {

/// Takes a model's statements in turn, and keeps the rules that span lines.
class ModelReader {
 public:
  /// Throws InputError without a place.
  void read(const Statement& statement, int line) {
    if (first_lines_.empty() && lower_case(statement.head.name) != "sinew") {
      throw InputError("the file starts with " + quote(statement.head.name) +
                       "; expected the line 'sinew 1'");
    }
    const ModelKeyword& keyword = look_up(model_keywords, statement.head.name, "keyword");
    const auto [first, is_first] = first_lines_.try_emplace(keyword.name, line);
    if (!is_first && !keyword.repeats) {
      throw InputError(quote(keyword.name) + " was already given on line " +
                       std::to_string(first->second) + "; expected it only once");
    }
    if (!statement.options.empty() && !keyword.takes_options) {
      throw InputError(quote(keyword.name) + " takes no options; expected them only after a shape");
    }
    keyword.read(statement, draft_);
    draft_.model.lines.resize(draft_.model.skeleton.size(), line);
    last_line_ = line;
  }

  Model finish(const std::string& name) && {
    if (first_lines_.empty()) {
      fail_at(name, last_line_, "the file is empty; expected the line 'sinew 1', then shapes");
    }
    if (draft_.model.skeleton.empty()) {
      fail_at(name, last_line_, "the model has no shapes; expected a line such as 'point 0 0 0'");
    }
    return std::move(draft_.model);
  }

 private:
  ModelDraft draft_;
  std::map<std::string_view, int> first_lines_;
  int last_line_ = 1;
};

}  // namespace detail

SINEW_INLINE Model parse_model(std::string_view bytes, const std::string& name) {
  const std::string text = detail::decode_text(bytes, name);
  detail::ModelReader reader;
  detail::for_each_line(text, name, [&](std::string_view line, int number) {
    if (const std::optional<detail::Statement> statement = detail::parse_statement(line)) {
      reader.read(*statement, number);
    }
  });
  return std::move(reader).finish(name);
}

SINEW_INLINE Model read_model(const std::filesystem::path& path) {
  return parse_model(detail::read_file(path), detail::path_text(path));
}

SINEW_INLINE std::string kernel_name(std::string_view word) {
  return std::string(detail::look_up(detail::model_kernels, word, "kernel").name);
}

}  // namespace sinew
