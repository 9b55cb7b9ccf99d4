#pragma once

#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/network_file.hpp"
#include "sinew/io/tidy_network.hpp"

namespace sinew::detail {

inline NetworkFile tidy_file(NetworkFile file, const TidyOptions& options = {}) {
  const Warnings changes = tidy(file.network, options);
  file.warnings.insert(file.warnings.end(), changes.begin(), changes.end());
  return file;
}

}  // namespace sinew::detail
