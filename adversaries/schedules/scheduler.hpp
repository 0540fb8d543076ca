// Plays a schedule in an execution, within the bound.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>

#include "adversaries/assemble.hpp"
#include "adversaries/schedules/schedule.hpp"

namespace sleepysim::schedules {

/// A scenario's `participation`, read and checked.
struct Participants {
  Schedule schedule;
  std::string description;
  bool keep_bound = true;
  /// The leader of a broadcast, if it is to be awake in round 0.
  PartySet openers;
  Rho rho{1, 2};
  int parties = 0;
  std::uint64_t seed = 0;
  Place place;
  /// The strongest model that the schedule stays within.
  Participation model = Participation::dynamic;

  Population population(const PartySet& corrupt) const;
};

/// A null node stands for `all`. Throws InputError.
Participants read_participation(const Node& node, const AssemblyContext& context,
                                const AdversaryWarnings& warnings);

class Scheduler : public Adversary {
 public:
  /// It leaves the rounds of `scripted` alone, and counts into `extra_wakes`. `eventual` are those
  /// that the scenario will have corrupted by its end.
  Scheduler(std::shared_ptr<const Participants> participants, const PartySet& corrupt,
            const PartySet& eventual, PartiesByRound scripted,
            std::shared_ptr<std::int64_t> extra_wakes, AdversaryWarnings warnings);

  void plan(Roster& roster) override;
  bool changes_after(Round round) const override;

 private:
  void follow_corruption(const Roster& roster);
  PartySet topped_up(PartySet awake, Random random);
  PartySet with_lingerers(PartySet online);
  void flicker(Roster& roster, PartySet awake);

  std::shared_ptr<const Participants> participants_;
  const Schedule& schedule_;
  /// Kept awake until they are corrupted, by a schedule that promises more than the bound: to
  /// corrupt a sleeper is to wake it.
  PartySet corrupted_later_;
  /// Whom the schedule still has to work with.
  Population population_;
  Course course_;
  PartiesByRound scripted_;
  std::shared_ptr<std::int64_t> extra_wakes_;
  AdversaryWarnings warnings_;
  Random flicker_random_;
  std::deque<PartySet> recent_;
  bool deserted_ = false;
};

}  // namespace sleepysim::schedules
