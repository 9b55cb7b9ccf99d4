#include "readers.hpp"

#ifdef SINEW_WITHOUT_3MF

const sinew::PackedFormats* cli::packed_formats() {
  return nullptr;
}

#else

#include "sinew/interop/packed_formats.hpp"

const sinew::PackedFormats* cli::packed_formats() {
  return sinew::packed_formats();
}

#endif
