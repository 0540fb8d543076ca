#include "sim/network/tcp_connection.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sim/network/site_routes.hpp"

namespace sleepysim {
namespace {

constexpr double longest_timeout_seconds = 120;
/// Later segments that must arrive for a loss to be noticed without a timeout.
constexpr double duplicate_acknowledgements = 3;
/// A receiver holds back the acknowledgement of an odd segment for this long, and with it the last
/// tenth of the next flight in slow start.
constexpr double delayed_acknowledgement_seconds = 0.04;
constexpr double share_released_at_once = 0.9;
/// Cubic's constants, from RFC 9438.
constexpr double cubic_scale = 0.4;
constexpr double window_kept_at_loss = 0.7;
/// In segments a round trip. It is fitted to ns-3.
constexpr double least_growth = 0.1;
/// What is left of a message after both goes at the pace of the second.
constexpr int settling_flights = 200;
constexpr int sampled_flights = 600;

/// The natural logarithm, from arithmetic alone: `std::log` differs between systems.
double portable_log(double number) {
  int exponent = 0;
  double fraction = std::frexp(number, &exponent);
  if (fraction < 0.75) {
    fraction *= 2;
    --exponent;
  }
  const double ratio = (fraction - 1) / (fraction + 1);
  const double square = ratio * ratio;
  double series = 0;
  for (const double term : {1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1.0}) {
    series = series * square + term;
  }
  return 2 * ratio * series + exponent * 0.6931471805599453;
}

/// Losses in a segment, on the scale of `-log`.
double loss_rate(double loss) {
  return loss < 1e-9 ? loss : -portable_log(1 - loss);
}

/// By Newton's method, for the same reason.
double portable_cube_root(double number) {
  int exponent = 0;
  std::frexp(number, &exponent);
  double root = std::ldexp(1.0, exponent / 3);
  for (int step = 0; step < 3; ++step) root = (2 * root + number / (root * root)) / 3;
  return root;
}

/// Sends messages over a path that drops segments, a flight each round trip.
class LossySender {
 public:
  LossySender(const TcpSettings& settings, const TcpPath& path, double window, double first_loss,
              Random& random)
      : path_(path),
        rate_(loss_rate(path.loss)),
        widest_(widest_window(settings)),
        window_(window),
        threshold_(widest_),
        // A new connection takes half its first round trip for the deviation, and waits four.
        timer_margin_(settings.connections == Connections::cold ? 2 * path.round_trip_seconds : 0),
        until_loss_(first_loss),
        random_(random) {}

  TcpTransfer send(double segments) {
    TcpTransfer transfer;
    double left = send_flights(segments, settling_flights, transfer);
    if (left == 0) return transfer;
    TcpTransfer steady;
    const double sampled = left - send_flights(left, sampled_flights, steady);
    const double scale = left / sampled;
    transfer.window_seconds += scale * steady.window_seconds;
    transfer.repair_seconds += scale * steady.repair_seconds;
    transfer.timeouts += steady.timeouts;
    return transfer;
  }

 private:
  /// Returns the segments that are left.
  double send_flights(double left, int most_flights, TcpTransfer& transfer) {
    for (; most_flights > 0; --most_flights) {
      const double flight = std::min(std::floor(window_), left);
      left -= flight;
      since_loss_ += path_.round_trip_seconds;
      if (until_loss_ >= flight) {
        until_loss_ -= flight;
        acknowledge(flight);
      } else {
        repair(flight, left, transfer);
      }
      if (left == 0) break;
      transfer.window_seconds += path_.round_trip_seconds;
    }
    return left;
  }

  void acknowledge(double segments) {
    timer_margin_ /= 1 + segments / 4;
    if (window_ < threshold_) {
      window_ = std::min(window_ + segments, threshold_);
      return;
    }
    const double past = since_loss_ - seconds_to_recover_;
    const double cubic = window_at_loss_ + cubic_scale * past * past * past;
    const double growth = std::clamp(cubic - window_, least_growth, window_ / 2);
    window_ = std::min(window_ + growth * segments / window_, widest_);
  }

  /// Repairs the losses of one flight, after which `left` segments are still to be sent.
  void repair(double flight, double left, TcpTransfer& transfer) {
    const double first = until_loss_;
    double last = 0;
    double lost = 0;
    for (; until_loss_ < flight; until_loss_ += 1 + draw_gap()) {
      last = until_loss_;
      ++lost;
    }
    until_loss_ -= flight;
    acknowledge(first);

    // Each segment that arrives lets another go, and those too can reveal the loss.
    const double behind = flight - 1 - last;
    const bool noticed = behind + (lost < flight ? left : 0) >= duplicate_acknowledgements;
    bool timed_out = !noticed;
    // Later flights hide a retransmission's round trip. The acknowledgements of what came before a
    // loss start its timer anew.
    if (noticed ? left == 0 : first > 0) transfer.repair_seconds += path_.round_trip_seconds;
    if (noticed && left > 0 && behind < duplicate_acknowledgements) {
      transfer.window_seconds += path_.round_trip_seconds;
    }
    for (; noticed && lost > 0; --lost) timed_out = random_.chance(path_.loss) || timed_out;

    window_at_loss_ = window_;
    seconds_to_recover_ = portable_cube_root(window_ * (1 - window_kept_at_loss) / cubic_scale);
    since_loss_ = 0;
    threshold_ = std::min(std::max(2.0, window_kept_at_loss * window_), widest_);
    window_ = timed_out ? std::min(2.0, widest_) : threshold_;
    if (timed_out) time_out(transfer);
  }

