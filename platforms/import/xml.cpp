#include "platforms/import/xml.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

class NestingCheck final : public pugi::xml_tree_walker {
 public:
  explicit NestingCheck(const Source& source) : source_(source) {}

  bool for_each(pugi::xml_node& node) override {
    source_.check_nesting(depth(), source_.line_at(node.offset_debug()));
    return true;
  }

 private:
  const Source& source_;
};

}  // namespace

pugi::xml_document parse_xml(const Source& source) {
  const std::string& text = source.text();
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_doctype | pugi::parse_comments,
      pugi::encoding_utf8);
  for (const pugi::xml_node node : document.children()) {
    const std::size_t entity = std::string_view(node.value()).find("<!ENTITY");
    if (node.type() != pugi::node_doctype || entity == std::string_view::npos) continue;
    source.fail(
        source.line_at(node.offset_debug() + static_cast<std::ptrdiff_t>(entity)),
        "the file declares XML entities, which can expand without bound or point outside it",
        "Write their values in place, and remove the declarations");
  }
  if (!parsed) {
    const bool at_end = text.find('<', parsed.offset + 1) == std::string::npos;
    source.fail(source.line_at(parsed.offset),
                fmt::format("the XML is {}: {}", at_end ? "truncated" : "malformed",
                            lower_case(parsed.description())),
                at_end ? "Save or download the whole file again" : "Correct the tag on that line");
  }
  NestingCheck nesting(source);
  document.traverse(nesting);
  return document;
}

std::string tag_of(pugi::xml_node element) {
  const std::string_view name = element.name();
  return lower_case(name.substr(name.find(':') + 1));
}

std::string escape_xml(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    switch (letter) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += letter;
    }
  }
  return escaped;
}

std::string unescape_xml(std::string_view text) {
  if (text.find('&') == std::string_view::npos) return std::string(text);
  std::string character_data;
  for (const char letter : text) character_data += letter == '<' ? "&lt;" : std::string(1, letter);
  pugi::xml_document fragment;
  fragment.load_string(character_data.c_str(), pugi::parse_fragment | pugi::parse_escapes);
  return fragment.child_value();
}

}  // namespace sleepysim::platforms
