// GML: keys, each followed by a number, a quoted string or a bracketed list of more keys.
#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "platforms/import/document.hpp"
#include "platforms/import/quantities.hpp"
#include "platforms/import/xml.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

class GmlTokens {
 public:
  explicit GmlTokens(Source& source) : source_(source), text_(source.text()) {}

  /// Empty at the end. A string keeps its quotes.
  std::string_view next() {
    skip_space_and_comments();
    start_ = end_;
    if (start_ == text_.size()) return {};
    if (text_[start_] == '[' || text_[start_] == ']') {
      ++end_;
    } else if (text_[start_] == '"') {
      end_ = text_.find('"', start_ + 1);
      if (end_ == std::string_view::npos) {
        source_.fail(line(), "this string is never closed", "Check that the file is not truncated");
      }
      ++end_;
    } else {
      end_ = std::min(text_.find_first_of(" \t\n[]\"", start_), text_.size());
    }
    return text_.substr(start_, end_ - start_);
  }

  int line() const { return source_.line_at(static_cast<std::ptrdiff_t>(start_)); }

 private:
  void skip_space_and_comments() {
    while (true) {
      end_ = std::min(text_.find_first_not_of(" \t\n", end_), text_.size());
      if (end_ == text_.size() || text_[end_] != '#') return;
      const std::size_t start = end_;
      end_ = std::min(text_.find('\n', end_), text_.size());
      const std::string comment(text_.substr(start, end_ - start));
      if (names_latency(Words(comment)))
        source_.note(comment, source_.line_at(static_cast<std::ptrdiff_t>(start)));
    }
  }

  Source& source_;
  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
};

void read_gml_value(std::string_view key, GmlTokens& tokens, DocumentBuilder& builder,
                    const Source& source) {
  const int line = tokens.line();
  if (key.find("\u00a0") != std::string_view::npos)
    source.fail(line, "this line has a no-break space outside quotes", "Use plain spaces");
  if (std::isalpha(static_cast<unsigned char>(key[0])) == 0 && key[0] != '_') {
    source.fail(line, "expected a GML key, but found " + in_quotes(key),
                "Put a value that has spaces in double quotes");
  }
  const std::string_view value = tokens.next();
  if (value.empty() || value == "]") {
    source.fail(line, fmt::format("the GML key {} has no value", in_quotes(key)),
                "Check that the file is not truncated, and that values with spaces are in quotes");
  }
  builder.key(std::string(key), line);
  if (value == "[") {
    builder.open(Node::Type::map, line);
  } else if (value.starts_with('"')) {
    builder.scalar(unescape_xml(value.substr(1, value.size() - 2)), line);
  } else {
    builder.scalar(std::string(value), line);
  }
}

}  // namespace

Node parse_gml(Source& source) {
  GmlTokens tokens(source);
  DocumentBuilder builder(source);
  builder.open(Node::Type::map, 1);
  for (std::string_view token = tokens.next(); !token.empty(); token = tokens.next()) {
    if (token == "]" && builder.depth() > 1) {
      builder.close();
    } else {
      read_gml_value(token, tokens, builder, source);
    }
  }
  if (builder.depth() > 1) {
    const Node& key = builder.innermost()->key;
    key.fail(fmt::format("the bracket after {} is never closed", key.describe()),
             "Check that the file is not truncated");
  }
  builder.close();
  return builder.take();
}

}  // namespace sleepysim::platforms
