// When a round protocol's messages arrive, and which was the slowest.
#include <algorithm>

#include "sim/engine/message_buffer.hpp"

namespace sleepysim {
namespace {

// Up to this size `bounded` times every delivery. Past it, that would cost parties squared, so a
// dispatch counts as over at Delta, which no delay exceeds unless a rule says so.
constexpr std::size_t most_parties_timed_singly = 256;

}  // namespace

void MessageBuffer::set_delay(DelayRule rule) {
  // Under lockstep, this round's messages were timed as they left.
  for (std::size_t index = first_untimed_; index < end_flight(); ++index) {
    Flight& sent = flight(index);
    if (sent.round == rule.round && !sent.corrupt) sent.over = never;
  }
  rules_.push_back(std::move(rule));
}

std::span<const DelayRule> MessageBuffer::rules_of(Round round) const {
  if (rules_.empty()) return {};
  const auto found = std::ranges::equal_range(rules_, round, {}, &DelayRule::round);
  return {found.begin(), found.end()};
}

void MessageBuffer::settle() {
  for (std::size_t index = first_untimed_; index < end_flight(); ++index) {
    if (flight(index).over == never) time_flight(flight(index));
    if (index == first_untimed_ && flight(index).over != never) ++first_untimed_;
  }
}

void MessageBuffer::time_flight(Flight& flight) {
  std::optional<Slowest> slowest = slowest_in_bulk(flight);
  if (!slowest && timing_->network != nullptr) return;
  flight.over = flight.time + (slowest ? slowest->delay : timing_->delta);
  const auto is_narrow = [](const DelayRule& rule) { return rule.kind || rule.view; };
  const bool is_small = record_->parties.size() <= most_parties_timed_singly;
  const bool needs_policy =
      timing_->network == nullptr && (is_small || flight.time % timing_->delta != 0);
  if (needs_policy || flight.skewed || flight.to != everyone_ ||
      interference_->has_partition(flight.time, flight.over) ||
      std::ranges::any_of(rules_of(flight.round), is_narrow)) {
    Slowest scanned = scan_arrivals(flight, telling_recipients(flight));
    if (slowest && slowest->delay == flight.over - flight.time) scanned.link = slowest->link;
    slowest = std::move(scanned);
  }
  if (slowest) note_slowest(flight, std::move(*slowest));
}

/// From the network's and the rules' own figures, without a look at each copy.
std::optional<Slowest> MessageBuffer::slowest_in_bulk(const Flight& flight) {
  Slowest held = slowest_under_rules(flight);
  if (timing_->network == nullptr) {
    return held.delay > timing_->delta ? std::optional(std::move(held)) : std::nullopt;
  }
  std::optional<Slowest> slowest = timing_->network->slowest(flight.burst);
  if (!slowest) return std::nullopt;
  record_->longest_transit =
      std::max(record_->longest_transit, slowest->delay - slowest->cut_off_wait);
  return held.delay > slowest->delay ? held : slowest;
}

Slowest MessageBuffer::slowest_under_rules(const Flight& flight) const {
  const std::span<const DelayRule> rules = rules_of(flight.round);
  Slowest slowest;
  if (rules.empty()) return slowest;
  for (std::size_t position = flight.begin; position < flight.end; ++position) {
    const PartyId sender = sender_at(position);
    const Kind kind = store_->body(queued(position).message).kind;
    PartySet covered;
    for (auto rule = rules.rbegin(); rule != rules.rend(); ++rule) {
      if (!rule->covers(sender, kind, queued(position).senders_view)) continue;
      const PartySet held = rule->to - covered;
      covered |= held;
      if (held.empty()) continue;
      const Time delay = interference_->delay_under(*rule, flight.time);
      const bool ties =
          delay == slowest.delay && sender == slowest.sender && *held.begin() < slowest.recipient;
      if (delay > slowest.delay || ties) slowest = {delay, sender, *held.begin()};
    }
  }
  return slowest;
}

/// Some parties, ascending, among whom each message has its latest arrival on their own clocks.
const std::vector<PartyId>& MessageBuffer::telling_recipients(const Flight& flight) {
  recipients_.clear();
  if (flight.to != everyone_ || !rules_of(flight.round).empty()) {
    store_->sets().for_each(
        flight.to, [&](std::uint32_t id) { recipients_.push_back(static_cast<PartyId>(id)); });
    return recipients_;
  }
  // Two of each class, since one may be the sender.
  const auto is_ahead = [&](PartyId left, PartyId right) {
    return std::pair(record_->clock_lag(left), left) < std::pair(record_->clock_lag(right), right);
  };
  for (const std::vector<PartyId>& alike : interference_->recipient_classes()) {
    recipients_.resize(recipients_.size() + std::min<std::size_t>(alike.size(), 2));
    std::partial_sort_copy(alike.begin(), alike.end(),
                           recipients_.end() - (alike.size() > 1 ? 2 : 1), recipients_.end(),
                           is_ahead);
  }
  std::sort(recipients_.begin(), recipients_.end());
  return recipients_;
}

/// Under skew, a delay runs from the round's start on the recipient's clock.
Slowest MessageBuffer::scan_arrivals(Flight& flight, const std::vector<PartyId>& recipients) {
  Slowest slowest;
  flight.over = flight.time;
  for (std::size_t position = flight.begin; position < flight.end; ++position) {
    for (const PartyId recipient : recipients) {
      const Time start = flight.skewed
                             ? flight.round * timing_->delta + record_->clock_lag(recipient)
                             : flight.time;
      const Time time = arrival(flight, position, recipient, recipient);
      flight.over = std::max(flight.over, time);
      if (time - start > slowest.delay) slowest = {time - start, sender_at(position), recipient};
      if (!flight.skewed || flight.burst < 0) continue;
      if (const Time unheld = unheld_arrival(flight, position, recipient); unheld < lost) {
        const Time wait =
            timing_->network->cut_off_wait(flight.burst, queued(position).index, recipient);
        record_->longest_transit = std::max(record_->longest_transit, unheld - wait - start);
      }
    }
  }
  return slowest;
}

void MessageBuffer::note_slowest(const Flight& flight, Slowest slowest) {
  const Time start = flight.round * timing_->delta;
  record_->note_delay(flight.round, flight.skewed ? start : flight.time, slowest);
  if (flight.skewed || flight.time == start) return;
  slowest.delay += flight.time - start;
  std::optional<Slowest>& known = record_->rounds[flight.round].slowest_from_waker;
  if (slowest.delay > (known ? known->delay : timing_->delta)) known = std::move(slowest);
}

Time MessageBuffer::unheld_arrival(const Flight& flight, std::size_t position,
                                   PartyId recipient) const {
  if (flight.burst >= 0)
    return timing_->network->arrival(flight.burst, queued(position).index, recipient);
  return flight.time + (timing_->policy ? timing_->policy(sender_at(position), recipient, position)
                                        : timing_->delta);
}

Time MessageBuffer::arrival(const Flight& flight, std::size_t position, PartyId recipient,
                            PartyId stand_in) const {
  if (flight.arrives_at_once) return flight.over;
  const Time unheld = unheld_arrival(flight, position, stand_in);
  if (flight.corrupt || (rules_.empty() && !has_partitions_)) return unheld;
  const PartyId sender = sender_at(position);
  const Queued& message = queued(position);
  const std::span<const DelayRule> rules = rules_of(flight.round);
  const auto rule = std::find_if(rules.rbegin(), rules.rend(), [&](const DelayRule& each) {
    return each.to.contains(recipient) &&
           each.covers(sender, store_->body(message.message).kind, message.senders_view);
  });
  return interference_->arrival(sender, stand_in, flight.time, unheld,
                                rule != rules.rend() ? &*rule : nullptr);
}

}  // namespace sleepysim
