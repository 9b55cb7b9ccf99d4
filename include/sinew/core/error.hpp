#pragma once

#include <cmath>
#include <stdexcept>
#include <string>

#include "sinew/core/detail/text.hpp"

namespace sinew {

/// The base of every exception that Sinew throws. "Could not prove" is a status, never an Error.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A model, file or argument that cannot be used. The message names the place and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// An output that could not be written. Any earlier file of that name is untouched.
class WriteError : public Error {
 public:
  using Error::Error;
};

namespace detail {

inline void require_positive(const std::string& name, double value) {
  if (!(value > 0) || !std::isfinite(value)) {
    throw InputError(name + " is " + to_text(value) + "; expected a positive number");
  }
}

}  // namespace detail
}  // namespace sinew
