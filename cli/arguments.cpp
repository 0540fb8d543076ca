#include "cli/arguments.hpp"

#include "support/system.hpp"
#include "support/text.hpp"

#include <algorithm>
#include <array>

namespace sleepysim {

namespace {

namespace fs = std::filesystem;

/// An option that stands for a key of the scenario file.
struct ScenarioOption {
  const char* name;
  const char* key;
  const char* value_name;
  const char* help;
};

constexpr std::array<ScenarioOption, 8> scenario_options{{
    {"protocol", "protocol", "NAME", "The protocol; `list` shows them"},
    {"parties", "parties", "N", "The number of parties"},
    {"rho", "rho", "R", "The bound on the corrupt share, as in 0.4 or 2/5"},
    {"reading", "reading", "NAME", "intended or literal"},
    {"seed", "seed", "N", "The seed of every random choice"},
    {"platform", "network.platform", "PLATFORM", "A built-in platform or a file"},
    {"model", "network.model", "NAME", "lockstep, bounded, route or flow"},
    {"delta", "network.delta", "DELTA", "Ticks under bounded; auto or 250ms on a platform"},
}};

/// An option has no lines, so its errors should name none.
Node placed_at_option(const Node& node, const Place& place) {
  if (node.is_scalar()) return Node::scalar(node.text(), place);
  if (node.is_null()) return node;
  Node copy = node.is_list() ? Node::list({}, place) : Node::map(place);
  if (node.is_list()) {
    for (const Node& item : node.items()) copy.append(placed_at_option(item, place));
  } else {
    for (const auto& [key, value] : node.entries()) {
      copy.set(key.text(), placed_at_option(value, place));
    }
  }
  return copy;
}

void apply_assignment(Node& document, const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == 0 || equals == std::string::npos || equals + 1 == assignment.size()) {
    throw InputError({"--set"}, in_quotes(assignment) + " is not KEY=VALUE",
                     "Write it as in --set network.bandwidth=100Mbps");
  }
  const std::string key = assignment.substr(0, equals);
  const Place place{"--set " + key};
  override_setting(document, key,
                   placed_at_option(parse_yaml(assignment.substr(equals + 1), place.file), place));
}

/// Any scalar may name a file, such as a platform or a participation trace.
void collect_possible_files(const Node& node, const fs::path& directory,
                            std::vector<fs::path>& files) {
  if (node.is_scalar()) {
    if (node.text().find_first_of("./") != std::string::npos) {
      files.push_back(directory / node.text());
    }
  } else if (node.is_list()) {
    for (const Node& item : node.items()) collect_possible_files(item, directory, files);
  } else if (node.is_map()) {
    for (const auto& entry : node.entries()) collect_possible_files(entry.value, directory, files);
  }
}

bool is_same_regular_file(const fs::path& left, const fs::path& right) {
  std::error_code ignored;
  return fs::is_regular_file(left, ignored) && fs::equivalent(left, right, ignored);
}

std::string file_argument(const std::string& file) {
  return " " + shell_quote(file.starts_with('-') ? "./" + file : file);
}

std::string load_flags(const std::vector<std::string>& files) {
  std::string flags;
  for (const std::string& file : files) flags += " --load" + file_argument(file);
  return flags;
}

}  // namespace

bool Arguments::has(const std::string& option) const {
  asked_->insert(option);
  return options_.contains(option);
}

std::optional<Node> Arguments::value(const std::string& option) const {
  return has(option) ? peek(option) : std::nullopt;
}

std::optional<Node> Arguments::peek(const std::string& option) const {
  if (!options_.contains(option)) return std::nullopt;
  return Node::scalar(options_.at(option).back(), {"--" + option});
}

std::vector<std::string> Arguments::values(const std::string& option) const {
  return has(option) ? options_.at(option) : std::vector<std::string>{};
}

int Arguments::jobs() const {
  if (const auto jobs = value("jobs")) return static_cast<int>(jobs->integer(1, 1024));
  return os::available_cores();
}

Node Arguments::scenario_document() const {
  Node document = positionals_.empty() ? Node::map() : load_scenario_document(positionals_.front());
  apply_overrides(document);
  std::vector<fs::path> files;
  collect_possible_files(document, scenario_directory(), files);
  protect_inputs(files);
  return document;
}

