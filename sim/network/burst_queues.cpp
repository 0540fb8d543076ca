#include "sim/network/burst_queues.hpp"

#include <algorithm>
#include <limits>
#include <span>

#include "sim/network/nanoseconds.hpp"

namespace sleepysim {
namespace {

/// Sharing favours short routes, so a link idles while its long ones are starved at another. A
/// message therefore also pays a share of the work of its second-busiest link.
class Idling {
 public:
  explicit Idling(std::size_t stations) : sent_(stations), received_(stations) {}

  void add(const SiteRoutes::Path& path, double bytes) {
    for (MeanLatency* mean : {&overall_, &sent_[path.from], &received_[path.to]}) {
      mean->bytes += bytes;
      mean->byte_seconds += bytes * path.latency_seconds;
    }
    longest_ = std::max(longest_, path.latency_seconds);
  }

  /// It grows with how unequal the routes are, and with how remote the two ends are. The four
  /// figures are fitted to `flow`: see docs/reference/network-models.md.
  double share(const SiteRoutes::Path& path) const {
    if (overall_.byte_seconds == 0) return 0;
    const double mean = overall_.seconds();
    const double spread = 1 - mean / longest_;
    const double remoteness =
        std::max(sent_[path.from].seconds(), received_[path.to].seconds()) / mean - 1;
    return 0.07 * std::clamp(spread / 0.15, 0.0, 1.0) +
           0.1 * std::clamp(remoteness / 0.6, 0.0, 1.0);
  }

 private:
  struct MeanLatency {
    double bytes = 0;
    double byte_seconds = 0;
    double seconds() const { return bytes > 0 ? byte_seconds / bytes : 0; }
  };

  MeanLatency overall_;
  std::vector<MeanLatency> sent_;
  std::vector<MeanLatency> received_;
  double longest_ = 0;
};

class LinkQueue {
 public:
  explicit LinkQueue(double backlog = 0) : waiting_(backlog), work_(backlog) {}

  /// Calls come in the order of `release`. The backlog joins the first.
  void add(double release, double seconds) {
    free_at_ = std::max(free_at_, release) + waiting_ + seconds;
    waiting_ = 0;
    work_ += seconds;
  }
  double free_at() const { return free_at_; }
  double work() const { return work_; }

 private:
  double free_at_ = 0;
  double waiting_;
  double work_;
};

/// What a message meets on its links.
struct Passage {
  double done = 0;
  double most_work = 0;
  double second_work = 0;

  void cross(const LinkQueue& link) {
    done = std::max(done, link.free_at());
    second_work = std::max(second_work, std::min(most_work, link.work()));
    most_work = std::max(most_work, link.work());
  }
};

std::vector<LinkQueue> queues_behind(const std::vector<double>& backlog, std::size_t count) {
  if (backlog.empty()) return std::vector<LinkQueue>(count);
  return {backlog.begin(), backlog.end()};
}

std::vector<double> work_of(const std::vector<LinkQueue>& queues) {
  std::vector<double> work;
  work.reserve(queues.size());
  for (const LinkQueue& queue : queues) work.push_back(queue.work());
  return work;
}

/// As in SimGrid, a message first pays its route's latency and then loads all its links at once.
class QueueSweep {
 public:
  QueueSweep(const BurstLoad& load, const std::vector<Station>& stations, const SiteRoutes& routes,
             const Deployment& deployment)
      : load_(load),
        stations_(stations),
        routes_(routes),
        deployment_(deployment),
        outputs_(stations.size()),
        shared_(queues_behind(load.backlog.shared, routes.shared_links.size())),
        downlinks_(queues_behind(load.backlog.downlinks, stations.size())),
        seconds_(load.classes.size() * stations.size()),
        idling_(stations.size()) {
    for (const SenderClass& senders : load.classes) add_class(senders);
    const std::vector<Link>& links = deployment.topology->links();
    for (const LinkId link : routes.shared_links) {
      shared_seconds_per_byte_.push_back(1 / links[link].bytes_per_second.value_or(1));
    }
  }

  BurstTimes run() && {
    const std::vector<Release> all = releases();
    weigh_latencies(all);
    // Paths released together share their links, and so finish together.
    for (auto first = all.begin(); first != all.end();) {
      const auto last = std::find_if(first, all.end(),
                                     [&](const Release& other) { return other.at != first->at; });
      for (const Release& release : std::span(first, last)) enqueue(release);
      for (const Release& release : std::span(first, last)) complete(release);
      first = last;
    }
    return {std::move(seconds_), {work_of(shared_), work_of(downlinks_)}};
  }

