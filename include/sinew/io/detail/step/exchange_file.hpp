#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/io/detail/output_file.hpp"
#include "sinew/io/detail/unicode.hpp"

// The clear text encoding of ISO 10303-21.

namespace sinew::detail::step {

/// A value as it is written: a number, a string, a list, or a reference such as #12.
using Value = std::string;

/// The fewest digits that read back exactly, always with a point.
inline Value real(double number) {
  std::array<char, 32> buffer{};
  std::string text(buffer.data(),
                   std::to_chars(buffer.data(), buffer.data() + buffer.size(), number).ptr);
  const std::size_t exponent = std::min(text.find('e'), text.size());
  std::ranges::replace(text, 'e', 'E');
  return text.insert(exponent, text.find('.') == std::string::npos ? "." : "");
}

/// Any bytes, read as UTF-8. Whatever could end the string or mislead a simple reader is escaped.
inline Value text(std::string_view bytes) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  Value out = "'";
  for (int count = 0; !bytes.empty() && count < 200; ++count) {
    const char32_t character = take_utf8(bytes);
    const auto plain = static_cast<char>(character);
    if (character >= ' ' && character < 0x7F &&
        std::string_view("'\\;*#").find(plain) == std::string_view::npos) {
      out += plain;
      continue;
    }
    out += character > 0xFFFF ? "\\X4\\" : "\\X2\\";
    for (unsigned digit = character > 0xFFFF ? 8 : 4; digit-- > 0;) {
      out += digits[character >> (4 * digit) & 15U];
    }
    out += "\\X0\\";
  }
  return out + "'";
}

inline Value logical(bool value) {
  return value ? ".T." : ".F.";
}

/// Long ones are broken into lines.
inline Value list(const std::vector<Value>& values) {
  Value out = "(";
  std::size_t line_start = 0;
  for (const Value& value : values) {
    out += out.size() > 1 ? "," : "";
    if (out.size() + value.size() > line_start + 100 && out.size() > line_start + 1) {
      out += '\n';
      line_start = out.size();
    }
    out += value;
  }
  return out + ")";
}

inline Value record(std::string_view type, const std::vector<Value>& attributes) {
  return std::string(type) + list(attributes);
}

class ExchangeFile {
 public:
  ExchangeFile(const std::filesystem::path& path, const std::vector<Value>& header) : file_(path) {
    file_.write("ISO-10303-21;\nHEADER;\n");
    for (const Value& entry : header) {
      file_.write(entry + ";\n");
    }
    file_.write("ENDSEC;\nDATA;\n");
  }

  /// Returns the reference to the new instance.
  Value add(std::string_view type, const std::vector<Value>& attributes) {
    return add_instance(record(type, attributes));
  }

  /// An instance of several types, whose records must be in alphabetical order.
  Value add_complex(const std::vector<Value>& records) {
    Value all = "(";
    for (const Value& part : records) {
      all += part + '\n';
    }
    return add_instance(all + ")");
  }

  void commit() {
    file_.write("ENDSEC;\nEND-ISO-10303-21;\n");
    file_.commit();
  }

 private:
  Value add_instance(const Value& body) {
    Value reference = "#" + std::to_string(++count_);
    file_.write(reference + "=" + body + ";\n");
    return reference;
  }

  OutputFile file_;
  std::size_t count_ = 0;
};

}  // namespace sinew::detail::step
