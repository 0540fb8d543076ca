// From a scenario's `adversary` section to the adversary itself.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "adversaries/script.hpp"
#include "sim/model/instance.hpp"
#include "support/node.hpp"

namespace sleepysim {

struct Corruption {
  enum class Form { listed, count, share, most };
  Form form = Form::listed;
  PartySet listed{};
  int count = 0;
  double share = 0;
  Place place{};
  /// Whether a count, a share or `max` includes the leader. By default only in a broadcast, for a
  /// strategy that needs it.
  std::optional<bool> leader{};
};

/// An entry of `corrupt_at`: these parties are corrupt from the start of that round on.
struct ScheduledCorruption {
  Round round = 0;
  PartySet parties;
  Place place{};
};

struct AdversarySpec {
  Corruption corrupt;
  Script script;
  /// A name, or a map with `kind`. Null if not given.
  Node participation;
  Node strategy;
  std::vector<ScheduledCorruption> corrupt_at{};
  KeyModel keys = KeyModel::kept;
  Place keys_place{};
};

/// What a script's delays and offsets are checked against.
struct ScriptClock {
  /// Time is in nanoseconds on a platform, and otherwise in ticks.
  bool on_platform = false;
  /// Empty if it is known only once the run has begun.
  std::optional<Time> delta{};
  /// Whether a correct message may be held beyond Delta, if only before GST.
  bool asynchronous = false;
};

struct AssemblyContext {
  const Instance& instance;
  std::uint64_t seed;
  Round max_rounds;
  /// Where a relative trace file is looked for.
  std::filesystem::path directory;
  ScriptClock clock{};
};

struct AssembledAdversary {
  /// Corrupt from round 0.
  PartySet corrupt;
  /// Each call gives a fresh adversary that behaves the same. It throws InputError while it runs
  /// if its script forges.
  std::function<std::shared_ptr<Adversary>()> make;
  /// How often, in the latest pass, a party was woken for a round to keep the bound.
  std::function<std::int64_t()> extra_wakes;
  /// For the terminal, as in "equivocate, iid 60% awake".
  std::string description;
  /// Read after the run, which may add to them.
  std::shared_ptr<std::vector<std::string>> warnings;
  /// Where a broadcast is repeated, the strategy, personas and sends are here, and start over in
  /// each slot. `make` then gives the rest.
  std::function<std::shared_ptr<Adversary>(std::uint64_t seed)> make_for_slot{};
};

AssembledAdversary assemble_adversary(const AdversarySpec& spec, const AssemblyContext& context);

struct CatalogueEntry {
  std::string name;
  std::string summary;
};

/// Those that keep to static corruption, and so are within every protocol's claims.
std::vector<CatalogueEntry> list_strategies();
/// Those that corrupt parties during the run.
std::vector<CatalogueEntry> list_adaptive_strategies();
/// Those that attack only chains, and that neither of those lists has.
std::vector<CatalogueEntry> list_chain_attacks();
std::vector<CatalogueEntry> list_schedules();
/// The schedules that stay within a participation model, but for those that need a file.
std::vector<std::string> schedules_within(Participation participation);

}  // namespace sleepysim
