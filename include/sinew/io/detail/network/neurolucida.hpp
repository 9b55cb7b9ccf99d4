#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/io/detail/network/elements.hpp"
#include "sinew/io/detail/network/swc.hpp"

// Neurolucida's text is nested lists. One that starts with a number is a point: x, y, z and a
// diameter. One that starts with a word is a property or a marker, and one that starts with a
// quoted name is a contour. Any other is a tree, or within a tree a fork, whose branches are
// parted by bars. Spines stand between angle brackets.

namespace sinew::detail::neurolucida {

/// What a list at the top of the file holds.
struct Item {
  std::string name;
  std::vector<swc::Sample> samples;  ///< Their parents count within it.
  int type = 0;
  bool is_contour = false;
};

/// Its members throw InputError without a place.
class Reader {
 public:
  void read_line(std::string_view line) {
    constexpr std::string_view marks = "()<>|";
    while (!line.empty()) {
      std::size_t length = 1;
      if (is_quoted_ || line.front() == '"') {
        const std::size_t end = line.find('"', is_quoted_ ? 0 : 1);
        length = std::min(end, line.size() - 1) + 1;
        if (!std::exchange(is_quoted_, end == std::string_view::npos)) {
          read_word(line.substr(0, length));
        }
      } else if (line.front() == ';') {
        return;
      } else if (marks.find(line.front()) != std::string_view::npos) {
        read_mark(line.front());
      } else if (line.front() != ' ' && line.front() != ',') {
        length = std::min(line.find_first_of("()<>| ,;\""), line.size());
        read_word(line.substr(0, length));
      }
      line.remove_prefix(length);
    }
  }

  [[nodiscard]] bool is_whole() const { return lists_.empty() && !is_quoted_; }

  std::vector<Item> finish(Warnings& warnings) && {
    warn_count(warnings, "ignored", spines_, "spine");
    markers_.warn(warnings, "ignored these markers");
    return std::move(items_);
  }

 private:
  enum class Kind : std::uint8_t { empty, point, fork, other };

  struct List {
    Kind kind = Kind::empty;
    char closer = ')';
    std::size_t start = swc::no_parent;  ///< The sample from which its branches leave.
    std::size_t last = swc::no_parent;
    bool is_ignored = false;
    std::string name{};
  };

  void read_mark(char mark) {
    if (mark == '(' || mark == '<') {
      open(mark);
    } else if (lists_.empty() || (mark != '|' && mark != lists_.back().closer)) {
      throw InputError("found " + quote({&mark, 1}) + "; expected " +
                       (lists_.empty() ? "'('" : quote({&lists_.back().closer, 1})));
    } else if (mark == '|') {
      lists_.back().last = lists_.back().start;
    } else {
      close();
    }
  }

  void open(char mark) {
    List list{.closer = mark == '(' ? ')' : '>', .is_ignored = mark == '<'};
    if (lists_.empty()) {
      items_.emplace_back();
    } else {
      List& outer = lists_.back();
      if (outer.kind == Kind::point) {
        throw InputError("a point is not closed; expected ')' after its x, y, z and diameter");
      }
      outer.kind = outer.kind == Kind::empty ? Kind::fork : outer.kind;
      spines_ += mark == '<' && !outer.is_ignored ? 1U : 0U;
      list.start = list.last = outer.last;
      list.is_ignored = list.is_ignored || outer.is_ignored || outer.kind == Kind::other;
    }
    numbers_.clear();
    lists_.push_back(list);
  }

  void close() {
    const List list = std::move(lists_.back());
    lists_.pop_back();
    if (list.kind != Kind::point) {
      return;
    }
    if (list.is_ignored) {
      markers_.add_if(!lists_.empty() && numbers_.size() >= 3 && !lists_.back().name.empty(),
                      lists_.empty() ? "" : lists_.back().name);
      return;
    }
    if (numbers_.size() < 3 || numbers_.size() > 4 || lists_.empty()) {
      throw InputError("a point has " + count_of(numbers_.size(), "number") +
                       "; expected x, y, z and a diameter, in a tree or a contour");
    }
    std::vector<swc::Sample>& samples = items_.back().samples;
    samples.push_back({.position = parse_position(numbers_[0], numbers_[1], numbers_[2]),
                       .radius = numbers_.size() > 3 ? parse_radius(numbers_[3]) / 2 : 0,
                       .parent = std::exchange(lists_.back().last, samples.size())});
  }

  void read_word(std::string_view word) {
    if (lists_.empty()) {
      throw InputError("found " + quote(word) +
                       "; expected '(', as Neurolucida's lists start with");
    }
    List& list = lists_.back();
    if (list.kind == Kind::empty && starts_as_number(word)) {
      list.kind = Kind::point;
    } else if (list.kind == Kind::empty) {
      read_heading(word);
    } else if (list.kind == Kind::fork && starts_as_number(word) && !list.is_ignored) {
      throw InputError("the number " + quote(word) + " stands alone; expected '(' before a point");
    }
    // A point may end with the name of its section.
    if (list.kind == Kind::point &&
        (starts_as_number(word) || means_unknown(word) || numbers_.size() < 3)) {
      numbers_.push_back(word);
    }
  }

