#pragma once

#include <cstddef>
#include <cstdint>

namespace sinew::detail {

// Beyond these, input is refused before memory is spent on it.

inline constexpr std::uintmax_t most_file_bytes = std::uintmax_t{1} << 32U;
inline constexpr std::size_t most_pipe_bytes = std::size_t{1}
                                               << 28U;  ///< Its size is not known ahead.
inline constexpr std::size_t most_unpacked_bytes = std::size_t{1} << 30U;  ///< Of one file.
inline constexpr int deepest_xml = 100;
inline constexpr std::size_t longest_xml_token = std::size_t{1} << 20U;  ///< A tag or a comment.
inline constexpr std::size_t longest_number = 1000;
inline constexpr std::size_t most_elements = 500'000'000;  ///< Of a count in a file's header.
inline constexpr std::size_t most_triangles = 40'000'000;  ///< Of a tessellation or a bisection.

}  // namespace sinew::detail
