#include "platforms/import/other_formats.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

struct OtherFormat {
  /// What starts one of its lines, and what follows that after any blanks. For XML, the root.
  std::string_view word;
  std::string_view mark;
  std::string_view name;
  std::string_view remedy;
};

constexpr std::string_view as_graph = "Convert it to GraphML or GML";
constexpr std::string_view as_table = "Save its table as CSV";
constexpr std::string_view as_pairs =
    "Make a table of it with the columns source, destination and rtt_ms";
constexpr std::string_view as_cities =
    "Make a table of it with the columns name, latitude and longitude";
constexpr std::string_view as_own_graph = "Name the network graph itself, in a file of its own";

constexpr auto other_text_formats = std::to_array<OtherFormat>({
    {"*vertices", "", "a Pajek network", as_graph},
    {"%%MatrixMarket", "", "a Matrix Market file", as_table},
    {"nodedef", ">", "a GDF graph", as_graph},
    {"NODE_COORD_SECTION", "", "a TSPLIB file", as_cities},
    {"EDGE_WEIGHT_SECTION", "", "a TSPLIB file", as_table},
    {"p sp ", "", "a DIMACS graph", as_graph},
    {"p edge ", "", "a DIMACS graph", as_graph},
    {"* GraphBase graph", "", "a Stanford GraphBase (GT-ITM) file", as_graph},
    {"GRAPH (#nodes", "", "a GT-ITM topology", as_graph},
    {"label src dest weight", "bw", "a REPETITA topology", as_graph},
    {"# source:topology|", "", "a list of CAIDA's AS relationships", as_graph},
    {"submodules", ":", "an OMNeT++ NED file", as_graph},
    {"set ns", "[", "an ns-2 script", as_graph},
    {"from mininet", ".", "a Mininet script", as_graph},
    {"\\begin{tabular", "", "a LaTeX table", as_table},
    {"64 bytes from ", "", "the output of ping, which does not say where it ran", as_pairs},
    {"Reply from ", "", "the output of ping, which does not say where it ran", as_pairs},
    {"traceroute to ", "", "the output of traceroute", as_pairs},
    {"network_node_id", ":", "Shadow's configuration", as_own_graph},
    {"stop_time", ":", "Shadow's configuration", as_own_graph},
    {"version https://git-lfs", "", "a Git LFS pointer", "Fetch the file itself with git lfs pull"},
});

constexpr auto other_xml_formats = std::to_array<OtherFormat>({
    {"gexf", "", "a GEXF graph", as_graph},
    {"gxl", "", "a GXL graph", as_graph},
    {"graph", "", "an XGMML graph", as_graph},
    {"topology", "", "an FNSS topology", as_graph},
    {"kml", "", "a KML map", as_cities},
    {"svg", "", "an SVG drawing", as_graph},
    {"workbook", "", "a spreadsheet in XML", as_table},
    {"shadow", "", "Shadow's configuration", as_own_graph},
});

[[noreturn]] void refuse_named(std::string_view name, std::string_view remedy,
                               const Source& source) {
  source.fail(0, fmt::format("this is {}, a format that is not read", name), std::string(remedy));
}

bool is_dot(std::string_view text) {
  for (std::string_view line : split(text, '\n')) {
    line = trim(line);
    if (line.empty() || line.find_first_of("#/*") == 0) continue;
    if (line.starts_with("strict ")) line.remove_prefix(std::string_view("strict ").size());
    const std::size_t bracket = text.find_first_of("{[,", line.data() - text.data());
    return (line.starts_with("digraph") || line.starts_with("graph")) &&
           bracket != std::string_view::npos && text[bracket] == '{';
  }
  return false;
}

}  // namespace

bool has_line_starting(std::string_view text, std::string_view word, std::string_view mark) {
  for (std::size_t start = 0; start < text.size(); start = text.find('\n', start)) {
    start = std::min(text.find_first_not_of(" \t\n", start), text.size());
    if (!equal_ignoring_case(text.substr(start, word.size()), word)) continue;
    const std::size_t next = text.find_first_not_of(" \t\n", start + word.size());
    if (text.substr(std::min(next, text.size())).starts_with(mark)) return true;
  }
  return false;
}

void refuse_other_format(std::string_view start, const Source& source) {
  start = start.substr(0, 20'000);
  const std::string lower = lower_case(start.substr(0, 2'000));
  const auto holds = [&](std::string_view part) { return lower.find(part) != std::string::npos; };
  if (lower.starts_with('<')) {
    if (holds("<html") || holds("<!doctype html") || lower.starts_with("<table"))
      refuse_named("a web page in HTML", as_table, source);
    return;
  }
  if (lower.starts_with('{') && holds("\"featurecollection\""))
    refuse_named("GeoJSON", as_cities, source);
  if (is_dot(start)) refuse_named("Graphviz's DOT", as_graph, source);
  if (has_line_starting(start, "protocol", ":"))
    source.fail(0, "this is a scenario, not a platform", "Give it to the command run");
  for (const OtherFormat& format : other_text_formats) {
    if (has_line_starting(start, format.word, format.mark))
      refuse_named(format.name, format.remedy, source);
  }
}

void refuse_other_xml(std::string_view root, const Source& source) {
  for (const OtherFormat& format : other_xml_formats) {
    if (format.word == root) refuse_named(format.name, format.remedy, source);
  }
}

void refuse_format(const Source& source, const std::string& cause) {
  source.fail(
      0, cause,
      "Give latencies or a list of cities as CSV or JSON; a graph as GraphML, GML or "
      "node-link JSON; a file of SimGrid, SNDlib, BRITE or Rocketfuel; or sleepysim's YAML");
}

}  // namespace sleepysim::platforms
