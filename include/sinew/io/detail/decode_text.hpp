#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/unicode.hpp"

namespace sinew::detail {

/// The characters from `first` to `last` all mean `plain`.
struct PlainForm {
  char32_t first;
  char32_t last;
  std::string_view plain;
};

/// What editors, word processors and pasted pages put in place of ASCII.
inline constexpr auto plain_forms = std::to_array<PlainForm>({
    {'\n', '\n', "\n"},
    {'\r', '\r', "\n"},
    {'\t', '\f', " "},       // tabs and form feed
    {0x001A, 0x001A, ""},    // the end-of-file mark of DOS
    {0x0085, 0x0085, "\n"},  // next line
    {0x00A0, 0x00A0, " "},   // no-break space
    {0x2000, 0x200A, " "},   // en, em, thin and other spaces
    {0x200B, 0x200F, ""},    // zero-width and direction marks
    {0x2010, 0x2013, "-"},   // hyphens and en dash
    {0x2028, 0x2029, "\n"},  // line and paragraph separators
    {0x202F, 0x202F, " "},   // narrow no-break space
    {0x2060, 0x2060, ""},    // word joiner
    {0x2212, 0x2212, "-"},   // minus sign
    {0x3000, 0x3000, " "},   // ideographic space
    {0xFEFF, 0xFEFF, ""},    // byte-order mark
});

/// Appends the plain form of a character. Returns false for one that no text file holds.
inline bool append_plain(std::string& text, char32_t character) {
  if (character >= ' ' && character <= '~') {
    text += static_cast<char>(character);
    return true;
  }
  for (const PlainForm& form : plain_forms) {
    if (form.first <= character && character <= form.last) {
      text += form.plain;
      return true;
    }
  }
  const bool is_control = character < ' ' || character == 0x7F;
  if (!is_control) {
    append_utf8(text, character);
  }
  return !is_control;
}

/// A file's bytes as UTF-8 in which every line ending is '\n', every blank is ' ' and every minus
/// is '-'. Throws InputError, naming the file as `name`, if they are not text.
inline std::string decode_text(std::string_view bytes, const std::string& name) {
  const Encoding encoding = detect_encoding(bytes);
  std::string text;
  text.reserve(bytes.size() / encoding.unit_size);
  char32_t previous = 0;
  while (!bytes.empty()) {
    const char32_t character = take_character(bytes, encoding);
    const bool completes_crlf = previous == '\r' && character == '\n';
    if (!completes_crlf && !append_plain(text, character)) {
      const int line = 1 + static_cast<int>(std::ranges::count(text, '\n'));
      fail_at(name, line,
              "the line holds binary data (control character " +
                  std::to_string(static_cast<int>(character)) +
                  "); expected plain text in UTF-8 or UTF-16");
    }
    previous = character;
  }
  return text;
}

}  // namespace sinew::detail
