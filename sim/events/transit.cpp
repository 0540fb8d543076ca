#include "sim/events/transit.hpp"

#include <algorithm>

#include "sim/model/compaction.hpp"

namespace sleepysim {

void Transit::reset(Record& record, const Timing& timing, Interference& interference) {
  *this = {};
  record_ = &record;
  timing_ = &timing;
  interference_ = &interference;
  classes_ = &interference.recipient_classes();
}

void Transit::set_delay(DelayRule rule) {
  // A simulated network's copies meet their round's rules only as they arrive.
  const Time oldest = unreceived_.empty() ? never : unreceived_.begin()->second.messages[0].sent;
  const Time first_needed = std::min<Time>(oldest / timing_->delta, rule.round);
  rules_.erase(rules_.begin(),
               std::ranges::lower_bound(rules_, first_needed, {}, &DelayRule::round));
  rules_.push_back(std::move(rule));
}

void Transit::send(std::vector<Posted>& posted) {
  const auto crosses_no_link = [&](const Posted& each) {
    return each.delay || timing_->network == nullptr;
  };
  const auto precedes = [&](const Posted& left, const Posted& right) {
    return std::pair(!crosses_no_link(left), left.sender) <
           std::pair(!crosses_no_link(right), right.sender);
  };
  if (!std::is_sorted(posted.begin(), posted.end(), precedes)) {
    std::stable_sort(posted.begin(), posted.end(), precedes);
  }
  const auto burst = std::find_if_not(posted.begin(), posted.end(), crosses_no_link);
  for (const Posted& each : std::span(posted.begin(), burst)) schedule(each, {});
  if (burst != posted.end()) transmit({burst, posted.end()});
  posted.clear();
}

void Transit::transmit(std::span<const Posted> burst) {
  Network& network = *timing_->network;
  Store& store = *record_->store;
  const int number = bursts_++;
  std::size_t copies = 0;
  transmissions_.clear();
  for (const Posted& each : burst) {
    const auto& to = transmissions_.emplace_back(each.outgoing.transmission(store, each.cost)).to;
    copies +=
        (to ? to->size() : record_->parties.size()) - (is_addressed(each, each.sender) ? 1 : 0);
  }
  network.transmit(burst.front().sent, transmissions_);
  if (network.is_simulated() && copies > 0) {
    unreceived_[number] = {{burst.begin(), burst.end()}, copies};
    return;
  }
  for (int index = 0; index < std::ssize(burst) && copies > 0; ++index)
    schedule(burst[index], {number, index});
  network.forget(number);
}

void Transit::take_receipts(std::span<const Receipt> receipts) {
  for (const auto& [number, index, recipient] : receipts) {
    const auto burst = unreceived_.find(number);
    if (burst == unreceived_.end()) continue;
    schedule(burst->second.messages[index], {number, index}, recipient);
    if (--burst->second.copies > 0) continue;
    unreceived_.erase(burst);
    timing_->network->forget(number);
  }
}

bool Transit::is_addressed(const Posted& posted, PartyId party) const {
  const SetId to = posted.outgoing.to;
  return to == Outgoing::everyone || record_->store->sets().contains(to, party);
}

Time Transit::unheld_arrival(const Posted& posted, BurstPlace place, PartyId recipient) const {
  if (posted.delay) return posted.sent + *posted.delay;
  if (place.burst >= 0) return timing_->network->arrival(place.burst, place.index, recipient);
  return posted.sent +
         (timing_->policy ? timing_->policy(posted.sender, recipient, scheduled_) : timing_->delta);
}

void Transit::find_rules(const Posted& posted) {
  matching_.clear();
  if (posted.corrupt || rules_.empty()) return;
  const Kind kind = record_->store->body(posted.outgoing.message).kind;
  for (const DelayRule& rule :
       std::ranges::equal_range(rules_, posted.sent / timing_->delta, {}, &DelayRule::round)) {
    if (rule.covers(posted.sender, kind, posted.outgoing.view)) matching_.push_back(&rule);
  }
  std::reverse(matching_.begin(), matching_.end());
}

void Transit::schedule(const Posted& posted, BurstPlace place, std::optional<PartyId> only) {
  if (unused_.empty()) {
    unused_.push_back(flights_.size());
    flights_.emplace_back();
  }
  Flight& flight = flights_[unused_.back()];
  flight.posted = posted;
  find_rules(posted);
  Slowest slowest;
  const auto add_stop = [&](PartyId recipient, int target) {
    // A correct party has its own message at once.
    if (recipient == posted.sender && !posted.corrupt) return;
    Time time = unheld_arrival(posted, place, recipient);
    if (!posted.corrupt) time = held_arrival(posted, place, recipient, time);
    if (time - posted.sent > slowest.delay)
      slowest = {time - posted.sent, posted.sender, recipient};
    if (time < lost) flight.stops.push_back({time, target});
  };
  if (only) {
    add_stop(*only, *only);
  } else if (posted.outgoing.to != Outgoing::everyone) {
    record_->store->sets().for_each(posted.outgoing.to, [&](std::uint32_t id) {
      add_stop(static_cast<PartyId>(id), static_cast<PartyId>(id));
    });
  } else if (!matching_.empty()) {
    for (PartyId party = 0; party < std::ssize(record_->parties); ++party) add_stop(party, party);
  } else {
    for (int number = 0; number < std::ssize(*classes_); ++number) {
      const std::vector<PartyId>& alike = (*classes_)[number];
      add_stop(alike.front() == posted.sender ? alike.back() : alike.front(), -1 - number);
    }
  }
  if (!posted.corrupt && slowest.delay > 0) note_delay(posted, place, std::move(slowest));
  launch();
}

Time Transit::held_arrival(const Posted& posted, BurstPlace place, PartyId recipient, Time unheld) {
  if (timing_->network != nullptr && unheld < lost) {
    const Time wait =
        place.burst >= 0 ? timing_->network->cut_off_wait(place.burst, place.index, recipient) : 0;
    record_->longest_transit = std::max(record_->longest_transit, unheld - wait - posted.sent);
  }
  const auto rule = std::ranges::find_if(
      matching_, [&](const DelayRule* each) { return each->to.contains(recipient); });
  return interference_->arrival(posted.sender, recipient, posted.sent, unheld,
                                rule != matching_.end() ? *rule : nullptr);
}

void Transit::launch() {
  std::vector<Stop>& stops = flights_[unused_.back()].stops;
  ++scheduled_;
  if (stops.empty()) return;
  std::sort(stops.begin(), stops.end(), [](const Stop& left, const Stop& right) {
    return std::pair(left.time, left.target) > std::pair(right.time, right.target);
  });
  stops_ += stops.size();
  due_.push({stops.back().time, scheduled_, unused_.back()});
  unused_.pop_back();
}

void Transit::note_delay(const Posted& posted, BurstPlace place, Slowest slowest) {
  const auto round = static_cast<Round>(posted.sent / timing_->delta);
  if (!record_->is_notable(round, posted.sent, slowest.delay)) return;
  const std::optional<Slowest> networks =
      place.burst >= 0 ? timing_->network->slowest(place.burst) : std::nullopt;
  if (networks && networks->delay == slowest.delay) slowest.link = networks->link;
  record_->note_delay(round, posted.sent, slowest);
}

void Transit::under_way_to(PartyId party, std::vector<MessageId>& messages) const {
  const auto add = [&](const Posted& posted) {
    if (is_addressed(posted, party)) messages.push_back(posted.outgoing.message);
  };
  for (const Flight& flight : flights_) {
    if (!flight.stops.empty()) add(flight.posted);
  }
  for (const auto& [number, burst] : unreceived_) std::ranges::for_each(burst.messages, add);
}

void Transit::visit_ids(Compaction& compaction) {
  const auto visit = [&](Posted& posted) {
    compaction.message(posted.outgoing.message);
    compaction.parties(posted.outgoing.to);
  };
  for (Flight& flight : flights_) {
    if (!flight.stops.empty()) visit(flight.posted);
  }
  for (auto& [number, burst] : unreceived_) std::ranges::for_each(burst.messages, visit);
}

}  // namespace sleepysim
