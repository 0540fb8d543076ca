#include "platforms/platform.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "platforms/blueprint.hpp"
#include "platforms/export.hpp"
#include "platforms/statistics.hpp"
#include "reports/terminal/text_table.hpp"
#include "support/format_version.hpp"
#include "support/output_file.hpp"

namespace sleepysim::platform_command {
namespace {

std::vector<Option> platform_options() {
  return {
      {"times", "KIND", "What the file's times are: round-trip or one-way"},
      {"unit", "UNIT", "The unit of the file's bare times: s, ms, us or ns"},
      {"column", "NAME", "The column with the times, in a list of pairs"},
      {"latency", "TIME", "For links whose file gives none, or for a generator's"},
      {"bandwidth", "RATE", "For links whose file gives none, or for a generator's"},
      {"stretch", "RATIO", "Cable length over great-circle distance (default 1.5)"},
      {"degree", "N", "Links at a site, for random-geometric and scale-free"},
      {"seed", "N", "For random-geometric and scale-free"},
  };
}

Node spec_of(const Arguments& arguments) {
  Node name = Node::scalar(arguments.positionals().at(0));
  std::vector<std::pair<std::string, Node>> given;
  for (const Option& option : platform_options()) {
    if (const auto value = arguments.value(option.name)) given.emplace_back(option.name, *value);
  }
  if (given.empty()) return name;
  Node spec = platform_as_map(name, "");
  for (const auto& [key, value] : given) spec.set(key, value);
  return spec;
}

ExportFormat format_of(const Node& out) {
  const std::string extension = lower_case(std::filesystem::path(out.text()).extension().string());
  if (extension == ".yaml" || extension == ".yml") return ExportFormat::yaml;
  if (extension == ".xml") return ExportFormat::simgrid_xml;
  if (extension == ".dot" || extension == ".gv") return ExportFormat::dot;
  out.fail("the name " + out.describe() + " does not tell the format",
           "End it in .yaml, .xml (SimGrid) or .dot");
}

std::string links_text(const PlatformStatistics& figures) {
  std::string text = format_thousands(figures.links);
  if (figures.least_bandwidth && figures.most_bandwidth) {
    text += ", of " + bandwidth_text(*figures.least_bandwidth);
    if (figures.most_bandwidth > figures.least_bandwidth)
      text += " to " + bandwidth_text(*figures.most_bandwidth);
  }
  if (figures.unlimited_links == 0) return text;
  if (figures.unlimited_links == figures.links) return text + ", with no limit on bandwidth";
  return text + fmt::format("; {} with no limit", format_thousands(figures.unlimited_links));
}

std::string percentiles_text(const PlatformStatistics& figures) {
  std::vector<std::string> parts;
  for (const auto& [percent, latency] : figures.percentiles) {
    std::string label = fmt::format("p{}", percent);
    if (percent % 100 == 0) label = percent == 0 ? "min" : "max";
    parts.push_back(label + " " + format_duration(latency));
  }
  return join(parts, ", ") + " (one way)";
}

std::string site_names_text(const std::vector<Site>& sites) {
  constexpr std::size_t most_letters = 600;
  std::string names;
  std::size_t shown = 0;
  for (; shown < sites.size() && names.size() < most_letters; ++shown) {
    names += (shown > 0 ? ", " : "") + sites[shown].name;
  }
  if (shown < sites.size())
    names += fmt::format(" and {} more", format_thousands(sites.size() - shown));
  return wrapped(names, 2);
}

std::string description_text(const Platform& platform, const PlatformStatistics& figures) {
  const platforms::Blueprint& blueprint = *platform.blueprint;
  const std::vector<Site>& sites = platform.topology->sites();
  TextTable table;
  table.add({"sites",
             format_thousands(sites.size()) +
                 (figures.routers > 0 ? ", and " + format_count(figures.routers, "router") : "")});
  table.add({"links", links_text(figures)});
  if (const auto& diameter = figures.diameter) {
    table.add(
        {"diameter", fmt::format("{}, from {} to {} over {}", format_duration(diameter->latency),
                                 sites[diameter->from].name, sites[diameter->to].name,
                                 format_count(diameter->links, "link"))});
    table.add({"latency", percentiles_text(figures)});
  }
  std::string text = fmt::format("{} ({}){}{}\n", platform.name, blueprint.format,
                                 blueprint.summary.empty() ? "" : ": ", blueprint.summary);
  text += table.text(2) + "\nSites\n" + site_names_text(sites);
  if (!platform.warnings.empty()) text += "\nRepairs and assumptions\n";
  for (const std::string& warning : platform.warnings)
    text += wrapped(warning, 4).replace(2, 1, "-");
  return text;
}

Json description_json(const Platform& platform, const PlatformStatistics& figures) {
  const Topology& topology = *platform.topology;
  Json json = {{"version", format_version::result},
               {"name", platform.name},
               {"format", platform.blueprint->format},
               {"links", figures.links},
               {"routers", figures.routers},
               {"diameter", nullptr},
               {"latency_percentile_seconds", Json::object()},
               {"warnings", platform.warnings}};
  if (const auto& diameter = figures.diameter) {
    json["diameter"] = {{"seconds", platforms::to_seconds(diameter->latency)},
                        {"from", topology.sites()[diameter->from].name},
                        {"to", topology.sites()[diameter->to].name},
                        {"links", diameter->links}};
  }
  for (const auto& [percent, latency] : figures.percentiles) {
    json["latency_percentile_seconds"][std::to_string(percent)] = platforms::to_seconds(latency);
  }
  const auto sites = static_cast<SiteId>(topology.sites().size());
  for (SiteId from = 0; from < sites; ++from) {
    const auto& at = topology.sites()[from].coordinates;
    json["sites"].push_back(topology.sites()[from].name);
    json["coordinates"].push_back(
        at ? Json{{"latitude", at->latitude}, {"longitude", at->longitude}} : Json());
    Json row = Json::array();
    for (SiteId to = 0; to < sites; ++to) row.push_back(topology.latency_seconds(from, to));
    json["latency_seconds"].push_back(std::move(row));
  }
  return json;
}

Output run(const Arguments& arguments) {
  const std::optional<Node> out = arguments.value("out");
  const ExportFormat format = out ? format_of(*out) : ExportFormat::yaml;
  std::optional<OutputFile> file;
  if (out) file.emplace(out->text());

  const auto platform = load_platform(spec_of(arguments), "");
  const PlatformStatistics figures = statistics_of(*platform);
  Output output{.text = description_text(*platform, figures),
                .json = [=] { return description_json(*platform, figures); }};
  // The text lists them itself.
  if (arguments.has("json")) output.warnings = platform->warnings;
  if (out && file) {
    const Exported exported = export_platform(*platform, format, out->place());
    file->write(exported.text);
    file->commit();
    output.text += fmt::format("\nWrote {}\n", printable(out->text()));
    output.warnings.insert(output.warnings.end(), exported.warnings.begin(),
                           exported.warnings.end());
  }
  return output;
}

Command command() {
  std::vector<Option> options = platform_options();
  options.push_back({"out", "FILE", "Export it as .yaml, .xml (SimGrid) or .dot"});
  return {.name = "platform",
          .summary = "Describe or export a platform, and say what was repaired on import",
          .positional = "NAME-OR-FILE",
          .options = options,
          .run = run};
}

const RegisterCommand registration(command());

}  // namespace
}  // namespace sleepysim::platform_command
