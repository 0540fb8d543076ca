#include "studies/search/runner.hpp"

#include <algorithm>
#include <stdexcept>

#include "adversaries/script/script_player.hpp"
#include "studies/scope.hpp"

namespace sleepysim::search {

namespace {

/// How long an undecided run is followed beyond the adversary's reach, short of Depth::halting.
constexpr Round patience = 60;

Round last_round_of(const Record& record) {
  return static_cast<Round>(record.rounds.size()) - 1;
}

bool all_decided(const Record& record, const PartySet& parties) {
  return std::all_of(parties.begin(), parties.end(),
                     [&](PartyId party) { return record.parties[party].decision.has_value(); });
}

/// By this round the outcome is plain: the first decision for a second value, or for a wrong one.
Round round_shown(Promise::Kind property, const Record& record) {
  if (property != Promise::agreement && property != Promise::validity) return 0;
  std::vector<Decision> decisions;
  for (const PartyRecord& party : record.parties) {
    if (party.decision) decisions.push_back(*party.decision);
  }
  std::ranges::stable_sort(decisions, {}, &Decision::round);
  const Value expected = good_case_value(record).value_or(decisions.front().value);
  const auto wrong =
      std::ranges::find_if(decisions, [&](const Decision& made) { return made.value != expected; });
  return wrong == decisions.end() ? 0 : wrong->round;
}

bool counts(Promise::Kind property, const Objective& objective) {
  if (objective.property) return property == objective.property->kind;
  if (objective.goal == Goal::any || property == Promise::fault) return true;
  return property == Promise::agreement ||
         (property == Promise::validity && objective.goal == Goal::safety);
}

std::optional<Violation> common_violation(const Record& record, const Objective& objective) {
  for (const Promise::Kind kind : {Promise::fault, Promise::agreement, Promise::validity,
                                   Promise::good_case_latency, Promise::termination}) {
    if (!counts(kind, objective) || !check({kind}, record).verdict.violated()) continue;
    if (kind == Promise::fault) return Violation{{kind}, last_round_of(record)};
    if (objective.goal == Goal::early_decision && !contradicts_early_decision(record)) continue;
    const Round shown = round_shown(kind, record);
    if (shown < objective.before) return Violation{{kind}, shown};
  }
  return std::nullopt;
}

bool must_always_hold(const Instance& instance, const std::string& name) {
  const auto own = std::ranges::find(instance.properties(), name, &Property::name);
  return own != instance.properties().end() && own->when == Property::When::always;
}

std::optional<Violation> further_violation(const Instance& instance, const Verdicts& verdicts,
                                           const Objective& objective) {
  for (std::size_t index = 0; index < verdicts.further.size(); ++index) {
    const auto& [name, verdict] = verdicts.further[index];
    if (!verdict.violated()) continue;
    const Promise property{Promise::further, index};
    const bool meets_goal = objective.goal == Goal::any ||
                            (objective.goal == Goal::safety && must_always_hold(instance, name));
    if (objective.property ? property == *objective.property : meets_goal)
      return Violation{property};
  }
  return std::nullopt;
}

void note_early_decision(Trial& trial, const Target& target) {
  const Record& record = *trial.record;
  const Decision* first = nullptr;
  for (const PartyRecord& party : record.parties) {
    if (!party.decision || party.decision->by_fallback) continue;
    if (!target.fallback_start() && party.decision->round > target.latency()) continue;
    if (first == nullptr || party.decision->round < first->round) first = &*party.decision;
  }
  if (first == nullptr) return;
  trial.early_value = first->value;
  for (const PartyId party : record.rounds[first->round].awake) {
    const auto& decision = record.parties[party].decision;
    if (!decision || decision->round > first->round) trial.split = true;
  }
}

}  // namespace

NamedVerdict check(Promise property, const Record& record) {
  switch (property.kind) {
    case Promise::fault: return {"fault", record.fault ? check_termination(record) : Verdict{}};
    case Promise::agreement: return {"agreement", check_agreement(record)};
    case Promise::validity: return {"validity", check_validity(record)};
    case Promise::good_case_latency: return {"good_case_latency", check_good_case_latency(record)};
    case Promise::termination: return {"termination", check_termination(record)};
    case Promise::further: return check_all(record).further.at(property.index);
  }
  throw std::logic_error("unknown property");
}

bool contradicts_early_decision(const Record& record) {
  const Round latency = record.instance->claimed_latency();
  const bool has_fallback = record.instance->fallback_start().has_value();
  std::optional<Value> early;
  for (const PartyRecord& party : record.parties) {
    const std::optional<Decision>& made = party.decision;
    if (made && !made->by_fallback && made->round <= latency) early = made->value;
  }
  return early && std::ranges::any_of(record.parties, [&](const PartyRecord& party) {
           const std::optional<Decision>& made = party.decision;
           return made && made->value != *early &&
                  (made->by_fallback || made->round <= latency || !has_fallback);
         });
}

class Runner::Player : public scripting::ScriptPlayer {
 public:
  /// Both must last until the execution ends.
  void begin(const Attack& attack, const Instance& instance, SendListener listener) {
    load(attack.script);
    attack_ = &attack;
    instance_ = &instance;
    listener_ = std::move(listener);
  }

