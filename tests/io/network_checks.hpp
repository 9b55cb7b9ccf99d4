#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/read_network.hpp"

namespace network_checks {

using Lines = std::vector<std::string>;

/// Equals any text that holds these words.
struct Mentions {
  std::string words;

  friend bool operator==(const std::string& text, const Mentions& part) {
    return text.find(part.words) != std::string::npos;
  }
  friend std::ostream& operator<<(std::ostream& out, const Mentions& part) {
    return out << "... " << part.words << " ...";
  }
};

inline std::string joined(const Lines& lines, std::string_view between) {
  std::string text;
  for (const std::string& line : lines) {
    text += (text.empty() ? "" : std::string(between)) + line;
  }
  return text;
}

/// The links as "id:radius-id:radius", and the balls and lone nodes as "id(radius)", in an order
/// that does not depend on the network's own.
inline std::string outline(const sinew::Network& network) {
  Lines parts;
  for (const sinew::Network::Link& link : network.links) {
    Lines ends;
    for (const std::size_t side : {0U, 1U}) {
      ends.push_back(std::to_string(network.nodes.at(link.nodes[side]).id) + ":" +
                     sinew::detail::to_text(link.radii[side]));
    }
    std::sort(ends.begin(), ends.end());
    parts.push_back(joined(ends, "-"));
  }
  const std::vector<bool> is_joined = sinew::detail::joined_nodes(network);
  for (std::size_t k = 0; k < network.nodes.size(); ++k) {
    const sinew::Network::Node& node = network.nodes[k];
    if (node.ball > 0 || !is_joined[k]) {
      parts.push_back(std::to_string(node.id) + "(" + sinew::detail::to_text(node.ball) + ")");
    }
  }
  std::sort(parts.begin(), parts.end());
  return joined(parts, " ");
}

inline double face_area(const sinew::Network& network) {
  double sum = 0;
  for (const sinew::Network::Face& face : network.faces) {
    const auto corner = [&](std::size_t k) { return network.nodes[face.nodes[k]].position; };
    sum += (corner(1) - corner(0)).cross(corner(2) - corner(0)).norm() / 2;
  }
  return sum;
}

/// Reads text in one format, as a file named "f".
struct Format {
  sinew::NetworkFormat format;

  [[nodiscard]] sinew::NetworkFile read(std::string_view bytes) const {
    return sinew::parse_network(bytes, format, "f");
  }
  [[nodiscard]] std::string shape(std::string_view bytes) const {
    return outline(read(bytes).network);
  }
  [[nodiscard]] std::string warnings(std::string_view bytes) const {
    return joined(read(bytes).warnings, "; ");
  }
  /// The message that refuses the bytes, or nothing if they are read.
  [[nodiscard]] std::string refusal(std::string_view bytes) const {
    try {
      static_cast<void>(read(bytes));
    } catch (const sinew::InputError& error) {
      return error.what();
    }
    return {};
  }
};

template <class T>
concept Number = std::integral<T> || std::floating_point<T>;

template <Number T>
std::string packed(std::initializer_list<T> values, std::endian order = std::endian::big) {
  std::string bytes;
  for (const T value : values) {
    auto raw = std::bit_cast<std::array<char, sizeof(T)>>(value);
    if (order != std::endian::native) {
      std::reverse(raw.begin(), raw.end());
    }
    bytes.append(raw.begin(), raw.end());
  }
  return bytes;
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::string as_utf16(std::string_view ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char letter : ascii) {
    bytes += {letter, '\0'};
  }
  return bytes;
}

}  // namespace network_checks
