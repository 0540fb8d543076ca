// The sites with parties, and the paths between them.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "sim/network/fluid/flow.hpp"
#include "sim/network/site_routes.hpp"

namespace sleepysim {

class Stations {
 public:
  /// `deployment` must outlive it.
  explicit Stations(const Deployment& deployment);

  int count() const { return static_cast<int>(stations_.size()); }
  const Station& operator[](int station) const { return stations_[station]; }
  int of(PartyId party) const { return station_of_[party]; }
  /// To each station. They are worked out when first needed, and then stay where they are.
  std::span<const StationPath> paths_from(int station);
  /// The links that the hops of those paths number.
  const std::vector<LinkId>& shared_links() const { return shared_links_; }

 private:
  StationPath trace(int from, int to);

  const Deployment& deployment_;
  std::vector<Station> stations_;
  std::vector<int> station_of_;
  std::vector<std::vector<StationPath>> paths_;
  std::vector<LinkId> shared_links_;
  std::unordered_map<LinkId, int> number_of_link_;
};

}  // namespace sleepysim
