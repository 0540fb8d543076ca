// A scenario with every default filled in. The file format is in docs/reference/scenario.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "adversaries/assemble.hpp"
#include "runner/scenario/network_spec.hpp"
#include "sim/chain/load.hpp"
#include "sim/check/checks.hpp"
#include "sim/model/instance.hpp"
#include "support/json.hpp"
#include "support/node.hpp"

namespace sleepysim {

inline constexpr int default_parties = 30;
inline constexpr int default_slots = 100;
inline constexpr std::string_view default_platform = "world";
inline constexpr std::string_view default_fallback = "gafni-losa";

struct Inputs {
  /// Each party gets 0 or 1 from the seed.
  bool random = false;
  /// For every party that is not listed.
  Value others = 1;
  std::vector<std::pair<Value, PartySet>> listed;
};

struct ExpectedDecision {
  PartySet parties;
  std::optional<Value> value{};
  std::optional<Round> round{};
};

struct Expectation {
  std::optional<bool> bounded, synchronous, good_case;
  std::optional<Status> termination, agreement, validity, good_case_latency, hand_off;
  std::optional<Round> latency;
  std::vector<ExpectedDecision> decisions;
  /// For Verdicts::further, by name.
  std::vector<std::pair<std::string, Status>> further;
  /// A chain's counts.
  std::optional<int> confirmed, reorgs;

  /// Whether every execution would meet it.
  bool empty() const;
};

/// A key that the scenario's file or an option gave.
struct GivenSetting {
  /// As in "rho" or "network.delta".
  std::string key;
  Place place;
  /// Leaving it out would give the same scenario.
  bool is_default = false;
  /// It comes from a result, which spells out every default and records what was ignored too.
  bool is_stored = false;
};

struct Scenario {
  /// Outlives the scenario. Only a registered protocol can be written to a file and read back.
  const ProtocolInfo* protocol = nullptr;
  Parameters parameters;
  std::vector<std::pair<std::string, PartySet>> groups;
  Inputs inputs;
  std::uint64_t seed = 0;
  Round max_rounds = 500;
  Load load;
  NetworkSpec network;
  AdversarySpec adversary;
  std::optional<Expectation> expect;
  /// Where relative files are looked for.
  std::filesystem::path directory;
  /// For SettingUse. Empty in a scenario that was not read from a document.
  std::vector<GivenSetting> given;
  /// Warnings about the document that would not arise if this scenario were written and read again.
  std::vector<std::string> notices;
};

/// The protocol at its own resilience, with every other default.
Scenario default_scenario(const ProtocolInfo& protocol, int parties);

/// Throws InputError. It passes over a `sweep` key, with a notice.
Scenario read_scenario(const Node& document, const std::filesystem::path& directory);
Scenario load_scenario(const std::filesystem::path& file);
/// The file as a map, before it is read. Of a stored `run --json` result, its scenario.
Node load_scenario_document(const std::filesystem::path& file);
/// Applies `--set path=value`. A bare name on the way, as in `strategy: crash`, becomes a map. A
/// model, platform or Delta set in this way outranks the file's other two.
void override_setting(Node& document, std::string_view path, Node value);

/// Throws InputError if the scenario has more parties than its engine can hold.
void check_engine_limit(const Scenario& scenario, const Place& place = {});

/// Reads a set of parties as the scenario writes them, its groups included.
PartySet read_parties(const Node& node, const Scenario& scenario);
/// A party each.
std::vector<Value> inputs_of(const Scenario& scenario);
std::string_view name_of(NetworkModel model);
std::string_view name_of(Delays delays);
std::string_view name_of(Signatures signatures);

/// A file that reads back as the same scenario. Each line of `comment` heads it behind "# ".
std::string scenario_to_yaml(const Scenario& scenario, const std::string& comment = "");
/// Every setting, resolved. As a file, it too reads back as the same scenario.
Json scenario_to_json(const Scenario& scenario);
/// A scalar becomes a number or a boolean where that keeps its spelling and every digit.
Json node_to_json(const Node& node);

}  // namespace sleepysim
