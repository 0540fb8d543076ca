#include "sim/network/fluid/congestion.hpp"

#include <algorithm>

namespace sleepysim {
namespace {

// These are fitted to ns-3. A few connections that overflow a buffer repair their losses without
// letting the link idle. Many do not, and the short messages among them time out.
constexpr double least_crowd = 8;
constexpr std::uint64_t most_segments_to_time_out = 100;
/// Past the buffer, a queue's work takes this much longer.
constexpr double wasted_share = 0.1;
/// A dropped flight waits for a timeout, and for this many full buffers: the one that dropped it,
/// the one that lengthened its timer, and the one that its retransmission meets.
constexpr double buffers_at_timeout = 3;

}  // namespace

void Congestion::add(const Flow& flow, const Inflow& inflow) {
  first_arrival_ = std::min(first_arrival_, inflow.begin - (flow.begin - flow.ready));
  work_in_first_flights_ += inflow.work * flow.share_of(flow.transfer.window);
  if (flow.transfer.window_seconds > 0) {
    work_before_last_flights_ += inflow.work * (1 - flow.share_of(flow.transfer.last_segments));
  }
}

double Congestion::wait_for_answers(const Flow& flow, const Inflow& inflow) const {
  if (flow.transfer.window_seconds == 0) return 0;
  return first_arrival_ + work_before_last_flights_ + flow.path->tcp.round_trip_seconds -
         inflow.end;
}

double Congestion::repair_seconds(const Flow& flow, double wait, double copies) const {
  if (wait <= router_buffer_seconds || copies < least_crowd) return 0;
  const double wasted = wasted_share * (wait - router_buffer_seconds);
  // Slow start sees a queue grow and holds back. Windows that are open already do not.
  if (work_in_first_flights_ <= router_buffer_seconds ||
      tcp_segments(flow.bytes) > most_segments_to_time_out) {
    return wasted;
  }
  return std::max(
      wasted, buffers_at_timeout * router_buffer_seconds + flow.path->tcp.timeout_seconds() - wait);
}

}  // namespace sleepysim
