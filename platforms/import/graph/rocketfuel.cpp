// Rocketfuel's maps of Internet providers.
#include <algorithm>
#include <filesystem>
#include <set>

#include "platforms/import/graph/attributed_graph.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

using LineWords = std::vector<std::string_view>;

/// The words of the first few lines that have any.
std::vector<LineWords> first_lines(std::string_view start) {
  constexpr std::size_t most_lines = 50;
  std::vector<LineWords> lines;
  for (const std::string_view line : split(start, '\n')) {
    if (lines.size() == most_lines) break;
    if (LineWords words = words_of_line(line.substr(0, 1'000)); !words.empty())
      lines.push_back(std::move(words));
  }
  return lines;
}

/// A place with plus signs for its spaces, and then a number: "San+Jose,+CA4062".
bool is_router_name(std::string_view word) {
  return word.find(",+") != std::string_view::npos && word.back() >= '0' && word.back() <= '9';
}

std::string file_name(const Source& source) {
  return lower_case(std::filesystem::path(source.place().file).filename().string());
}

}  // namespace

bool is_rocketfuel_links(std::string_view start, const Source& source) {
  const std::vector<LineWords> lines = first_lines(start);
  const auto is_link = [](const LineWords& words) {
    return words.size() == 3 && parse_real(words[2]);
  };
  const auto joins_routers = [&](const LineWords& words) {
    return words.size() == 3 && (is_router_name(words[0]) || is_router_name(words[1]));
  };
  return 2 * std::ranges::count_if(lines, is_link) > std::ssize(lines) &&
         (file_name(source).ends_with(".intra") || std::ranges::any_of(lines, joins_routers));
}

AttributedGraph read_rocketfuel_links(const Source& source) {
  // Only its name tells a file of routing weights from one of latencies.
  const bool holds_weights = file_name(source).find("weight") != std::string::npos;
  if (holds_weights && source.option("latency") == nullptr && source.option("column") == nullptr) {
    source.fail(0, "by its name, this holds Rocketfuel's routing weights, which are not times",
                "Give the latencies.intra beside it, or one latency for all: " +
                    option_hint("latency", "5ms"));
  }
  AttributedGraph file;
  file.times.defined_by = "Rocketfuel";
  std::set<std::string_view> routers;
  int line = 0;
  for (const std::string_view text : split(source.text(), '\n')) {
    ++line;
    const LineWords words = words_of_line(text);
    if (words.empty()) continue;
    if (words.size() != 3)
      source.fail(line, "this is not a link of Rocketfuel", "Write two routers and a number");
    for (const std::string_view router : {words[0], words[1]}) {
      if (routers.insert(router).second) file.nodes.emplace_back(Element{line}).add("id", router);
    }
    Element& edge = file.edges.emplace_back(Element{.line = line, .directed = true});
    edge.add("source", words[0]);
    edge.add("target", words[1]);
    edge.add(holds_weights ? "weight" : "latency", words[2]);
  }
  return file;
}

bool is_rocketfuel_map(std::string_view start) {
  return std::ranges::any_of(first_lines(start), [](const LineWords& words) {
    return words.size() > 3 && parse_integer(words[0]) && words[1].starts_with('@') &&
           std::ranges::count(words, "->") > 0;
  });
}

// Each line is: id @place [+] [bb] (neighbours) [&external] -> <id> ... {-id} ... =name rN
AttributedGraph read_rocketfuel_map(const Source& source) {
  AttributedGraph file;
  std::set<std::string_view> routers;
  std::vector<std::pair<int, LineWords>> lines;
  int line = 0;
  for (const std::string_view text : split(source.text(), '\n')) {
    ++line;
    LineWords words = words_of_line(text);
    // Routers of other providers have negative ids.
    if (words.size() < 2 || words[0].starts_with('-')) continue;
    Element& node = file.nodes.emplace_back(Element{line});
    node.add("id", words[0]);
    node.add("label", std::string(words[1].substr(1)).append(words[0]));
    routers.insert(words[0]);
    lines.emplace_back(line, std::move(words));
  }
  for (const auto& [number, words] : lines) {
    for (const std::string_view word : words) {
      const bool is_neighbour = word.size() > 2 && word.starts_with('<') && word.ends_with('>');
      if (!is_neighbour || !routers.contains(word.substr(1, word.size() - 2))) continue;
      Element& edge = file.edges.emplace_back(Element{.line = number, .directed = true});
      edge.add("source", words[0]);
      edge.add("target", word.substr(1, word.size() - 2));
    }
  }
  return file;
}

}  // namespace sleepysim::platforms
