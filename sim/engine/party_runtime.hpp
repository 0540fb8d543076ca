// Where a party's code runs: it makes the Turn, and takes what the party signs and decides.
#pragma once

#include <any>
#include <array>
#include <forward_list>
#include <functional>
#include <utility>
#include <vector>

#include "sim/engine/record.hpp"
#include "sim/model/store.hpp"

namespace sleepysim {

/// One running copy of the protocol: a correct party, or one party of a persona.
struct PartyReplica {
  PartyId party = 0;
  PartyRecord state;
  /// Indexed by the depth of fallbacks.
  std::array<std::any, Instance::max_depth> memory{};
  std::array<std::optional<Value>, Instance::max_depth> entered_with{};
  /// Any further types of state, each with its depth. A list, as references to them must last.
  std::forward_list<std::pair<int, std::any>> more_memory{};
};

enum class Trigger {
  step,
  wake,
  arrival,
  /// A step that the adversary imagines. It signs nothing.
  dry_run,
};

struct Activation {
  Trigger trigger = Trigger::step;
  Round round = 0;
  Time now = 0;
  SetId view = empty_set;
  /// Null if the party's tests are not to be kept.
  std::vector<Reason>* reasons = nullptr;
  /// Where to note a second decision. Null for a party that the adversary plays or imagines.
  std::optional<IgnoredDecision>* ignored = nullptr;
};

class PartyRuntime {
 public:
  using ArrivalSource = std::function<std::vector<Arrival>(PartyId, Messages, Time now)>;

  explicit PartyRuntime(ArrivalSource arrivals) : arrivals_(std::move(arrivals)) {}
  void reset(const Instance& instance, Store& store, Time delta);

  /// Adds what the party multicasts to `outbox`. What its code throws passes through.
  void perform(PartyReplica& replica, const Activation& activation, std::vector<MessageId>& outbox);

 private:
  friend class Turn;
  friend class Fallback;
  Turn turn_in_layer(PartyReplica& replica, int depth);
  void run_layer(PartyReplica& replica, int depth);
  void note(const Turn& turn, std::string_view what, Reason reason);

  ArrivalSource arrivals_;
  const Instance* instance_ = nullptr;
  Store* store_ = nullptr;
  Time delta_ = 1;
  Activation activation_;
  std::vector<MessageId>* outbox_ = nullptr;
  std::size_t outbox_start_ = 0;
  /// Among the reasons, the last `enough` that passed in this call of the protocol's code.
  std::optional<std::size_t> last_passed_;
};

}  // namespace sleepysim
