#include "sinew/io/detail/decode_text.hpp"

#include <doctest/doctest.h>

#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

namespace decode_text_test {

using sinew::detail::Encoding;

std::string decode(std::string_view bytes) {
  return sinew::detail::decode_text(bytes, "f");
}

std::string encode(std::u16string_view text, const Encoding& encoding) {
  std::string bytes;
  for (const char32_t unit : text) {
    for (std::size_t k = 0; k < encoding.unit_size; ++k) {
      const std::size_t place = encoding.order == std::endian::big ? encoding.unit_size - 1 - k : k;
      bytes += static_cast<char>(unit >> (8 * place));
    }
  }
  return bytes;
}

TEST_CASE("wide encodings are read with and without a byte-order mark") {
  for (const std::size_t unit_size : {2U, 4U}) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      CHECK(decode(encode(u"# é€\r\n\u22121", {unit_size, order})) == "# é€\n-1");
      CHECK(decode(encode(u"\uFEFF# é€\r\n\u22121", {unit_size, order})) == "# é€\n-1");
    }
  }
}

TEST_CASE("every line ending is one new line") {
  CHECK(decode("a\nb\r\nc\rd\u0085e\u2028f\r\n\r\n") == "a\nb\nc\nd\ne\nf\n\n");
}

TEST_CASE("typographic characters become plain") {
  CHECK(decode("\uFEFF1\u00A02\t\u22123\u202F\u20134\u200B\x1A") == "1 2 -3 -4");
}

TEST_CASE("a legacy code page cannot end a comment or swallow a line") {
  CHECK(decode("# \x85 caf\xE9\n1\xA0-2") == "# \uFFFD caf\uFFFD\n1 -2");
  CHECK(decode("# \xC0\x8A") == "# \uFFFD");
}

TEST_CASE("a character cut short is kept visible") {
  CHECK(decode("1\xE2") == "1\uFFFD");
  CHECK(decode(encode(u"12", {2, std::endian::little}).substr(0, 3)) == "1\uFFFD");
}

TEST_CASE("binary data is refused at its line") {
  CHECK_THROWS_WITH_AS(decode("text\n\x01\x02"), doctest::Contains("f:2: the line holds binary"),
                       sinew::InputError);
}

}  // namespace decode_text_test
