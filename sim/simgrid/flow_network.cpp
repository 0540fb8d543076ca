#include "sim/simgrid/flow_network.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Mailbox.hpp>

#include "sim/model/limits.hpp"
#include "sim/network/nanoseconds.hpp"
#include "sim/network/senders.hpp"
#include "sim/simgrid/versions.hpp"
#include "support/input_error.hpp"

namespace sleepysim {

namespace s4u = simgrid::s4u;

namespace {

/// SimGrid shares out all bandwidth anew at each event, so events closer than this part of a
/// burst's length are taken together.
constexpr double flow_resolution = 1.0 / 1021;
constexpr double finest_precision_seconds = 1e-9;
/// Each takes about 3 kB.
constexpr std::size_t most_flow_communications = 500'000;
/// SimGrid scans all of an actor's communications whenever one ends, so each actor holds few.
constexpr std::size_t copies_per_actor = 32;

void set_event_precision(double seconds) {
  s4u::Engine::set_config(any_simgrid::timing_precision_option, seconds);
}

}  // namespace

struct FlowNetwork::Burst {
  int number = 0;
  Time start = 0;
  double start_seconds = 0;
  /// An event may be taken this much early. Adding it to each delay keeps the end of a round that
  /// is just long enough apart from the last arrival.
  double precision_seconds = 0;
  std::vector<Transmission> messages;
  /// Message after message, a recipient each. The communications are dropped once all are over.
  std::vector<s4u::CommPtr> communications;
  std::vector<Time> delays;
  std::vector<s4u::ActorPtr> actors;
  std::size_t running_actors = 0;
  std::optional<Slowest> slowest;
};

FlowNetwork::FlowNetwork(SimGridPlatform& platform, Time delta)
    : platform_(platform),
      delta_(delta),
      parties_(static_cast<int>(platform.deployment().site_of.size())),
      estimate_(platform.deployment(), platform.site_routes()) {
  for (PartyId party = 0; party < parties_; ++party) {
    mailboxes_.push_back(s4u::Mailbox::by_name(fmt::format("party {}", party)));
  }
}

FlowNetwork::~FlowNetwork() {
  set_event_precision(finest_precision_seconds);
}

void FlowNetwork::transmit(Time now, std::span<const Transmission> burst) {
  const std::size_t slots = burst.size() * parties_;
  const std::vector<Batch> batches = batches_of(burst);
  admit(slots, batches.size());
  estimate_.transmit(now, burst);

  Burst& sent = *bursts_.emplace_back(std::make_unique<Burst>());
  sent.number = static_cast<int>(bursts_.size()) - 1;
  sent.start = now;
  sent.start_seconds = s4u::Engine::get_clock();
  const double length = seconds_of(estimate_.slowest(sent.number).value_or(Slowest{}).delay);
  sent.precision_seconds = std::max(std::min(length * flow_resolution, seconds_of(delta_) / 2),
                                    finest_precision_seconds);
  set_event_precision(sent.precision_seconds);
  sent.messages.assign(burst.begin(), burst.end());
  sent.communications.resize(slots);
  sent.delays.assign(slots, never);

  sent.running_actors = batches.size();
  for (const Batch& batch : batches) {
    sent.actors.push_back(
        any_simgrid::start_actor("transfer", platform_.party_host(batch.party),
                                 [this, &sent, batch] { transfer(sent, batch); }));
  }
}

std::vector<FlowNetwork::Batch> FlowNetwork::batches_of(std::span<const Transmission> burst) const {
  std::vector<Batch> whole(parties_, {.receipts = burst.size()});
  for_each_sender(burst, [&](PartyId sender, std::span<const Transmission> messages) {
    Batch& batch = whole[sender];
    batch.receipts -= messages.size();
    batch.first_slot = (messages.data() - burst.data()) * parties_;
    batch.end_slot = batch.first_slot + messages.size() * parties_;
    for (const Transmission& message : messages) batch.signing += message.cost.signing;
  });

  std::vector<Batch> batches;
  for (PartyId party = 0; party < parties_; ++party) {
    for (Batch left = whole[party]; left.receipts > 0 || left.first_slot < left.end_slot;) {
      const Batch& part = batches.emplace_back(
          Batch{party, std::min(left.receipts, copies_per_actor), left.signing, left.first_slot,
                std::min(left.end_slot, left.first_slot + copies_per_actor)});
      left.receipts -= part.receipts;
      left.first_slot = part.end_slot;
    }
  }
  return batches;
}

void FlowNetwork::admit(std::size_t communications, std::size_t actors) {
  under_way_ += communications;
  running_actors_ += actors;
  if (under_way_ <= most_flow_communications && running_actors_ <= limits::simgrid_parties) return;
  set_event_precision(1e9);  // Nobody will read what is under way, so let it all end at once.
  throw InputError({}, fmt::format("`flow` cannot hold {} messages under way", under_way_),
                   "Use `--model route`, or a larger Delta so that rounds do not overlap");
}

void FlowNetwork::transfer(Burst& burst, const Batch& batch) {
  // Each communication has an owner at both ends: SimGrid scans all detached ones for each.
  std::vector<s4u::CommPtr> owned;
  Burst* payload = nullptr;
  for (std::size_t count = 0; count < batch.receipts; ++count) {
    owned.push_back(mailboxes_[batch.party]->get_async(&payload));
  }
  if (batch.signing > 0) s4u::this_actor::sleep_for(seconds_of(batch.signing));

  platform_.set_burst(batch.party, burst.number);
  for (std::size_t slot = batch.first_slot; slot < batch.end_slot; ++slot) {
    const auto recipient = static_cast<PartyId>(slot % parties_);
    if (recipient == batch.party) {
      burst.delays[slot] = std::max<Time>(1, batch.signing);
      continue;
    }
    const std::uint64_t bytes = burst.messages[slot / parties_].cost.bytes;
    owned.push_back(mailboxes_[recipient]->put_async(&burst, bytes));
    burst.communications[slot] = owned.back();
  }
  for (const s4u::CommPtr& communication : owned) communication->wait();
  --running_actors_;
  if (--burst.running_actors == 0) close(burst);
}

void FlowNetwork::close(Burst& burst) {
  Slowest slowest;
  int slowest_index = 0;
  for (int index = 0; index < static_cast<int>(burst.messages.size()); ++index) {
    for (PartyId recipient = 0; recipient < parties_; ++recipient) {
      const Time taken = delay(burst, index, recipient);
      burst.delays[static_cast<std::size_t>(index) * parties_ + recipient] = taken;
      if (taken <= slowest.delay) continue;
      slowest = {taken, burst.messages[index].sender, recipient, ""};
      slowest_index = index;
    }
  }
  slowest.link = estimate_.main_link(burst.number, slowest_index, slowest.recipient);
  burst.slowest = std::move(slowest);
  under_way_ -= burst.delays.size();
  burst.communications = std::vector<s4u::CommPtr>();
  burst.actors = std::vector<s4u::ActorPtr>();
}

Time FlowNetwork::arrival(int burst, int index, PartyId recipient) const {
  const Time taken = delay(*bursts_[burst], index, recipient);
  return taken == never ? never : bursts_[burst]->start + taken;
}

Time FlowNetwork::delay(const Burst& sent, int index, PartyId recipient) const {
  const std::size_t slot = static_cast<std::size_t>(index) * parties_ + recipient;
  if (sent.delays[slot] != never) return sent.delays[slot];
  const s4u::CommPtr& communication = sent.communications[slot];
  if (communication == nullptr || communication->get_finish_time() < 0) return never;
  const double seconds = communication->get_finish_time() - sent.start_seconds;
  return delay_of(seconds + sent.precision_seconds) + 1 + sent.messages[index].cost.verifying;
}

std::optional<Slowest> FlowNetwork::slowest(int burst) const {
  return bursts_[burst]->slowest;
}

void FlowNetwork::finish() {
  for (const std::unique_ptr<Burst>& burst : bursts_) {
    // A copy, because the last actor to finish empties the list.
    for (const s4u::ActorPtr& actor : std::vector(burst->actors)) actor->join();
  }
}

}  // namespace sleepysim
