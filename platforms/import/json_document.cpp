#include <istream>
#include <streambuf>

#include <nlohmann/json.hpp>

#include "platforms/import/document.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// Python writes NaN or Infinity for a blank, which is not JSON. This keeps every offset.
std::string without_nan(std::string text) {
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\\') {
      ++at;
    } else if (text[at] == '"') {
      quoted = !quoted;
    } else if (!quoted && text[at] == 'N' && text.compare(at, 3, "NaN") == 0) {
      text.replace(at, 3, R"("" )");
      at += 2;
    } else if (!quoted && text[at] == 'I' && text.compare(at, 8, "Infinity") == 0) {
      text.replace(at, 8, "null    ");
    }
  }
  return text;
}

/// Is both the parser's input and its listener, and so knows the line of each value.
class JsonReader final : public nlohmann::json::json_sax_t, public std::streambuf {
 public:
  explicit JsonReader(const Source& source)
      : source_(source), text_(without_nan(source.text())), builder_(source) {
    setg(text_.data(), text_.data(), text_.data() + text_.size());
  }

  bool has_another_value() const {
    const std::string_view rest = trim({gptr(), static_cast<std::size_t>(egptr() - gptr())});
    return !rest.empty() && !rest.starts_with('/');
  }

  Node take() { return builder_.take(); }

  bool null() override { return scalar(""); }
  bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
  bool number_integer(std::int64_t value) override { return scalar(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) override { return scalar(std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) override { return scalar(text); }
  bool string(std::string& text) override { return scalar(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Node::Type::map); }
  bool start_array(std::size_t /*size*/) override { return open(Node::Type::list); }
  bool end_object() override { return end_array(); }

  bool end_array() override {
    builder_.close();
    return true;
  }

  bool key(std::string& text) override {
    builder_.key(text, line());
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& /*error*/) override {
    if (gptr() == egptr() && builder_.innermost() != nullptr) {
      source_.fail(line(), "the JSON ends too early", "Check that the file is not truncated");
    }
    const std::string_view last_line =
        split(token, '>').back();  // the token spells a line end as <U+000A>
    source_.fail(line(), "the JSON is malformed near " + in_quotes(trim(last_line)),
                 "Correct it; write null for a missing value, and no comma before a bracket");
  }

 private:
  // The parser is one character past a number when it reports it.
  int line() {
    for (; counted_ + 1 < gptr() - eback(); ++counted_) line_ += eback()[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  bool scalar(std::string text) {
    builder_.scalar(std::move(text), line());
    return true;
  }

  bool open(Node::Type kind) {
    builder_.open(kind, line());
    return true;
  }

  const Source& source_;
  std::string text_;
  DocumentBuilder builder_;
  std::ptrdiff_t counted_ = 0;
  int line_ = 1;
};

}  // namespace

Node parse_json(const Source& source) {
  JsonReader reader(source);
  std::istream stream(&reader);
  do {
    nlohmann::json::sax_parse(stream, &reader, nlohmann::json::input_format_t::json,
                              /*strict=*/false, /*ignore_comments=*/true);
  } while (reader.has_another_value());
  return reader.take();
}

}  // namespace sleepysim::platforms
