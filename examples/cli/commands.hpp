#pragma once

#include <string>

#include "arguments.hpp"

namespace sinew {
struct Report;
}

namespace cli {

Exit run_analyze(Arguments arguments);
Exit run_probe(const Arguments& arguments);
Exit run_mesh(const Arguments& arguments);
Exit run_repair(Arguments arguments);
Exit run_complex(ComplexArguments arguments);
Exit view(const Arguments& arguments);

/// Draws the Betti numbers against the threshold, as SVG.
void write_plot(const std::string& path, const sinew::Report& report);

}  // namespace cli
