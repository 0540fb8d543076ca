#include "sim/chain/slot_execution.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/chain/ledger.hpp"
#include "sim/chain/slot_network.hpp"
#include "sim/check/checks.hpp"
#include "sim/model/options.hpp"
#include "support/node.hpp"

namespace sleepysim {

class SlotExecution::Slot {
 public:
  Slot(int slot, Round first, Time start, Driver& chain)
      : number(slot), first_round(first), origin(start), driver(chain, start) {}

  int number;
  Round first_round;
  Time origin;
  SlotDriver driver;
  std::optional<SlotNetwork> network;
  Plan plan;
  std::unique_ptr<Execution> execution;
};

Parameters slot_parameters(const Instance& chain, int slot) {
  Parameters parameters = chain.parameters();
  parameters.slots = 0;
  parameters.leader = chain.leader_of(slot);
  if (parameters.options) {
    Node options = *parameters.options;
    options.erase(period_option().name);
    parameters.options = std::make_shared<const Node>(std::move(options));
  }
  return parameters;
}

SlotExecution::SlotExecution() = default;
SlotExecution::~SlotExecution() = default;

void SlotExecution::refuse() {
  throw ForbiddenMove(
      "a chain of broadcasts has messages only within its slots. Give the plan a slot adversary");
}

void SlotExecution::begin_run() {
  running_.clear();
  outcomes_.clear();
  tips_.assign(record_.parties.size(), &record_.blocks->genesis());
  bursts_ = 0;
}

void SlotExecution::begin_round() {
  rules_for_slots_.clear();
  let_adversary_act();
  for (const PartyId party : awake_) extend_log(party);
  // A leader's log is up to date only once the earlier slots have had this round's steps.
  for (const auto& [number, slot] : running_) slot->execution->open_round();
  const Instance& chain = *plan_->instance;
  if (round_ % chain.rounds_per_slot() == 0 && std::ssize(outcomes_) < chain.parameters().slots)
    open_slot();
  for (const auto& [number, slot] : running_) take_fault(*slot);
}

void SlotExecution::open_slot() {
  const Instance& chain = *plan_->instance;
  const int number = static_cast<int>(outcomes_.size());
  const PartyId leader = chain.leader_of(number);
  const Transactions& transactions = record_.blocks->transactions();
  const std::int64_t confirmed = tips_[leader]->transactions;
  Outcome& outcome = outcomes_.emplace_back();
  outcome.has_correct_leader = record_.correct.contains(leader);
  outcome.transactions =
      outcome.has_correct_leader ? transactions.after_block(confirmed, now_) : confirmed;
  ledger_->chain().slots = number + 1;

  Slot& slot = *(running_[number] = std::make_unique<Slot>(number, round_, now_, *driver_));
  Plan& plan = slot.plan = *plan_;
  plan.instance = std::make_shared<const Instance>(chain.info(), slot_parameters(chain, number));
  plan.corrupt = record_.corrupt;
  plan.seed = Random::mix(plan_->seed, number);
  plan.make_adversary = nullptr;
  if (plan_->make_slot_adversary)
    plan.make_adversary = [this, seed = plan.seed] { return plan_->make_slot_adversary(seed); };
  plan.max_rounds = plan_->max_slot_rounds;
  plan.counts_rounds_from_gst = true;
  plan.partitions = plan_->partitions.since(now_);
  if (plan.gst) plan.gst = std::max<Time>(*plan.gst - now_, 0);
  if (plan.cost) plan.cost->value_bytes += transactions.bytes(outcome.transactions - confirmed);

  Timing timing = timing_;
  if (timing_.network != nullptr)
    timing.network = &slot.network.emplace(*timing_.network, now_, bursts_);
  if (timing_.policy) {
    timing.policy = [this, number](PartyId sender, PartyId recipient, std::uint64_t salt) {
      return timing_.policy(sender, recipient, Random::mix(number, salt));
    };
  }
  slot.execution = make_execution(*plan.instance);
  slot.execution->outer_ = this;
  slot.execution->on_decision_ = [this](PartyId party) { extend_log(party); };
  slot.execution->start(plan, timing, slot.driver);
  slot.execution->open_round();
}

std::optional<Value> SlotExecution::decision_in(int slot, PartyId party) const {
  if (slot >= std::ssize(outcomes_)) return std::nullopt;
  if (const auto running = running_.find(slot); running != running_.end()) {
    const std::optional<Decision>& decision =
        running->second->execution->record_.parties[party].decision;
    return decision ? std::optional(decision->value) : std::nullopt;
  }
  const Outcome& outcome = outcomes_[slot];
  const auto other = outcome.others.find(party);
  return other != outcome.others.end() ? other->second : outcome.decided;
}

void SlotExecution::extend_log(PartyId party) {
  const BlockData*& tip = tips_[party];
  const Instance& chain = *plan_->instance;
  while (const std::optional<Value> decided = decision_in(tip->height, party)) {
    const int slot = tip->height;
    const Outcome& outcome = outcomes_[slot];
    const Time made = Time{slot} * chain.rounds_per_slot() * record_.delta;
    const bool adds = outcome.has_correct_leader && !decided->is_bottom();
    tip = &record_.blocks->add(
        {.parent = tip,
         .slot = slot,
         .proposer = chain.leader_of(slot),
         .payload = *decided,
         .made = made,
         .offered_until = adds ? made : tip->offered_until,
         .transactions = std::max(tip->transactions, adds ? outcome.transactions : 0),
         .by_correct = outcome.has_correct_leader,
         .lasts = true});
  }
  ledger_->confirm(party, *tip, now_);
}

Time SlotExecution::next_event() {
  Time next = never;
  for (const auto& [number, slot] : running_)
    next = std::min(next, slot->origin + slot->execution->next_instant());
  return next;
}

void SlotExecution::take_receipts(std::span<const Receipt> receipts) {
  for (const auto& [number, slot] : running_) {
    if (slot->network) slot->execution->take_receipts(slot->network->own_receipts(receipts));
  }
}

void SlotExecution::reach_instant(const PartySet& was_awake, bool ends_stretch) {
  if (ends_stretch) {
    for (const PartyId party : awake_ - was_awake) extend_log(party);
  }
  for (const auto& [number, slot] : running_) {
    const Time own_time = now_ - slot->origin;
    if (slot->execution->next_instant() <= own_time) slot->execution->advance_to(own_time);
    take_fault(*slot);
  }
  if (now_ == round_end()) close_slots_round();
}

void SlotExecution::close_slots_round() {
  std::vector<int> over;
  for (const auto& [number, slot] : running_) {
    slot->execution->close_round();
    take_fault(*slot);
    if (settle_decisions(*slot)) over.push_back(number);
  }
  for (const int number : over) {
    take_record(*running_[number]);
    running_.erase(number);
  }
}

/// A slot is over once the awake parties are done, and it is known what the sleepers will decide.
bool SlotExecution::settle_decisions(Slot& slot) {
  Execution& run = *slot.execution;
  const bool must_end = run.round_ >= run.last_round();
  if (!must_end && !run.is_over()) return false;
  std::vector<std::pair<PartyId, std::optional<Value>>> decisions;
  for (const PartyId party : record_.correct) {
    const std::optional<Decision> decision = awake_.contains(party)
                                                 ? run.record_.parties[party].decision
                                                 : run.powers().would_decide(party, empty_set);
    if (!decision && !must_end && !run.record_.quiescent && !run.done_.contains(party))
      return false;
    decisions.emplace_back(party, decision ? std::optional(decision->value) : std::nullopt);
  }
  Outcome& outcome = outcomes_[slot.number];
  if (!decisions.empty()) outcome.decided = decisions.front().second;
  for (const auto& [party, decided] : decisions) {
    if (decided != outcome.decided) outcome.others[party] = decided;
  }
  return true;
}

void SlotExecution::take_record(Slot& slot) {
  Execution& run = *slot.execution;
  if (!run.record_.cut_short) run.check_properties(Property::When::at_end);
  run.close();
  take_fault(slot);
  if (slot.network) slot.network->finish();
  Record& own = run.record_;
  for (Round round = 0; round < std::ssize(own.rounds); ++round) {
    const RoundRecord& played = own.rounds[round];
    RoundRecord& whole = record_.rounds[slot.first_round + round];
    whole.deliveries += played.deliveries;
    whole.bytes += played.bytes;
    if (played.slowest && (!whole.slowest || played.slowest->delay > whole.slowest->delay))
      whole.slowest = played.slowest;
    if (!whole.slowest_from_waker) whole.slowest_from_waker = played.slowest_from_waker;
  }
  record_.longest_transit = std::max(record_.longest_transit, own.longest_transit);
  if (own.late_after_gst && !record_.late_after_gst) {
    record_.late_after_gst = {slot.origin + own.late_after_gst->sent, own.late_after_gst->message};
  }
  const auto keep_first = [&](std::string& kept, const std::string& story) {
    if (!kept.empty() || story.empty()) return;
    kept = fmt::format("In slot {}, which began in round {} and counts its rounds from there: {}",
                       slot.number, slot.first_round, story);
  };
  for (std::size_t index = 0; index < own.property_failures.size(); ++index) {
    keep_first(record_.property_failures[index], own.property_failures[index]);
  }
  if (!own.fault) keep_first(ledger_->chain().stall, check_slot(own).story);
  if (plan_->keep_history) {
    record_.slots.resize(outcomes_.size());
    record_.slots[slot.number] = std::move(own);
  }
}

void SlotExecution::take_fault(const Slot& slot) {
  const std::optional<Fault>& fault = slot.execution->record_.fault;
  if (fault && !record_.fault) {
    record_.fault =
        Fault{fault->party, round_, fmt::format("in slot {}, {}", slot.number, fault->what)};
  }
}

bool SlotExecution::is_over() {
  return running_.empty() && std::ssize(outcomes_) == plan_->instance->parameters().slots;
}

void SlotExecution::close() {
  for (const auto& [number, slot] : running_) {
    slot->execution->record_.cut_short = true;
    take_record(*slot);
  }
  running_.clear();
}

}  // namespace sleepysim
