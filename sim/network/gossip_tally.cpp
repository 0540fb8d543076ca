#include "sim/network/gossip_tally.hpp"

#include <algorithm>

#include "support/statistics.hpp"

namespace sleepysim {

void Spread::count_hops(int count) {
  ++reached;
  hops += count;
  message.most_hops = std::max(message.most_hops, count);
}

void Spread::inform(Time now) {
  const Time elapsed = now - message.sent;
  if (2 * informed < audience) message.reach.half = elapsed;
  if (10 * informed < 9 * audience) message.reach.most = elapsed;
  message.reach.all = elapsed;
  ++informed;
}

void GossipTally::add(const Spread& spread) {
  const GossipedMessage& message = spread.message;
  ++totals_.messages;
  totals_.copies += spread.copies;
  totals_.duplicates += spread.copies - spread.reached;
  totals_.bytes += static_cast<double>(spread.copies) * static_cast<double>(message.bytes);
  totals_.most_hops = std::max(totals_.most_hops, message.most_hops);
  hops_ += spread.hops;
  reaches_.push_back(message.reach);
  const std::optional<GossipedMessage>& largest = totals_.largest;
  if (!largest || message.bytes > largest->bytes ||
      (message.bytes == largest->bytes && message.sent < largest->sent)) {
    totals_.largest = message;
  }
}

void GossipTally::add_cut_off(const Spread& spread, const PartySet& missed) {
  const GossipedMessage& message = spread.message;
  if (!totals_.cut_off) {
    totals_.cut_off =
        CutOff{.sender = message.sender, .recipient = *missed.begin(), .sent = message.sent};
  }
  CutOff& cut_off = *totals_.cut_off;
  ++cut_off.messages;
  cut_off.deliveries += missed.size();
  // Of the two sides of a cut, the smaller is the one that is cut off.
  if (missed.size() > spread.informed) {
    cut_off.parties.insert(message.sender);
  } else {
    cut_off.parties |= missed;
  }
}

GossipStatistics GossipTally::statistics() const {
  GossipStatistics statistics = totals_;
  if (const std::uint64_t firsts = totals_.copies - totals_.duplicates; firsts > 0) {
    statistics.mean_hops = static_cast<double>(hops_) / static_cast<double>(firsts);
  }
  if (reaches_.empty()) return statistics;
  std::vector<Time> times(reaches_.size());
  for (Time Reach::*const share : {&Reach::half, &Reach::most, &Reach::all}) {
    std::ranges::transform(reaches_, times.begin(), share);
    statistics.median.*share = percentile(times, 50);
    statistics.longest.*share = percentile(times, 100);
  }
  return statistics;
}

}  // namespace sleepysim
