#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/recommend/report.hpp"
#include "threshold_axis.hpp"
#include "words.hpp"

namespace cli {

/// The Betti numbers against the threshold, as SVG that page/chart.css colours.
///
/// Positions across are percentages and those down are pixels, so it takes any width while its text
/// keeps its size. The names of the rows hang out to its left. Labels of the class "fine" are those
/// that fit only on a wide chart.
class BettiChart {
 public:
  static constexpr int height = 196;

  /// The report must outlive this.
  explicit BettiChart(const sinew::Report& report)
      : report_(&report), intervals_(&report.sweep.intervals), axis_(report.sweep.intervals) {
    if (intervals_->empty()) {
      text("", 0.5, height / 2.0, "No interval of thresholds is known.");
      return;
    }
    draw_bands();
    for (std::size_t dimension = 0; dimension < 3; ++dimension) {
      draw_lane(dimension);
    }
    draw_grades();
    draw_thresholds();
    draw_key();
  }

  /// The element, with further attributes to place it.
  [[nodiscard]] std::string svg(std::string_view attributes) const {
    return R"(<svg class="chart" height=")" + std::to_string(height) + "\" " +
           std::string(attributes) + ">\n" + std::string(hatching) + body_.str() + "</svg>";
  }

 private:
  static constexpr double top = 18;
  static constexpr double lane_height = 40;
  static constexpr double tallest_bar = 24;
  static constexpr double strip_top = top + 3 * lane_height + 6;
  static constexpr double strip_height = 10;
  static constexpr double narrow = 280;  ///< The least width, in pixels, for ordinary labels.
  static constexpr double wide = 660;    ///< The same for fine ones.
  static constexpr double digit_width = 7;
  static constexpr std::string_view hatching =
      R"svg(<pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" )svg"
      R"svg(patternTransform="rotate(45)"><line x1="3" x2="3" y2="6"/></pattern>)svg";

  struct Label {
    double at = 0;
    std::string words;
  };

  static std::string percent(double share) { return number(100 * share, 5) + '%'; }

  static double pixels(std::string_view words) {
    return digit_width * static_cast<double>(words.size());
  }

  void rect(std::string_view classes, double from, double to, double y, double size) {
    body_ << "<rect class='" << classes << "' x='" << percent(from) << "' width='"
          << percent(to - from) << "' y='" << y << "' height='" << size << "'/>\n";
  }

  void line(std::string_view classes, double from, double to, double y_from, double y_to) {
    body_ << "<line class='" << classes << "' x1='" << percent(from) << "' x2='" << percent(to)
          << "' y1='" << y_from << "' y2='" << y_to << "'/>\n";
  }

  void text(std::string_view classes, double at, double y, std::string_view words) {
    body_ << "<text class='" << classes << "' x='" << percent(at) << "' y='" << y << "'>" << words
          << "</text>\n";
  }

  void row_name(double y, std::string_view name) {
    body_ << "<text class='name' x='-12' y='" << y << "'>" << name << "</text>\n";
  }

  /// Shades the recommended interval, and hatches those that are not certified.
  void draw_bands() {
    for (std::size_t k = 0; k < intervals_->size(); ++k) {
      const double from = axis_.edge(k);
      const double to = axis_.edge(k + 1);
      if (is_recommended(*report_, (*intervals_)[k])) {
        body_ << "<g class='recommended'>\n";
        rect("", from, to, top, strip_top - top);
        text("", std::clamp((from + to) / 2, 0.06, 0.9), top - 5, "Recommended");
        body_ << "</g>\n";
      }
      if (!(*intervals_)[k].certified) {
        rect("unproven", from, to, top, strip_top - top);
      }
    }
  }

  /// One Betti number: a bar for each run of intervals in which it is the same.
  void draw_lane(std::size_t dimension) {
    constexpr std::array<std::string_view, 3> names = {"Pieces", "Loops", "Voids"};
    const auto count_in = [&](std::size_t k) { return (*intervals_)[k].betti.at(dimension); };
    const int goal = report_->skeleton.betti().at(dimension);
    int most = std::max(goal, 2);
    for (std::size_t k = 0; k < intervals_->size(); ++k) {
      most = std::max(most, count_in(k));
    }
    const double base = top + lane_height * static_cast<double>(dimension + 1);
    const auto level = [&](int count) { return base - tallest_bar * std::max(count, 0) / most; };

    body_ << "<g class='betti-" << dimension << "'>\n";
    row_name(base - 6, names.at(dimension));
    line("rule", 0, 1, base, base);
    line("goal", 0, 1, level(goal), level(goal));
    std::size_t first = 0;
    for (std::size_t next = 1; next <= intervals_->size(); ++next) {
      if (next == intervals_->size() || count_in(next) != count_in(first)) {
        draw_bar(axis_.edge(first), axis_.edge(next), level(count_in(first)), base,
                 count_in(first));
        first = next;
      }
    }
    body_ << "</g>\n";
  }

  void draw_bar(double from, double to, double y, double base, int count) {
    const std::string words = std::to_string(count);
    const double needed = (pixels(words) + 3) / (to - from);
    rect("bar", from, to, y, base - y);
    line("step", from, to, y, y);
    if (needed <= wide) {
      text(needed <= narrow ? "count" : "count fine", std::min((from + to) / 2, from + 0.025),
           y - 4, words);
    }
  }

  void draw_grades() {
    row_name(strip_top + strip_height - 1, "Match");
    for (std::size_t k = 0; k < intervals_->size(); ++k) {
      const std::string grade(to_string((*intervals_)[k].match));
      const bool has_room_for_gaps = axis_.width(k) * wide > 4;
      rect(has_room_for_gaps ? "grade " + grade : grade, axis_.edge(k), axis_.edge(k + 1),
           strip_top, strip_height);
    }
  }

  /// The edges of the intervals, those that matter most first.
  [[nodiscard]] std::vector<Label> threshold_labels() const {
    const std::size_t count = intervals_->size();
    const auto label = [&](std::size_t k) {
      const double value = k < count ? (*intervals_)[k].lower : intervals_->back().upper;
      return Label{axis_.edge(k), number(value, 4)};
    };
    std::vector<Label> labels;
    for (std::size_t k = 0; k < count; ++k) {
      if (is_recommended(*report_, (*intervals_)[k])) {
        labels = {label(k), label(k + 1)};
      }
    }
    labels.push_back(label(count));
    for (std::size_t k = 0; k < count; ++k) {
      labels.push_back(label(k));
    }
    return labels;
  }

  /// As many critical values as fit, first on a narrow chart and then on a wide one.
  void draw_thresholds() {
    const double y = strip_top + strip_height;
    const std::vector<Label> labels = threshold_labels();
    std::vector<Label> drawn;
    for (const double width : {narrow, wide}) {
      for (const Label& label : labels) {
        const auto collides = [&](const Label& other) {
          return 2 * width * std::abs(label.at - other.at) < pixels(label.words + other.words) + 12;
        };
        if (std::ranges::none_of(drawn, collides)) {
          line(width == wide ? "tick fine" : "tick", label.at, label.at, y, y + 4);
          text(width == wide ? "fine" : "", label.at, y + 16, label.words);
          drawn.push_back(label);
        }
      }
    }
  }

  void draw_key() {
    const double y = height - 6;
    const auto entry = [&](std::string_view classes, double at, std::string_view words) {
      rect(classes, at, at + 0.012, y - 8, 9);
      text("", at + 0.018, y, words);
    };
    body_ << "<g class='key'>\n";
    text("", 0, y, "Threshold, with narrow intervals widened");
    body_ << "</g>\n<g class='key fine'>\n";
    line("goal", 0.375, 0.4, y - 4, y - 4);
    text("", 0.405, y, "skeleton");
    entry("faithful", 0.5, "faithful");
    entry("webbed", 0.6, "webbed");
    entry("betti", 0.705, "same numbers");
    if (!std::ranges::all_of(*intervals_, &sinew::Interval::certified)) {
      entry("unproven", 0.87, "not certified");
    }
    body_ << "</g>\n";
  }

  const sinew::Report* report_;
  const std::vector<sinew::Interval>* intervals_;
  ThresholdAxis axis_;
  std::ostringstream body_;
};

}  // namespace cli
