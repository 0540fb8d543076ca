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
inline constexpr double tcp_initial_window = 10;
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
};

/// How many segments pass before the next is dropped. `loss` is above 0 and below 1.
double segments_until_loss(double loss, Random& random);

/// A message that finds `window` and loses nothing.
TcpTransfer lossless_transfer(const TcpSettings& settings, const TcpPath& path, double window,
                              std::uint64_t bytes);

/// The segments whose loss would delay that message: its own, and on a warm connection those of the
/// messages before it, which leave the window narrower.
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

  /// `send` in two steps, for callers that draw losses for many copies at once. The first gives the
  /// window that the message finds, in segments, and opens it as if nothing were lost.
  double open(const TcpSettings& settings, const TcpPath& path, double now, std::uint64_t bytes);

 private:
  /// Zero for one that is wide open.
  double window_ = 0;
  double sent_until_ = 0;
};

inline double TcpConnection::open(const TcpSettings& settings, const TcpPath& path, double now,
                                  std::uint64_t bytes) {
  const double widest = widest_window(settings);
  const bool has_idled = now - (sent_until_ + path.round_trip_seconds) > path.timeout_seconds();
  if (settings.connections == Connections::cold ||
      (settings.connections == Connections::idle && has_idled)) {
    window_ = tcp_initial_window;
  }
  const double found = window_ == 0 ? widest : std::min(window_, widest);
  // As in Linux, a window grows only as far as twice what is in use.
  const auto segments = static_cast<double>(tcp_segments(bytes));
  window_ = std::max(found, std::min(found + segments, 2 * segments));
  return found;
}

inline TcpTransfer TcpConnection::send(const TcpSettings& settings, const TcpPath& path, double now,
                                       std::uint64_t bytes, Random& random) {
  const double window = open(settings, path, now, bytes);
  const auto segments = static_cast<double>(tcp_segments(bytes));
  TcpTransfer transfer = segments <= window ? TcpTransfer{.last_segments = segments}
                                            : lossless_transfer(settings, path, window, bytes);
  const double exposed = exposed_segments(settings, window, bytes);
  // Most draws are too large to mean a loss, and need no logarithm.
  if (path.loss > 0 && Random(random).unit() * (1 - path.loss) < exposed * path.loss) {
    const double first_loss = segments_until_loss(path.loss, random);
    if (first_loss < exposed) {
      transfer = lossy_transfer(settings, path, window, bytes, first_loss, random);
    }
  } else {
    random.next();
  }
  sent_until_ = std::max(sent_until_, now + transfer.window_seconds + transfer.repair_seconds);
  return transfer;
}

}  // namespace sleepysim
