// Topologies whose routes are given rather than computed.
#include <mutex>

#include "platforms/topology/topologies.hpp"

namespace sleepysim::platforms {
namespace {

class MatrixTopology final : public Topology {
 public:
  explicit MatrixTopology(Matrix matrix) : matrix_(std::move(matrix)) {}

  const std::vector<Site>& sites() const override { return matrix_.sites; }

  const std::vector<Link>& links() const override {
    std::call_once(links_made_, [this] { make_links(); });
    return links_;
  }

  std::vector<LinkId> route(SiteId from, SiteId to) const override {
    if (from == to && matrix_.latencies[cell(from, to)] == 0) return {};
    return {cell(from, to)};
  }

  double latency_seconds(SiteId from, SiteId to) const override {
    return to_seconds(matrix_.latencies[cell(from, to)]);
  }

 private:
  int cell(SiteId from, SiteId to) const {
    return from * static_cast<int>(matrix_.sites.size()) + to;
  }

  void make_links() const {
    links_.reserve(matrix_.latencies.size());
    for (const Site& from : matrix_.sites) {
      for (const Site& to : matrix_.sites) {
        links_.push_back({from.name + " -> " + to.name,
                          to_seconds(matrix_.latencies[links_.size()]), matrix_.bytes_per_second,
                          true, matrix_.quality.loss, to_seconds(matrix_.quality.jitter)});
      }
    }
  }

  Matrix matrix_;
  // The links take ten times the memory of the matrix, and describing it needs none of them.
  mutable std::once_flag links_made_;
  mutable std::vector<Link> links_;
};

class TableTopology final : public Topology {
 public:
  explicit TableTopology(RouteTable table) : table_(std::move(table)) {
    for (const auto& trunk : table_.trunks) trunk_latency_.push_back(total_latency(table_, trunk));
    for (const RouteTable::Attachment& attachment : table_.attachments) {
      up_latency_.push_back(total_latency(table_, attachment.up));
      down_latency_.push_back(total_latency(table_, attachment.down));
    }
  }

  const std::vector<Site>& sites() const override { return table_.sites; }
  const std::vector<Link>& links() const override { return table_.links; }
  std::vector<LinkId> route(SiteId from, SiteId to) const override {
    return table_.route(from, to);
  }

  double latency_seconds(SiteId from, SiteId to) const override {
    if (from == to) return to_seconds(total_latency(table_, table_.attachments[from].loop));
    return to_seconds(up_latency_[from] + trunk_latency_[table_.trunk_index(from, to)] +
                      down_latency_[to]);
  }

 private:
  RouteTable table_;
  std::vector<Time> trunk_latency_;
  std::vector<Time> up_latency_;
  std::vector<Time> down_latency_;
};

}  // namespace

Time total_latency(const RouteTable& table, const std::vector<LinkId>& links) {
  Time total = 0;
  for (const LinkId link : links) total += to_nanoseconds(table.links[link].latency_seconds);
  return total;
}

std::shared_ptr<const Topology> make_topology(const Matrix& matrix) {
  return std::make_shared<MatrixTopology>(matrix);
}

std::shared_ptr<const Topology> make_topology(const RouteTable& table) {
  return std::make_shared<TableTopology>(table);
}

}  // namespace sleepysim::platforms
