// SNDlib's networks, in its XML and in its native text.
#include <algorithm>

#include "platforms/import/graph/attributed_graph.hpp"
#include "platforms/import/xml.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// SNDlib writes MBITPERSEC.
void add_capacity_unit(std::string_view unit, AttributedGraph& file) {
  const std::string lower = lower_case(trim(unit));
  if (lower.ends_with("bitpersec"))
    file.own.add("capacity_unit", lower.substr(0, lower.find("persec")));
}

std::vector<std::string> sndlib_tokens(std::string_view line) {
  std::string spaced;
  for (const char letter : line) {
    const bool stands_alone = letter == '(' || letter == ')' || letter == '=';
    spaced += stands_alone ? std::string{' ', letter, ' '} : std::string{letter};
  }
  const std::vector<std::string_view> words = words_of_line(spaced);
  return {words.begin(), words.end()};
}

bool has_pair_in_brackets(const std::vector<std::string>& tokens) {
  return tokens.size() >= 5 && tokens[1] == "(" && tokens[4] == ")";
}

void read_sndlib_entry(const std::string& section, const std::vector<std::string>& tokens, int line,
                       AttributedGraph& file, const Source& source) {
  if (section == "meta" && tokens.size() == 3 && lower_case(tokens[0]) == "unit")
    add_capacity_unit(tokens[2], file);
  if (section == "nodes") {
    if (tokens.size() > 1 && !has_pair_in_brackets(tokens))
      source.fail(line, "this is not a node of SNDlib", "Write it as NAME ( LONGITUDE LATITUDE )");
    Element& node = file.nodes.emplace_back(Element{line});
    node.add("id", tokens[0]);
    // Some of its networks are drawn in pixels, and the text does not say which.
    if (tokens.size() > 1) node.add("x", tokens[2]);
    if (tokens.size() > 1) node.add("y", tokens[3]);
  }
  if (section == "links") {
    if (!has_pair_in_brackets(tokens))
      source.fail(line, "this is not a link of SNDlib",
                  "Start it as NAME ( SOURCE TARGET ) CAPACITY");
    Element& edge = file.edges.emplace_back(Element{line});
    edge.add("source", tokens[2]);
    edge.add("target", tokens[3]);
    if (tokens.size() > 5 && parse_real(tokens[5])) edge.add("capacity", tokens[5]);
  }
}

}  // namespace

AttributedGraph read_sndlib_xml(const Source& source, pugi::xml_node root) {
  const pugi::xml_node structure = root.child("networkStructure");
  const pugi::xml_node nodes = structure.child("nodes");
  const bool on_earth =
      equal_ignoring_case(nodes.attribute("coordinatesType").value(), "geographical");
  AttributedGraph file;
  add_capacity_unit(root.child("meta").child_value("unit"), file);
  for (const pugi::xml_node xml : nodes.children("node")) {
    Element& node = file.nodes.emplace_back(Element{source.line_at(xml.offset_debug())});
    node.add("id", xml.attribute("id").value());
    if (!on_earth) continue;
    node.add("longitude", xml.child("coordinates").child_value("x"));
    node.add("latitude", xml.child("coordinates").child_value("y"));
  }
  for (const pugi::xml_node xml : structure.child("links").children("link")) {
    Element& edge = file.edges.emplace_back(Element{source.line_at(xml.offset_debug())});
    edge.add("source", xml.child_value("source"));
    edge.add("target", xml.child_value("target"));
    edge.add("capacity", xml.child("preInstalledModule").child_value("capacity"));
  }
  return file;
}

AttributedGraph read_sndlib_native(const Source& source) {
  AttributedGraph file;
  std::string section;
  int depth = 0;
  int line = 0;
  for (const std::string_view text : split(source.text(), '\n')) {
    ++line;
    const std::string first = lower_case(trim(text));
    if (first.starts_with("?sndlib") && first.find("network") == std::string::npos)
      source.fail(line, "this is a model or a solution of SNDlib", "Give the file of the network");
    const std::vector<std::string> tokens = sndlib_tokens(text);
    if (tokens.empty() || first.starts_with('?')) continue;
    if (depth == 0) section = lower_case(tokens[0]);
    if (depth == 1 && tokens[0] != ")") read_sndlib_entry(section, tokens, line, file, source);
    depth += static_cast<int>(std::ranges::count(tokens, "(") - std::ranges::count(tokens, ")"));
  }
  if (depth != 0) {
    source.fail(line, "SNDlib's section " + in_quotes(section) + " is never closed",
                "Check that the file is not truncated");
  }
  return file;
}

}  // namespace sleepysim::platforms
