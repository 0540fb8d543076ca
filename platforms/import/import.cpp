#include "platforms/import/import.hpp"

#include "platforms/import/document.hpp"
#include "platforms/import/graph/attributed_graph.hpp"
#include "platforms/import/other_formats.hpp"
#include "platforms/import/simgrid_xml.hpp"
#include "platforms/import/table/table.hpp"
#include "platforms/import/xml.hpp"
#include "platforms/import/yaml_platform.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

bool looks_like_json(std::string_view text) {
  if (text.starts_with("//"))
    return has_line_starting(text, "{", "") || has_line_starting(text, "[", "");
  if (!text.starts_with('[')) return text.starts_with('{');
  return trim(text.substr(1)).find_first_of("[{]\"0123456789") == 0;
}

PlatformDefinition import_graph(Source& source, std::string format, const AttributedGraph& graph) {
  source.set_format(std::move(format),
                    {"times", "unit", "column", "latency", "bandwidth", "stretch"});
  return source.finish(interpret_graph(graph, source));
}

PlatformDefinition import_yaml(Source& source) {
  source.set_format("sleepysim YAML", {});
  return read_yaml_platform(parse_yaml(source.text(), source.place().file));
}

PlatformDefinition import_xml(Source& source) {
  const pugi::xml_document document = parse_xml(source);
  const pugi::xml_node root = document.document_element();
  const std::string tag = tag_of(root);
  if (tag == "graphml") return import_graph(source, "GraphML", read_graphml(source, root));
  if (!root.child("networkStructure").empty())
    return import_graph(source, "SNDlib XML", read_sndlib_xml(source, root));
  refuse_other_xml(tag, source);
  if (tag != "platform")
    refuse_format(source, "XML whose root is " + in_quotes(tag) + " is no platform");
  source.set_format("SimGrid XML", {});
  return source.finish(read_simgrid_platform(source, root));
}

PlatformDefinition import_json(Source& source) {
  const Node document = parse_json(source);
  const auto has = [&](const char* key) {
    return document.is_map() && document.find(key) != nullptr;
  };
  if (has("nodes") && (has("links") || has("edges")))
    return import_graph(source, "node-link JSON", read_node_link(document));
  const bool is_ours = has("version") ? has("links") || has("latencies") : has("links");
  if (has("sites") && is_ours && !has("latency_seconds")) return import_yaml(source);
  return source.finish(read_json_matrix(document, source));
}

PlatformDefinition import_gml(Source& source) {
  return import_graph(source, "GML", read_gml(source));
}

PlatformDefinition import_sndlib(Source& source) {
  return import_graph(source, "SNDlib native", read_sndlib_native(source));
}

PlatformDefinition import_brite(Source& source) {
  return import_graph(source, "BRITE", read_brite(source));
}

PlatformDefinition import_rocketfuel_links(Source& source) {
  return import_graph(source, "Rocketfuel", read_rocketfuel_links(source));
}

PlatformDefinition import_rocketfuel_map(Source& source) {
  return import_graph(source, "Rocketfuel map", read_rocketfuel_map(source));
}

using Importer = PlatformDefinition (*)(Source&);

/// For the formats that are read whole. Null for a table.
Importer importer_for(std::string_view start, const Source& source) {
  const auto has_key = [&](const char* key) { return has_line_starting(start, key, ":"); };
  if (start.starts_with('<')) return import_xml;
  if (looks_like_json(start)) return import_json;
  if (has_line_starting(start, "graph", "[")) return import_gml;
  if (has_line_starting(start, "?SNDlib", "") || has_line_starting(start, "nodes (", ""))
    return import_sndlib;
  if (has_line_starting(start, "nodes:", "(")) return import_brite;
  if (has_key("sites") || has_key("links") || has_line_starting(start, "latencies:", "-"))
    return import_yaml;
  if (is_rocketfuel_map(start)) return import_rocketfuel_map;
  return is_rocketfuel_links(start, source) ? import_rocketfuel_links : nullptr;
}

std::string chosen_encoding(const Source& source) {
  const Node* encoding = source.option("encoding");
  if (encoding == nullptr) return "";
  if (is_known_encoding(encoding->text())) return encoding->text();
  encoding->fail("unknown encoding " + encoding->describe(), "Name one such as windows-1251");
}

}  // namespace

PlatformDefinition import_file(const std::filesystem::path& path, const Node& options) {
  Source source(path, options);
  TextFile file(path, most_table_bytes, chosen_encoding(source));
  const std::string start(trim(file.peek(100'000)));
  refuse_other_format(start, source);
  if (const Importer import = importer_for(start, source)) {
    source.load(file);
    return import(source);
  }
  TableReader reader(std::move(file));
  Matrix matrix = read_table(Table::read_start(reader, source), source);
  source.warn_of_encoding(reader.file());
  return source.finish(std::move(matrix));
}

}  // namespace sleepysim::platforms
