#include "platforms/platform.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>

#include <fmt/format.h>

#include "platforms/generators.hpp"
#include "platforms/import/import.hpp"
#include "platforms/import/yaml_platform.hpp"
#include "platforms/topology/topologies.hpp"
#include "support/assets.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

using platforms::PlatformDefinition;

constexpr std::array<const char*, 4> built_in_platforms = {"world", "europe", "datacentre",
                                                           "classroom"};

PlatformDefinition read_built_in(const std::string& name) {
  const std::string text(asset("platforms/assets/" + name + ".yaml"));
  PlatformDefinition definition = platforms::read_yaml_platform(parse_yaml(text, name));
  definition.format = "built in";
  return definition;
}

/// The built-in platform that `spec` names. Empty if it names a generator, as "ring" or "ring:12".
std::optional<std::string> built_in_named(const Node& spec) {
  std::vector<std::string> names(built_in_platforms.begin(), built_in_platforms.end());
  for (const auto& [name, summary] : platforms::list_generators()) names.push_back(name);
  const std::vector<std::string_view> parts = split(spec.text(), ':');
  const int chosen = Node::scalar(std::string(parts[0]), spec.place()).choice(names);
  if (chosen >= std::ssize(built_in_platforms)) return std::nullopt;
  if (parts.size() == 1) return names[chosen];
  spec.fail(fmt::format("the sites of '{}' are fixed", names[chosen]),
            "Leave out the number, or choose sites with `network.placement`");
}

Node generator_as_map(const Node& spec) {
  const std::size_t colon = spec.text().find(':');
  Node map = Node::map(spec.place());
  map.set("generator", Node::scalar(spec.text().substr(0, colon), spec.place()));
  if (colon != std::string::npos) {
    map.set("sites", Node::scalar(spec.text().substr(colon + 1), spec.place()));
  }
  return map;
}

PlatformDefinition make_named(const Node& spec) {
  const std::optional<std::string> built_in = built_in_named(spec);
  return built_in ? read_built_in(*built_in) : platforms::generate(generator_as_map(spec));
}

/// The file that `spec` names, if it names one.
std::optional<std::filesystem::path> platform_file(const Node& spec,
                                                   const std::filesystem::path& directory) {
  if (spec.is_map()) {
    if (const Node* file = spec.find("file")) return directory / file->text();
    if (spec.find("generator") != nullptr) return std::nullopt;
    spec.fail("this platform has neither `file` nor `generator`", "Give one of them");
  }
  const std::filesystem::path path = directory / spec.text();
  if (spec.text().find_first_of("./") != std::string::npos) return path;
  // A stray file must not change what a built-in name means.
  const auto is_named = [&](const auto& entry) { return entry.first == spec.text(); };
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return std::nullopt;
  return std::ranges::any_of(list_platforms(), is_named) ? std::nullopt : std::optional(path);
}

PlatformDefinition define_platform(const Node& spec,
                                   const std::optional<std::filesystem::path>& file) {
  if (!file) return spec.is_map() ? platforms::generate(spec) : make_named(spec);
  PlatformDefinition definition = platforms::import_file(*file, spec.is_map() ? spec : Node::map());
  if (definition.name.empty()) definition.name = printable(file->stem().string());
  return definition;
}

std::shared_ptr<const Platform> build_platform(PlatformDefinition definition) {
  auto platform = std::make_shared<Platform>();
  platform->name = definition.name;
  platform->warnings = definition.warnings;
  platform->topology = std::visit(
      [](const auto& network) { return platforms::make_topology(network); }, definition.network);
  if (const auto* graph = std::get_if<platforms::Graph>(&definition.network)) {
    platform->cables = platforms::neighbouring_sites(*graph);
  }
  platform->definition = std::make_shared<PlatformDefinition>(std::move(definition));
  return platform;
}

}  // namespace

std::shared_ptr<const Platform> load_platform(const Node& spec,
                                              const std::filesystem::path& directory) {
  static std::mutex mutex;
  static std::map<std::pair<std::string, std::string>, std::shared_ptr<const Platform>> loaded;

  const auto file = platform_file(spec, directory);
  const std::lock_guard lock(mutex);
  auto& platform = loaded[{to_yaml(spec), file ? std::filesystem::absolute(*file).string() : ""}];
  if (!platform) platform = build_platform(define_platform(spec, file));
  return platform;
}

Node platform_as_map(const Node& name, const std::filesystem::path& directory) {
  if (platform_file(name, directory)) {
    Node map = Node::map(name.place());
    map.set("file", name);
    return map;
  }
  if (!built_in_named(name)) return generator_as_map(name);
  name.fail(fmt::format("the built-in platform {} takes no options", name.describe()),
            "Export it with `platform NAME --out FILE.yaml`, and edit that");
}

std::vector<std::pair<std::string, std::string>> list_platforms() {
  std::vector<std::pair<std::string, std::string>> listed;
  listed.reserve(built_in_platforms.size());
  for (const char* name : built_in_platforms)
    listed.emplace_back(name, read_built_in(name).summary);
  for (auto& generator : platforms::list_generators()) listed.push_back(std::move(generator));
  return listed;
}

}  // namespace sleepysim
