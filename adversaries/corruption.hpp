// Which parties `corrupt` and `corrupt_at` stand for.
#pragma once

#include <optional>
#include <vector>

#include "adversaries/assemble.hpp"
#include "adversaries/schedules/scheduler.hpp"

namespace sleepysim {

/// `max` is fitted to this many rounds, by which most runs have ended. Over many more, a random
/// schedule's emptiest round would leave room for almost no corruption.
inline constexpr Round fitted_rounds = 40;

/// Whom the scenario itself corrupts, and when. A strategy may corrupt more.
struct CorruptionPlan {
  PartySet initial;
  /// After round 0, by round.
  std::vector<ScheduledCorruption> later;

  PartySet by_round(Round round) const;
  PartySet eventual() const { return by_round(RoundRange::open); }
  /// Empty for a party that it leaves correct.
  std::optional<Round> round_of(PartyId party) const;
};

/// A count, a share or `max` takes the highest ids that `corrupt_at` does not name, and `max`
/// leaves room for those that it does. The leader comes first if `leader_first`, and otherwise
/// stays correct. Throws InputError if no party would stay correct, or if one is corrupted twice.
CorruptionPlan plan_corruption(const AdversarySpec& spec,
                               const schedules::Participants& participants,
                               const AssemblyContext& context, bool leader_first);

/// Carries out `corrupt_at`, and warns of a round that the run did not reach.
class CorruptionSchedule : public Adversary {
 public:
  CorruptionSchedule(std::vector<ScheduledCorruption> later, AdversaryWarnings warnings);
  void plan(Roster& roster) override;

 private:
  std::vector<ScheduledCorruption> later_;
  AdversaryWarnings warnings_;
};

}  // namespace sleepysim
