#include "sim/engine/execution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/chain/ledger.hpp"
#include "sim/model/compaction.hpp"
#include "sim/model/limits.hpp"
#include "sim/model/user_code.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

// The first comes early, so that a handle that is wrongly kept shows in a short run too.
constexpr Round first_freeing_round = 15;
constexpr Round rounds_between_freeings = 64;

Time stabilization_time(const Plan& plan) {
  if (plan.gst) return *plan.gst;
  return plan.partitions.all().empty() ? 0 : plan.partitions.all().back().until;
}

}  // namespace

Execution::Execution() = default;
Execution::~Execution() = default;

void Execution::run(const Plan& plan, const Timing& timing, Driver& driver) {
  start(plan, timing, driver);
  const Round last = last_round();
  // Growing would hold a long chain's rounds twice.
  if (plan.instance->rounds_per_slot() > 0)
    record_.rounds.reserve(std::min(last, limits::chain_rounds) + 1);
  while (round_ < last) {
    open_round();
    while (now_ < round_end() && !record_.fault) advance_to(wait_for(next_instant()));
    close_round();
    if (record_.fault || is_over()) break;
    if (plan.stop_when && plan.stop_when(record_)) {
      record_.cut_short = true;
      break;
    }
  }
  if (!record_.cut_short) check_properties(Property::When::at_end);
  adversary_.reset();
}

void Execution::start(const Plan& plan, const Timing& timing, Driver& driver) {
  if (std::ssize(plan.inputs) != plan.instance->parameters().parties || timing.delta < 1) {
    throw std::invalid_argument("a plan needs an input for each party and a positive Delta");
  }
  plan_ = &plan;
  timing_ = timing;
  driver_ = &driver;
  reset_record();
  interference_.reset(plan, timing_);
  ledger_ =
      plan.instance->is_log() ? std::make_unique<Ledger>(record_, plan.keep_history) : nullptr;
  awake_ = halted_ = done_ = {};
  round_ = -1;
  now_ = 0;
  forgotten_before_ = 0;
  messages_after_freeing_ = 0;
  costs_.clear();
  backlog_rules_.clear();
  personas_.clear();
  prepare_thread_for_crashes();
  begin_run();
  adversary_ = plan.make_adversary ? plan.make_adversary() : nullptr;
}

void Execution::reset_record() {
  const Plan& plan = *plan_;
  const Instance& instance = *plan.instance;
  const int parties = instance.parameters().parties;
  record_.clear();
  if (instance.chain() || instance.is_log()) {
    record_.blocks = std::make_shared<Blocks>(Transactions(plan.load, timing_.delta));
  }
  // A copy of the last record may still be in use, and its messages with it.
  if (record_.store.use_count() != 1) record_.store = std::make_shared<Store>();
  record_.store->reset(instance, plan.seed, record_.blocks.get());
  record_.instance = plan.instance;
  record_.delta = timing_.delta;
  record_.corrupt = plan.corrupt;
  record_.correct = PartySet::all(parties) - plan.corrupt;
  record_.keys = plan.keys;
  record_.stable_from = stabilization_time(plan);
  record_.clock_lags = plan.clock_lags;
  record_.property_failures.resize(instance.properties().size());
  record_.parties.reserve(parties);
  for (PartyId party = 0; party < parties; ++party) {
    record_.parties.push_back({.input = plan.inputs[party]});
    if (plan.corrupt.contains(party)) record_.parties.back().corrupted.emplace();
  }
}

Round Execution::last_round() const {
  Time rounds = plan_->max_rounds;
  if (plan_->counts_rounds_from_gst && record_.stable_from != never) {
    const Time waiting = (record_.stable_from + record_.delta - 1) / record_.delta;
    if (waiting > limits::rounds_before_gst) {
      throw InputError(
          {},
          fmt::format("the network is stable only after {} rounds of Delta, which is "
                      "past the limit of {}",
                      format_thousands(waiting), format_thousands(limits::rounds_before_gst)),
          "End the faults or reach GST sooner, or give a larger Delta");
    }
    rounds += waiting;
  }
  return static_cast<Round>(std::min(rounds, lost / 2 / record_.delta) - 1);
}

