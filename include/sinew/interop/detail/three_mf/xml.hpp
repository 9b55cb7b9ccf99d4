#pragma once

#include <expat.h>

#include <exception>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail::three_mf {

/// An opening tag. A name in a namespace is the namespace's URI, a blank and the local name.
class Tag {
 public:
  Tag(std::string_view name, const char** attributes, int depth)
      : name_(name), attributes_(attributes), depth_(depth) {}

  [[nodiscard]] std::string_view local_name() const { return name_.substr(name_.rfind(' ') + 1); }

  [[nodiscard]] std::string_view space() const {
    return name_.substr(0, name_.size() == local_name().size() ? 0 : name_.rfind(' '));
  }

  /// 0 for the root.
  [[nodiscard]] int depth() const { return depth_; }

  [[nodiscard]] std::optional<std::string_view> find(std::string_view attribute) const {
    for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
      if (pair[0] == attribute) {
        return without_blanks(pair[1]);
      }
    }
    return std::nullopt;
  }

  /// Throws InputError without a place if the attribute is missing.
  [[nodiscard]] std::string_view get(std::string_view attribute) const {
    const std::optional<std::string_view> value = find(attribute);
    if (!value) {
      throw InputError("<" + std::string(local_name()) +
                       "> is incomplete; expected the attribute " + quote(attribute));
    }
    return *value;
  }

 private:
  std::string_view name_;
  const char** attributes_;
  int depth_;
};

using TagVisitor = std::function<void(const Tag&)>;

/// Parses XML as it arrives, so that a large model is never held as text.
class XmlParser {
 public:
  /// An InputError that `visit` throws is given its place, in the document called `name`.
  XmlParser(std::string name, TagVisitor visit) : name_(std::move(name)), visit_(std::move(visit)) {
    if (!parser_) {
      throw std::bad_alloc();
    }
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_start, on_end);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  // Expat holds this object's address.
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;

  /// An empty piece ends the document.
  void feed(std::string_view piece) {
    const XML_Status status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                                        piece.empty() ? 1 : 0);
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    if (status != XML_STATUS_OK) {
      throw placed(std::string(XML_ErrorString(XML_GetErrorCode(parser_.get()))) +
                   "; expected well-formed XML");
    }
  }

 private:
  [[nodiscard]] InputError placed(const std::string& problem) const {
    const std::string line = std::to_string(XML_GetCurrentLineNumber(parser_.get()));
    return InputError{name_ + ":" + line + ": " + problem};
  }

  /// An exception must not pass through Expat, which is C.
  void stop(std::exception_ptr failure) {
    failure_ = std::move(failure);
    XML_StopParser(parser_.get(), XML_FALSE);
  }

  static void on_start(void* data, const char* name, const char** attributes) {
    XmlParser& self = *static_cast<XmlParser*>(data);
    try {
      self.visit_(Tag(name, attributes, self.depth_++));
    } catch (const InputError& error) {
      self.stop(std::make_exception_ptr(self.placed(error.what())));
    } catch (...) {
      self.stop(std::current_exception());
    }
  }

  static void on_end(void* data, const char* /*name*/) { --static_cast<XmlParser*>(data)->depth_; }

  /// 3MF forbids a DTD, whose entities could expand without bound.
  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/,
                         const char* /*id*/, int /*has_subset*/) {
    XmlParser& self = *static_cast<XmlParser*>(data);
    self.stop(std::make_exception_ptr(self.placed("there is a DOCTYPE; expected none in 3MF")));
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreateNS(nullptr, ' '),
                                                                  XML_ParserFree};
  std::string name_;
  TagVisitor visit_;
  std::exception_ptr failure_;
  int depth_ = 0;
};

}  // namespace sinew::detail::three_mf
