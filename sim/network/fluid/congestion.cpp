#include "sim/network/fluid/congestion.hpp"

#include <algorithm>

namespace sleepysim {
namespace {

// These are fitted to ns-3. A few connections that overflow a buffer repair their losses without
// letting the link idle. Many do not, and the short messages among them time out.
constexpr double least_crowd = 8;
constexpr double most_segments_to_time_out = 100;
/// Past the buffer, a queue's work takes this much longer.
constexpr double wasted_share = 0.1;
/// A dropped flight waits for a timeout, and for this many full buffers: the one that dropped it,
/// the one that lengthened its timer, and the one that its retransmission meets.
constexpr double buffers_at_timeout = 3;

}  // namespace

void add_congestion_delays(std::span<Inflow> inflows, std::span<const Flow> flows, double copies) {
  double first_arrival = inflows.front().begin;
  double in_first_flights = 0;
  double before_last_flights = 0;
  for (const Inflow& inflow : inflows) {
    const Flow& flow = flows[inflow.flow];
    first_arrival = std::min(first_arrival, inflow.begin - (flow.begin - flow.ready));
    in_first_flights += inflow.work * flow.share_of(flow.transfer.window);
    before_last_flights += inflow.work * (1 - flow.share_of(flow.transfer.last_segments));
  }
  for (Inflow& inflow : inflows) {
    const Flow& flow = flows[inflow.flow];
    const TcpPath& path = flow.path->tcp;
    if (inflow.wait > router_buffer_seconds && copies >= least_crowd) {
      inflow.repair = wasted_share * (inflow.wait - router_buffer_seconds);
      // Slow start sees a queue grow and holds back. Windows that are open already do not.
      if (in_first_flights > router_buffer_seconds &&
          flow.share_of(most_segments_to_time_out) == 1) {
        const double timed_out =
            buffers_at_timeout * router_buffer_seconds + path.timeout_seconds();
        inflow.repair = std::max(inflow.repair, timed_out - inflow.wait);
      }
    }
    // The last flight leaves only when the one before it has been through the queue, and answered.
    if (flow.transfer.window_seconds > 0) {
      inflow.wait = std::max(
          inflow.wait, first_arrival + before_last_flights + path.round_trip_seconds - inflow.end);
    }
  }
}

}  // namespace sleepysim
