#include "sim/network/gossip_network.hpp"

#include <algorithm>

#include "sim/network/gossip_limits.hpp"
#include "sim/network/overlay.hpp"
#include "sim/network/senders.hpp"
#include "support/input_error.hpp"

namespace sleepysim {
namespace {

static_assert(limits::gossip_parties <= 1 << 12, "an Event has 12 bits for a party");
constexpr std::size_t most_gossip_messages = 1U << 28U;
/// 2 GB of times, and as much of events.
constexpr std::size_t most_gossip_arrivals = 250'000'000;
constexpr std::size_t most_gossip_events = 60'000'000;
/// Queues without end stop here, so that no sum of times overflows.
constexpr Time end_of_gossip = 4'000'000'000'000'000'000;

Time instant_after(Time now, double seconds, Time verifying) {
  const auto delay = static_cast<Time>(std::min(seconds * 1e9, 1e18));
  return std::max(now, std::min(now + delay + verifying, end_of_gossip)) + 1;
}

}  // namespace

GossipNetwork::GossipNetwork(const Deployment& deployment, int degree, Time delta)
    : parties_(static_cast<int>(deployment.site_of.size())),
      delta_(delta),
      seed_(Random(deployment.seed, "gossip").next()),
      timer_(deployment),
      relayers_(std::make_shared<PartySet>(PartySet::all(parties_))),
      copies_(parties_),
      tally_(std::min(degree, parties_ - 1)) {
  for (const std::vector<PartyId>& others : make_overlay(parties_, degree, deployment.seed)) {
    const auto party = static_cast<PartyId>(neighbours_.size());
    std::vector<HopTimer::Connection>& connections = neighbours_.emplace_back();
    for (const PartyId other : others) connections.push_back(timer_.connect(party, other));
  }
}

void GossipNetwork::transmit(Time now, std::span<const Transmission> burst) {
  advance(now - 1);
  admit(burst);
  if (spreading_ == 0) timer_.restart_clock(now);
  spreading_ += burst.size();

  GossipBurst& sent = *bursts_.emplace_back(std::make_unique<GossipBurst>());
  sent.number = static_cast<int>(bursts_.size()) - 1;
  sent.start = now;
  sent.audience = relayers_;
  sent.floods.reserve(burst.size());
  sent.open_floods = burst.size();
  sent.slowest.sender = sent.slowest.recipient = burst.front().sender;
  const int audience = relayers_->size();
  for_each_sender(burst, [&](PartyId sender, std::span<const Transmission> messages) {
    Time signing = 0;
    for (const Transmission& message : messages) signing += message.cost.signing;
    for (const Transmission& message : messages) {
      const auto index = static_cast<int>(sent.floods.size());
      Flood& flood = sent.floods.emplace_back(Flood{&sent, index, message.cost.verifying});
      flood.spread = {.message = {sender, now, message.cost.bytes}, .audience = audience};
      if (message.to) flood.addressed = message.to->ids();
      if (!message.to) flood.soonest.assign(parties_, nothing_under_way);
      flood.times.assign(message.to ? flood.addressed.size() : parties_, never);
      if (!message.to || message.to->contains(sender)) {
        flood.times[flood.slot_of(sender)] = now + std::max<Time>(1, signing);
      }
      const auto origin = static_cast<std::uint64_t>(sender);
      events_.push({now + signing, messages_.size(), origin, origin, 0});
      messages_.push_back({&flood, message.to ? nullptr : flood.soonest.data()});
    }
  });
}

void GossipNetwork::admit(std::span<const Transmission> burst) {
  for (const Transmission& message : burst) {
    arrivals_kept_ += message.to ? message.to->size() : parties_;
  }
  if (arrivals_kept_ > most_gossip_arrivals || events_.size() > most_gossip_events ||
      messages_.size() + burst.size() > most_gossip_messages) {
    throw InputError({}, "gossip cannot hold so many messages",
                     "Use fewer parties or rounds, a larger Delta so that rounds do not overlap, "
                     "or `spread: direct`");
  }
}

Time GossipNetwork::arrival(int burst, int index, PartyId recipient) const {
  const Flood& flood = bursts_[burst]->floods[index];
  return flood.times[flood.slot_of(recipient)];
}

std::optional<Slowest> GossipNetwork::slowest(int burst) const {
  const GossipBurst& sent = *bursts_[burst];
  if (sent.open_floods > 0) return std::nullopt;
  if (sent.slowest_cut_off.delay <= sent.slowest.delay) return sent.slowest;
  Slowest slowest = sent.slowest_cut_off;
  slowest.cut_off_wait = slowest.delay - sent.slowest.delay;
  return slowest;
}

Time GossipNetwork::cut_off_wait(int burst, int index, PartyId recipient) const {
  const Flood& flood = bursts_[burst]->floods[index];
  return flood.fetched != never && flood.times[recipient] == flood.fetched ? delta_ : 0;
}

void GossipNetwork::forget(int burst) {
  bursts_[burst]->forgotten = true;
  if (bursts_[burst]->open_floods == 0) drop(burst);
}

void GossipNetwork::drop(int burst) {
  for (const Flood& flood : bursts_[burst]->floods) arrivals_kept_ -= flood.times.size();
  bursts_[burst].reset();
}

void GossipNetwork::advance(Time now) {
  while (events_.size() > 0 && events_.earliest() <= now) play_instant(nullptr);
  now_ = std::max(now_, now);
}

Time GossipNetwork::await_receipts(Time until, std::vector<Receipt>& receipts) {
  const std::size_t before = receipts.size();
  while (events_.size() > 0 && events_.earliest() <= until) {
    if (receipts.size() > before && events_.earliest() > now_) break;
    play_instant(&receipts);
  }
  if (receipts.size() > before) return now_;
  if (until != never) now_ = std::max(now_, until);
  return until;
}

void GossipNetwork::set_relayers(Time now, const PartySet& parties) {
  advance(now - 1);
  if (parties != *relayers_) relayers_ = std::make_shared<PartySet>(parties);
}

std::shared_ptr<const GossipStatistics> GossipNetwork::gossip_statistics() const {
  return std::make_shared<GossipStatistics>(tally_.statistics());
}

void GossipNetwork::play_instant(std::vector<Receipt>* receipts) {
  events_.take_earliest(due_, [this](const Event& event) {
    const auto [flood, soonest] = messages_[event.message];
    __builtin_prefetch(flood);
    if (soonest != nullptr) __builtin_prefetch(soonest + event.party);
  });
  now_ = due_.front().time;
  for (const Event& event : due_) play(event, receipts);
}

void GossipNetwork::play(const Event& event, std::vector<Receipt>* receipts) {
  const auto [found, soonest] = messages_[event.message];
  // A copy that set out later may have been faster.
  if (found == nullptr || (soonest != nullptr && soonest[event.party] == arrived_already)) return;
  Flood& flood = *found;
  GossipBurst& burst = *flood.burst;
  const auto party = static_cast<PartyId>(event.party);
  const PartyId sender = flood.spread.message.sender;
  if (receipts != nullptr && party != sender) {
    receipts->push_back({burst.number, flood.index, party});
  }
  if (!flood.died_out && event.time - burst.start > burst.slowest.delay) {
    burst.slowest.delay = event.time - burst.start;
    burst.slowest.sender = sender;
    burst.slowest.recipient = party;
  }

  if (soonest != nullptr) {
    take_multicast(flood, event);
  } else if (party == sender) {
    send_directly(flood, event);
  }
  if (--flood.expected > 0) return;
  messages_[event.message] = {};
  close(flood);
}

void GossipNetwork::take_multicast(Flood& flood, const Event& event) {
  const auto party = static_cast<PartyId>(event.party);
  const bool is_sender = party == flood.spread.message.sender;
  __builtin_prefetch(&flood.times[party]);
  flood.soonest[party] = arrived_already;
  if (event.hops > 0) flood.spread.count_hops(static_cast<int>(event.hops));
  if (flood.burst->audience->contains(party)) flood.spread.inform(event.time);
  if (is_sender || (!flood.died_out && relayers_->contains(party))) relay(flood, event);
  if (!is_sender) flood.times[party] = event.time;
  if (flood.expected == 1 && !flood.died_out) serve_the_unreached(flood, event);
}

void GossipNetwork::start_sending(const Flood& flood, const Event& event, std::size_t copies) {
  timer_.start(event.time, {static_cast<PartyId>(event.party), static_cast<int>(copies),
                            flood.spread.message.bytes,
                            Random::mix(seed_, std::uint64_t{event.message} << 12U | event.party)});
}

void GossipNetwork::relay(Flood& flood, const Event& event) {
  std::vector<HopTimer::Connection>& connections = neighbours_[event.party];
  const std::size_t copies = connections.size() - (event.hops > 0 ? 1 : 0);
  flood.spread.copies += copies;
  start_sending(flood, event, copies);
  // Timing all the copies before comparing any lets their reads from memory overlap.
  std::size_t timed = 0;
  for (HopTimer::Connection& connection : connections) {
    if (connection.to == static_cast<PartyId>(event.from)) continue;
    __builtin_prefetch(&flood.soonest[connection.to]);
    copies_[timed++] = {&connection, timer_.send_copy(connection)};
  }
  for (const auto& [connection, seconds] : std::span(copies_).first(timed)) {
    RoughDelay& soonest = flood.soonest[connection->to];
    const Time time = instant_after(event.time, seconds, flood.verifying);
    const RoughDelay delay = rough_delay(time - flood.spread.message.sent);
    if (delay > soonest) continue;
    flood.expected += soonest == nothing_under_way ? 1 : 0;
    soonest = delay;
    events_.push({time, event.message, static_cast<std::uint64_t>(connection->to), event.party,
                  event.hops + 1U});
    note_hop(*flood.burst, *connection, seconds);
  }
}

void GossipNetwork::send_directly(Flood& flood, const Event& event) {
  const auto sender = static_cast<PartyId>(event.party);
  const bool to_itself = std::ranges::binary_search(flood.addressed, sender);
  start_sending(flood, event, flood.addressed.size() - (to_itself ? 1 : 0));
  for (const PartyId recipient : flood.addressed) {
    if (recipient == sender) continue;
    HopTimer::Connection& connection = connection_between(sender, recipient);
    const double seconds = timer_.send_copy(connection);
    const Time time = instant_after(event.time, seconds, flood.verifying);
    flood.times[flood.slot_of(recipient)] = time;
    ++flood.expected;
    events_.push({time, event.message, static_cast<std::uint64_t>(recipient), event.party, 1});
    note_hop(*flood.burst, connection, seconds);
  }
}

HopTimer::Connection& GossipNetwork::connection_between(PartyId from, PartyId to) {
  const auto neighbour = std::ranges::find(neighbours_[from], to, &HopTimer::Connection::to);
  if (neighbour != neighbours_[from].end()) return *neighbour;
  const auto [entry, is_new] = other_connections_.try_emplace(from * parties_ + to);
  if (is_new) entry->second = timer_.connect(from, to);
  return entry->second;
}

void GossipNetwork::note_hop(GossipBurst& burst, const HopTimer::Connection& connection,
                             double seconds) {
  // Under a growing queue nearly every hop is the longest yet, and naming a link is slow.
  if (seconds <= 1.01 * burst.longest_hop_seconds) return;
  burst.longest_hop_seconds = seconds;
  burst.slowest.link = timer_.main_link(connection);
}

void GossipNetwork::serve_the_unreached(Flood& flood, const Event& last) {
  flood.died_out = true;
  --spreading_;
  if (flood.spread.reached == parties_ - 1) return;
  PartySet missed;
  for (PartyId party = 0; party < parties_; ++party) {
    if (flood.times[party] != never) continue;
    const bool is_cut_off = relayers_->contains(party);
    if (is_cut_off) missed.insert(party);
    flood.times[party] = last.time + (is_cut_off ? delta_ : 0);
    ++flood.expected;
    events_.push({flood.times[party], last.message, static_cast<std::uint64_t>(party), 0, 0});
  }
  if (missed.empty()) return;
  flood.fetched = last.time + delta_;
  tally_.add_cut_off(flood.spread, missed);
  GossipBurst& burst = *flood.burst;
  burst.slowest_cut_off = {flood.fetched - burst.start, flood.spread.message.sender,
                           *missed.begin(), "no path in the gossip overlay"};
}

void GossipNetwork::close(Flood& flood) {
  if (flood.addressed.empty()) {
    tally_.add(flood.spread);
    flood.soonest = std::vector<RoughDelay>();
  } else {
    --spreading_;
  }
  GossipBurst& burst = *flood.burst;
  if (--burst.open_floods == 0 && burst.forgotten) drop(burst.number);
}

}  // namespace sleepysim
