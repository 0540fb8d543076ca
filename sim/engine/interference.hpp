// What holds a correct message back beyond its own delay: partitions, and the adversary's rules.
#pragma once

#include <optional>
#include <vector>

#include "sim/engine/plan.hpp"
#include "sim/engine/timing.hpp"

namespace sleepysim {

/// See Move::delay_matching.
struct DelayRule {
  Round round = 0;
  PartySet from;
  PartySet to;
  Time ticks = 1;
  std::optional<Kind> kind{};
  std::optional<int> view{};

  bool covers(PartyId sender, Kind sent, int senders_view) const {
    return from.contains(sender) && kind.value_or(sent) == sent &&
           view.value_or(senders_view) == senders_view;
  }
};

class Interference {
 public:
  /// Both must outlive the execution.
  void reset(const Plan& plan, const Timing& timing);

  /// The rule's delay for a message sent at that instant, within what the model allows.
  Time delay_under(const DelayRule& rule, Time sent) const;
  /// `unheld` is the network's own time, or the policy's. `rule` may be null.
  Time arrival(PartyId sender, PartyId recipient, Time sent, Time unheld,
               const DelayRule* rule) const;
  bool has_partition(Time begin, Time end) const { return plan_->partitions.overlap(begin, end); }

  /// Groups of parties, each ascending, that get a multicast at one instant unless a rule parts
  /// them.
  const std::vector<std::vector<PartyId>>& recipient_classes();

 private:
  const Plan* plan_ = nullptr;
  const Timing* timing_ = nullptr;
  /// Empty until they are asked for.
  std::vector<std::vector<PartyId>> classes_;
};

}  // namespace sleepysim