 private:
  /// What one station's parties send.
  struct Output {
    std::vector<int> classes;
    std::size_t senders = 0;
    double bytes = 0;
    double least_bytes = std::numeric_limits<double>::infinity();
    double signing_seconds = 0;
  };

  struct Release {
    double at;
    const SiteRoutes::Path* path;
    friend auto operator<=>(const Release&, const Release&) = default;
  };

  void add_class(const SenderClass& senders) {
    const Parcel& parcel = senders.parcel;
    const auto bytes = static_cast<double>(parcel.bytes);
    Output& output = outputs_[parcel.station];
    output.classes.push_back(static_cast<int>(uplinks_.size()));
    output.senders += senders.size;
    output.bytes += bytes * senders.size;
    output.least_bytes = std::min(output.least_bytes, bytes);
    output.signing_seconds = std::max(output.signing_seconds, seconds_of(parcel.signing));
    uplinks_.emplace_back(parcel.backlog_seconds);
  }

  /// A party's message to itself crosses no link.
  double recipients(const SiteRoutes::Path& path) const {
    return static_cast<double>(stations_[path.to].parties.size()) - (path.from == path.to ? 1 : 0);
  }

  /// For the party that receives the most at the path's end.
  double bytes_received(const SiteRoutes::Path& path) const {
    const Output& output = outputs_[path.from];
    const bool all_send_there =
        path.from == path.to && output.senders == stations_[path.to].parties.size();
    return output.bytes - (all_send_there ? output.least_bytes : 0);
  }

  std::vector<Release> releases() const {
    std::vector<Release> all;
    all.reserve(routes_.paths.size());
    for (const SiteRoutes::Path& path : routes_.paths) {
      const Output& output = outputs_[path.from];
      if (output.senders == 0 || recipients(path) == 0) continue;
      const double jitter = jitter_factor(deployment_, load_.number, stations_[path.from].site,
                                          stations_[path.to].site);
      all.push_back({output.signing_seconds + path.latency_seconds * jitter, &path});
    }
    if (!std::is_sorted(all.begin(), all.end())) std::sort(all.begin(), all.end());
    return all;
  }

  void weigh_latencies(const std::vector<Release>& all) {
    // A lone sender's messages all wait at its uplink, which therefore never idles.
    if (load_.classes.size() == 1 && load_.classes.front().size == 1) return;
    for (const Release& release : all) {
      const SiteRoutes::Path& path = *release.path;
      idling_.add(path, outputs_[path.from].bytes * recipients(path));
    }
  }

  void enqueue(const Release& release) {
    const SiteRoutes::Path& path = *release.path;
    const Output& output = outputs_[path.from];
    const double copies = recipients(path);
    for (const int hop : routes_.hops_of(path)) {
      shared_[hop].add(release.at, output.bytes * copies * shared_seconds_per_byte_[hop]);
    }
    downlinks_[path.to].add(release.at,
                            bytes_received(path) * stations_[path.to].downlink_seconds_per_byte);
    for (const int index : output.classes) {
      const double bytes = static_cast<double>(load_.classes[index].parcel.bytes) * copies;
      uplinks_[index].add(release.at, bytes * stations_[path.from].uplink_seconds_per_byte);
    }
  }

  void complete(const Release& release) {
    const SiteRoutes::Path& path = *release.path;
    const double idling = idling_.share(path);
    Passage beyond_uplink;
    beyond_uplink.cross(downlinks_[path.to]);
    for (const int hop : routes_.hops_of(path)) beyond_uplink.cross(shared_[hop]);

    for (const int index : outputs_[path.from].classes) {
      Passage passage = beyond_uplink;
      passage.cross(uplinks_[index]);
      // Work that was done long before the message came cannot have held it up.
      const double contended = std::min(passage.second_work, 4 * (passage.done - release.at));
      const auto largest = static_cast<double>(load_.classes[index].parcel.largest_message);
      seconds_[index * stations_.size() + path.to] = std::max(
          passage.done + idling * contended, release.at + largest * path.unshared_seconds_per_byte);
    }
  }

  const BurstLoad& load_;
  const std::vector<Station>& stations_;
  const SiteRoutes& routes_;
  const Deployment& deployment_;
  std::vector<Output> outputs_;
  std::vector<double> shared_seconds_per_byte_;
  std::vector<LinkQueue> shared_;
  std::vector<LinkQueue> downlinks_;
  std::vector<LinkQueue> uplinks_;
  std::vector<double> seconds_;
  Idling idling_;
};

}  // namespace

BurstTimes queue_burst(const BurstLoad& load, const std::vector<Station>& stations,
                       const SiteRoutes& routes, const Deployment& deployment) {
  return QueueSweep(load, stations, routes, deployment).run();
}

}  // namespace sleepysim