void Execution::open_round() {
  ++round_;
  RoundRecord& round = record_.rounds.emplace_back();
  round.awake = record_.correct;
  sleep_changes_.clear();
  next_shift_ = 0;
  if (outer_ != nullptr) follow_outer_roster();
  if (adversary_) {
    const Store::Scope scope(store());
    Roster roster(*this);
    adversary_->plan(roster);
  }
  if (outer_ != nullptr) follow_outer_roster();
  round.corrupt = record_.corrupt.size();
  fix_shifts();
  set_awake(round.awake);
  begin_round();
}

void Execution::follow_outer_roster() {
  corrupt(outer_->record_.corrupt, false);
  record_.rounds.back().awake = outer_->record_.rounds.back().awake;
  sleep_changes_ = outer_->sleep_changes_;
  if (std::ssize(outer_->backlog_rules_) <= outer_->round_) return;
  backlog_rules_.resize(round_ + 1);
  backlog_rules_.back() = outer_->backlog_rules_.back();
}

Time Execution::next_instant() {
  const std::vector<Shift>& shifts = record_.rounds.back().shifts;
  return std::min(next_event(),
                  next_shift_ < shifts.size() ? shifts[next_shift_].time : round_end());
}

Time Execution::wait_for(Time until) {
  Network* network = timing_.network;
  if (!plan_->instance->info().event_driven) {
    if (network != nullptr) network->advance(until);
    driver_->wait_until(until);
    return until;
  }
  // The driver's clock is moved only when an actor is to run, as most events need none.
  if (network == nullptr || !network->is_simulated()) return until;
  receipts_.clear();
  const Time reached = network->await_receipts(until, receipts_);
  take_receipts(receipts_);
  return reached;
}

void Execution::advance_to(Time time) {
  now_ = time;
  const std::vector<Shift>& shifts = record_.rounds.back().shifts;
  if (next_shift_ == shifts.size() || shifts[next_shift_].time != time) {
    return reach_instant(awake_, time == round_end());
  }
  const PartySet was_awake = awake_;
  set_awake(shifts[next_shift_++].awake);
  reach_instant(was_awake, true);
}

void Execution::close_round() {
  check_properties(Property::When::always);
  if (!ledger_ || !plan_->instance->chain() || record_.fault) return;
  if (record_.latest_view < plan_->instance->parameters().slots) ledger_->check_liveness(now_);
  if (round_ % rounds_between_freeings == first_freeing_round) free_history(0);
}

bool Execution::is_over() {
  const PartySet running = record_.correct - done_;
  if (running.empty()) return true;
  const RoundRecord& round = record_.rounds.back();
  // A chain goes on while everybody sleeps.
  return !ledger_ && (round.awake & running).empty() && (round.awake_at_end() & running).empty() &&
         !(adversary_ && adversary_->changes_after(round_));
}

bool Execution::may_stop_now() {
  return outer_ == nullptr && next_shift_ == record_.rounds.back().shifts.size() &&
         Execution::is_over();
}

void Execution::set_awake(const PartySet& awake) {
  awake_ = awake;
  if (timing_.network != nullptr) timing_.network->set_relayers(now_, awake_);
  if (ledger_) ledger_->set_awake(awake_, now_);
}

void Execution::corrupt(const PartySet& parties, bool after_step) {
  const PartySet fallen = parties & record_.correct;
  record_.corrupt |= fallen;
  record_.correct -= fallen;
  for (const PartyId party : fallen) record_.parties[party].corrupted = {round_, after_step};
  RoundRecord& round = record_.rounds.back();
  if (!after_step) {
    round.awake -= fallen;
    return;
  }
  round.corrupted_after_step |= fallen;
  set_awake(awake_ - fallen);
  // A shift that moved only these parties is no shift any more.
  PartySet before = round.awake - round.corrupted_after_step;
  std::vector<Shift> kept;
  for (const Shift& shift : round.shifts) {
    const PartySet after = shift.awake - fallen;
    if (after != std::exchange(before, after)) kept.push_back({shift.time, after});
  }
  round.shifts = std::move(kept);
}

void Execution::fix_shifts() {
  if (sleep_changes_.empty()) return;
  std::stable_sort(sleep_changes_.begin(), sleep_changes_.end(),
                   [](const auto& left, const auto& right) { return left.offset < right.offset; });
  // In a round protocol, sleep inside a round waits until the last clock has begun that round.
  const Time earliest = plan_->instance->info().event_driven ? 0 : record_.longest_lag() + 1;
  RoundRecord& round = record_.rounds.back();
  for (const SleepChange& change : sleep_changes_) {
    const PartySet before = round.awake_at_end();
    const PartySet after =
        change.wakes ? before | (change.parties & record_.correct) : before - change.parties;
    const Time time = now_ + std::max(change.offset, earliest);
    if (after == before || time >= round_end()) continue;
    if (round.shifts.empty() || round.shifts.back().time != time) round.shifts.push_back({time});
    round.shifts.back().awake = after;
  }
}

