#include "studies/sweep/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "runner/run.hpp"
#include "runner/scenario/named_files.hpp"
#include "runner/scenario/sections.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

using notation::mix_text;

std::string label_of(const Node& value) {
  return value.is_scalar() ? value.text() : to_flow_yaml(value);
}

// Files count by their contents, so that a sweep can move to another folder or machine.
std::uint64_t digest_of(const Node& setting) {
  auto digest = static_cast<std::uint64_t>(setting.type());
  if (setting.is_list()) {
    for (const Node& item : setting.items()) digest = Random::mix(digest, digest_of(item));
  } else if (setting.is_map()) {
    for (const auto& [key, value] : setting.entries())
      digest = Random::mix(mix_text(digest, key.text()), digest_of(value));
  } else if (setting.is_scalar()) {
    const std::string& text = setting.text();
    std::error_code ignored;
    const bool is_file = text.starts_with('/') && std::filesystem::is_regular_file(text, ignored);
    return is_file ? notation::checksum_of(text) : mix_text(digest, text);
  }
  return digest;
}

/// What the points of a grid leave unused. One that only some leave is a warning, since a grid
/// over models is meant to have such points.
class UnusedAtPoints {
 public:
  void add(const Scenario& scenario, const std::vector<UnusedSetting>& unused) {
    for (const GivenSetting& given : scenario.given) {
      if (!given.is_default && std::ranges::count(unused, given.key, &UnusedSetting::key) == 0)
        applied_.insert(given.key);
    }
    for (const UnusedSetting& setting : unused)
      ++unused_.try_emplace(setting.key, setting, 0).first->second.second;
  }

  void add_foreign_option(const std::string& name, const ProtocolInfo& protocol) {
    const std::string key = "options." + name;
    applied_.insert(key);
    const UnusedSetting setting{key, {}, protocol.name + " has no such option there"};
    ++unused_.try_emplace(key, setting, 0).first->second.second;
  }

  /// Throws InputError for a setting that no point applies, if that could change a verdict.
  std::vector<std::string> enforce(const std::vector<Axis>& axes, RunId points) const {
    std::vector<std::string> warnings;
    for (const auto& [key, found] : unused_) {
      const auto& [setting, count] = found;
      if (applied_.contains(key)) {
        warnings.push_back(fmt::format("at {} of {}, {}", format_thousands(count),
                                       format_count(points, "point"), setting.warning()));
        continue;
      }
      setting.refuse_if_decisive();
      const bool is_axis = std::ranges::count(axes, key, &Axis::key) > 0;
      warnings.push_back((is_axis ? "the axis " : "") + setting.warning());
    }
    return warnings;
  }

 private:
  std::set<std::string> applied_;
  std::map<std::string, std::pair<UnusedSetting, RunId>> unused_;
};

// An axis replaces its whole setting, and an option inside that would go with it.
void refuse_options_inside(const Node& setting, const std::string& axis) {
  if (setting.is_override()) {
    setting.fail("the axis " + in_quotes(axis) + " would replace this setting",
                 "Give the whole of " + axis + " by --set, or write this into the axis's values");
  }
  if (setting.is_list()) {
    for (const Node& item : setting.items()) refuse_options_inside(item, axis);
  } else if (setting.is_map()) {
    for (const Node::Entry& entry : setting.entries()) refuse_options_inside(entry.value, axis);
  }
}

void refuse_repeated_values(const Axis& axis) {
  std::set<std::string> seen;
  for (const Node& value : axis.values) {
    if (seen.insert(label_of(value)).second) continue;
    value.fail(
        fmt::format("the axis {} has {} twice", in_quotes(axis.key), in_quotes(label_of(value))),
        "List it once, and use 'repeats' for more runs");
  }
}

}  // namespace

Grid::Grid(Node document, std::filesystem::path directory)
    : base_(std::move(document)), directory_(std::move(directory)) {
  const Node* given = notation::section(base_, "sweep");
  if (given == nullptr || given->entries().empty()) {
    base_.fail("the scenario has nothing to sweep",
               "Add a line such as 'sweep: {parties: [16, 64], repeats: 10}'");
  }
  const Node section = *given;
  base_.erase("sweep");
  if (base_.find("expect") != nullptr)
    warnings_.emplace_back("expect has no effect: a sweep does not check it; `verify` does");
  base_.erase("expect");
  if (const Node* seed = base_.find("seed")) base_seed_ = seed->unsigned_integer();
  read_axes(section, "");
  count_points(section);
  learn_options();
  check_points();
}

void Grid::read_axes(const Node& section, const std::string& prefix) {
  for (const auto& [key, values] : section.entries()) {
    const std::string path = prefix + lower_case(key.text());
    if (path == "repeats") {
      repeats_ = values.integer(1, most_runs);
    } else if (values.is_map() && !values.entries().empty()) {
      read_axes(values, path + ".");
    } else {
      add_axis(key, path, values);
    }
  }
}

