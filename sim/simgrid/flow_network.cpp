#include "sim/simgrid/flow_network.hpp"

#include <algorithm>
#include <compare>

#include <fmt/format.h>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Mailbox.hpp>

#include "sim/model/limits.hpp"
#include "sim/network/link_fault_network.hpp"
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
/// SimGrid scans all of an actor's communications whenever one ends, so each actor holds few.
constexpr std::size_t copies_per_actor = 32;

}  // namespace

struct FlowNetwork::Burst {
  struct Copy {
    int index = 0;
    PartyId recipient = 0;
    friend auto operator<=>(const Copy&, const Copy&) = default;
  };

  /// The first that is not before this copy.
  std::size_t slot_of(int index, PartyId recipient) const {
    return std::lower_bound(copies.begin(), copies.end(), Copy{index, recipient}) - copies.begin();
  }

  int number = 0;
  Time start = 0;
  double start_seconds = 0;
  /// An event may be taken this much early. Adding it to each delay keeps the end of a round that
  /// is just long enough apart from the last arrival.
  double precision_seconds = 0;
  SimGridPlatform::Departure departure;
  std::vector<Transmission> messages;
  /// Ascending. The next two have a slot for each.
  std::vector<Copy> copies;
  /// Dropped once all are over.
  std::vector<s4u::CommPtr> communications;
  std::vector<Time> delays;
  std::vector<s4u::ActorPtr> actors;
  std::size_t running_actors = 0;
  std::optional<Slowest> slowest;
  bool forgotten = false;
};

FlowNetwork::FlowNetwork(SimGridPlatform& platform, Time delta)
    : platform_(platform),
      delta_(delta),
      parties_(static_cast<int>(platform.deployment().site_of.size())),
      estimate_(platform.deployment(), platform.site_routes()) {
  for (PartyId party = 0; party < parties_; ++party) {
    mailboxes_.push_back(s4u::Mailbox::by_name(fmt::format("party {}", party)));
  }
  if (platform.deployment().link_faults) {
    estimate_with_faults_ =
        std::make_unique<LinkFaultNetwork>(platform.deployment(), platform.site_routes());
  }
  platform.follow_link_faults();
}

FlowNetwork::~FlowNetwork() {
  any_simgrid::set_event_precision(finest_flow_precision_seconds);
}

void FlowNetwork::transmit(Time now, std::span<const Transmission> burst) {
  std::size_t slots = 0;
  for (const Transmission& message : burst) slots += message.to ? message.to->size() : parties_;
  admit(slots, 0);
  Burst& sent = *bursts_.emplace_back(std::make_unique<Burst>());
  sent.messages.assign(burst.begin(), burst.end());
  const PartySet everyone = PartySet::all(parties_);
  for (int index = 0; index < std::ssize(burst); ++index) {
    for (const PartyId recipient : burst[index].to ? *burst[index].to : everyone) {
      sent.copies.push_back({index, recipient});
    }
  }
  const std::vector<Batch> batches = batches_of(sent);
  admit(0, batches.size());
  estimate_.transmit(now, burst);
  if (estimate_with_faults_) estimate_with_faults_->transmit(now, burst);

  sent.number = static_cast<int>(bursts_.size()) - 1;
  sent.departure = platform_.departure(sent.number, now);
  sent.start = now;
  sent.start_seconds = s4u::Engine::get_clock();
  const double length = seconds_of(estimate_.slowest(sent.number).value_or(Slowest{}).delay);
  sent.precision_seconds = std::max(std::min(length * flow_resolution, seconds_of(delta_) / 2),
                                    finest_flow_precision_seconds);
  any_simgrid::set_event_precision(sent.precision_seconds);
  sent.communications.resize(slots);
  sent.delays.assign(slots, never);

  sent.running_actors = batches.size();
  for (const Batch& batch : batches) {
    sent.actors.push_back(
        any_simgrid::start_actor("transfer", platform_.party_host(batch.party),
                                 [this, &sent, batch] { transfer(sent, batch); }));
  }
}

