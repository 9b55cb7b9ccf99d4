#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include "sinew/field/field.hpp"

namespace sinew {

/// Owns a field of any type, and is a Field itself. A source file that only uses one need not
/// compile its kernels, which is most of the library's compile time. Copies share the field.
class AnyField : public detail::FieldView {
 public:
  template <Field F>
    requires(!std::same_as<F, AnyField>)
  explicit AnyField(F field) : AnyField(std::make_shared<const F>(std::move(field))) {}

  template <Field F>
  explicit AnyField(std::shared_ptr<const F> field) : FieldView(*field), owner_(std::move(field)) {}

 private:
  std::shared_ptr<const void> owner_;
};

}  // namespace sinew
