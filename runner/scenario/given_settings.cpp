// Which keys a document gave. They are found by walking it, so a new key needs no entry here.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "runner/scenario/sections.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::notation {
namespace {

// A null `value` is bottom. The rest are lists and maps, whose entries may all be commented out.
constexpr std::string_view keys_that_may_be_empty =
    "value groups network adversary expect sweep awake personas send shifts delays corrupt_at "
    "decisions ignore carry sets faults options blocks";
// Version 1 of the format takes these for their defaults when they are empty.
constexpr std::array empty_means_default = {"network.placement", "adversary.backlog",
                                            "adversary.participation", "adversary.strategy"};

bool may_be_empty(const std::string& key) {
  return is_one_of(key, keys_that_may_be_empty) ||
         std::ranges::any_of(empty_means_default,
                             [&](std::string_view path) { return path.ends_with("." + key); });
}

bool is_empty_collection(const Node& node) {
  if (node.is_list()) return node.items().empty();
  return node.is_map() ? node.entries().empty() : node.is_null();
}

// As `run --json` writes a scenario, and as nobody does by hand.
bool spells_out_defaults(const Node& document) {
  const auto keys = {
      "version",          "fallback", "max_rounds", "network.sign_time", "network.verify_time",
      "adversary.backlog"};
  return std::ranges::all_of(keys,
                             [&](const char* key) { return setting_at(document, key) != nullptr; });
}

// `written` is the scenario as a file, which leaves out the defaults.
bool is_default_setting(const std::string& key, const Node& written, const Scenario& scenario) {
  if (key == "leader") return scenario.parameters.leader == 0;
  if (key == "adversary.keys") return scenario.adversary.keys == KeyModel::kept;
  if (key == "network.model") return scenario.network.model == NetworkSpec{}.model;
  return setting_at(written, key) == nullptr;
}

// Whether options give every axis its value, as those that repeat a row of the sweep do.
bool picks_one_run(const Node& axes, const std::string& prefix, const Node& document) {
  return std::ranges::all_of(axes.entries(), [&](const Node::Entry& axis) {
    const std::string key = prefix + lower_case(axis.key.text());
    if (axis.value.is_map()) return picks_one_run(axis.value, key + ".", document);
    const Node* setting = setting_at(document, key == "repeats" ? "seed" : key);
    return setting != nullptr && setting->is_override();
  });
}

void add_notices(const Node& document, Scenario& scenario) {
  const Node* grid = section(document, "sweep");
  if (grid != nullptr && !(grid->is_map() && picks_one_run(*grid, "", document))) {
    scenario.notices.emplace_back(
        "sweep has no effect: only the command `sweep` runs the grid, and this takes the values "
        "outside it");
  }
  for (const char* key : empty_means_default) {
    const Node* setting = setting_at(document, key);
    if (setting != nullptr && setting->is_null() && !setting->is_override())
      scenario.notices.push_back(fmt::format("{} has no effect: it is empty", key));
  }
  const Node* delta = setting_at(document, "network.delta");
  if (delta != nullptr && !scenario.network.delta && delta->text() != "1" &&
      !equal_ignoring_case(delta->text(), "auto")) {
    scenario.notices.push_back(
        fmt::format("network.delta has no effect: {} was written for another model than {}",
                    delta->describe(), name_of(scenario.network.model)));
  }
}

}  // namespace

void refuse_empty_keys(const Node& document) {
  if (document.is_list()) {
    for (const Node& item : document.items()) refuse_empty_keys(item);
  }
  if (!document.is_map()) return;
  for (const auto& [key, value] : document.entries()) {
    // An option or an axis may take a setting back with null.
    if (value.is_null() && !value.is_override() && !may_be_empty(lower_case(key.text())))
      key.fail("the key " + key.describe() + " is empty", "Give it a value, or remove it");
    refuse_empty_keys(value);
  }
}

void record_given_settings(const Node& document, Scenario& scenario) {
  const Node written = write_scenario({scenario});
  const bool is_result = spells_out_defaults(document);
  const auto record = [&](const std::string& key, const Node::Entry& entry) {
    if (is_empty_collection(entry.value) && setting_at(written, key) == nullptr) return;
    const bool by_option = entry.value.is_override();
    scenario.given.push_back({.key = key,
                              .place = by_option ? entry.value.place() : entry.key.place(),
                              .is_default = is_default_setting(key, written, scenario),
                              .is_stored = is_result && !by_option});
  };
  for (const Node::Entry& entry : document.entries()) {
    const std::string key = lower_case(entry.key.text());
    // These two are about the file, not about the run.
    if (key == "version" || key == "checksums") continue;
    if (!entry.value.is_map() || (key != "network" && key != "adversary")) {
      if (key != "sweep") record(key, entry);
      continue;
    }
    for (const Node::Entry& inner : entry.value.entries())
      record(key + "." + lower_case(inner.key.text()), inner);
  }
  add_notices(document, scenario);
}

}  // namespace sleepysim::notation
