#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sinew/mesh/mesh.hpp"
#include "sinew/recommend/report.hpp"

// What an interactive report shows, whichever command makes it. Every string is shown as plain
// text, and need not be valid UTF-8.
//
// Shapes and places have a `level`. They are present while the slider's threshold is below it, and
// dashed, hollow or dim above. Without a slider they are always present.

namespace cli {

/// Chooses a colour, in light and dark. A `counterpart` is a second surface beside the first. The
/// lines and points of a `defect` show through every surface.
enum class Role { surface, counterpart, skeleton, peak, bridge, membrane, pit, defect };

/// The values of a `categorical` map are whole numbers, and are the same at a triangle's corners.
enum class ColourScale { sequential, diverging, categorical };

/// A number at each vertex of a mesh. Maps of one name, on any meshes, share one legend, and the
/// first of them gives its unit, scale and range.
struct ScalarMap {
  std::string name;
  std::vector<double> values;  ///< Those that are not finite are drawn grey.
  std::string unit{};
  ColourScale scale = ColourScale::sequential;

  /// By default from the 2nd to the 98th percentile, made symmetric about 0 if it is diverging.
  std::optional<sinew::Range> range{};
};

struct PageMesh {
  sinew::Mesh mesh;  ///< Without normals, it is shaded flat.
  std::vector<ScalarMap> maps{};
  double level = sinew::infinity;
};

struct PageLine {
  sinew::Path path;
  double level = sinew::infinity;
};

struct PagePoint {
  sinew::Vector3 position;
  double level = sinew::infinity;
};

/// Shapes that are shown and hidden together. An empty layer is left out.
struct Layer {
  std::string name;
  Role role = Role::surface;
  std::vector<PageMesh> meshes{};
  std::vector<PageLine> lines{};
  std::vector<PagePoint> points{};
  bool visible = true;
  double opacity = 1;  ///< Of the meshes. The first translucent layer is drawn over the others.
  bool reflection_lines = false;  ///< Whether the reader may stripe the meshes with them.
  bool follows_slider = false;    ///< Whether it shows only the mesh that the slider's stop names.

  /// How far its meshes were moved to draw them apart. A slider lets the reader undo that.
  sinew::Vector3 shift = sinew::Vector3::Zero();
};

/// A row of a table. Choosing it flies to its position, which is labelled with the first cell.
struct PlaceRow {
  std::vector<std::string> cells;
  sinew::Vector3 position;
  Role role = Role::defect;
  double reach = 0;  ///< The radius to keep in view around it; 0 for about half the model.
  double level = sinew::infinity;
};

/// An empty table is left out.
struct PlaceTable {
  std::string title;
  std::vector<std::string> columns;
  std::vector<PlaceRow> rows{};
};

/// A threshold on which the slider can rest.
struct SliderStop {
  double threshold = 0;
  std::size_t interval = 0;           ///< Its position in the report's sweep.
  std::optional<std::size_t> mesh{};  ///< Its position in the layer that follows the slider.
  std::string note{};                 ///< About the mesh, or why there is none.
};

/// The chart of a report's Betti numbers, with a slider on it.
struct Slider {
  sinew::Report report;
  std::vector<SliderStop> stops{};  ///< By rising threshold; at least one in each interval.
  std::size_t start = 0;
};

struct Fact {
  std::string name;
  std::string text;
};

/// The outcome in a few words, beside the title.
struct Headline {
  std::string text;
  bool good = true;
};

struct Page {
  std::string title;
  Headline headline{};
  std::vector<Fact> facts{};
  std::vector<Layer> layers{};
  std::vector<PlaceTable> tables{};
  std::optional<Slider> slider{};
};

/// Writes one self-contained HTML file, whole or not at all. Throws InputError if a map does not
/// have one value for each vertex.
void write_page(const std::filesystem::path& path, const Page& page);

/// Draws the Betti numbers against the threshold, as SVG.
void write_plot(const std::filesystem::path& path, const sinew::Report& report);

}  // namespace cli
