#include "sim/engine/message_buffer.hpp"

#include <algorithm>

namespace sleepysim {
namespace {

// Up to this size `bounded` times every delivery. Past it, that would cost parties squared, so a
// dispatch counts as over at Delta, which no delay exceeds unless a rule says so.
constexpr std::size_t most_parties_timed_singly = 256;

}  // namespace

void MessageBuffer::reset(Record& record, const Timing& timing) {
  record_ = &record;
  store_ = record.store.get();
  timing_ = timing;
  everyone_ = store_->intern(PartySet::all(static_cast<int>(record.parties.size())));
  flights_.clear();
  queue_.clear();
  rules_.clear();
  first_untimed_ = 0;
  bursts_ = 0;
  eavesdropper_ = {};
  neighbours_.clear();
  parts_.clear();
}

void MessageBuffer::multicast(Round round, Time now, std::span<const MessageId> messages,
                              std::span<const Transmission> transmissions) {
  InFlight flight{.begin = queue_.size()};
  queue_.insert(queue_.end(), messages.begin(), messages.end());
  if (timing_.network != nullptr) {
    flight.burst = bursts_++;
    timing_.network->transmit(now, transmissions);
  }
  add({.round = round,
       .time = now,
       .messages = store_->messages(store_->sets().of_members(messages)),
       .to = store_->parties(everyone_)},
      flight);
}

void MessageBuffer::send_corrupt(Round round, Time now, SetId messages, SetId to,
                                 std::optional<Time> delay) {
  const InFlight flight{.begin = queue_.size()};
  store_->sets().for_each(messages, [&](MessageId message) { queue_.push_back(message); });
  add({round, now, store_->messages(messages), store_->parties(to), true, delay}, flight);
}

void MessageBuffer::add(const Dispatch& dispatch, InFlight flight) {
  flight.end = queue_.size();
  if (dispatch.corrupt ||
      (timing_.network == nullptr && !timing_.policy && rules_of(dispatch.round).empty())) {
    flight.over = dispatch.time + dispatch.delay.value_or(timing_.delta);
  }
  record_->dispatches.push_back(dispatch);
  flights_.push_back(flight);
}

void MessageBuffer::set_delay(DelayRule rule) {
  // Under lockstep, this round's messages were timed as they left.
  for (std::size_t index = first_untimed_; index < flights_.size(); ++index) {
    const Dispatch& dispatch = record_->dispatches[index];
    if (dispatch.round == rule.round && !dispatch.corrupt) flights_[index].over = never;
  }
  rule.to &= PartySet::all(static_cast<int>(record_->parties.size()));
  rules_.push_back(std::move(rule));
}

std::span<const DelayRule> MessageBuffer::rules_of(Round round) const {
  if (rules_.empty()) return {};
  const auto found = std::ranges::equal_range(rules_, round, {}, &DelayRule::round);
  return {found.begin(), found.end()};
}

void MessageBuffer::settle() {
  for (std::size_t index = first_untimed_; index < flights_.size(); ++index) {
    if (flights_[index].over == never) time_flight(index);
    if (index == first_untimed_ && flights_[index].over != never) ++first_untimed_;
  }
}

void MessageBuffer::time_flight(std::size_t index) {
  const Dispatch& dispatch = record_->dispatches[index];
  std::optional<Slowest> slowest;
  if (timing_.network != nullptr) {
    slowest = timing_.network->slowest(flights_[index].burst);
    if (!slowest) return;
    record_->longest_transit = std::max(record_->longest_transit, slowest->delay);
    Slowest held = slowest_under_rules(index);
    if (held.delay > slowest->delay) slowest = std::move(held);
  } else if (record_->parties.size() <= most_parties_timed_singly ||
             dispatch.time % timing_.delta != 0) {
    slowest = slowest_under_policy(index);
  } else if (Slowest held = slowest_under_rules(index); held.delay > timing_.delta) {
    slowest = std::move(held);
  }
  flights_[index].over = dispatch.time + (slowest ? slowest->delay : timing_.delta);
  if (slowest) note_slowest(dispatch, std::move(*slowest));
}

void MessageBuffer::note_slowest(const Dispatch& dispatch, Slowest slowest) {
  const auto keep_slower = [&slowest](std::optional<Slowest>& known) {
    if (!known || slowest.delay > known->delay) known = slowest;
  };
  RoundRecord& round = record_->rounds[dispatch.round];
  keep_slower(round.slowest);
  const Time offset = dispatch.time - dispatch.round * timing_.delta;
  slowest.delay += offset;
  if (offset > 0 && slowest.delay > timing_.delta) keep_slower(round.slowest_from_waker);
}

Slowest MessageBuffer::slowest_under_rules(std::size_t index) const {
  const std::span<const DelayRule> rules = rules_of(record_->dispatches[index].round);
  Slowest slowest;
  if (rules.empty()) return slowest;
  for (std::size_t position = flights_[index].begin; position < flights_[index].end; ++position) {
    const PartyId sender = store_->signed_message(queue_[position]).signer;
    PartySet covered;
    for (auto rule = rules.rbegin(); rule != rules.rend(); ++rule) {
      if (!rule->from.contains(sender)) continue;
      const PartySet held = rule->to - covered;
      covered |= held;
      if (held.empty()) continue;
      const bool ties = rule->ticks == slowest.delay && sender == slowest.sender &&
                        *held.begin() < slowest.recipient;
      if (rule->ticks > slowest.delay || ties) slowest = {rule->ticks, sender, *held.begin()};
    }
  }
  return slowest;
}

Slowest MessageBuffer::slowest_under_policy(std::size_t index) const {
  const InFlight& flight = flights_[index];
  const Time sent = record_->dispatches[index].time;
  Slowest slowest;
  for (std::size_t position = flight.begin; position < flight.end; ++position) {
    for (PartyId recipient = 0; recipient < std::ssize(record_->parties); ++recipient) {
      const Time delay = arrival(index, position, recipient) - sent;
      if (delay <= slowest.delay) continue;
      slowest = {delay, store_->signed_message(queue_[position]).signer, recipient};
    }
  }
  return slowest;
}

Time MessageBuffer::arrival(std::size_t index, std::size_t position, PartyId recipient,
                            PartyId stand_in) const {
  const Dispatch& dispatch = record_->dispatches[index];
  const InFlight& flight = flights_[index];
  if (dispatch.corrupt && (dispatch.delay || !timing_.policy)) return flight.over;
  const PartyId sender = store_->signed_message(queue_[position]).signer;
  const Time transported =
      flight.burst < 0 ? 0
                       : timing_.network->arrival(
                             flight.burst, static_cast<int>(position - flight.begin), stand_in);
  if (!dispatch.corrupt) {
    const std::span<const DelayRule> rules = rules_of(dispatch.round);
    for (auto rule = rules.rbegin(); rule != rules.rend(); ++rule) {
      if (rule->from.contains(sender) && rule->to.contains(recipient)) {
        return std::max(transported, dispatch.time + rule->ticks);
      }
    }
  }
  if (flight.burst >= 0) return transported;
  return dispatch.time +
         (timing_.policy ? timing_.policy(sender, recipient, position) : timing_.delta);
}

void MessageBuffer::find_neighbours() {
  std::map<int, PartyId> first_of_class;
  for (PartyId party = 0; party < std::ssize(record_->parties); ++party) {
    const PartyId first =
        first_of_class.try_emplace(timing_.network->recipient_class(party), party).first->second;
    neighbours_.push_back(first);
    neighbours_[first] = party;
  }
}

MessageBuffer::Part MessageBuffer::time_part(std::size_t index, PartyId party, PartyId neighbour,
                                             Time now) {
  Part part{.since = 0, .until = never};
  arrived_.clear();
  for (std::size_t position = flights_[index].begin; position < flights_[index].end; ++position) {
    const bool own = store_->signed_message(queue_[position]).signer == party;
    const Time time = arrival(index, position, party, own ? neighbour : party);
    if (time <= now) {
      arrived_.push_back(queue_[position]);
      part.since = std::max(part.since, time);
    } else {
      // An arrival that the network does not know yet may come at any moment.
      part.until = std::min(part.until, time == never ? now + 1 : time);
    }
  }
  part.messages = store_->sets().of_members(arrived_);
  return part;
}

SetId MessageBuffer::arrived_part(std::size_t index, PartyId party, Time now, bool may_share) {
  const InFlight& flight = flights_[index];
  const std::span<const DelayRule> rules = rules_of(record_->dispatches[index].round);
  may_share = may_share && flight.burst >= 0 && rules.size() <= 64;
  if (may_share && neighbours_.empty()) find_neighbours();
  if (!may_share || neighbours_[party] == party)
    return time_part(index, party, party, now).messages;

  std::uint64_t ruled = 0;
  for (const DelayRule& rule : rules) ruled = ruled << 1U | (rule.to.contains(party) ? 1U : 0U);
  Part& part = parts_[{index, timing_.network->recipient_class(party), ruled}];
  if (now < part.since || now >= part.until)
    part = time_part(index, party, neighbours_[party], now);

  // What a correct party's own message carries, that party already knows.
  const auto signer = [&](MessageId message) { return store_->signed_message(message).signer; };
  const auto sent = std::span(queue_).subspan(flight.begin, flight.end - flight.begin);
  for (const MessageId& message : std::ranges::equal_range(sent, party, {}, signer)) {
    const auto position = static_cast<std::size_t>(&message - queue_.data());
    if (arrival(index, position, party) <= now) own_.push_back(message);
  }
  return part.messages;
}

void MessageBuffer::read(Inbox& inbox, const ReadRequest& request) {
  learned_.assign(1, inbox.shared);
  own_.clear();
  for (std::size_t index = inbox.cursor; index < flights_.size(); ++index) {
    const Dispatch& dispatch = record_->dispatches[index];
    if (dispatch.round >= request.before) break;
    const bool addressed = store_->sets().contains(Store::id(dispatch.to), request.party);
    const bool whole = !addressed || flights_[index].over <= request.now;
    if (whole && index == inbox.cursor) ++inbox.cursor;
    if (!addressed) continue;
    const bool filtered = dispatch.round < std::ssize(request.ignored);
    Messages got =
        whole ? dispatch.messages
              : store_->messages(arrived_part(index, request.party, request.now, !filtered));
    if (filtered) got = got.not_from(store_->parties(request.ignored[dispatch.round]));
    learned_.push_back(store_->closure(Store::id(got)));
  }
  inbox.known = inbox.shared = store_->sets().unite_all(learned_);
  if (own_.empty()) return;
  std::sort(own_.begin(), own_.end());
  inbox.known = store_->sets().extend(inbox.shared, own_);
}

SetId MessageBuffer::everything_sent() {
  learned_.assign(1, eavesdropper_.known);
  for (; eavesdropper_.cursor < flights_.size(); ++eavesdropper_.cursor) {
    const Messages sent = record_->dispatches[eavesdropper_.cursor].messages;
    learned_.push_back(store_->closure(Store::id(sent)));
  }
  eavesdropper_.known = store_->sets().unite_all(learned_);
  return eavesdropper_.known;
}

template <typename Visit>
void MessageBuffer::for_each_arrival(std::size_t first, PartyId party, const Visit& visit) {
  for (std::size_t index = first; index < flights_.size(); ++index) {
    if (!record_->dispatches[index].to.contains(party)) continue;
    for (std::size_t position = flights_[index].begin; position < flights_[index].end; ++position) {
      visit(store_->message(queue_[position]), [&] { return arrival(index, position, party); });
    }
  }
}

std::vector<Arrival> MessageBuffer::arrivals(PartyId party, Messages wanted, Time now) {
  std::vector<Arrival> arrivals;
  for_each_arrival(0, party, [&](Message message, const auto& time_of) {
    if (!wanted.contains(message)) return;
    if (const Time time = time_of(); time <= now) arrivals.push_back({message, time});
  });
  // A message that was sent again counts at its first arrival.
  std::sort(arrivals.begin(), arrivals.end(), [](const Arrival& left, const Arrival& right) {
    return std::pair(Store::id(left.message), left.time) <
           std::pair(Store::id(right.message), right.time);
  });
  const auto same = [](const Arrival& left, const Arrival& right) {
    return left.message == right.message;
  };
  arrivals.erase(std::unique(arrivals.begin(), arrivals.end(), same), arrivals.end());
  return arrivals;
}

std::vector<Time> MessageBuffer::arrival_instants(const Inbox& inbox, PartyId party, Time after,
                                                  Time before) {
  std::vector<Time> instants;
  for_each_arrival(inbox.cursor, party, [&](Message /*message*/, const auto& time_of) {
    if (const Time time = time_of(); after < time && time < before) instants.push_back(time);
  });
  std::sort(instants.begin(), instants.end());
  instants.erase(std::unique(instants.begin(), instants.end()), instants.end());
  return instants;
}

}  // namespace sleepysim
