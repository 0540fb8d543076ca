// One TCP connection, a round trip at a time: slow start, the window, losses and their repair.
// It knows nothing of bandwidth. The formulas are in docs/reference/tcp.md.
#pragma once

#include <algorithm>
#include <cstdint>

#include "sim/network/topology.hpp"
#include "sleepysim/basics.hpp"

namespace sleepysim {

inline constexpr std::uint64_t tcp_segment_bytes = 1448;
inline constexpr std::uint64_t tcp_header_bytes = 54;
inline constexpr double tcp_packet_bytes = tcp_segment_bytes + tcp_header_bytes;
inline constexpr double tcp_initial_window = 10;
/// Linux gives a connection up when a retransmission is lost this often. Here the next gets
/// through.
inline constexpr int tcp_most_repeats = 14;
/// A warm connection has carried this many messages like the one that is timed.
inline constexpr int tcp_warming_messages = 3;

constexpr std::uint64_t tcp_segments(std::uint64_t bytes) {
  return bytes == 0 ? 1 : (bytes + tcp_segment_bytes - 1) / tcp_segment_bytes;
}

/// What a message loads its links with.
constexpr std::uint64_t tcp_wire_bytes(std::uint64_t bytes) {
  return bytes + tcp_header_bytes * tcp_segments(bytes);
}

/// In segments, as every window here is.
constexpr double widest_window(const TcpSettings& settings) {
  return static_cast<double>(std::max<std::uint64_t>(1, settings.window_bytes / tcp_segment_bytes));
}

struct TcpPath {
  double round_trip_seconds = 0;
  /// The chance that a segment is dropped.
  double loss = 0;

  double timeout_seconds() const { return round_trip_seconds + 0.2; }
};

/// Between parties at two sites, without jitter. It walks the route, so keep the answer.
TcpPath tcp_path(const Deployment& deployment, SiteId from, SiteId to);

bool can_lose_segments(const Deployment& deployment);

/// What it adds to a timeout if the retransmission is lost that often in turn.
double backoff_seconds(const TcpPath& path, int repeats);

/// A message has arrived after latency + max(`window_seconds`, its time on the wire) +
/// `repair_seconds`.
struct TcpTransfer {
  /// Until the window lets the last segment go.
  double window_seconds = 0;
  /// Waiting for timeouts, and for the last retransmissions.
  double repair_seconds = 0;
  /// When the window lets a segment go, on average.
  double mean_seconds = 0;
  /// The segments that go last.
  double last_segments = 0;
  /// The window that the message found.
  double window = 0;
  int timeouts = 0;
};

/// How many segments pass before the next is dropped. `loss` is above 0 and below 1.
double segments_until_loss(double loss, Random& random);

/// The segments whose loss would delay a message that finds `window`: its own, and on a warm
/// connection those of the messages before it, which leave the window narrower.
constexpr double exposed_segments(const TcpSettings& settings, double window, std::uint64_t bytes) {
  const auto segments = static_cast<double>(tcp_segments(bytes));
  const bool warm = window > tcp_initial_window && window >= widest_window(settings);
  return warm && segments > 2 ? segments * (1 + tcp_warming_messages) : segments;
}

/// The same message, when the first loss is after `first_loss` of the exposed segments.
TcpTransfer lossy_transfer(const TcpSettings& settings, const TcpPath& path, double window,
                           std::uint64_t bytes, double first_loss, Random& random);

/// Small enough to keep one for each edge of an overlay. Times are seconds since the run began,
/// when it was last in use.
class TcpConnection {
 public:
  /// Times a message that is written at `now`, drawing its losses from `random`.
  TcpTransfer send(const TcpSettings& settings, const TcpPath& path, double now,
                   std::uint64_t bytes, Random& random);
  /// The latest message's last segment left at `seconds`. Idling starts a round trip later.
  void sent_until(double seconds) { sent_until_ = seconds; }
  double sent_until() const { return sent_until_; }

  /// For callers that draw the losses of many copies at once.
  TcpTransfer send_without_loss(const TcpSettings& settings, const TcpPath& path, double now,
                                std::uint64_t bytes);
  /// After this, it behaves like one that was never used.
  double reset_at(const TcpSettings& settings, const TcpPath& path) const;
  /// Equal for equal states.
  std::uint64_t digest() const;

 private:
  /// Sends what does not fit the window, a flight each round trip.
  TcpTransfer send_flights(const TcpSettings& settings, const TcpPath& path, double now,
                           double segments);

  /// Zero for one that is wide open.
  float window_ = 0;
  /// The latest flight: the segments that were sent within a round trip of `flight_start_`.
  float flight_ = 0;
  double flight_start_ = 0;
  double sent_until_ = 0;
};

inline TcpTransfer TcpConnection::send_without_loss(const TcpSettings& settings,
                                                    const TcpPath& path, double now,
                                                    std::uint64_t bytes) {
  const bool restarts =
      settings.connections == Connections::cold
          ? now > sent_until_ + 1e-6 || window_ == 0
          : settings.connections == Connections::idle && now > reset_at(settings, path);
  if (restarts || flight_ == 0 || now >= flight_start_ + path.round_trip_seconds) {
    // As in Linux, a window grows only as far as twice what is in use.
    if (window_ > 0) window_ = std::max(window_, 2 * flight_);
    if (restarts) window_ = tcp_initial_window;
    flight_ = 0;
    flight_start_ = now;
  }
  const double widest = widest_window(settings);
  const double window = window_ == 0 ? widest : std::min<double>(window_, widest);
  const auto segments = static_cast<double>(tcp_segments(bytes));
  if (flight_ + segments > window || flight_start_ > now) {
    return send_flights(settings, path, now, segments);
  }
  flight_ += static_cast<float>(segments);
  return {.last_segments = segments, .window = window};
}

inline double TcpConnection::reset_at(const TcpSettings& settings, const TcpPath& path) const {
  const double acknowledged = sent_until_ + (flight_ > 0 ? path.round_trip_seconds : 0);
  return acknowledged + (settings.connections == Connections::idle ? path.timeout_seconds() : 0);
}

inline TcpTransfer TcpConnection::send(const TcpSettings& settings, const TcpPath& path, double now,
                                       std::uint64_t bytes, Random& random) {
  TcpTransfer transfer = send_without_loss(settings, path, now, bytes);
  const double window = transfer.window;
  const double exposed = exposed_segments(settings, window, bytes);
  // Most draws are too large to mean a loss, and need no logarithm.
  if (path.loss > 0 && Random(random).unit() * (1 - path.loss) < exposed * path.loss) {
    const double first_loss = segments_until_loss(path.loss, random);
    if (first_loss < exposed) {
      const double least = transfer.window_seconds;
      transfer = lossy_transfer(settings, path, window, bytes, first_loss, random);
      transfer.window_seconds = std::max(transfer.window_seconds, least);
    }
  } else {
    random.next();
  }
  sent_until_ = std::max(sent_until_, now + transfer.window_seconds + transfer.repair_seconds);
  return transfer;
}

}  // namespace sleepysim
