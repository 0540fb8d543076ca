#include "adversaries/assemble.hpp"

#include <algorithm>
#include <utility>

#include "adversaries/corruption.hpp"
#include "adversaries/named_strategy.hpp"
#include "adversaries/schedules/scheduler.hpp"
#include "adversaries/script/scripted_adversary.hpp"
#include "adversaries/strategies/registry.hpp"

namespace sleepysim {
namespace {

/// Adversaries that take their turns in order, so that a later one may overrule an earlier.
class CompositeAdversary : public Adversary {
 public:
  void add(std::unique_ptr<Adversary> member) { members_.push_back(std::move(member)); }

  void plan(Roster& roster) override {
    for (const auto& member : members_) member->plan(roster);
  }
  void act(Move& move) override {
    for (const auto& member : members_) member->act(move);
  }
  bool changes_after(Round round) const override {
    return std::any_of(members_.begin(), members_.end(),
                       [round](const auto& member) { return member->changes_after(round); });
  }

 private:
  std::vector<std::unique_ptr<Adversary>> members_;
};

/// A strategy that needs a corrupt leader in a broadcast needs differing inputs in an agreement.
class UnanimityNotice : public Adversary {
 public:
  UnanimityNotice(AdversaryWarnings warnings, Place place)
      : warnings_(std::move(warnings)), place_(std::move(place)) {}

  void act(Move& move) override {
    if (move.round() > 0 || move.protocol().problem != Problem::agreement) return;
    const PartySet& awake = move.awake(0);
    for (const PartyId party : awake) {
      if (move.input(party) != move.input(*awake.begin())) return;
    }
    warnings_.add(place_,
                  "the correct parties share one input, so the strategy faces the good case; try "
                  "`inputs: random`");
  }

 private:
  AdversaryWarnings warnings_;
  Place place_;
};

/// Warns of settings that need a corruption which never came. An adversary is not told when the
/// run ends, so each warning stands until the corruption is seen.
class CorruptionNotice : public Adversary {
 public:
  CorruptionNotice(const AdversarySpec& spec, const StrategyInfo* strategy, CorruptionPlan plan,
                   AdversaryWarnings warnings)
      : plan_(std::move(plan)),
        warnings_(std::move(warnings)),
        strategy_place_(spec.strategy.place()),
        keys_place_(spec.keys_place) {
    if (strategy != nullptr && strategy->adaptive) {
      warnings_.add(strategy_place_, took_nobody);
    } else if (strategy != nullptr && strategy->name != "silent" &&
               !strategy->needs_no_corrupt_party && plan_.initial.empty()) {
      warnings_.add(strategy_place_, has_nobody);
    }
    if (spec.keys == KeyModel::evolving) warnings_.add(keys_place_, idle_keys);
  }

  void act(Move& move) override {
    if (move.corrupt() == plan_.initial) return;
    warnings_.withdraw(strategy_place_, has_nobody);
    warnings_.withdraw(keys_place_, idle_keys);
    if (move.corrupt() != plan_.by_round(move.round())) {
      warnings_.withdraw(strategy_place_, took_nobody);
    }
  }

 private:
  static constexpr const char* has_nobody =
      "no party is corrupt, so the strategy does nothing; see adversary.corrupt";
  static constexpr const char* took_nobody =
      "the strategy corrupted nobody during the run: its target never came, or the bound left no "
      "room; corrupt fewer in adversary.corrupt, or keep more awake";
  static constexpr const char* idle_keys =
      "nobody was corrupted during the run, so `keys` changed nothing; see adversary.corrupt_at";

