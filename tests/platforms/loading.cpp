#include "tests/platforms/loading.hpp"

#include <algorithm>

#include "platforms/definition.hpp"

namespace sleepysim::testing {

PlatformPtr load_spec(const std::string& spec) {
  return load_platform(parse_yaml(spec, "scenario"), "");
}

PlatformPtr load_path(const std::string& path, const std::string& options) {
  Node spec = parse_yaml("{" + options + "}", "scenario");
  spec.set("file", Node::scalar(path));
  return load_platform(spec, "");
}

PlatformPtr load_text(const std::string& bytes, const std::string& options) {
  const TemporaryFolder folder;
  return load_path(folder.write("net", bytes), options);
}

std::string refusal_of(const std::string& bytes, const std::string& options) {
  try {
    load_text(bytes, options);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::vector<std::string> site_names(const Platform& platform) {
  std::vector<std::string> names;
  for (const Site& site : platform.topology->sites()) names.push_back(site.name);
  return names;
}

SiteId site_named(const Platform& platform, const std::string& name) {
  const std::vector<Site>& sites = platform.topology->sites();
  const auto found = std::ranges::find(sites, name, &Site::name);
  if (found == sites.end()) throw std::out_of_range("no site is named " + name);
  return static_cast<SiteId>(found - sites.begin());
}

namespace {

double milliseconds_between(const Platform& platform, SiteId from, SiteId to) {
  const Time latency = platforms::to_nanoseconds(platform.topology->latency_seconds(from, to));
  return static_cast<double>(latency) / 1e6;
}

}  // namespace

double milliseconds(const Platform& platform, const std::string& from, const std::string& to) {
  return milliseconds_between(platform, site_named(platform, from), site_named(platform, to));
}

Milliseconds all_milliseconds(const Platform& platform) {
  const auto sites = static_cast<SiteId>(platform.topology->sites().size());
  Milliseconds matrix(sites);
  for (SiteId from = 0; from < sites; ++from) {
    for (SiteId to = 0; to < sites; ++to)
      matrix[from].push_back(milliseconds_between(platform, from, to));
  }
  return matrix;
}

std::vector<std::string> route_names(const Platform& platform, SiteId from, SiteId to) {
  std::vector<std::string> names;
  for (const LinkId link : platform.topology->route(from, to)) {
    names.push_back(platform.topology->links()[link].name);
  }
  return names;
}

}  // namespace sleepysim::testing
