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
/// Cubic's cut at a loss, and its growth in segments a round trip while the window is small.
constexpr double window_kept_at_loss = 0.7;
constexpr double avoidance_growth = 0.2;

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

/// Sends messages over a path that drops segments, a window each round trip.
class LossySender {
 public:
  LossySender(const TcpPath& path, double window, double widest, double first_loss, Random& random)
      : path_(path),
        rate_(loss_rate(path.loss)),
        widest_(widest),
        window_(window),
        threshold_(widest),
        until_loss_(first_loss),
        random_(random) {}

  TcpTransfer send(double segments) {
    TcpTransfer transfer;
    for (double left = segments;; transfer.window_seconds += path_.round_trip_seconds) {
      const double flight = std::min(std::floor(window_), left);
      left -= flight;
      if (until_loss_ >= flight) {
        until_loss_ -= flight;
        grow(flight);
      } else {
        repair(flight, left, transfer);
      }
      if (left <= 0) return transfer;
    }
  }

 private:
  void grow(double acknowledged) {
    window_ = window_ < threshold_ ? std::min(window_ + acknowledged, threshold_)
                                   : window_ + avoidance_growth * acknowledged / window_;
    window_ = std::min(window_, widest_);
  }

  /// Repairs the losses of one flight.
  void repair(double flight, double left, TcpTransfer& transfer) {
    const double before_first = until_loss_;
    double last = 0;
    double lost = 0;
    for (; until_loss_ < flight; until_loss_ += 1 + draw_gap()) {
      last = until_loss_;
      ++lost;
    }
    until_loss_ -= flight;
    grow(before_first);

    // Each segment that arrives lets another go, and those too can reveal the loss.
    const double behind = flight - 1 - last;
    const bool noticed = behind + (lost < flight ? left : 0) >= duplicate_acknowledgements;
    bool timed_out = !noticed;
    if (noticed && (left == 0 || behind < duplicate_acknowledgements)) {
      (left == 0 ? transfer.repair_seconds : transfer.window_seconds) += path_.round_trip_seconds;
    }
    for (; noticed && lost > 0; --lost) timed_out = random_.chance(path_.loss) || timed_out;

    threshold_ = std::max(2.0, window_kept_at_loss * window_);
    window_ = std::min(timed_out ? 2 : threshold_, widest_);
    if (timed_out) time_out(transfer);
  }

  void time_out(TcpTransfer& transfer) {
    int repeats = 0;
    while (repeats < tcp_most_repeats && random_.chance(path_.loss)) ++repeats;
    transfer.repair_seconds += path_.timeout_seconds() + backoff_seconds(path_, repeats);
    ++transfer.timeouts;
  }

  double draw_gap() { return std::floor(-portable_log(1 - random_.unit()) / rate_); }

  const TcpPath& path_;
  double rate_;
  double widest_;
  double window_;
  /// Slow start ends here.
  double threshold_;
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
  const double seconds = (rounds + full_flights) * path.round_trip_seconds;

  if (window_ > 0) window_ = static_cast<float>(window);
  flight_ = static_cast<float>(left);
  flight_start_ += seconds;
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
  LossySender sender(path, warm ? tcp_initial_window : window, widest_window(settings), first_loss,
                     random);
  for (int count = 0; warm && count < tcp_warming_messages; ++count) sender.send(segments);
  return sender.send(segments);
}

}  // namespace sleepysim