void Grid::add_axis(const Node& key, const std::string& path, const Node& values) {
  const std::string top(split(path, '.').front());
  if (top == "sweep" || top == "expect" || top == "version") {
    key.fail(in_quotes(path) + " cannot be swept", "Remove this axis");
  }
  if (path != "reading" && nearest_name(path, {"repeats"})) {
    key.fail("unknown key " + in_quotes(path),
             "Did you mean 'repeats'? It gives the runs at each point");
  }
  Axis axis{path};
  if (values.is_list()) axis.values = values.items();
  if (values.is_scalar()) axis.values = {values};
  if (axis.values.empty())
    key.fail("the axis " + in_quotes(path) + " is empty", "List its values, as in [16, 64]");
  refuse_repeated_values(axis);

  const Node* option = notation::setting_at(base_, path);
  if (option != nullptr && option->is_override()) {
    axis.values = {*option};
  } else if (option != nullptr) {
    refuse_options_inside(*option, path);
  }
  if (path == "seed") {
    listed_seeds_.clear();
    for (const Node& seed : axis.values) listed_seeds_.push_back(seed.unsigned_integer());
    return;
  }
  const auto earlier = std::ranges::find(axes_, path, &Axis::key);
  if (earlier == axes_.end()) return axes_.push_back(std::move(axis));
  if (!values.is_override())
    key.fail("the axis " + in_quotes(path) + " is given twice", "Keep one");
  *earlier = std::move(axis);
}

void Grid::count_points(const Node& section) {
  if (!listed_seeds_.empty()) {
    if (repeats_ > 1)
      section.fail("a seed axis takes the place of 'repeats'", "Keep one of the two");
    repeats_ = std::ssize(listed_seeds_);
  }
  for (const Axis& axis : axes_) {
    points_ *= std::ssize(axis.values);
    if (points_ <= most_points && runs() <= most_runs) continue;
    section.fail(fmt::format("the grid is past the limit of {} points or {} runs",
                             format_thousands(most_points), format_thousands(most_runs)),
                 "Split it into several sweeps");
  }
}

void Grid::learn_options() {
  const auto sets_options = [](const Axis& axis) { return axis.key.starts_with("options"); };
  if (base_.find("options") == nullptr && std::ranges::none_of(axes_, sets_options)) return;
  for (RunId point = 0; point < points_; ++point) options_.add_point(scenario_as_written(point));
}

void Grid::check_points() {
  UnusedAtPoints unused;
  std::vector<std::string> remarks;
  digest_ = repeats_;
  for (const std::uint64_t seed : listed_seeds_) digest_ = Random::mix(digest_, seed);
  for (RunId point = 0; point < points_; ++point) {
    Scenario first = scenario_as_written(point);
    for (const std::string& name : options_.drop_foreign(first))
      unused.add_foreign_option(name, *first.protocol);
    first.seed = seed(point * repeats_);
    const Preparation prepared = prepare_scenario(first, {.lenient = true});
    columns_.add_point(first, *prepared.plan.instance);
    unused.add(first, setting_use_of(first, prepared).unused());
    if (remarks.size() <= most_warnings) {
      add_warnings(remarks, first.notices);
      add_warnings(remarks, warnings_of(prepared));
    }
    // Without its defaults, so that a setting added in a later release changes no digest.
    digest_ = Random::mix(digest_, digest_of(notation::write_scenario({first})));
  }
  if (remarks.size() > most_warnings) {
    remarks.resize(most_warnings);
    remarks.emplace_back("there are more warnings; `run` gives all those of one point");
  }
  add_warnings(warnings_, unused.enforce(axes_, points_));
  add_warnings(warnings_, remarks);
}

std::map<std::string, const Node*> Grid::settings(RunId point) const {
  std::map<std::string, const Node*> settings;
  RunId stride = points_;
  for (const Axis& axis : axes_) {
    const RunId length = std::ssize(axis.values);
    stride /= length;
    settings[axis.key] = &axis.values[point / stride % length];
  }
  return settings;
}

std::vector<std::string> Grid::labels(RunId point) const {
  const auto values = settings(point);
  std::vector<std::string> labels;
  labels.reserve(axes_.size());
  for (const Axis& axis : axes_) labels.push_back(label_of(*values.at(axis.key)));
  return labels;
}

Scenario Grid::scenario(RunId point) const {
  Scenario scenario = scenario_as_written(point);
  options_.drop_foreign(scenario);
  return scenario;
}

Scenario Grid::scenario_as_written(RunId point) const {
  Node document = base_;
  for (const auto& [key, value] : settings(point)) override_setting(document, key, *value);
  return read_scenario(document, directory_);
}

std::uint64_t Grid::seed(RunId run) const {
  if (!listed_seeds_.empty()) return listed_seeds_[run % repeats_];
  std::uint64_t seed = base_seed_;
  for (const auto& [key, value] : settings(point_of(run))) {
    seed = mix_text(mix_text(seed, key), lower_case(label_of(*value)));
  }
  // 48 bits pass unharmed through R and spreadsheets, which keep 15 digits.
  return Random::mix(seed, run % repeats_) >> 16U;
}

std::string Grid::replay_options(RunId run) const {
  std::string options;
  for (const auto& [key, value] : settings(point_of(run))) {
    options += " --set " + shell_quote(key + "=" + to_flow_yaml(*value));
  }
  Scenario written = scenario_as_written(point_of(run));
  for (const std::string& name : options_.drop_foreign(written))
    options += " --set " + shell_quote("options." + name + "=null");
  return options + fmt::format(" --seed {}", seed(run));
}

}  // namespace sleepysim::sweep