std::vector<FlowNetwork::Batch> FlowNetwork::batches_of(const Burst& burst) const {
  std::vector<Batch> whole(parties_);
  for (const auto& [index, recipient] : burst.copies) {
    if (recipient != burst.messages[index].sender) ++whole[recipient].receipts;
  }
  for_each_sender(burst.messages, [&](PartyId sender, std::span<const Transmission> messages) {
    Batch& batch = whole[sender];
    const auto first = static_cast<int>(messages.data() - burst.messages.data());
    batch.first_slot = burst.slot_of(first, 0);
    batch.end_slot = burst.slot_of(first + static_cast<int>(messages.size()), 0);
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
  any_simgrid::set_event_precision(
      1e9);  // Nobody will read what is under way, so let it all end at once.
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
  platform_.communications_started();
  if (batch.signing > 0) s4u::this_actor::sleep_for(seconds_of(batch.signing));

  platform_.set_departure(batch.party, burst.departure);
  for (std::size_t slot = batch.first_slot; slot < batch.end_slot; ++slot) {
    const auto [index, recipient] = burst.copies[slot];
    if (recipient == batch.party) {
      burst.delays[slot] = std::max<Time>(1, batch.signing);
      continue;
    }
    const std::uint64_t bytes = burst.messages[index].cost.bytes;
    owned.push_back(mailboxes_[recipient]->put_async(&burst, bytes));
    burst.communications[slot] = owned.back();
  }
  platform_.communications_started();
  for (const s4u::CommPtr& communication : owned) communication->wait();
  --running_actors_;
  if (--burst.running_actors == 0) close(burst);
}

void FlowNetwork::close(Burst& burst) {
  Slowest slowest;
  int slowest_index = 0;
  for (std::size_t slot = 0; slot < burst.copies.size(); ++slot) {
    const auto [index, recipient] = burst.copies[slot];
    const Time taken = burst.delays[slot] = delay(burst, slot);
    if (taken <= slowest.delay) continue;
    slowest = {taken, burst.messages[index].sender, recipient, ""};
    slowest_index = index;
  }
  if (estimate_with_faults_) {
    slowest.link = estimate_with_faults_->slowest(burst.number).value_or(Slowest{}).link;
    estimate_with_faults_->forget(burst.number);
  } else {
    slowest.link = estimate_.main_link(burst.number, slowest_index, slowest.recipient);
  }
  estimate_.forget(burst.number);
  burst.slowest = std::move(slowest);
  under_way_ -= burst.delays.size();
  burst.communications = std::vector<s4u::CommPtr>();
  burst.actors = std::vector<s4u::ActorPtr>();
  if (burst.forgotten) bursts_[burst.number].reset();
}

Time FlowNetwork::arrival(int burst, int index, PartyId recipient) const {
  const Burst& sent = *bursts_[burst];
  const Time taken = delay(sent, sent.slot_of(index, recipient));
  return taken == never ? never : sent.start + taken;
}

Time FlowNetwork::delay(const Burst& sent, std::size_t slot) {
  if (sent.delays[slot] != never) return sent.delays[slot];
  const s4u::CommPtr& communication = sent.communications[slot];
  if (communication == nullptr || communication->get_finish_time() < 0) return never;
  const double seconds = communication->get_finish_time() - sent.start_seconds;
  return delay_of(seconds + sent.precision_seconds) + 1 +
         sent.messages[sent.copies[slot].index].cost.verifying;
}

std::optional<Slowest> FlowNetwork::slowest(int burst) const {
  return bursts_[burst]->slowest;
}

void FlowNetwork::forget(int burst) {
  bursts_[burst]->forgotten = true;
  if (bursts_[burst]->slowest) bursts_[burst].reset();
}

void FlowNetwork::finish() {
  for (const std::unique_ptr<Burst>& burst : bursts_) {
    if (!burst) continue;
    // A copy, because the last actor to finish empties the list.
    for (const s4u::ActorPtr& actor : std::vector(burst->actors)) actor->join();
  }
}

}  // namespace sleepysim