fs::path Arguments::scenario_directory() const {
  return positionals_.empty() ? fs::path() : fs::path(positionals_.front()).parent_path();
}

Scenario Arguments::scenario() const {
  return read_scenario(scenario_document(), scenario_directory());
}

void Arguments::apply_overrides(Node& document) const {
  if (!document.is_map()) {
    document.fail("a scenario is a map of keys", "Start with a line such as 'protocol: bb2'");
  }
  for (const ScenarioOption& option : scenario_options) {
    if (auto given = value(option.name)) override_setting(document, option.key, std::move(*given));
  }
  // A path in a file is relative to that file, but one in an option to the current folder.
  const auto platform = value("platform");
  if (platform && !scenario_directory().empty() &&
      platform->text().find_first_of("./") != std::string::npos) {
    document.set_path("network.platform",
                      Node::scalar(fs::absolute(platform->text()).string(), platform->place()));
  }
  for (const std::string& assignment : values("set")) apply_assignment(document, assignment);
}

std::string Arguments::replay_command() const {
  return program() + " run" + (positionals_.empty() ? "" : file_argument(positionals_.front())) +
         scenario_flags();
}

std::string Arguments::scenario_flags() const {
  std::string flags;
  for (const ScenarioOption& option : scenario_options) {
    if (const auto given = peek(option.name)) {
      flags += std::string(" --") + option.name + " " + shell_quote(given->text());
    }
  }
  for (const std::string& assignment : values("set")) flags += " --set " + shell_quote(assignment);
  return flags + load_flags(values("load"));
}

std::string Arguments::replay_command(const std::string& file) const {
  return program() + " run" + file_argument(file) + load_flags(values("load"));
}

Arguments Arguments::for_file(const std::string& file) const {
  Arguments copy = *this;
  copy.positionals_ = {file};
  return copy;
}

std::string Arguments::program() const {
  return shell_quote(program_);
}

fs::path Arguments::program_path() const {
  return os::program_path(program_);
}

void Arguments::protect_inputs(const std::vector<fs::path>& inputs) const {
  std::map<fs::path, std::string> taken;
  for (const std::string option : {"out", "report", "trace", "gradescope"}) {
    const auto output = peek(option);
    if (!output) continue;
    if (output->text().empty()) output->fail("the path is empty", "Name a file");
    for (const fs::path& input : inputs) {
      if (is_same_regular_file(output->text(), input)) {
        output->fail("'" + output->text() + "' is also an input", "Write to another file");
      }
    }
    std::error_code failure;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(output->text()), failure);
    if (const auto [other, is_new] = taken.emplace(resolved, option); !is_new && !failure) {
      output->fail("--" + other->second + " writes to '" + output->text() + "' too",
                   "Give each a file of its own");
    }
  }
}

std::vector<std::string> Arguments::unused_options() const {
  std::vector<std::string> warnings;
  // By key, or by option where it stands for none, in the order in which they are applied.
  std::map<std::string, std::vector<std::string>> settings;
  for (const auto& [option, given] : options_) {
    if (!asked_->contains(option)) warnings.push_back("--" + option + " has no effect here");
    if (option == "set" || option == "load") continue;
    const auto known = std::ranges::find(scenario_options, option, &ScenarioOption::name);
    settings[known != scenario_options.end() ? known->key : "--" + option] = given;
  }
  for (const std::string& assignment : values("set")) {
    const std::size_t equals = assignment.find('=');
    settings[lower_case(assignment.substr(0, equals))].push_back(assignment.substr(equals + 1));
  }
  for (const auto& [key, given] : settings) {
    if (std::ranges::count(given, given.back()) == std::ssize(given)) continue;
    warnings.push_back(key + " is given more than once, and only " + in_quotes(given.back()) +
                       " holds");
  }
  return warnings;
}

std::vector<Option> options_for_scenarios() {
  std::vector<Option> options;
  options.reserve(scenario_options.size() + 1);
  for (const ScenarioOption& option : scenario_options) {
    options.push_back({option.name, option.value_name, option.help});
  }
  options.push_back(
      {"set", "KEY=VALUE", "Any key of the scenario, as in adversary.corrupt=30%; repeatable"});
  return options;
}

}  // namespace sleepysim
