#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/interop/detail/three_mf/model.hpp"
#include "sinew/interop/detail/xml.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/detail/tokens.hpp"

namespace sinew::detail::three_mf {

/// Fills a model from the tags of its part. Its members throw InputError without a place.
class ModelReader {
 public:
  /// `ignored` gathers the names of the elements that are not used.
  ModelReader(std::string part, Model& model, NameList& ignored)
      : part_(std::move(part)), model_(model), ignored_(ignored) {}

  void read(const Tag& tag) {
    const auto depth = static_cast<std::size_t>(tag.depth());
    if (depth > parents_.size()) {
      return;  // Within an element that is not used.
    }
    parents_.resize(depth);
    if (const Rule* const rule = find_rule(tag)) {
      parents_.push_back(rule->name);
      if (rule->read != nullptr) {
        (this->*rule->read)(tag);
      }
    } else if (depth == 0) {
      throw InputError("the root is " + quote(tag.local_name()) +
                       "; expected <model> in the namespace " + std::string(core));
    } else if (!tag.local_name().starts_with("metadata")) {
      ignored_.add(tag.local_name());
    }
  }

 private:
  struct Rule {
    std::string_view parent;
    std::string_view space;
    std::string_view name;
    void (ModelReader::*read)(const Tag&);
  };

  [[nodiscard]] const Rule* find_rule(const Tag& tag) const {
    static constexpr auto rules = std::to_array<Rule>({
        {"", core, "model", &ModelReader::read_model},
        {"model", core, "resources", nullptr},
        {"resources", core, "object", &ModelReader::read_object},
        {"object", core, "mesh", nullptr},
        {"mesh", core, "vertices", nullptr},
        {"vertices", core, "vertex", &ModelReader::read_vertex},
        {"mesh", core, "triangles", nullptr},
        {"triangles", core, "triangle", &ModelReader::read_triangle},
        {"mesh", beams, "beamlattice", &ModelReader::read_lattice},
        {"beamlattice", beams, "beams", nullptr},
        {"beams", beams, "beam", &ModelReader::read_beam},
        {"beamlattice", beams, "balls", nullptr},
        {"balls", beams, "ball", &ModelReader::read_ball},
        {"object", core, "components", nullptr},
        {"components", core, "component", &ModelReader::read_component},
        {"model", core, "build", nullptr},
        {"build", core, "item", &ModelReader::read_item},
    });
    // Balls are in the lattice's namespace in version 1.1, and in their own from 1.2.
    const std::string_view space = tag.space() == balls ? beams : tag.space();
    const std::string_view parent = parents_.empty() ? "" : parents_.back();
    for (const Rule& rule : rules) {
      if (rule.parent == parent && rule.name == tag.local_name() && rule.space == space) {
        return &rule;
      }
    }
    return nullptr;
  }

  static std::size_t parse_id(std::string_view word) { return checked_count(parse_number(word)); }

  static double parse_radius(std::optional<std::string_view> word, double fallback) {
    return word ? checked_radius(parse_number(*word)) : fallback;
  }

  /// 3MF multiplies a row vector by the matrix, whose last row is the shift.
  static Transform parse_transform(std::string_view text) {
    const std::vector<std::string_view> words = split_words(text, " \t\r\n");
    if (words.size() != 12) {
      throw InputError("the transform has " + count_of(words.size(), "number") + "; expected 12");
    }
    const auto row = [&](std::size_t k) {
      return parse_position(words[3 * k], words[3 * k + 1], words[3 * k + 2]);
    };
    Transform transform;
    for (std::size_t k = 0; k < 3; ++k) {
      transform.linear.col(static_cast<Eigen::Index>(k)) = row(k);
    }
    transform.shift = row(3);
    return transform;
  }

  static std::optional<std::string_view> ball_setting(const Tag& tag, const std::string& name) {
    const std::optional<std::string_view> value = tag.find(std::string(balls) + " " + name);
    return value ? value : tag.find(name);
  }

  [[nodiscard]] std::size_t parse_vertex(std::string_view word) const {
    return checked_vertex(parse_number(word), object_->lattice.nodes.size());
  }

  [[nodiscard]] Reference parse_reference(const Tag& tag) const {
    const std::optional<std::string_view> transform = tag.find("transform");
    return {std::string(tag.find(std::string(production) + " path").value_or(part_)),
            parse_id(tag.get("objectid")), transform ? parse_transform(*transform) : Transform{}};
  }

