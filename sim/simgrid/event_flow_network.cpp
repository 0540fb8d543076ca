#include "sim/simgrid/event_flow_network.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include <fmt/format.h>

#include "sim/network/nanoseconds.hpp"
#include "sim/network/senders.hpp"
#include "sim/simgrid/flow_network.hpp"
#include "sim/simgrid/versions.hpp"
#include "support/input_error.hpp"

namespace sleepysim {

namespace s4u = simgrid::s4u;

namespace {

/// Each event costs SimGrid time in proportion to the copies on the links, so the precision grows
/// with their number and with their time there. It stays a small share of their delay so far.
constexpr double share_of_summed_loading = 1.0 / 4096;
constexpr double share_of_mean_loading = 1.0 / 4;
constexpr double share_of_summed_delay = 1.0 / 131'072;
constexpr double share_of_mean_delay = 1.0 / 32;

}  // namespace

struct EventFlowNetwork::Burst {
  Time start = 0;
  SimGridPlatform::Departure departure;
  std::vector<Transmission> messages;
  /// Message after message, a party each.
  std::vector<Time> arrivals;
  std::size_t under_way = 0;
  bool forgotten = false;
  /// Its link is the one that `estimate_` finds for its own slowest copy.
  Slowest slowest;
  double longest_estimate = 0;

