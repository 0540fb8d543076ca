#include "sim/engine/message_buffer.hpp"

#include <algorithm>

#include "sim/model/compaction.hpp"

namespace sleepysim {

void MessageBuffer::reset(Record& record, const Timing& timing, Interference& interference) {
  record_ = &record;
  store_ = record.store.get();
  timing_ = &timing;
  interference_ = &interference;
  everyone_ = store_->intern(PartySet::all(static_cast<int>(record.parties.size())));
  flights_.clear();
  queue_.clear();
  rules_.clear();
  first_flight_ = first_queued_ = first_untimed_ = 0;
  bursts_ = forgotten_bursts_ = 0;
  unrelayed_.clear();
  eavesdropper_ = {};
  last_reading_.reset();
  has_partitions_ = interference.has_partition(0, never);
  neighbours_.clear();
  parts_.clear();
}

void MessageBuffer::send(Round round, Time now, std::span<const Outgoing> messages,
                         std::span<const Transmission> transmissions, bool in_step) {
  Flight sent{.round = round, .time = now, .skewed = in_step && !record_->clock_lags.empty()};
  if (timing_->network != nullptr) {
    sent.burst = bursts_++;
    timing_->network->transmit(now, transmissions);
  }
  std::map<SetId, std::vector<Queued>> addressed;
  sent.begin = end_queued();
  for (int index = 0; index < std::ssize(messages); ++index) {
    const auto& [message, to, view] = messages[index];
    (to == Outgoing::everyone ? queue_ : addressed[to]).push_back({message, index, view});
  }
  sent.to = everyone_;
  if (sent.begin < end_queued()) add_correct(sent);
  for (const auto& [to, few] : addressed) {
    sent.to = to;
    sent.begin = end_queued();
    queue_.insert(queue_.end(), few.begin(), few.end());
    add_correct(sent);
  }
}

void MessageBuffer::add_correct(Flight flight) {
  flight.end = end_queued();
  arrived_.clear();
  for (std::size_t position = flight.begin; position < flight.end; ++position) {
    arrived_.push_back(queued(position).message);
  }
  flight.messages = store_->sets().of_members(arrived_);
  const Time in_lockstep = flight.time + timing_->delta;
  if (timing_->network == nullptr && !timing_->policy && rules_of(flight.round).empty() &&
      !interference_->has_partition(flight.time, in_lockstep)) {
    flight.over = in_lockstep;
  }
  flights_.push_back(flight);
  record_->dispatches.push_back(
      {flight.round, flight.time, store_->messages(flight.messages), store_->parties(flight.to)});
}

void MessageBuffer::send_corrupt(Round round, Time now, SetId messages, SetId to,
                                 std::optional<Time> delay) {
  if (to != everyone_ && record_->instance->info().relays) unrelayed_.push_back(end_flight());
  add_corrupt({round, now, store_->messages(messages), store_->parties(to), true, delay});
}

void MessageBuffer::add_corrupt(const Dispatch& dispatch) {
  // The adversary's clock is never behind, though it waits to see the last party's step.
  const Time sent = dispatch.round * timing_->delta;
  Flight flight{.round = dispatch.round,
                .time = sent,
                .messages = Store::id(dispatch.messages),
                .to = Store::id(dispatch.to),
                .over = sent + dispatch.delay.value_or(timing_->delta),
                .begin = end_queued(),
                .corrupt = true,
                .arrives_at_once = dispatch.delay || dispatch.relayed || !timing_->policy};
  store_->sets().for_each(flight.messages, [&](MessageId message) { queue_.push_back({message}); });
  flight.end = end_queued();
  flights_.push_back(flight);
  record_->dispatches.push_back(dispatch);
}

void MessageBuffer::relay(Round round, Time now, const PartySet& relayers) {
  if (unrelayed_.empty()) return;
  const SetId awake = store_->intern(relayers);
  learned_.clear();
  std::erase_if(unrelayed_, [&](std::size_t index) {
    const Flight& sent = flight(index);
    if (sent.over > now || store_->sets().intersect(sent.to, awake) == empty_set) return false;
    learned_.push_back(sent.messages);
    return true;
  });
  if (learned_.empty()) return;
  const Messages messages = store_->messages(store_->sets().unite_all(learned_));
  add_corrupt({round, now, messages, store_->parties(everyone_), true, std::nullopt, true});
}

void MessageBuffer::find_neighbours() {
  neighbours_.resize(record_->parties.size());
  int number = 0;
  for (const std::vector<PartyId>& alike : interference_->recipient_classes()) {
    for (const PartyId party : alike) neighbours_[party] = {number, alike.front()};
    neighbours_[alike.front()] = {number++, alike.back()};
  }
}

MessageBuffer::Part MessageBuffer::time_part(const Flight& flight, PartyId party, PartyId neighbour,
                                             Time now) {
  Part part{.since = 0, .until = never};
  arrived_.clear();
  for (std::size_t position = flight.begin; position < flight.end; ++position) {
    const Time time =
        arrival(flight, position, party, sender_at(position) == party ? neighbour : party);
    if (time <= now) {
      arrived_.push_back(queued(position).message);
      part.since = std::max(part.since, time);
    } else {
      // An arrival that the network does not know yet may come at any moment.
      part.until = std::min(part.until, time == never ? now + 1 : time);
    }
  }
  part.messages = store_->sets().of_members(arrived_);
  return part;
}

MessageBuffer::Part MessageBuffer::arrived_part(std::size_t index, PartyId party, Time now,
                                                bool may_share) {
  const Flight& sent = flight(index);
  const std::span<const DelayRule> rules = rules_of(sent.round);
  may_share = may_share && !sent.corrupt && sent.to == everyone_ && rules.size() <= 64;
  if (may_share && neighbours_.empty()) find_neighbours();
  if (!may_share || neighbours_[party].second == party) return time_part(sent, party, party, now);

  std::uint64_t ruled = 0;
  for (const DelayRule& rule : rules) ruled = ruled << 1U | (rule.to.contains(party) ? 1U : 0U);
  const auto [number, neighbour] = neighbours_[party];
  Part& shared = parts_[{index, number, ruled}];
  if (now < shared.since || now >= shared.until) shared = time_part(sent, party, neighbour, now);

  // What a correct party's own message carries, that party already knows.
  Part part = shared;
  const auto signer = [&](const Queued& each) {
    return store_->signed_message(each.message).signer;
  };
  const auto all = std::span(queue_).subspan(sent.begin - first_queued_, sent.end - sent.begin);
  for (const Queued& own : std::ranges::equal_range(all, party, {}, signer)) {
    if (store_->sets().contains(part.messages, own.message)) continue;
    const auto position = first_queued_ + static_cast<std::size_t>(&own - queue_.data());
    if (arrival(sent, position, party, party) <= now) own_.push_back(own.message);
    part.until = 0;
  }
  return part;
}

void MessageBuffer::read(Inbox& inbox, const ReadRequest& request) {
  const std::tuple key(inbox.shared, inbox.cursor, request.now, request.before, end_flight());
  const bool may_share = request.ignored.empty();
  if (may_share && last_reading_ && last_reading_->key == key) {
    inbox = last_reading_->after;
  } else if (read_flights(inbox, request) && may_share) {
    last_reading_ = {key, inbox};
  }
}

bool MessageBuffer::read_flights(Inbox& inbox, const ReadRequest& request) {
  learned_.assign(1, inbox.shared);
  own_.clear();
  // During a long partition this spares a look at each flight that it holds.
  if (request.now >= inbox.next_arrival) {
    inbox.scanned = inbox.cursor;
    inbox.next_arrival = never;
  }
  bool is_common = inbox.scanned == inbox.cursor;
  for (std::uint32_t& index = inbox.scanned; index < end_flight(); ++index) {
    const Flight& sent = flight(index);
    if (sent.round >= request.before) break;
    const bool addressed = store_->sets().contains(sent.to, request.party);
    const bool whole = !addressed || sent.over <= request.now;
    if (whole && index == inbox.cursor) ++inbox.cursor;
    is_common = is_common && whole && sent.to == everyone_;
    if (!addressed) continue;
    const bool filtered = sent.round < std::ssize(request.ignored);
    SetId got = sent.messages;
    if (!whole) {
      const Part part = arrived_part(index, request.party, request.now, !filtered);
      inbox.next_arrival =
          std::min({inbox.next_arrival, part.until, sent.over == never ? 0 : sent.over});
      got = part.messages;
    }
    if (filtered && got != empty_set) {
      got = store_->sets().subtract(got, store_->from_signers(got, request.ignored[sent.round]));
    }
    learned_.push_back(store_->closure(got));
  }
  inbox.known = inbox.shared = store_->sets().unite_all(learned_);
  if (own_.empty()) return is_common;
  std::sort(own_.begin(), own_.end());
  inbox.known = store_->sets().extend(inbox.shared, own_);
  return false;
}

SetId MessageBuffer::everything_sent() {
  learned_.assign(1, eavesdropper_.known);
  for (; eavesdropper_.cursor < end_flight(); ++eavesdropper_.cursor) {
    learned_.push_back(store_->closure(flight(eavesdropper_.cursor).messages));
  }
  eavesdropper_.known = store_->sets().unite_all(learned_);
  return eavesdropper_.known;
}

template <typename Visit>
void MessageBuffer::for_each_arrival(std::size_t first, PartyId party, const Visit& visit) {
  for (std::size_t index = first; index < end_flight(); ++index) {
    const Flight& sent = flight(index);
    if (!store_->sets().contains(sent.to, party)) continue;
    for (std::size_t position = sent.begin; position < sent.end; ++position) {
      visit(store_->message(queued(position).message),
            [&] { return arrival(sent, position, party, party); });
    }
  }
}

std::vector<Arrival> MessageBuffer::arrivals(PartyId party, Messages wanted, Time now) {
  std::vector<Arrival> arrivals;
  for_each_arrival(first_flight_, party, [&](Message message, const auto& time_of) {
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

std::optional<Round> MessageBuffer::oldest_under_way(Time now) const {
  const auto oldest = std::ranges::find_if(
      flights_, [now](const Flight& sent) { return !sent.corrupt && sent.over > now; });
  return oldest != flights_.end() ? std::optional(oldest->round) : std::nullopt;
}

void MessageBuffer::visit_ids(Compaction& compaction, std::uint32_t unread) {
  if (compaction.has_moved()) {
    store_ = record_->store.get();
    parts_.clear();
    last_reading_.reset();
  } else {
    everything_sent();
    drop_flights(std::min<std::size_t>(unread, first_untimed_), compaction.horizon());
  }
  compaction.view(eavesdropper_.known, false);
  compaction.parties(everyone_);
  for (Flight& sent : flights_) {
    compaction.messages(sent.messages);
    compaction.parties(sent.to);
  }
  for (Queued& each : queue_) compaction.message(each.message);
}

void MessageBuffer::drop_flights(std::size_t unread, Round horizon) {
  // Turn::arrivals asks about flights that have been read, until they are forgotten.
  std::size_t end = first_flight_;
  while (end < unread && flight(end).round < horizon) ++end;
  const bool drops_all = end == end_flight();
  const std::size_t first_kept = drops_all ? end_queued() : flight(end).begin;
  const Round round = drops_all ? horizon : flight(end).round;
  flights_.erase(flights_.begin(),
                 flights_.begin() + static_cast<std::ptrdiff_t>(end - first_flight_));
  queue_.erase(queue_.begin(),
               queue_.begin() + static_cast<std::ptrdiff_t>(first_kept - first_queued_));
  first_flight_ = end;
  first_queued_ = first_kept;
  std::erase_if(unrelayed_, [end](std::size_t index) { return index < end; });
  std::erase_if(rules_, [round](const DelayRule& rule) { return rule.round < round; });
  const auto sent =
      std::ranges::find_if(flights_, [](const Flight& each) { return each.burst >= 0; });
  for (const int needed = sent != flights_.end() ? sent->burst : bursts_;
       forgotten_bursts_ < needed;) {
    timing_->network->forget(forgotten_bursts_++);
  }
}

}  // namespace sleepysim
