#include "adversaries/schedules/scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "adversaries/bisect.hpp"
#include "adversaries/party_picks.hpp"
#include "adversaries/script/scripted_adversary.hpp"

namespace sleepysim::schedules {

Population Participants::population(const PartySet& corrupt) const {
  const int count = corrupt.size();
  const auto keeps_bound = [&](int correct) { return rho.bounds(count, count + correct); };
  return {.correct = PartySet::all(parties) - corrupt,
          .needed = least_passing(1, parties - count, keeps_bound),
          .openers = openers - corrupt,
          .random = Random(seed, "participation")};
}

Participants read_participation(const Node& node, const AssemblyContext& context,
                                const AdversaryWarnings& warnings) {
  std::vector<std::string> names;
  for (const ScheduleInfo& info : catalogue()) names.push_back(info.name);
  const ScheduleInfo& info = catalogue()[node.is_null() ? 0 : chosen_kind(node, names)];
  const Parameters& parameters = context.instance.parameters();

  AdversaryOptions options(node, Random(context.seed));
  Participants result;
  result.schedule = info.read(options, {parameters.parties, context.directory, warnings});
  result.description = info.name;
  if (!result.schedule.detail.empty()) result.description += " " + result.schedule.detail;
  result.keep_bound = options.flag("keep_bound", true);
  if (options.flag("wake_leader", !info.needs_file) &&
      is_broadcast(context.instance.info().problem)) {
    result.openers = {parameters.leader};
  }
  options.refuse_others();
  result.rho = parameters.rho;
  result.parties = parameters.parties;
  result.seed = context.seed;
  result.place = node.place();
  result.model = info.participation;
  if (result.schedule.flickers > 0 && context.clock.delta == 1) {
    if (const Node* instants = options.find("instants")) {
      instants->fail("a round of 1 tick has no instants inside it",
                     "Raise network.delta under the model bounded, or use the schedule iid");
    }
    warnings.add(
        node.place(),
        "a round of 1 tick has no instants inside it, so flicker is the same as iid; raise "
        "network.delta");
  }
  return result;
}

Scheduler::Scheduler(std::shared_ptr<const Participants> participants, const PartySet& corrupt,
                     const PartySet& eventual, PartiesByRound scripted,
                     std::shared_ptr<std::int64_t> extra_wakes, AdversaryWarnings warnings)
    : participants_(std::move(participants)),
      schedule_(participants_->schedule),
      corrupted_later_(participants_->model == Participation::dynamic ? PartySet()
                                                                      : eventual - corrupt),
      population_(participants_->population(corrupt | corrupted_later_)),
      course_(schedule_.start(population_)),
      scripted_(std::move(scripted)),
      extra_wakes_(std::move(extra_wakes)),
      warnings_(std::move(warnings)),
      flicker_random_(participants_->seed, "flicker") {}

void Scheduler::plan(Roster& roster) {
  const Round round = roster.round();
  follow_corruption(roster);
  PartySet awake = course_(round) & population_.correct;
  deserted_ = false;
  if (scripting::listed_for(scripted_, round) != nullptr) return;
  if (round == schedule_.end) {
    warnings_.add(participants_->place,
                  fmt::format("the trace has ended by round {}, so it has nobody online from there "
                              "on; lower `offset` or `round`",
                              round));
  }
  if (round == 0) awake |= population_.openers;
  if (schedule_.adapt) {
    schedule_.adapt(roster, participants_->keep_bound ? population_.needed : 0, awake);
  }
  // The same stream each round, so that a fixed subset stays fixed.
  awake = with_lingerers(topped_up(std::move(awake), Random(participants_->seed, "extra wakes")));
  deserted_ = (awake & roster.correct()).empty();
  roster.set_awake(awake | corrupted_later_);
  if (schedule_.flickers > 0 && roster.delta() > 1) flicker(roster, std::move(awake));
}

// A schedule never stops changing, yet a run must end. So it asks for more rounds only while nobody
// is awake, when "every awake party has halted" would say nothing.
bool Scheduler::changes_after(Round round) const {
  return deserted_ && !schedule_.adapt && round + 1 < schedule_.end.value_or(RoundRange::open);
}

void Scheduler::follow_corruption(const Roster& roster) {
  if ((population_.correct & roster.corrupt()).empty()) return;
  population_ = participants_->population(roster.corrupt() | corrupted_later_);
}

PartySet Scheduler::topped_up(PartySet awake, Random random) {
  const int missing = population_.needed - awake.size();
  if (!participants_->keep_bound || missing <= 0) return awake;
  *extra_wakes_ += missing;
  return awake | sampled_parties(population_.correct - awake, missing, random);
}

PartySet Scheduler::with_lingerers(PartySet online) {
  if (schedule_.linger == 0) return online;
  recent_.push_back(online);
  for (const PartySet& earlier : recent_) online |= earlier;
  if (std::ssize(recent_) > schedule_.linger) recent_.pop_front();
  return online;
}

void Scheduler::flicker(Roster& roster, PartySet awake) {
  std::set<Time> instants;
  for (int drawn = 0; drawn < schedule_.flickers; ++drawn) {
    const auto inside = static_cast<std::uint64_t>(roster.delta() - 1);
    instants.insert(1 + static_cast<Time>(flicker_random_.next() % inside));
  }
  for (const Time instant : instants) {
    // Half of the parties toss their coin again, which keeps the awake share as it is.
    const PartySet tossing = tossed_parties(population_.correct, 0.5, flicker_random_);
    PartySet next =
        (awake - tossing) | tossed_parties(tossing, schedule_.flicker_share, flicker_random_);
    next = topped_up(std::move(next), Random(flicker_random_.next()));
    roster.wake_at(instant, next - awake);
    roster.sleep_at(instant, awake - next);
    awake = std::move(next);
  }
}

}  // namespace sleepysim::schedules
