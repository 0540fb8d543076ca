#include "platforms/generators.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>

#include <fmt/format.h>

#include "platforms/import/yaml_platform.hpp"

namespace sleepysim::platforms {
namespace {

/// Collects a generator's nodes and edges.
class GraphBuilder {
 public:
  GraphBuilder(const Node& spec, Time default_latency) : spec_(spec), latency_(default_latency) {
    graph_.sites = whole_option("sites", 16, most_nodes);
    for (int site = 0; site < graph_.sites; ++site)
      graph_.nodes.push_back({fmt::format("s{}", site)});
    if (const Node* latency = spec.find("latency")) latency_ = read_latency(*latency);
    if (const Node* bandwidth = spec.find("bandwidth")) bandwidth_ = bandwidth->bytes_per_second();
  }

  int sites() const { return graph_.sites; }

  int whole_option(std::string_view key, int otherwise, int most) const {
    const Node* value = spec_.find(key);
    return value != nullptr ? static_cast<int>(value->integer(1, most)) : otherwise;
  }

  Random random() const {
    const Node* seed = spec_.find("seed");
    return {seed != nullptr ? seed->unsigned_integer() : 0, "platform"};
  }

  int add_router(std::string name) {
    graph_.nodes.push_back({std::move(name)});
    return static_cast<int>(graph_.nodes.size()) - 1;
  }

  /// `length` is in units of the option `latency`.
  void join(int from, int to, double length = 1) {
    if (std::ssize(graph_.edges) == most_edges) {
      spec_.fail(fmt::format("this platform would have more than {} links", most_edges),
                 "Ask for fewer sites");
    }
    graph_.edges.push_back(
        {from, to, std::llround(static_cast<double>(latency_) * length), bandwidth_});
  }

  Graph take() { return std::move(graph_); }

 private:
  const Node& spec_;
  Graph graph_;
  Time latency_;
  double bandwidth_ = 1.25e9;
};

void build_star(GraphBuilder& builder) {
  const int hub = builder.add_router("hub");
  for (int site = 0; site < builder.sites(); ++site) builder.join(site, hub);
}

void build_ring(GraphBuilder& builder) {
  for (int site = 1; site < builder.sites(); ++site) builder.join(site - 1, site);
  if (builder.sites() > 2) builder.join(builder.sites() - 1, 0);
}

void build_mesh(GraphBuilder& builder) {
  for (int from = 0; from < builder.sites(); ++from) {
    for (int to = from + 1; to < builder.sites(); ++to) builder.join(from, to);
  }
}

/// Points in the unit square, joined when near. Each is also joined to the nearest earlier one,
/// which keeps the graph connected.
void build_geometric(GraphBuilder& builder) {
  const int degree = builder.whole_option("degree", 6, most_nodes);
  const double radius = std::sqrt(degree / (std::numbers::pi * builder.sites()));
  Random random = builder.random();
  std::vector<std::array<double, 2>> points;
  for (int site = 0; site < builder.sites(); ++site) {
    const std::array<double, 2> here = {random.unit(), random.unit()};
    std::vector<double> distances;
    distances.reserve(points.size());
    for (const auto& [x, y] : points) {
      distances.push_back(std::sqrt((x - here[0]) * (x - here[0]) + (y - here[1]) * (y - here[1])));
    }
    const auto nearest = std::min_element(distances.begin(), distances.end()) - distances.begin();
    for (int other = 0; other < site; ++other) {
      if (other == nearest || distances[other] <= radius)
        builder.join(other, site, distances[other]);
    }
    points.push_back(here);
  }
}

/// Barabasi-Albert: each new site joins `degree` earlier ones, chosen in proportion to their links.
void build_scale_free(GraphBuilder& builder) {
  const int degree = builder.whole_option("degree", 2, 50);
  Random random = builder.random();
  std::vector<int> link_ends;
  for (int site = 1; site < builder.sites(); ++site) {
    std::set<int> chosen;
    while (std::ssize(chosen) < std::min(site, degree)) {
      chosen.insert(site <= degree ? static_cast<int>(chosen.size())
                                   : link_ends[random.below(static_cast<int>(link_ends.size()))]);
    }
    for (const int other : chosen) {
      builder.join(other, site);
      link_ends.insert(link_ends.end(), {other, site});
    }
  }
}

struct Generator {
  const char* name;
  const char* summary;
  void (*build)(GraphBuilder&);
  Time default_latency;
  bool seeded;
};

constexpr Time millisecond = 1'000'000;
constexpr std::array<Generator, 5> generators = {{
    {"star", "generated: every site linked to one hub", build_star, 10 * millisecond, false},
    {"ring", "generated: each site linked to the next", build_ring, 10 * millisecond, false},
    {"mesh", "generated: every pair of sites linked", build_mesh, 10 * millisecond, false},
    {"random-geometric", "generated: random points in a square, linked when near", build_geometric,
     50 * millisecond, true},
    {"scale-free", "generated: a few hubs and many leaves (Barabasi-Albert)", build_scale_free,
     10 * millisecond, true},
}};

}  // namespace

std::vector<std::pair<std::string, std::string>> list_generators() {
  std::vector<std::pair<std::string, std::string>> listed;
  listed.reserve(generators.size());
  for (const Generator& generator : generators)
    listed.emplace_back(generator.name, generator.summary);
  return listed;
}

PlatformDefinition generate(const Node& spec) {
  std::vector<std::string> names;
  names.reserve(generators.size());
  for (const Generator& generator : generators) names.emplace_back(generator.name);
  const Generator& generator = generators.at(spec.at("generator").choice(names));
  if (generator.seeded) {
    spec.allow_only({"generator", "sites", "latency", "bandwidth", "degree", "seed"});
  } else {
    spec.allow_only({"generator", "sites", "latency", "bandwidth"});
  }
  GraphBuilder builder(spec, generator.default_latency);
  generator.build(builder);
  const std::string name = fmt::format("{}:{}", generator.name, builder.sites());
  return {builder.take(), "generator", name, generator.summary};
}

}  // namespace sleepysim::platforms
