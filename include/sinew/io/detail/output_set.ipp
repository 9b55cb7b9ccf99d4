#pragma once

#include <string>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/io/output_set.hpp"

namespace sinew {

SINEW_INLINE void check_output(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::is_fifo(path, ignored)) {  // Closing would end it.
    const detail::OutputFile trial(path);
  }
}

SINEW_INLINE void write_text(const std::filesystem::path& path,
                             const std::vector<std::string_view>& parts) {
  detail::OutputFile file(path);
  for (const std::string_view part : parts) {
    file.write(part);
  }
  file.commit();
}

SINEW_INLINE void OutputSet::add(const std::filesystem::path& path, const Writer& write) {
  auto file = std::make_shared<detail::OutputFile>(path);
  const std::filesystem::path draft = file->hand_over();
  try {
    write(draft);
  } catch (const WriteError& error) {
    std::string message = error.what();
    if (const std::string name = detail::path_text(draft); message.starts_with(name)) {
      message.replace(0, name.size(), detail::path_text(path));
    }
    throw WriteError(message);
  }
  files_.push_back(std::move(file));
}

SINEW_INLINE void OutputSet::commit() {
  for (const std::shared_ptr<detail::OutputFile>& file : std::exchange(files_, {})) {
    file->commit();
  }
}

}  // namespace sinew