  void read_model(const Tag& tag) {
    model_.unit = look_up(units, tag.find("unit").value_or("millimeter"), "unit");
    constexpr std::array known = {core, beams, balls, production, materials, triangle_sets};
    for (const std::string_view prefix :
         split_words(tag.find("requiredextensions").value_or(""), " ")) {
      const auto space = tag.spaces().find(prefix);
      if (space == tag.spaces().end()) {
        throw InputError("the required extension " + quote(prefix) +
                         " has no namespace; expected its xmlns");
      }
      if (std::ranges::find(known, space->second) == known.end()) {
        throw InputError(
            "the model requires the extension " + space->second +
            "; expected only those for beam lattices, production, materials and triangle sets");
      }
    }
  }

  void read_object(const Tag& tag) {
    const auto [object, is_new] = model_.objects.try_emplace(parse_id(tag.get("id")));
    if (!is_new) {
      throw InputError("object " + std::to_string(object->first) +
                       " was already given; expected a new id");
    }
    object_ = &object->second;
    object_->is_support = tag.find("type").value_or("").ends_with("support");
  }

  void read_vertex(const Tag& tag) {
    std::vector<Network::Node>& nodes = object_->lattice.nodes;
    nodes.push_back({parse_position(tag.get("x"), tag.get("y"), tag.get("z")), 0,
                     static_cast<std::int64_t>(nodes.size())});
  }

  void read_triangle(const Tag& tag) {
    object_->triangles.push_back(
        {parse_vertex(tag.get("v1")), parse_vertex(tag.get("v2")), parse_vertex(tag.get("v3"))});
  }

  void read_lattice(const Tag& tag) {
    beam_radius_ = parse_radius(tag.find("radius"), 0);
    cap_ = tag.find("cap").value_or("sphere");
    const std::string_view ball_mode = ball_setting(tag, "ballmode").value_or("none");
    has_balls_ = ball_mode != "none";
    object_->has_balls_everywhere = ball_mode == "all";
    object_->ball_radius = parse_radius(ball_setting(tag, "ballradius"), 0);
    object_->min_length = parse_number(tag.find("minlength").value_or("0"));
    // The consortium's own samples call the mode `clipping`.
    const std::string_view clipping = tag.find("clipping").value_or("none");
    object_->is_clipped = tag.find("clippingmode").value_or(clipping) != "none";
  }

  void read_beam(const Tag& tag) {
    const double first = parse_radius(tag.find("r1"), beam_radius_);
    const double second = parse_radius(tag.find("r2"), first);
    const Network::Link link{{parse_vertex(tag.get("v1")), parse_vertex(tag.get("v2"))},
                             {first, second}};
    object_->lattice.links.push_back(link);
    for (std::size_t side = 0; side < 2; ++side) {
      const std::string_view cap = tag.find(side == 0 ? "cap1" : "cap2").value_or(cap_);
      if (cap != "sphere" && cap != "hemisphere" && cap != "butt") {
        throw InputError(unknown_word("cap", cap, {"sphere", "hemisphere", "butt"}));
      }
      object_->has_half_spheres =
          object_->has_half_spheres || (cap == "hemisphere" && first != second);
      bool& is_flat = object_->lattice.nodes[link.nodes.at(side)].is_flat;
      is_flat = is_flat || cap == "butt";
    }
  }

  void read_ball(const Tag& tag) {
    if (has_balls_) {
      object_->lattice.nodes[parse_vertex(tag.get("vindex"))].ball =
          parse_radius(tag.find("r"), object_->ball_radius);
    } else {
      ignored_.add(tag.local_name());
    }
  }

  void read_component(const Tag& tag) { object_->components.push_back(parse_reference(tag)); }

  void read_item(const Tag& tag) { model_.items.push_back(parse_reference(tag)); }

  std::string part_;
  Model& model_;
  NameList& ignored_;
  std::vector<std::string_view> parents_;
  Object* object_ = nullptr;  ///< The rules read nothing that needs it outside an <object>.
  std::string cap_;
  double beam_radius_ = 0;
  bool has_balls_ = false;
};

}  // namespace sinew::detail::three_mf
