#include "sim/network/route_network.hpp"

#include <algorithm>
#include <map>

#include "sim/network/fluid/fluid_network.hpp"
#include "sim/network/main_link.hpp"
#include "sim/network/nanoseconds.hpp"
#include "sim/network/senders.hpp"

namespace sleepysim {
namespace {

void drain_backlog(std::vector<double>& backlog, double seconds) {
  for (double& left : backlog) left = std::max(0.0, left - seconds);
}

Parcel parcel_of(std::span<const Transmission> messages, int station, double backlog_seconds) {
  Parcel parcel{.station = station, .backlog_seconds = backlog_seconds};
  for (const Transmission& message : messages) {
    parcel.bytes += message.cost.bytes;
    parcel.largest_message = std::max(parcel.largest_message, message.cost.bytes);
    parcel.signing += message.cost.signing;
    parcel.longest_verifying = std::max(parcel.longest_verifying, message.cost.verifying);
  }
  return parcel;
}

}  // namespace

RouteNetwork::RouteNetwork(const Deployment& deployment, std::shared_ptr<const SiteRoutes> routes)
    : deployment_(deployment),
      routes_(std::move(routes)),
      stations_(stations_of(deployment)),
      station_of_(station_of_each_party(stations_)),
      uplink_backlog_(deployment.site_of.size()) {}

void RouteNetwork::transmit(Time now, std::span<const Transmission> burst) {
  const auto is_to_some = [](const Transmission& message) { return message.to != nullptr; };
  if (!fluid_ && (deployment_.overlapping_bursts || std::ranges::any_of(burst, is_to_some))) {
    fluid_ = std::make_unique<FluidNetwork>(deployment_);
    first_fluid_burst_ = bursts_.next_number();
  }
  if (fluid_) return fluid_->transmit(now, burst);

  drain_until(now);
  Burst sent{.start = now};
  sent.load.number = bursts_.next_number();
  sent.load.backlog = std::move(backlog_);
  classify(burst, sent);

  BurstTimes times = times_of(sent);
  sent.slowest = find_slowest(sent.load, times);
  backlog_ = std::move(times.work);
  all_arrived_at_ = std::max(all_arrived_at_, now + sent.slowest.delay);
  latest_start_ = now;
  bursts_.add(std::move(sent));
}

std::optional<Slowest> RouteNetwork::slowest(int burst) const {
  return is_fluid(burst) ? fluid_->slowest(burst - first_fluid_burst_) : bursts_[burst].slowest;
}

void RouteNetwork::forget(int burst) {
  if (is_fluid(burst)) return fluid_->forget(burst - first_fluid_burst_);
  bursts_.forget(burst);
}

Time RouteNetwork::arrival(int burst, int index, PartyId recipient) const {
  if (is_fluid(burst)) return fluid_->arrival(burst - first_fluid_burst_, index, recipient);
  const Burst& sent = bursts_[burst];
  const Sent& message = sent.messages[index];
  if (recipient == message.sender) {
    return sent.start + std::max<Time>(1, sent.load.classes[message.sender_class].parcel.signing);
  }
  if (sent.seconds.empty()) sent.seconds = times_of(sent).seconds;
  const std::size_t row = message.sender_class * stations_.size();
  return sent.start + delay_of(sent.seconds[row + station_of_[recipient]]) + message.verifying;
}

std::string RouteNetwork::main_link(int burst, int index, PartyId recipient) const {
  if (is_fluid(burst)) return slowest(burst).value_or(Slowest{}).link;
  const Burst& sent = bursts_[burst];
  const Sent& message = sent.messages[index];
  return main_link(sent.load.classes[message.sender_class].parcel, message.sender, recipient,
                   times_of(sent).work);
}

void RouteNetwork::drain_until(Time now) {
  if (now >= all_arrived_at_) {
    backlog_ = {};
    std::fill(uplink_backlog_.begin(), uplink_backlog_.end(), 0.0);
  } else {
    const double elapsed = seconds_of(now - latest_start_);
    drain_backlog(backlog_.shared, elapsed);
    drain_backlog(backlog_.downlinks, elapsed);
    drain_backlog(uplink_backlog_, elapsed);
  }
}

void RouteNetwork::classify(std::span<const Transmission> transmissions, Burst& burst) {
  std::vector<SenderClass>& classes = burst.load.classes;
  std::map<Parcel, int> known;
  // A sender nearly always falls in the class of the one before it at its station.
  std::vector<int> latest(stations_.size(), -1);
  burst.messages.reserve(transmissions.size());

  for_each_sender(transmissions, [&](PartyId sender, std::span<const Transmission> messages) {
    const Parcel parcel = parcel_of(messages, station_of_[sender], uplink_backlog_[sender]);
    int& index = latest[parcel.station];
    if (index < 0 || classes[index].parcel != parcel) {
      const auto [entry, is_new] = known.try_emplace(parcel, static_cast<int>(classes.size()));
      if (is_new) classes.push_back({parcel, 0, sender});
      index = entry->second;
    }
    ++classes[index].size;
    uplink_backlog_[sender] = uplink_seconds(parcel);
    for (const Transmission& message : messages) {
      burst.messages.push_back({sender, index, message.cost.verifying});
    }
  });
}

BurstTimes RouteNetwork::times_of(const Burst& burst) const {
  return queue_burst(burst.load, stations_, *routes_, deployment_);
}

Slowest RouteNetwork::find_slowest(const BurstLoad& load, const BurstTimes& times) const {
  Slowest slowest;
  const Parcel* parcel = nullptr;
  std::span<const double> rows = times.seconds;
  for (const SenderClass& senders : load.classes) {
    const std::span<const double> row = rows.first(stations_.size());
    rows = rows.subspan(row.size());
    const auto last = std::max_element(row.begin(), row.end());
    const std::vector<PartyId>& there = stations_[last - row.begin()].parties;
    const PartyId recipient = there.front() == senders.first ? there.back() : there.front();
    const Time delay = recipient == senders.first
                           ? std::max<Time>(1, senders.parcel.signing)
                           : delay_of(*last) + senders.parcel.longest_verifying;
    if (delay <= slowest.delay) continue;
    slowest = {delay, senders.first, recipient, ""};
    parcel = &senders.parcel;
  }
  if (parcel != nullptr) {
    slowest.link = main_link(*parcel, slowest.sender, slowest.recipient, times.work);
  }
  return slowest;
}

double RouteNetwork::uplink_seconds(const Parcel& parcel) const {
  const double bytes =
      static_cast<double>(parcel.bytes) * static_cast<double>(station_of_.size() - 1);
  return parcel.backlog_seconds + bytes * stations_[parcel.station].uplink_seconds_per_byte;
}

std::string RouteNetwork::main_link(const Parcel& parcel, PartyId sender, PartyId recipient,
                                    const LinkWork& work) const {
  if (sender == recipient) return "";
  const std::vector<LinkId>& shared = routes_->shared_links;
  const auto work_on = [&](LinkId id) {
    return work.shared[std::find(shared.begin(), shared.end(), id) - shared.begin()];
  };
  return name_main_link(deployment_, sender, recipient, uplink_seconds(parcel),
                        work.downlinks[station_of_[recipient]], work_on,
                        static_cast<double>(parcel.largest_message));
}

}  // namespace sleepysim