  void plan(Roster& roster) override {
    for (const ScheduledCorruption& entry : attack_->corrupt_at) {
      if (entry.round == roster.round()) roster.corrupt(entry.parties);
    }
    ScriptPlayer::plan(roster);
  }

 private:
  void send(Move& move, const ScriptedSend& send) override {
    const Messages messages = realize(send.message, *instance_, move, scripting::Match::available);
    if (listener_) listener_(move, send, messages);
    if (!messages.empty()) move.send(messages, *send.to);
  }

  const Attack* attack_ = nullptr;
  const Instance* instance_ = nullptr;
  SendListener listener_;
};

Runner::Runner(Objective objective) : objective_(objective), player_(std::make_shared<Player>()) {
  plan_.keep_reasons = true;
  plan_.make_adversary = [this] { return player_; };
  plan_.stop_when = [this](const Record& record) { return seen_enough(record); };
}

Trial Runner::run(const Target& target, const Attack& attack, Depth depth, SendListener listener) {
  target_ = &target;
  attack_ = &attack;
  depth_ = depth;
  last_planned_ = std::max(target.horizon(), attack.last_round());
  player_->begin(attack, *target.instance(), std::move(listener));
  if (plan_.instance != target.instance()) plan_.instance = target.instance();
  plan_.inputs.resize(attack.parties);
  for (PartyId party = 0; party < attack.parties; ++party)
    plan_.inputs[party] = attack.input(party);
  plan_.corrupt = attack.corrupt_in(0);
  plan_.keys = target.keys();
  plan_.seed = attack.seed;
  plan_.max_rounds = target.max_rounds();

  const Record& record = engine_.run(plan_);
  Trial trial = judge(record);
  if (trial.violation && record.cut_short && target.scope().has_assumptions) {
    // The rest of the run may yet break an assumption.
    return run(target, attack, Depth::halting);
  }
  trial.good_case = good_case_value(record).has_value();
  note_early_decision(trial, target);
  trial.hand_off_failed = trial.early_value && check_hand_off(record).violated();
  count(trial);
  return trial;
}

Trial Runner::judge(const Record& record) const {
  Trial trial{.record = &record, .violation = common_violation(record, objective_)};
  if (!target_->has_further_checks() || record.fault) return trial;
  const Verdicts verdicts = check_all(record);
  trial.beyond_assumptions = breaks_own_assumption(verdicts) && target_->scope().has_assumptions;
  if (trial.beyond_assumptions) {
    trial.violation.reset();
  } else if (!trial.violation) {
    trial.violation = further_violation(*record.instance, verdicts, objective_);
  }
  return trial;
}

bool Runner::seen_enough(const Record& record) const {
  const Round round = last_round_of(record);
  if (depth_ == Depth::halting || round < target_->horizon()) return false;
  // A property of the protocol's own may fail in any round, or be checked only at the end.
  if (!record.instance->properties().empty()) return round > target_->reach() + patience;
  if (round < last_planned_) return all_decided(record, record.correct);
  if (all_decided(record, record.rounds.back().awake)) return true;
  if (round > target_->reach() + patience) return true;
  if (depth_ == Depth::decisions || !target_->fallback_start()) return false;
  // In the good case all should have decided by now, so the fallback may yet break validity.
  return !good_case_value(record) && !check_hand_off(record).violated();
}

void Runner::count(const Trial& trial) {
  const Record& record = *trial.record;
  const bool early = trial.early_value && !trial.good_case;
  const auto one_if = [](bool condition) { return condition ? 1U : 0U; };
  const auto has_sleepers = [&](const auto& list) { return list.second != target_->everyone(); };
  coverage_ += {
      .executions = 1,
      .good_case = one_if(trial.good_case),
      .early_decider = one_if(early),
      .split_decision = one_if(trial.split),
      .with_sleepers = one_if(std::ranges::any_of(attack_->script.awake, has_sleepers)),
      .hand_off_failures = one_if(trial.hand_off_failed),
      .beyond_fast_path = one_if(last_round_of(record) > target_->horizon() + 1),
      .to_halting = one_if(!record.cut_short),
      .fewest_parties = attack_->parties,
      .most_parties = attack_->parties,
      .most_corrupt = record.corrupt.size(),
      .late_corruption = one_if(record.corrupt != plan_.corrupt),
      .beyond_assumptions = one_if(trial.beyond_assumptions),
  };
  work_ += record.rounds.size() * record.parties.size();
}

}  // namespace sleepysim::search