void Execution::let_adversary_act() {
  if (outer_ != nullptr) {
    for (DelayRule rule : outer_->rules_for_slots_) {
      rule.round = round_;
      powers().set_delay(std::move(rule));
    }
  }
  if (!adversary_ || record_.fault) return;
  try {
    const Store::Scope scope(store());
    Move move(*this);
    adversary_->act(move);
  } catch (const ProtocolFault& fault) {
    // The protocol's own validity test failed on a corrupt message, which any recipient would run.
    const PartyId recipient = record_.correct.empty() ? 0 : *record_.correct.begin();
    record_.fault = Fault{recipient, round_, fault.what()};
  }
}

void Execution::check_properties(Property::When when) {
  const Instance& instance = *plan_->instance;
  // Where a broadcast is repeated, each slot checks its own.
  if (instance.properties().empty() || instance.repeats_broadcast()) return;
  for (std::size_t index = 0; index < instance.properties().size() && !record_.fault; ++index) {
    const Property& property = instance.properties()[index];
    std::string& failure = record_.property_failures[index];
    if (property.when != when || !failure.empty()) continue;
    try {
      const Store::Scope scope(store());
      const RunningCode running("protocol", instance.info().name, round_);
      failure = property.check(Roster(*this));
    } catch (...) {
      record_.fault = Fault{
          0, round_, "in the check of `" + property.name + "`, " + describe_current_exception()};
    }
  }
}

Activation Execution::activation_of_correct(PartyId party, Trigger trigger) {
  return {.trigger = trigger,
          .round = round_,
          .now = now_,
          .reasons = plan_->keep_reasons ? &record_.reasons : nullptr,
          .ignored = &record_.ignored_decision,
          .ledger = ledger_.get(),
          .clock_lag = clock_lag(party),
          .is_correct = true};
}

void Execution::note_state(const PartyReplica& replica) {
  const PartyId party = replica.party;
  const PartyRecord& state = replica.state;
  const bool has_decided_now = state.decision && !record_.parties[party].decision;
  record_.parties[party] = state;
  if (replica.view_number > record_.latest_view) {
    record_.latest_view = replica.view_number;
    record_.latest_view_entered = now_;
  }
  if (state.halted) halted_.insert(party);
  if (state.halted || (has_decided_now && !plan_->instance->info().halts)) done_.insert(party);
  if (has_decided_now && on_decision_) on_decision_(party);
}

void Execution::count_traffic(MessageId message, int copies, bool to_itself) {
  RoundRecord& round = record_.rounds.back();
  round.deliveries += copies;
  round.bytes += cost(message).bytes * (copies - (to_itself ? 1 : 0));
}

Cost Execution::cost(MessageId message) {
  const ContentId content = store().signed_message(message).content;
  if (content >= costs_.size()) costs_.resize(content + 1);
  std::optional<Cost>& known = costs_[content];
  if (!known) {
    known = cost_of(store().message(message), *plan_->instance, plan_->cost.value_or(CostModel{}));
  }
  return *known;
}

void Execution::free_history(std::size_t least_growth) {
  // Waiting for the store to grow by half keeps the cost linear where little can be freed.
  if (keeps_turns_ || store().size() < messages_after_freeing_ * 3 / 2 + least_growth) return;
  messages_after_freeing_ = store().size();
  const Round before = horizon();
  if (before <= forgotten_before_) return;
  forgotten_before_ = before;
  ledger_->keep_candidate();

  const std::shared_ptr<Store> old = std::exchange(record_.store, std::make_shared<Store>());
  Compaction compaction(*old, before);
  compaction.move_into(store(), [&] {
    for (PersonaState& persona : personas_) {
      for (SetId& senders : persona.ignored) compaction.parties(senders);
    }
    visit_ids(compaction);
  });
  costs_.clear();
  messages_after_freeing_ = store().size();
  if (plan_->keep_history) {
    record_.earlier_stores.push_back({round_, old});
  } else {
    record_.dispatches.clear();
    record_.reasons.clear();
    record_.reactions.clear();
  }
}

}  // namespace sleepysim
