// What the search knows of a protocol at one size: what it declares, and what its own runs show.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "adversaries/script/scripted_messages.hpp"
#include "studies/search/search.hpp"
#include "studies/search/survey.hpp"

namespace sleepysim::search {

/// Parties are alike, so the search loses nothing by fixing the leader.
inline constexpr PartyId leader = 0;
inline constexpr int largest_grown_size = 40;
/// Up to here a size is tried too if its quorums look amiss.
inline constexpr int largest_surveyed_size = 100;

struct Size {
  int parties = 0;
  /// Zero for one decision.
  int slots = 0;

  friend auto operator<=>(const Size&, const Size&) = default;
};

class Target {
 public:
  /// Of the scenario's `network` it reads `gst` and `asynchronous`. Throws InputError if max_rounds
  /// cuts the fast path short.
  Target(const Scenario& scenario, Size size, const AdversaryModel& model = {});

  /// With a protocol object of its own, so that threads share nothing that a protocol may change.
  Target for_thread() const;

  /// The protocol and the length of a run, with no inputs or adversary.
  const Plan& plan() const { return plan_; }
  const std::shared_ptr<const Instance>& instance() const { return plan_.instance; }
  const std::vector<KindInfo>& kinds() const { return instance()->kinds(); }
  const KindInfo& kind(Kind kind) const { return instance()->kind(kind); }
  const KindInfo& kind(const ScriptedMessage& message) const {
    return scripting::kind_of(message, *instance());
  }
  int parties() const { return instance()->parameters().parties; }
  Size size() const { return {parties(), instance()->parameters().slots}; }
  const PartySet& everyone() const { return everyone_; }
  const Survey& survey() const { return survey_; }

  /// Whether it decides once, in rounds, and has no blocks.
  bool has_fast_path() const { return !instance()->info().event_driven && !instance()->chain(); }
  bool has_views() const { return has_views_; }
  /// Whether only one party's input counts.
  bool has_one_leader() const { return has_one_leader_; }
  /// Whether there is more to check than the properties that every problem has.
  bool has_further_checks() const { return has_further_checks_; }
  /// The protocol decides once, and nobody asked for it as a chain. So only a fork counts.
  bool is_unasked_chain() const { return is_unasked_chain_; }

  const SearchScope& scope() const { return scope_; }
  Participation participation() const { return scope_.participation; }
  bool corruption_grows() const { return scope_.corruption != CorruptionModel::static_set; }
  KeyModel keys() const { return plan_.keys; }
  /// Whether correct messages may take longer than Delta, before GST.
  bool may_hold() const { return scope_.synchrony != SynchronyModel::synchronous; }
  /// The round of GST, if the scenario fixes it.
  std::optional<Round> gst() const { return gst_; }

  std::optional<Round> fallback_start() const { return instance()->fallback_start(); }
  Round latency() const { return instance()->claimed_latency(); }
  /// The fast path's last round: the last of the good-case round, the fallback's start, and the
  /// round that reads the last kind which is sent only once.
  Round horizon() const { return horizon_; }
  /// The last round in which an attack on the fast path acts: beyond the horizon, and through the
  /// second period of every recurring kind.
  Round reach() const { return reach_; }
  /// The latest GST that an attack picks, and the last round in which it looks for a fork.
  Round latest_gst() const { return latest_gst_; }
  /// The last round in which any attack acts, which leaves time to break a claim of liveness.
  Round last_round() const { return last_round_; }
  /// How long it may take after GST with the most parties corrupt. Zero if it makes no claim.
  Round rounds_to_stall() const;
  /// How long a view, a slot or else the good case takes.
  Round stride() const { return stride_; }

  int most_corrupt() const { return static_cast<int>(least_awake_.size()) - 1; }
  /// The most correct parties that may sleep beside that many corrupt ones.
  int most_asleep(int corrupt) const { return parties() - corrupt - least_awake_[corrupt]; }

 private:
  void find_fast_path();
  void find_length();

  Plan plan_;
  PartySet everyone_;
  SearchScope scope_;
  std::optional<Round> gst_;
  Survey survey_;
  bool has_views_ = false;
  bool has_one_leader_ = false;
  bool has_further_checks_ = false;
  bool is_unasked_chain_ = false;
  Round horizon_ = 0;
  Round reach_ = 0;
  Round latest_gst_ = 0;
  Round last_round_ = 0;
  Round stride_ = 0;
  std::vector<int> least_awake_;
};

/// One protocol at every size. Not for several threads at once.
class Targets {
 public:
  /// Throws InputError for what the search cannot play.
  explicit Targets(const Scenario& scenario, const AdversaryModel& model = {});

  /// The protocol and its settings at that size, with no adversary.
  Scenario blank(Size size) const;
  /// Throws what Target's or the protocol's constructor throws.
  const Target& at(Size size);
  /// At the first of its `lengths`.
  const Target& at(int parties) { return at({parties, lengths(parties).front()}); }
  /// Null if the protocol refuses that size.
  const Target* find(Size size);
  const Target* find(int parties);
  /// At the scenario's size or, if the protocol refuses that, at the least that it takes. Throws
  /// ProtocolFault if its parties share state. Call it before starting threads.
  const Target& checked();

  /// The numbers of slots that are worth trying, the most promising first. Throws as `at` does.
  std::vector<int> lengths(int parties);
  /// Whether one party fewer would allow one corrupt party fewer. Attacks need the least room
  /// there.
  bool is_tight(int parties) const;

 private:
  Scenario blank_;
  AdversaryModel model_;
  /// Whether the scenario says how many slots to try.
  bool has_fixed_length_ = false;
  std::map<Size, Target> targets_;
};

/// The latest round up to `round` in which correct parties send the kind.
std::optional<Round> latest_due(const KindInfo& kind, Round round);

}  // namespace sleepysim::search