  void read_heading(std::string_view word) {
    List& list = lists_.back();
    Item& item = items_.back();
    if (word.front() == '"' && lists_.size() == 1) {
      list.kind = Kind::fork;
      item.is_contour = true;
      item.name = word.substr(1, word.size() - 2);
      item.type = is_listed(" cellbody cell body soma ", item.name) ? Network::soma_type : 0;
    } else if (is_listed(" normal incomplete high low generated midpoint origin ", word)) {
      list.kind = Kind::fork;  // How an empty branch ends.
    } else {
      list.kind = Kind::other;
      list.name = word;
      int type = 0;
      for (const std::string_view part : {"cellbody", "axon", "dendrite", "apical"}) {
        ++type;
        item.type = lists_.size() == 2 && lower_case(word) == part ? type : item.type;
      }
    }
  }

  std::vector<Item> items_;
  std::vector<List> lists_;
  std::vector<std::string_view> numbers_;  ///< Of the innermost list.
  NameList markers_;
  std::size_t spines_ = 0;
  bool is_quoted_ = false;
};

/// About the mean of an outline's points, at their mean distance.
inline Ball ball_of(const Path& outline) {
  Ball ball{mean_point(outline), 0};
  for (const Vector3& point : outline) {
    ball.radius += (point - ball.centre).norm() / static_cast<double>(outline.size());
  }
  return ball;
}

/// Outlines whose balls meet are sections of one cell body. One of a single point has its diameter.
inline std::vector<swc::Sample> somas_of(const std::vector<Item>& items) {
  std::vector<Path> outlines;
  std::vector<swc::Sample> somas;
  for (const Item& item : items) {
    if (item.type != Network::soma_type || item.samples.empty()) {
      continue;
    }
    Path outline;
    for (const swc::Sample& sample : item.samples) {
      outline.push_back(sample.position);
    }
    Ball ball = ball_of(outline);
    if (!somas.empty() &&
        (ball.centre - somas.back().position).norm() < 1.5 * (ball.radius + somas.back().radius)) {
      outlines.back().insert(outlines.back().end(), outline.begin(), outline.end());
      ball = ball_of(outlines.back());
      somas.pop_back();
    } else {
      outlines.push_back(std::move(outline));
    }
    somas.push_back({.type = Network::soma_type,
                     .position = ball.centre,
                     .radius = ball.radius > 0 ? ball.radius : item.samples.front().radius});
  }
  return somas;
}

/// The nearest soma, if it is within four of its radii.
inline std::size_t soma_at(const Vector3& root, std::span<const swc::Sample> somas) {
  const auto gap = [&](const swc::Sample& soma) {
    return (soma.position - root).norm() - 4 * soma.radius;
  };
  const auto nearest = std::ranges::min_element(somas, {}, gap);
  return nearest != somas.end() && gap(*nearest) <= 0
             ? static_cast<std::size_t>(nearest - somas.begin())
             : swc::no_parent;
}

inline NetworkFile parse(std::string_view bytes, const std::string& name) {
  const std::string text = decode_text(bytes, name);
  Reader reader;
  int last = 1;
  for_each_line(text, name, [&](std::string_view line, int number) {
    last = number;
    reader.read_line(line);
  });
  if (!reader.is_whole()) {
    fail_at(name, last, "the file ends within a list; expected ')'");
  }
  Warnings warnings;
  const std::vector<Item> items = std::move(reader).finish(warnings);
  const std::vector<swc::Sample> somas = somas_of(items);
  std::vector<swc::Sample> samples = somas;
  NameList contours;
  std::size_t loose = 0;
  for (const Item& item : items) {
    if (item.type == Network::soma_type || (item.is_contour && item.type == 0)) {
      contours.add_if(item.type == 0, item.name);
      continue;
    }
    const std::size_t first = samples.size();
    for (swc::Sample sample : item.samples) {
      sample.type = item.type;
      sample.parent =
          sample.parent == swc::no_parent ? soma_at(sample.position, somas) : first + sample.parent;
      loose += sample.parent == swc::no_parent && !somas.empty() ? 1U : 0U;
      samples.push_back(sample);
    }
  }
  for (std::size_t k = 0; k < samples.size(); ++k) {
    samples[k].id = static_cast<std::int64_t>(k) + 1;
  }
  contours.warn(warnings, "ignored these contours");
  warn_count(warnings, "read", somas.size(), "soma",
             "as a ball, to which the trees beside it are joined");
  warn_count(warnings, "left", loose, "tree", "apart, over four radii from the centre of any soma");
  NetworkFile file = swc::TreeBuilder(std::move(samples)).finish(std::move(warnings));
  // By custom, a branch starts by repeating the point of its fork.
  std::erase_if(file.warnings,
                [](const std::string& line) { return line.ends_with("of zero length"); });
  return file;
}

}  // namespace sinew::detail::neurolucida
