// The time to read a large platform file and to walk every route.
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "platforms/import/import.hpp"
#include "platforms/topology/topologies.hpp"

namespace {

using sleepysim::Random;

constexpr int graph_nodes = 750;
constexpr int matrix_sites = 500;

/// Long and thin, like the largest real backbones, so that routes have many links.
std::string gml_graph() {
  Random random(1);
  std::string text = "graph [\n";
  for (int node = 0; node < graph_nodes; ++node) {
    text += fmt::format("node [ id {0} label \"City {0}\" Latitude {1} Longitude {2} ]\n", node,
                        30 + random.unit(), -120 + node * 0.06);
    if (node > 0) text += fmt::format("edge [ source {} target {} ]\n", node - 1, node);
    if (node > 30 && random.chance(0.2)) {
      text += fmt::format("edge [ source {} target {} ]\n", node - 2 - random.below(28), node);
    }
  }
  return text + "]\n";
}

std::string csv_with_blanks(double blank_share) {
  Random random(1);
  std::string text;
  for (int to = 0; to < matrix_sites; ++to) text += fmt::format(",City {}", to);
  for (int from = 0; from < matrix_sites; ++from) {
    text += fmt::format("\nCity {}", from);
    for (int to = 0; to < matrix_sites; ++to) {
      text += random.chance(blank_share) ? "," : fmt::format(",{:.3f}", 1 + 300 * random.unit());
    }
  }
  return text;
}

std::string csv_matrix() {
  return csv_with_blanks(0);
}

std::string csv_matrix_a_tenth_blank() {
  return csv_with_blanks(0.1);
}

/// 35 MB, of 250 sites.
std::string ping_log() {
  Random random(1);
  std::string text = "source,destination,timestamp,min,avg,max,mdev\n";
  for (int row = 0; row < 600'000; ++row) {
    const double time = 1 + 300 * random.unit();
    text += fmt::format("{},{},2020-07-19 12:00:00,{:.3f},{:.3f},{:.3f},0.250\n", row % 250,
                        row / 250 % 250, time - 0.5, time, time + 0.5);
  }
  return text;
}

std::string json_matrix() {
  Random random(1);
  std::string text;
  for (int from = 0; from < matrix_sites; ++from) {
    text += fmt::format("{}\"City {}\": ", from == 0 ? "{" : "},\n", from);
    for (int to = 0; to < matrix_sites; ++to) {
      text +=
          fmt::format("{}\"City {}\": {:.3f}", to == 0 ? "{" : ", ", to, 1 + 300 * random.unit());
    }
  }
  return text + "}}";
}

// Not through load_platform, which would load the file only once.
void load_and_route(benchmark::State& state, std::string (*make_text)()) {
  namespace platforms = sleepysim::platforms;
  const auto path =
      std::filesystem::temp_directory_path() / fmt::format("sleepysim-platform-{}", getpid());
  std::ofstream(path) << make_text();
  for ([[maybe_unused]] auto iteration : state) {
    const platforms::PlatformDefinition definition =
        platforms::import_file(path, sleepysim::Node::map());
    const auto topology = std::visit(
        [](const auto& network) { return platforms::make_topology(network); }, definition.network);
    const auto sites = static_cast<int>(topology->sites().size());
    for (int pair = 0; pair < sites * sites; ++pair) {
      benchmark::DoNotOptimize(topology->route(pair / sites, pair % sites));
    }
    state.counters["sites"] = sites;
    state.counters["links"] = static_cast<double>(topology->links().size());
  }
  std::filesystem::remove(path);
}

BENCHMARK_CAPTURE(load_and_route, gml_graph, gml_graph)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(load_and_route, csv_matrix, csv_matrix)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(load_and_route, csv_matrix_a_tenth_blank, csv_matrix_a_tenth_blank)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(load_and_route, ping_log, ping_log)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(load_and_route, json_matrix, json_matrix)->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();