  void time_out(TcpTransfer& transfer) {
    int repeats = 0;
    while (repeats < tcp_most_repeats && random_.chance(path_.loss)) ++repeats;
    transfer.repair_seconds +=
        std::max(path_.timeout_seconds(), path_.round_trip_seconds + timer_margin_) +
        backoff_seconds(path_, repeats);
    ++transfer.timeouts;
  }

  double draw_gap() { return std::floor(-portable_log(1 - random_.unit()) / rate_); }

  const TcpPath& path_;
  double rate_;
  double widest_;
  double window_;
  /// Slow start ends here.
  double threshold_;
  double window_at_loss_ = 0;
  double seconds_to_recover_ = 0;
  double since_loss_ = 0;
  double timer_margin_;
  double until_loss_;
  Random& random_;
};

}  // namespace

TcpPath tcp_path(const Deployment& deployment, SiteId from, SiteId to) {
  const Topology& topology = *deployment.topology;
  double loss = deployment.tcp ? deployment.tcp->loss : 0;
  for (const LinkId link : topology.route(from, to)) {
    loss += (1 - loss) * topology.links()[link].loss;
  }
  return {party_latency_seconds(topology, from, to) + party_latency_seconds(topology, to, from),
          std::min(loss, 1 - 1e-9)};
}

bool can_lose_segments(const Deployment& deployment) {
  return deployment.tcp && (deployment.tcp->loss > 0 ||
                            std::ranges::any_of(deployment.topology->links(),
                                                [](const Link& link) { return link.loss > 0; }));
}

double backoff_seconds(const TcpPath& path, int repeats) {
  double timeout = path.timeout_seconds();
  double seconds = 0;
  for (; repeats > 0; --repeats) {
    timeout = std::max(timeout, std::min(2 * timeout, longest_timeout_seconds));
    seconds += timeout;
  }
  return seconds;
}

double segments_until_loss(double loss, Random& random) {
  return std::floor(-portable_log(1 - random.unit()) / loss_rate(loss));
}

TcpTransfer TcpConnection::send_flights(const TcpSettings& settings, const TcpPath& path,
                                        double now, double segments) {
  const double widest = widest_window(settings);
  const double found = window_ == 0 ? widest : std::min<double>(window_, widest);
  double window = found;
  double left = flight_ + segments;
  double rounds = 0;
  // Summed over the segments, the round trips that each waits.
  double waited = 0;
  for (; left > window && window < widest; window = std::min(2 * window, widest)) {
    left -= window;
    waited += left;
    ++rounds;
  }
  const double full_flights = std::ceil(left / window) - 1;
  waited += full_flights * (left - window * (full_flights + 1) / 2);
  left -= full_flights * window;
  const double lead = flight_start_ - now;
  double seconds = (rounds + full_flights) * path.round_trip_seconds;
  flight_start_ += seconds;
  if (rounds > 0 && window < widest && left > share_released_at_once * window) {
    seconds += std::min(path.round_trip_seconds, delayed_acknowledgement_seconds);
  }

  if (window_ > 0) window_ = static_cast<float>(window);
  flight_ = static_cast<float>(left);
  return {.window_seconds = std::max(0.0, lead + seconds),
          .mean_seconds = std::max(0.0, lead + waited / segments * path.round_trip_seconds),
          .last_segments = std::min(left, segments),
          .window = found};
}

std::uint64_t TcpConnection::digest() const {
  const std::uint64_t sizes = std::uint64_t{std::bit_cast<std::uint32_t>(window_)} << 32U |
                              std::bit_cast<std::uint32_t>(flight_);
  return Random::mix(sizes ^ std::bit_cast<std::uint64_t>(flight_start_),
                     std::bit_cast<std::uint64_t>(sent_until_));
}

TcpTransfer lossy_transfer(const TcpSettings& settings, const TcpPath& path, double window,
                           std::uint64_t bytes, double first_loss, Random& random) {
  const auto segments = static_cast<double>(tcp_segments(bytes));
  const bool warm = exposed_segments(settings, window, bytes) > segments;
  LossySender sender(settings, path, warm ? tcp_initial_window : window, first_loss, random);
  for (int count = 0; warm && count < tcp_warming_messages; ++count) sender.send(segments);
  return sender.send(segments);
}

}  // namespace sleepysim
