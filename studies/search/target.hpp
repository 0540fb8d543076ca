// What the search knows of a protocol at one size: only what the protocol declares.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "adversaries/script/scripted_messages.hpp"
#include "studies/search/search.hpp"

namespace sleepysim::search {

/// Parties are alike, so the search loses nothing by fixing the leader.
inline constexpr PartyId leader = 0;
inline constexpr int largest_grown_size = 40;

class Target {
 public:
  /// Throws InputError if max_rounds cuts the fast path short.
  Target(const Scenario& scenario, int parties, const AdversaryModel& model = {});

  /// With a protocol object of its own, so that threads share nothing that a protocol may change.
  Target for_thread() const;

  const std::shared_ptr<const Instance>& instance() const { return instance_; }
  const std::vector<KindInfo>& kinds() const { return instance_->kinds(); }
  const KindInfo& kind(Kind kind) const { return instance_->kind(kind); }
  const KindInfo& kind(const ScriptedMessage& message) const {
    return scripting::kind_of(message, *instance_);
  }
  int parties() const { return instance_->parameters().parties; }
  const PartySet& everyone() const { return everyone_; }
  bool is_broadcast() const { return sleepysim::is_broadcast(instance_->info().problem); }
  Participation participation() const { return scope_.participation; }
  bool corruption_grows() const { return scope_.corruption != CorruptionModel::static_set; }
  KeyModel keys() const {
    return scope_.corruption == CorruptionModel::evolving_keys ? KeyModel::evolving
                                                               : KeyModel::kept;
  }
  const SearchScope& scope() const { return scope_; }
  std::optional<Round> fallback_start() const { return fallback_start_; }
  /// Whether there is more to check than the properties that every problem has.
  bool has_further_checks() const { return has_further_checks_; }
  Round latency() const { return latency_; }
  Round max_rounds() const { return max_rounds_; }

  /// The fast path's last round: the last of the good-case round, the fallback's start, and the
  /// round that reads the last kind which is sent only once.
  Round horizon() const { return horizon_; }
  /// The last round in which the adversary acts: beyond the horizon, and through the second period
  /// of every recurring kind.
  Round reach() const { return reach_; }

  int most_corrupt() const { return static_cast<int>(least_awake_.size()) - 1; }
  /// The most correct parties that may sleep beside that many corrupt ones.
  int most_asleep(int corrupt) const { return parties() - corrupt - least_awake_[corrupt]; }

 private:
  std::shared_ptr<const Instance> instance_;
  PartySet everyone_;
  SearchScope scope_;
  bool has_further_checks_;
  std::optional<Round> fallback_start_;
  Round latency_;
  Round max_rounds_;
  Round horizon_;
  Round reach_;
  std::vector<int> least_awake_;
};

/// One protocol at every size. Not for several threads at once.
class Targets {
 public:
  /// Throws InputError for what the search cannot play: see `require_synchronous_rounds`.
  explicit Targets(const Scenario& scenario, const AdversaryModel& model = {});

  /// The protocol and its settings, with no adversary.
  const Scenario& blank() const { return blank_; }
  /// Throws what Target's or the protocol's constructor throws.
  const Target& at(int parties);
  /// Null if the protocol refuses that size.
  const Target* find(int parties);
  /// At the scenario's size or, if the protocol refuses that, at the least that it takes. Throws
  /// ProtocolFault if its parties share state. Call it before starting threads.
  const Target& checked();
  /// Whether one party fewer would allow one corrupt party fewer. Attacks need the least room
  /// there.
  bool is_tight(int parties) const;

 private:
  Scenario blank_;
  AdversaryModel model_;
  std::map<int, Target> targets_;
};

/// The latest round up to `round` in which correct parties send the kind.
std::optional<Round> latest_due(const KindInfo& kind, Round round);

}  // namespace sleepysim::search
