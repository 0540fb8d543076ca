#include "studies/search/runner.hpp"

#include <algorithm>

#include "adversaries/script/script_player.hpp"
#include "sim/chain/chain_record.hpp"

namespace sleepysim::search {

namespace {

/// How long an undecided run is followed beyond the attack, short of Depth::halting.
constexpr Round patience = 60;

bool all_decided(const Record& record, const PartySet& parties) {
  return std::all_of(parties.begin(), parties.end(),
                     [&](PartyId party) { return record.parties[party].decision.has_value(); });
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

class Runner::Player : public scripting::ScriptPlayer {
 public:
  /// Both must last until the execution ends.
  void begin(const Attack& attack, const Instance& protocol, Hooks hooks) {
    load(attack.script, protocol, {.asynchronous = attack.gst > 0}, hooks.last_round);
    attack_ = &attack;
    hooks_ = std::move(hooks);
    made_.clear();
  }

  void plan(Roster& roster) override {
    for (const ScheduledCorruption& entry : attack_->corrupt_at) {
      if (entry.round == roster.round()) roster.corrupt(entry.parties);
    }
    ScriptPlayer::plan(roster);
  }

  void act(Move& move) override {
    if (hooks_.before_script && move.round() <= hooks_.last_round)
      hooks_.before_script(move, sent(move));
    made_.resize(attack_->script.send.size());
    ScriptPlayer::act(move);
  }

  bool has_made(std::size_t send) const { return send < made_.size() && made_[send]; }

 private:
  Messages messages_of(Move& move, const ScriptedSend& send) override {
    const Messages messages =
        realize(send.message, instance(), move, sent(move), scripting::Match::available);
    made_[&send - attack_->script.send.data()] = !messages.empty();
    if (hooks_.on_send) hooks_.on_send(move, send, messages, sent(move));
    return messages;
  }

  const Attack* attack_ = nullptr;
  Hooks hooks_;
  /// For each send, whether it came to anything.
  std::vector<bool> made_;
};

Runner::Runner(Objective objective) : objective_(objective), player_(std::make_shared<Player>()) {}

Trial Runner::play(const Target& target, const Attack& attack, Depth depth, Hooks hooks) {
  target_ = &target;
  attack_ = &attack;
  if (plan_.instance != target_->instance()) {
    plan_ = target_->plan();
    plan_.make_adversary = [this] { return player_; };
    plan_.stop_when = [this](const Record& record) { return seen_enough(record); };
  }
  depth_ = depth;
  last_planned_ = std::max({target_->horizon(), attack.last_round(), hooks.last_round});
  plan_.inputs.resize(attack.parties);
  for (PartyId party = 0; party < attack.parties; ++party)
    plan_.inputs[party] = attack.input(party);
  plan_.corrupt = attack.corrupt_in(0);
  plan_.seed = attack.seed;
  plan_.gst = attack.gst > 0 ? std::optional(attack.gst * attack.delta) : std::nullopt;
  plan_.adversary_rests_from = std::max(attack.last_move(), hooks.last_round);
  player_->begin(attack, *plan_.instance, std::move(hooks));

  const Record& record = engine_.run(plan_, attack.delta);
  last_played_ = static_cast<Round>(record.rounds.size()) - 1;
  const std::size_t turns = record.rounds.size() + (record.reactions.size() + 1) / 2;
  work_ += turns * record.parties.size();
  Trial trial{judge(record, target, objective_), &record};
  // The rest of the run may yet break an assumption.
  if (trial.violation && record.cut_short && target.scope().has_assumptions)
    return play(target, attack, Depth::halting, {});
  return trial;
}

std::optional<Violation> Runner::confirm(const Target& target, Attack& attack, Depth depth) {
  std::optional<Violation> violation;
  do {
    violation = play(target, attack, depth, {}).violation;
  } while (violation && drop_idle_actions(attack));
  return violation;
}

Trial Runner::run(const Target& target, const Attack& attack, Depth depth, Hooks hooks) {
  Trial trial = play(target, attack, depth, std::move(hooks));
  const Record& record = *trial.record;
  trial.good_case =
      record.chain ? record.chain->confirmed > 0 : good_case_value(record).has_value();
  note_early_decision(trial, target);
  trial.hand_off_failed = trial.early_value && check_hand_off(record).violated();
  tally_.add(target, attack, trial);
  return trial;
}

bool Runner::drop_idle_actions(Attack& attack) const {
  Script& script = attack.script;
  const int before = attack.actions();
  std::size_t kept = 0;
  for (std::size_t index = 0; index < script.send.size(); ++index) {
    if (player_->has_made(index)) std::swap(script.send[kept++], script.send[index]);
  }
  script.send.resize(kept);
  const auto never_began = [&](const auto& entry) { return entry.rounds.first > last_played_; };
  std::erase_if(script.delays, never_began);
  std::erase_if(script.shifts, never_began);
  return attack.actions() < before;
}

bool Runner::seen_enough(const Record& record) const {
  const Round round = static_cast<Round>(record.rounds.size()) - 1;
  if (depth_ == Depth::halting || round < target_->horizon()) return false;
  if (record.chain && record.instance->rounds_per_slot() > 0) return false;
  const bool is_overdue = round > std::max(target_->reach(), last_planned_) + patience +
                                      record.rounds_for_liveness().value_or(0);
  // A property of the protocol's own may fail in any round, or be checked only at the end.
  if (record.chain || !record.instance->properties().empty()) return is_overdue;
  if (round < last_planned_) return all_decided(record, record.correct);
  if (is_overdue || all_decided(record, record.rounds.back().awake)) return true;
  if (depth_ == Depth::decisions || !target_->fallback_start()) return false;
  // In the good case all should have decided by now, so the fallback may yet break validity.
  return !good_case_value(record) && !check_hand_off(record).violated();
}

}  // namespace sleepysim::search
