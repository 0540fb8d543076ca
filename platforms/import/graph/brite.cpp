// The output of the topology generator BRITE: lengths in km, delays in ms, bandwidths in Mbit/s.
#include <fmt/format.h>

#include "platforms/import/graph/attributed_graph.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::platforms {
namespace {

struct BriteSection {
  std::vector<Element>* elements = nullptr;
  int line = 0;
  std::optional<std::int64_t> announced{};
};

void check_brite_count(const BriteSection& section, const Source& source) {
  if (!section.announced || *section.announced == std::ssize(*section.elements)) return;
  source.fail(section.line,
              fmt::format("this section of the BRITE file announces {} rows, but has {}",
                          *section.announced, section.elements->size()),
              "Check that the file is not truncated, or correct the number");
}

Element brite_edge(const std::vector<std::string_view>& words, int line, const Source& source) {
  if (words.size() < 6) {
    source.fail(line, "this is not an edge of BRITE",
                "Give its id, source, target, length, delay and bandwidth");
  }
  Element edge{.line = line, .directed = words.size() > 9 && lower_case(words[9]) == "d"};
  edge.add("source", words[1]);
  edge.add("target", words[2]);
  // Links between autonomous systems have the delay -1.
  if (parse_real(words[4]) == -1.0) {
    edge.add("length_km", words[3]);
  } else {
    edge.add("delay", words[4]);
  }
  if (parse_real(words[5]) != -1.0) edge.add("bandwidth_mbps", words[5]);
  return edge;
}

}  // namespace

AttributedGraph read_brite(const Source& source) {
  AttributedGraph file;
  file.times.defined_by = "BRITE";
  BriteSection section;
  int line = 0;
  for (const std::string_view text : split(source.text(), '\n')) {
    ++line;
    const std::vector<std::string_view> words = words_of_line(text);
    if (words.empty()) continue;
    const std::string first = lower_case(words[0]);
    if (first.starts_with("nodes:") || first.starts_with("edges:")) {
      check_brite_count(section, source);
      section = {first.starts_with("nodes:") ? &file.nodes : &file.edges, line,
                 parse_integer(Words(text).list().back())};
    } else if (section.elements == &file.nodes) {
      file.nodes.emplace_back(Element{line}).add("id", words[0]);
    } else if (section.elements == &file.edges) {
      file.edges.push_back(brite_edge(words, line, source));
    }
  }
  check_brite_count(section, source);
  return file;
}

}  // namespace sleepysim::platforms
