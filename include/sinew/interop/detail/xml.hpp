#pragma once

#include <expat.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/detail/limits.hpp"
#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail {

/// An opening tag. A name in a namespace is the namespace's URI, a blank and the local name.
class Tag {
 public:
  /// By their prefixes.
  using Spaces = std::map<std::string, std::string, std::less<>>;

  Tag(std::string_view name, const char** attributes, int depth, XML_Parser parser,
      const Spaces& spaces)
      : name_(name), attributes_(attributes), depth_(depth), parser_(parser), spaces_(&spaces) {}

  [[nodiscard]] std::size_t line() const { return XML_GetCurrentLineNumber(parser_); }

  /// The namespaces that have been declared so far.
  [[nodiscard]] const Spaces& spaces() const { return *spaces_; }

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
  XML_Parser parser_;
  const Spaces* spaces_;
};

using TagVisitor = std::function<void(const Tag&)>;

/// Takes a piece of text, and the depth of its element.
using TextVisitor = std::function<void(std::string_view, int)>;

/// Parses XML as it arrives, so that a large model is never held as text.
class XmlParser {
 public:
  /// An InputError that `visit` throws is given its place, in the document called `name`.
  XmlParser(std::string name, TagVisitor visit, TextVisitor visit_text = {})
      : name_(std::move(name)), visit_(std::move(visit)), visit_text_(std::move(visit_text)) {
    if (!parser_) {
      throw std::bad_alloc();
    }
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_start, on_end);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartNamespaceDeclHandler(parser_.get(), on_space);
    XML_SetDefaultHandlerExpand(parser_.get(), on_other);
  }

  // Expat holds this object's address.
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;

  static constexpr std::size_t block = std::size_t{1} << 16U;

  void feed_all(std::string_view text) {
    for (; !text.empty(); text.remove_prefix(std::min(block, text.size()))) {
      feed(text.substr(0, block));
    }
  }

  /// At most a block. An empty piece ends the document.
  void feed(std::string_view piece) {
    // Expat holds a token back until it is whole, and may look again only when it has doubled.
    pending_ += piece.size();
    if (pending_ > 4 * longest_xml_token) {
      throw placed(std::string(too_long));
    }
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
  static constexpr std::string_view too_long =
      "a tag or comment is too long; expected at most 1 MiB";

  [[nodiscard]] InputError placed(const std::string& problem) const {
    const std::string line = std::to_string(XML_GetCurrentLineNumber(parser_.get()));
    return InputError{name_ + ":" + line + ": " + problem};
  }

  /// Handles a token. An exception must not pass through Expat, which is C.
  template <std::invocable<XmlParser&> Work>
  static void guarded(void* data, const Work& work) {
    XmlParser& self = *static_cast<XmlParser*>(data);
    if (self.failure_) {
      return;
    }
    try {
      self.pending_ = 0;
      if (std::cmp_greater(XML_GetCurrentByteCount(self.parser_.get()), longest_xml_token)) {
        throw InputError(std::string(too_long));
      }
      work(self);
      return;
    } catch (const InputError& error) {
      self.failure_ = std::make_exception_ptr(self.placed(error.what()));
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    XML_StopParser(self.parser_.get(), XML_FALSE);
  }

  static void on_start(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlParser& self) {
      if (self.depth_ == deepest_xml) {
        throw InputError("the elements are nested too deep; expected at most 100 levels");
      }
      self.visit_(Tag(name, attributes, self.depth_++, self.parser_.get(), self.spaces_));
    });
  }

  static void on_end(void* data, const char* /*name*/) {
    guarded(data, [](XmlParser& self) { --self.depth_; });
  }

  static void on_text(void* data, const char* text, int size) {
    guarded(data, [&](XmlParser& self) {
      if (self.visit_text_) {
        self.visit_text_({text, static_cast<std::size_t>(size)}, self.depth_ - 1);
      }
    });
  }

  static void on_space(void* data, const char* prefix, const char* space) {
    guarded(data, [&](XmlParser& self) {
      self.spaces_[prefix != nullptr ? prefix : ""] = space != nullptr ? space : "";
    });
  }

  static void on_other(void* data, const char* /*text*/, int /*size*/) {
    guarded(data, [](XmlParser& /*self*/) {});
  }

  /// A DTD's entities could expand without bound.
  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/,
                         const char* /*id*/, int /*has_subset*/) {
    guarded(data,
            [](XmlParser& /*self*/) { throw InputError("there is a DOCTYPE; expected none"); });
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreateNS(nullptr, ' '),
                                                                  XML_ParserFree};
  std::string name_;
  TagVisitor visit_;
  TextVisitor visit_text_;
  Tag::Spaces spaces_;
  std::size_t pending_ = 0;  ///< The bytes that were fed since the last token.
  std::exception_ptr failure_;
  int depth_ = 0;
};

}  // namespace sinew::detail
