#include "sim/network/link_fault_network.hpp"

#include <algorithm>
#include <utility>

#include "sim/network/direct_network.hpp"
#include "sim/network/nanoseconds.hpp"
#include "sim/network/route_listing.hpp"
#include "sim/network/senders.hpp"

namespace sleepysim {
namespace {

/// By itself, or through a detour over a link that drops packets.
bool may_bring_loss(const Deployment& deployment) {
  if (!deployment.tcp) return false;
  const auto has_loss = [](const Stretch& stretch) {
    return std::ranges::any_of(stretch.changes,
                               [](const auto& link) { return link.second.loss.has_value(); });
  };
  return std::ranges::any_of(deployment.link_faults->stretches, has_loss) ||
         std::ranges::any_of(deployment.topology->links(),
                             [](const Link& link) { return link.loss > 0; });
}

}  // namespace

LinkFaultNetwork::LinkFaultNetwork(const Deployment& deployment,
                                   const std::shared_ptr<const SiteRoutes>& routes)
    : deployment_(deployment),
      faults_(*deployment.link_faults),
      sites_(routes->sites),
      may_bring_loss_(may_bring_loss(deployment)),
      usual_(std::make_shared<State>(State{deployment})) {
  usual_->network = make_direct_network(usual_->deployment, routes);
  std::vector<int> taken(deployment.site_of.size());
  for (PartyId party = 0; party < std::ssize(taken); ++party) {
    if (taken[LinkFaultNetwork::recipient_class(party)]++ < 2) representatives_.push_back(party);
  }
}

int LinkFaultNetwork::recipient_class(PartyId recipient) const {
  return may_bring_loss_ ? recipient : usual_->network->recipient_class(recipient);
}

void LinkFaultNetwork::transmit(Time now, std::span<const Transmission> burst) {
  std::size_t stretch = faults_.stretch_at(now);
  faulty_.erase(faulty_.begin(), faulty_.lower_bound(stretch));
  usual_->network->transmit(now, burst);
  ++usual_->bursts;

  Burst& sent = *bursts_.emplace_back(std::make_unique<Burst>(Burst{now}));
  add_pace(sent, stretch, burst);
  const Pace& first = sent.paces.front();
  sent.slowest = first.state->network->slowest(first.burst).value_or(Slowest{});
  const auto lasts_longer = [&] { return now + sent.slowest.delay > sent.paces.back().until; };
  if (!lasts_longer()) return;

  for_each_sender(burst, [&](PartyId sender, std::span<const Transmission> messages) {
    Time signing = 0;
    for (const Transmission& message : messages) signing += message.cost.signing;
    for (const Transmission& message : messages) {
      sent.messages.push_back({sender, signing, message.cost.verifying});
    }
  });
  while (lasts_longer()) {
    // Doubling keeps the searches few when a link flaps.
    for (std::size_t more = sent.paces.size(); more > 0 && lasts_longer(); --more) {
      add_pace(sent, ++stretch, burst);
    }
    sent.slowest = find_slowest(sent, burst);
  }
}

std::shared_ptr<LinkFaultNetwork::State> LinkFaultNetwork::state_in(std::size_t stretch) {
  const LinkChanges& changes = faults_.stretches[stretch].changes;
  if (changes.empty()) return usual_;
  std::shared_ptr<State>& state = faulty_[stretch];
  if (state) return state;
  state = std::make_shared<State>(State{deployment_});
  Deployment& changed = state->deployment;
  changed.topology = faults_.reroute(changes);
  // Its bursts are numbered from 0 again, and must not repeat the jitter of the first ones.
  if (stretch > 0) changed.seed = Random::mix(changed.seed, stretch);
  state->network = make_direct_network(
      changed, std::make_shared<SiteRoutes>(list_routes(*changed.topology, sites_)));
  return state;
}

void LinkFaultNetwork::add_pace(Burst& sent, std::size_t stretch,
                                std::span<const Transmission> burst) {
  std::shared_ptr<State> state = state_in(stretch);
  if (state != usual_) {
    state->network->transmit(sent.start, burst);
    ++state->bursts;
  }
  const int number = state->bursts - 1;
  sent.paces.push_back({std::move(state), number, faults_.stretches[stretch].until});
}

Time LinkFaultNetwork::arrival(int burst, int index, PartyId recipient) const {
  return arrival(*bursts_[burst], index, recipient);
}

Time LinkFaultNetwork::arrival(const Burst& sent, int index, PartyId recipient) const {
  const auto arrival_at = [&](const Pace& pace) {
    return pace.state->network->arrival(pace.burst, index, recipient);
  };
  const Pace& first = sent.paces.front();
  const Time unchanged = arrival_at(first);
  if (sent.messages.empty()) return unchanged;
  const Sent& message = sent.messages[index];
  if (recipient == message.sender || unchanged - message.verifying <= first.until) return unchanged;

  // As in SimGrid, a copy first pays its latency and then loads the links.
  const auto loading_starts = [&](const Pace& pace) {
    const double seconds =
        party_latency_seconds(*pace.state->deployment.topology, deployment_.site_of[message.sender],
                              deployment_.site_of[recipient]);
    return sent.start + message.signing + delay_of(seconds);
  };
  Time now = loading_starts(first);
  double share_left = 1;
  for (const Pace& pace : sent.paces) {
    const bool is_last = &pace == &sent.paces.back();
    if (pace.until <= now && !is_last) continue;
    const auto whole = static_cast<double>(
        std::max<Time>(0, arrival_at(pace) - message.verifying - loading_starts(pace)));
    const Time done = now + static_cast<Time>(share_left * whole);
    if (done <= pace.until || is_last) return done + message.verifying;
    share_left -= static_cast<double>(pace.until - now) / whole;
    now = pace.until;
  }
  return unchanged;
}

Slowest LinkFaultNetwork::find_slowest(const Burst& sent,
                                       std::span<const Transmission> burst) const {
  Slowest slowest;
  for (const Pace& pace : sent.paces) {
    Slowest there = pace.state->network->slowest(pace.burst).value_or(Slowest{});
    if (there.delay > slowest.delay) slowest = std::move(there);
  }
  slowest.delay = 0;
  for (int index = 0; index < std::ssize(burst); ++index) {
    const Transmission& message = burst[index];
    const auto try_party = [&](PartyId recipient) {
      const Time delay = arrival(sent, index, recipient) - sent.start;
      if (delay <= slowest.delay) return;
      slowest.delay = delay;
      slowest.sender = message.sender;
      slowest.recipient = recipient;
    };
    if (message.to) {
      for (const PartyId recipient : *message.to) try_party(recipient);
    } else {
      std::ranges::for_each(representatives_, try_party);
    }
  }
  return slowest;
}

void LinkFaultNetwork::forget(int burst) {
  usual_->network->forget(burst);
  for (const Pace& pace : bursts_[burst]->paces) {
    if (pace.state != usual_) pace.state->network->forget(pace.burst);
  }
  bursts_[burst].reset();
}

}  // namespace sleepysim
