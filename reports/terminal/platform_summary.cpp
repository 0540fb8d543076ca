#include "reports/terminal/platform_summary.hpp"

#include <fmt/format.h>

#include "platforms/definition.hpp"
#include "platforms/export.hpp"
#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string platform_links_text(const PlatformStatistics& figures) {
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

std::string platform_latency_text(const PlatformStatistics& figures) {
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

}  // namespace

std::string platform_summary(const Platform& platform, const PlatformStatistics& figures) {
  const platforms::PlatformDefinition& definition = *platform.definition;
  const std::vector<Site>& sites = platform.topology->sites();
  TextTable table;
  table.add({"sites",
             format_thousands(sites.size()) +
                 (figures.routers > 0 ? ", and " + format_count(figures.routers, "router") : "")});
  table.add({"links", platform_links_text(figures)});
  const LinkImperfections& links = figures.imperfections;
  if (links.lossy > 0) {
    table.add({"loss", fmt::format("up to {:.3g}% on {}, under `transport: tcp`",
                                   100 * links.most_loss, format_count(links.lossy, "link"))});
  }
  if (links.jittery > 0) {
    table.add({"jitter", fmt::format("up to {} on {}, under `transport: tcp`",
                                     format_duration(links.most_jitter),
                                     format_count(links.jittery, "link"))});
  }
  if (const auto& diameter = figures.diameter) {
    table.add(
        {"diameter", fmt::format("{}, from {} to {} over {}", format_duration(diameter->latency),
                                 sites[diameter->from].name, sites[diameter->to].name,
                                 format_count(diameter->links, "link"))});
    table.add({"latency", platform_latency_text(figures)});
  }
  std::string text = fmt::format("{} ({}){}{}\n", platform.name, definition.format,
                                 definition.summary.empty() ? "" : ": ", definition.summary);
  text += table.text(2) + "\nSites\n" + site_names_text(sites);
  if (!platform.warnings.empty()) text += "\nRepairs and assumptions\n";
  for (const std::string& warning : platform.warnings)
    text += wrapped(warning, 4).replace(2, 1, "-");
  return text;
}

}  // namespace sleepysim