  CorruptionPlan plan_;
  AdversaryWarnings warnings_;
  Place strategy_place_;
  Place keys_place_;
};

template <typename Test>
std::vector<CatalogueEntry> strategies_that(const Test& passes) {
  std::vector<CatalogueEntry> entries;
  for (const StrategyInfo* info : strategies::registered()) {
    if (passes(*info)) entries.push_back({info->name, info->summary});
  }
  return entries;
}

bool corrupts_leader_first(const Corruption& corruption, const StrategyInfo* strategy,
                           const Instance& instance) {
  return corruption.leader.value_or(strategy != nullptr && strategy->needs_corrupt_leader &&
                                    is_broadcast(instance.info().problem));
}

std::string describe_adversary(const AdversarySpec& spec, const StrategyInfo* strategy,
                               const schedules::Participants& participants) {
  const Script& script = spec.script;
  const bool scripts_messages = !script.personas.empty() || !script.send.empty();
  const bool scripts_sleep = !script.awake.empty() || !script.shifts.empty();
  std::string conduct = scripts_messages ? "scripted messages" : "silent";
  if (strategy != nullptr) conduct = strategy->name + (scripts_messages ? " and a script" : "");
  if (scripts_sleep && spec.participation.is_null()) return conduct + ", scripted sleep";
  // An attack on a chain may put parties to sleep itself.
  if (strategy != nullptr && strategy->needs_chain && spec.participation.is_null()) return conduct;
  return conduct + ", " + participants.description + (scripts_sleep ? " and scripted sleep" : "");
}

/// Takes what the corrupt parties send out of `spec`, to be played anew in each slot.
auto split_off_slot_adversary(AdversarySpec& spec, const StrategyInfo* strategy,
                              const AssemblyContext& context, const AdversaryWarnings& warnings) {
  if (strategy != nullptr && strategy->adaptive) {
    spec.strategy.fail(
        "in a chain of broadcasts a strategy plays one slot at a time, so it cannot corrupt "
        "parties",
        "Corrupt them with adversary.corrupt_at, and use another strategy");
  }
  const auto script =
      std::make_shared<const Script>(Script{.personas = std::exchange(spec.script.personas, {}),
                                            .send = std::exchange(spec.script.send, {}),
                                            .skip_impossible = spec.script.skip_impossible});
  return [=, node = spec.strategy](std::uint64_t seed) {
    auto composite = std::make_shared<CompositeAdversary>();
    composite->add(std::make_unique<scripting::ScriptedAdversary>(script, context.instance,
                                                                  context.clock, warnings));
    if (strategy != nullptr) composite->add(make_strategy(*strategy, node, seed));
    return composite;
  };
}

}  // namespace

AssembledAdversary assemble_adversary(const AdversarySpec& spec, const AssemblyContext& context) {
  const AdversaryWarnings warnings;
  const StrategyInfo* strategy = named_strategy(spec.strategy);
  // Made once here, so that a bad option is refused before anything runs.
  if (strategy != nullptr) make_strategy(*strategy, spec.strategy, context.seed);
  const auto participants = std::make_shared<const schedules::Participants>(
      schedules::read_participation(spec.participation, context, warnings));
  const CorruptionPlan corruption =
      plan_corruption(spec, *participants, context,
                      corrupts_leader_first(spec.corrupt, strategy, context.instance));
  scripting::check_script(spec.script, corruption, context, warnings);

  if (strategy != nullptr && strategy->name == "tip" && context.instance.is_log() &&
      context.instance.chain()) {
    warnings.add(spec.strategy.place(),
                 "a chain has no single decision for `tip` to work towards, so it attacks round 0 "
                 "only; `equivocate` and `stall` attack every slot");
  }

  const auto extra_wakes = std::make_shared<std::int64_t>(0);
  const auto whole_run = std::make_shared<AdversarySpec>(spec);
  const bool in_slots = context.instance.repeats_broadcast();
  decltype(AssembledAdversary::make_for_slot) make_for_slot;
  if (in_slots) make_for_slot = split_off_slot_adversary(*whole_run, strategy, context, warnings);
  auto make = [=, spec = whole_run, standing = *warnings.lines()] {
    *extra_wakes = 0;
    *warnings.lines() = standing;
    auto notice = std::make_unique<CorruptionNotice>(*spec, strategy, corruption, warnings);
    auto composite = std::make_shared<CompositeAdversary>();
    composite->add(std::make_unique<CorruptionSchedule>(corruption.later, warnings));
    if (!spec->participation.is_null()) {
      composite->add(std::make_unique<schedules::Scheduler>(
          participants, corruption.initial, corruption.eventual(), spec->script.awake, extra_wakes,
          warnings));
    }
    composite->add(std::make_unique<scripting::ScriptedAdversary>(
        std::shared_ptr<const Script>(spec, &spec->script), context.instance, context.clock,
        warnings));
    if (strategy != nullptr && !in_slots)
      composite->add(make_strategy(*strategy, spec->strategy, context.seed));
    if (strategy != nullptr && strategy->needs_corrupt_leader) {
      composite->add(std::make_unique<UnanimityNotice>(warnings, spec->strategy.place()));
    }
    composite->add(std::move(notice));
    return composite;
  };
  return {.corrupt = corruption.initial,
          .make = std::move(make),
          .extra_wakes = [extra_wakes] { return *extra_wakes; },
          .description = describe_adversary(spec, strategy, *participants),
          .warnings = warnings.lines(),
          .make_for_slot = std::move(make_for_slot)};
}

std::vector<CatalogueEntry> list_strategies() {
  return strategies_that(
      [](const StrategyInfo& info) { return !info.adaptive && !info.needs_chain; });
}

std::vector<CatalogueEntry> list_adaptive_strategies() {
  return strategies_that(
      [](const StrategyInfo& info) { return info.adaptive && !info.needs_chain; });
}

std::vector<CatalogueEntry> list_chain_attacks() {
  return strategies_that([](const StrategyInfo& info) { return info.needs_chain; });
}

std::vector<CatalogueEntry> list_schedules() {
  std::vector<CatalogueEntry> entries;
  for (const schedules::ScheduleInfo& info : schedules::catalogue()) {
    entries.push_back({info.name, info.summary});
  }
  return entries;
}

std::vector<std::string> schedules_within(Participation participation) {
  std::vector<std::string> names;
  for (const schedules::ScheduleInfo& info : schedules::catalogue()) {
    if (info.participation <= participation && !info.needs_file) names.push_back(info.name);
  }
  return names;
}

}  // namespace sleepysim
