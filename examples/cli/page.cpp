// Fills the templates in page/ and writes them.

#include "page.hpp"

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "chart.hpp"
#include "packing.hpp"
#include "page_data.hpp"
#include "page_files.hpp"
#include "sinew/io/output_set.hpp"

namespace cli {
namespace {

/// Writes a template with each {{name}} replaced. What is put in is not searched again.
void write_filled(const std::filesystem::path& path, std::string_view form,
                  const std::map<std::string_view, std::string_view>& parts) {
  std::vector<std::string_view> text;
  for (std::size_t open = form.find("{{"); open != std::string_view::npos; open = form.find("{{")) {
    const std::size_t close = form.find("}}", open);
    text.push_back(form.substr(0, open));
    text.push_back(parts.at(form.substr(open + 2, close - open - 2)));
    form.remove_prefix(close + 2);
  }
  text.push_back(form);
  sinew::write_text(path, text);
}

/// Valid UTF-8 without a "<", so that no string in it can end its script element.
std::string inert_text(const Json& json) {
  std::string text;
  for (const char character : json.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (character == '<') {
      text += "\\u003c";
    } else {
      text += character;
    }
  }
  return text;
}

}  // namespace

void write_page(const std::filesystem::path& path, const Page& page) {
  const std::string chart =
      page.slider ? BettiChart(page.slider->report).svg(R"(aria-hidden="true")") : "";
  write_filled(path, page_files::index_html,
               {{"light", page_files::light_css},
                {"dark", page_files::dark_css},
                {"style", std::string(page_files::chart_css).append(page_files::style_css)},
                {"chart", chart},
                {"data", inert_text(PageData(page).json())},
                {"script", page_files::script},
                {"digest", packing::base64(page_files::script_digest)}});
}

void write_plot(const std::filesystem::path& path, const sinew::Report& report) {
  write_filled(path, page_files::plot_svg,
               {{"light", page_files::light_css},
                {"dark", page_files::dark_css},
                {"style", page_files::chart_css},
                {"chart", BettiChart(report).svg(R"(x="72" y="12" width="756")")}});
}

}  // namespace cli
