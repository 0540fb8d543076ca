// Link faults for copies that are sent directly under `route`.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "sim/network/link_faults.hpp"
#include "sim/network/network.hpp"
#include "sim/network/site_routes.hpp"

namespace sleepysim {

/// Each stretch with a fault has a direct network of its own, which times the bursts that are under
/// way in it. A copy that outlasts its stretch keeps its latency, and makes the rest of its way at
/// the pace that each later stretch gives it.
class LinkFaultNetwork final : public Network {
 public:
  /// `deployment` has link faults, and must outlive it.
  LinkFaultNetwork(const Deployment& deployment, const std::shared_ptr<const SiteRoutes>& routes);

  void transmit(Time now, std::span<const Transmission> burst) override;
  Time arrival(int burst, int index, PartyId recipient) const override;
  std::optional<Slowest> slowest(int burst) const override { return bursts_[burst]->slowest; }
  int recipient_class(PartyId recipient) const override;
  void forget(int burst) override;

 private:
  /// The network as it is in one stretch.
  struct State {
    Deployment deployment;
    std::unique_ptr<Network> network{};
    int bursts = 0;
  };

  /// A burst as one stretch times it.
  struct Pace {
    std::shared_ptr<State> state;
    int burst = 0;
    Time until = never;
  };

  struct Sent {
    PartyId sender = 0;
    /// Of all its sender's messages.
    Time signing = 0;
    Time verifying = 0;
  };

  struct Burst {
    Time start = 0;
    std::vector<Pace> paces{};
    /// Empty if it is over within its first stretch.
    std::vector<Sent> messages{};
    Slowest slowest{};
  };

  std::shared_ptr<State> state_in(std::size_t stretch);
  void add_pace(Burst& sent, std::size_t stretch, std::span<const Transmission> burst);
  Time arrival(const Burst& sent, int index, PartyId recipient) const;
  Slowest find_slowest(const Burst& sent, std::span<const Transmission> burst) const;

  const Deployment& deployment_;
  const LinkFaults& faults_;
  std::vector<SiteId> sites_;
  /// Losses tell the parties of one site apart.
  bool may_bring_loss_;
  /// It gets every burst, so that outside the faults all is as if there were none.
  std::shared_ptr<State> usual_;
  /// By stretch, from the latest burst's on.
  std::map<std::size_t, std::shared_ptr<State>> faulty_;
  /// Two parties of each recipient class, since one may be the sender.
  std::vector<PartyId> representatives_;
  std::vector<std::unique_ptr<Burst>> bursts_;
};

}  // namespace sleepysim
