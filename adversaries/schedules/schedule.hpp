// A participation schedule: who would be awake in each round, if the bound did not matter.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "adversaries/options.hpp"
#include "adversaries/warnings.hpp"
#include "sleepysim/adversary.hpp"

namespace sleepysim::schedules {

/// Whom a schedule has to work with.
struct Population {
  PartySet correct;
  /// The fewest correct parties that keep the bound, or all of them if none do.
  int needed = 0;
  /// The leader, if it is to be awake in round 0.
  PartySet openers;
  Random random{0};
};

/// Who is online in a round. It is asked about rounds 0, 1, 2 and so on, once each.
using Course = std::function<PartySet(Round)>;

/// A schedule whose options have been read.
struct Schedule {
  /// What follows its name in the terminal, as in "60% awake".
  std::string detail{};
  std::function<Course(Population)> start{};

  /// Set if it reacts to the execution: it edits the round's set, and keeps `needed` in it.
  std::function<void(const Observation&, int needed, PartySet& awake)> adapt{};
  /// For a schedule that follows the bound, the share of the correct parties that `corrupt: max`
  /// leaves free to sleep.
  double spare = 0;
  /// How many more rounds a party stays awake after each round in which it is online.
  Round linger = 0;
  /// How often the set changes inside each round, and the chance to be awake after a change.
  int flickers = 0;
  double flicker_share = 0;
  /// Set for a recording: the first round that it does not cover.
  std::optional<Round> end{};
};

struct ScheduleContext {
  int parties = 0;
  std::filesystem::path directory;
  AdversaryWarnings warnings;
};

struct ScheduleInfo {
  std::string name;
  std::string summary;
  /// The strongest model that it stays within.
  Participation participation = Participation::dynamic;
  Schedule (*read)(AdversaryOptions&, const ScheduleContext&) = nullptr;
  bool needs_file = false;
};

const std::vector<ScheduleInfo>& catalogue();

}  // namespace sleepysim::schedules
