#include "sim/network/fluid/lost_copies.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace sleepysim {
namespace {

bool is_earlier_pair(const LateCopy& left, const LateCopy& right) {
  return std::tie(left.sender, left.recipient) < std::tie(right.sender, right.recipient);
}

double arrival_after(const Flow& flow, const TcpTransfer& transfer) {
  return std::max(flow.arrival(), flow.ready + transfer.window_seconds + flow.latency) +
         transfer.repair_seconds;
}

double chance_of_any(double chance, double tries) {
  double none = 1;
  double factor = 1 - chance;
  for (auto left = static_cast<std::uint64_t>(tries); left > 0; left /= 2, factor *= factor) {
    if (left % 2 == 1) none *= factor;
  }
  return 1 - none;
}

/// What the unluckiest of that many timeouts adds, as its retransmissions are lost in turn.
double longest_backoff(const TcpPath& path, double timeouts, Random& random) {
  const double draw = random.unit();
  double chance = path.loss;
  int repeats = 0;
  for (; repeats < tcp_most_repeats && draw < chance_of_any(chance, timeouts); ++repeats) {
    chance *= path.loss;
  }
  return backoff_seconds(path, repeats);
}

}  // namespace

double lossy_arrival(const TcpSettings& settings, const Flow& flow, Random& random) {
  const TcpPath& path = flow.path->tcp;
  if (path.loss == 0) return flow.arrival();
  const double window = flow.transfer.window;
  const double first_loss = segments_until_loss(path.loss, random);
  if (first_loss >= exposed_segments(settings, window, flow.bytes)) return flow.arrival();
  return arrival_after(flow,
                       lossy_transfer(settings, path, window, flow.bytes, first_loss, random));
}

void LostCopies::draw(const TcpSettings& settings, const Flow& flow, std::size_t cell,
                      std::span<const PartyId> senders, std::span<const PartyId> recipients,
                      std::size_t most, Random& random) {
  const TcpPath& path = flow.path->tcp;
  const double window = flow.transfer.window;
  const double exposed = exposed_segments(settings, window, flow.bytes);
  const auto count = static_cast<double>(senders.size() * recipients.size());
  const auto copy_at = [&](double place) {
    const auto index = static_cast<std::size_t>(place);
    return LateCopy{senders[index / recipients.size()], recipients[index % recipients.size()]};
  };

  // The copies' segments are taken as one row, in which each draw skips to the next loss.
  const std::size_t first = copies_.size();
  double next = 0;
  double timeouts = 0;
  double with_timeout = 0;
  while (next < count && copies_.size() - first < most) {
    const double gap = segments_until_loss(path.loss, random);
    const double skipped = std::floor(gap / exposed);
    next += skipped + 1;
    if (next > count) return;
    LateCopy copy = copy_at(next - 1);
    if (copy.sender == copy.recipient) continue;
    const TcpTransfer transfer =
        lossy_transfer(settings, path, window, flow.bytes, gap - skipped * exposed, random);
    copy.seconds = arrival_after(flow, transfer);
    copies_.push_back(copy);
    if (transfer.timeouts > 0 && timeouts == 0) with_timeout = copy.seconds;
    timeouts += transfer.timeouts;
  }
  if (next >= count) return;

  const double chance = chance_of_any(path.loss, exposed);
  rests_.emplace(cell, Rest{copies_.back(), chance, random.next(), first, most});
  // So few samples would miss the rare copy that times out again and again, and that sets Delta.
  const double others = (count - next) * chance / static_cast<double>(most);
  const double backoff = longest_backoff(path, others * timeouts, random);
  LateCopy unluckiest = copy_at(next + std::floor((count - next) * random.unit()));
  unluckiest.seconds = with_timeout + backoff;
  if (backoff > 0 && unluckiest.sender != unluckiest.recipient) copies_.push_back(unluckiest);
}

double LostCopies::seconds(std::size_t cell, PartyId sender, PartyId recipient) const {
  if (sorted_.size() != copies_.size()) {
    sorted_ = copies_;
    std::sort(sorted_.begin(), sorted_.end(), is_earlier_pair);
  }
  const LateCopy asked{sender, recipient};
  double latest = 0;
  for (auto copy = std::lower_bound(sorted_.begin(), sorted_.end(), asked, is_earlier_pair);
       copy != sorted_.end() && !is_earlier_pair(asked, *copy); ++copy) {
    latest = std::max(latest, copy->seconds);
  }
  const auto found = rests_.find(cell);
  if (found == rests_.end() || !is_earlier_pair(found->second.last, asked)) return latest;
  const Rest& rest = found->second;
  Random random(Random::mix(Random::mix(rest.seed, sender), recipient));
  if (!random.chance(rest.chance_of_loss)) return latest;
  return std::max(
      latest, copies_[rest.first_sample + random.below(static_cast<int>(rest.samples))].seconds);
}

}  // namespace sleepysim