  void note_arrival(int index, PartyId recipient, Time time) {
    arrivals[arrivals.size() / messages.size() * index + recipient] = time;
    if (time - start <= slowest.delay) return;
    slowest.delay = time - start;
    slowest.sender = messages[index].sender;
    slowest.recipient = recipient;
  }
};

EventFlowNetwork::EventFlowNetwork(SimGridPlatform& platform)
    : platform_(platform),
      parties_(static_cast<int>(platform.deployment().site_of.size())),
      estimate_(platform.deployment()) {
  any_simgrid::set_event_precision(finest_flow_precision_seconds);
  platform.skip_latencies(true);
  platform.follow_link_faults();
}

EventFlowNetwork::~EventFlowNetwork() {
  platform_.skip_latencies(false);
  any_simgrid::set_event_precision(finest_flow_precision_seconds);
}

void EventFlowNetwork::transmit(Time now, std::span<const Transmission> burst) {
  now_ = std::max(now_, now);
  Burst& sent = *bursts_.emplace_back(std::make_unique<Burst>());
  sent.start = now;
  sent.departure = platform_.departure(static_cast<int>(bursts_.size()) - 1, now);
  sent.messages.assign(burst.begin(), burst.end());
  sent.arrivals.assign(burst.size() * parties_, never);
  int index = 0;
  for_each_sender(burst, [&](PartyId /*sender*/, std::span<const Transmission> messages) {
    Time signing = 0;
    for (const Transmission& message : messages) signing += message.cost.signing;
    for (std::size_t left = messages.size(); left > 0; --left) send(sent, index++, signing);
  });
}

void EventFlowNetwork::send(Burst& burst, int index, Time signing) {
  const Transmission& message = burst.messages[index];
  PartySet recipients = message.to ? *message.to : PartySet::all(parties_);
  if (recipients.contains(message.sender)) {
    burst.note_arrival(index, message.sender, burst.start + std::max<Time>(1, signing));
    recipients.erase(message.sender);
  }
  estimate_.start(burst.start, {message.sender, recipients.size(), message.cost.bytes});
  for (const PartyId recipient : recipients) {
    const double latency = platform_.latency_seconds(message.sender, recipient, burst.departure);
    travelling_.push(
        {burst.start + signing + delay_of(latency), {burst.departure.burst, index, recipient}});
    ++burst.under_way;

    HopTimer::Connection connection = estimate_.connect(message.sender, recipient);
    if (const double seconds = estimate_.send_copy(connection); seconds > burst.longest_estimate) {
      burst.longest_estimate = seconds;
      burst.slowest.link = estimate_.main_link(connection);
    }
  }
}

Time EventFlowNetwork::arrival(int burst, int index, PartyId recipient) const {
  return bursts_[burst]->arrivals[static_cast<std::size_t>(index) * parties_ + recipient];
}

std::optional<Slowest> EventFlowNetwork::slowest(int burst) const {
  if (bursts_[burst]->under_way > 0) return std::nullopt;
  return bursts_[burst]->slowest;
}

void EventFlowNetwork::forget(int burst) {
  bursts_[burst]->forgotten = true;
  if (bursts_[burst]->under_way == 0) bursts_[burst].reset();
}

void EventFlowNetwork::finish() {
  if (overloaded_) {
    // Nobody will read what is under way, so let it all end at once.
    any_simgrid::set_event_precision(1e9);
    for (const s4u::CommPtr& communication : communications_) communication->wait();
    return;
  }
  advance(never);
}

void EventFlowNetwork::advance(Time now) {
  std::vector<Receipt> unread;
  while (await_receipts(now, unread) < now) unread.clear();
}

Time EventFlowNetwork::await_receipts(Time until, std::vector<Receipt>& receipts) {
  while (verifying_.earliest() > now_) {
    if (now_ >= until) return now_;
    start_due_copies();
    // Copies start on a grid of the precision, so that those close together make one event.
    const Time first = travelling_.earliest();
    const Time next_start = first == never ? never : (first + precision_ - 1) & ~(precision_ - 1);
    const Time next = std::min({until, next_start, verifying_.earliest()});
    if (next == never && loading_.empty()) return never;
    pass_time(next);
  }
  deliver_due_copies(receipts);
  return now_;
}

void EventFlowNetwork::start_due_copies() {
  if (travelling_.earliest() > now_) return;
  if (s4u::Engine::get_clock() < seconds_of(now_ - 1))
    s4u::this_actor::sleep_until(seconds_of(now_));
  while (travelling_.earliest() <= now_) {
    travelling_.take_earliest(due_);
    if (loading_.size() + due_.size() > most_flow_communications) {
      overloaded_ = true;
      throw InputError(
          {},
          fmt::format("`flow` cannot hold {} messages under way", loading_.size() + due_.size()),
          "Use `--model route`");
    }
    for (const Copy& copy : due_) {
      const Burst& burst = *bursts_[copy.receipt.burst];
      const Transmission& message = burst.messages[copy.receipt.index];
      platform_.set_departure(message.sender, burst.departure);
      communications_.push_back(s4u::Comm::sendto_async(
          platform_.party_host(message.sender), platform_.party_host(copy.receipt.recipient),
          std::max<std::uint64_t>(1, message.cost.bytes)));
      loading_.push_back(copy);
    }
  }
  platform_.communications_started();
}

void EventFlowNetwork::pass_time(Time until) {
  const double seconds = until == never ? -1 : seconds_of(until) - s4u::Engine::get_clock();
  const bool may_finish = !loading_.empty() && (until == never || seconds > 0);
  if (may_finish && any_simgrid::wait_for_any(communications_, seconds)) {
    now_ = std::clamp(delay_of(s4u::Engine::get_clock()), now_, until);
  } else {
    now_ = until;
  }
  collect_finished_copies();
  fit_precision();
}

void EventFlowNetwork::collect_finished_copies() {
  std::size_t kept = 0;
  for (std::size_t slot = 0; slot < loading_.size(); ++slot) {
    const Receipt& receipt = loading_[slot].receipt;
    if (communications_[slot]->get_finish_time() >= 0) {
      const Time verifying = bursts_[receipt.burst]->messages[receipt.index].cost.verifying;
      verifying_.push({now_ + verifying, receipt});
      continue;
    }
    loading_[kept] = loading_[slot];
    std::swap(communications_[kept++], communications_[slot]);
  }
  loading_.resize(kept);
  communications_.resize(kept);
}

void EventFlowNetwork::deliver_due_copies(std::vector<Receipt>& receipts) {
  while (verifying_.earliest() <= now_) {
    verifying_.take_earliest(due_);
    for (const Copy& copy : due_) {
      std::unique_ptr<Burst>& burst = bursts_[copy.receipt.burst];
      burst->note_arrival(copy.receipt.index, copy.receipt.recipient, now_);
      receipts.push_back(copy.receipt);
      if (--burst->under_way == 0 && burst->forgotten) burst.reset();
    }
  }
}

void EventFlowNetwork::fit_precision() {
  double loading = 0;
  double delay = 0;
  for (const Copy& copy : loading_) {
    loading += static_cast<double>(now_ - copy.time);
    delay += static_cast<double>(now_ - bursts_[copy.receipt.burst]->start);
  }
  const double count = std::max(1.0, static_cast<double>(loading_.size()));
  const double wanted =
      std::min({loading * share_of_summed_loading, loading / count * share_of_mean_loading,
                delay * share_of_summed_delay, delay / count * share_of_mean_delay});
  const auto precision =
      static_cast<Time>(std::bit_floor(static_cast<std::uint64_t>(std::max(wanted, 1.0))));
  if (std::exchange(precision_, precision) == precision) return;
  any_simgrid::set_event_precision(seconds_of(precision));
}

}  // namespace sleepysim
