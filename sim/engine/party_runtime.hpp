// Where a party's code runs: it makes the Turn, and takes what the party signs and decides.
#pragma once

#include <any>
#include <array>
#include <forward_list>
#include <utility>
#include <vector>

#include "sim/engine/outbox.hpp"
#include "sim/engine/record.hpp"
#include "sim/model/store.hpp"
#include "sim/model/user_code.hpp"

namespace sleepysim {

class Ledger;
struct BlockData;

/// One running copy of the protocol: a correct party, or one party of a persona.
struct PartyReplica {
  PartyId party = 0;
  PartyRecord state;
  /// Indexed by the depth of fallbacks.
  std::array<std::any, Instance::max_depth> memory{};
  std::array<std::optional<Value>, Instance::max_depth> entered_with{};
  /// Any further types of state, each with its depth. A list, as references to them must last.
  std::forward_list<std::pair<int, std::any>> more_memory{};
  int view_number = 0;
  Round forgets_before = 0;
  /// Those that are running.
  std::vector<Timer> timers{};
  /// Empty until it is first tossed.
  std::optional<Random> coin{};
  /// Null for genesis.
  const BlockData* confirmed = nullptr;
};

enum class Trigger {
  step,
  wake,
  arrival,
  /// A step that the adversary imagines. It signs nothing.
  dry_run,
  /// Any turn of an event-driven party.
  event,
};

struct Activation {
  Trigger trigger = Trigger::step;
  Round round = 0;
  Time now = 0;
  /// For an event, what the ViewSource is asked about instead.
  SetId view = empty_set;
  /// Null if the party's tests are not to be kept.
  std::vector<Reason>* reasons = nullptr;
  /// Where to note a second decision. Null for a party that the adversary plays or imagines.
  std::optional<IgnoredDecision>* ignored = nullptr;
  /// Set for a correct party in a chain.
  Ledger* ledger = nullptr;
  Time clock_lag = 0;
  bool is_correct = false;
  /// Where a dry run counts the messages that it leaves unsent, if anywhere.
  int* unsent = nullptr;
};

/// What a party knows beyond the view that it is given.
class ViewSource {
 public:
  virtual ~ViewSource() = default;
  virtual std::vector<Arrival> arrivals(PartyId party, Messages wanted, Time now) = 0;
  // For events only. `knower` is Activation::view.
  virtual SetId gather_view(std::uint32_t /*knower*/) { return empty_set; }
  virtual int heard(std::uint32_t /*knower*/, Kind /*kind*/, Round /*stamp*/,
                    std::optional<Value> /*value*/) {
    return 0;
  }
};

class PartyRuntime {
 public:
  explicit PartyRuntime(ViewSource& source) : source_(source) {}
  void reset(const Instance& instance, Store& store, Time delta, std::uint64_t seed);

  /// Adds what the party sends to `outbox`. What its code throws passes through.
  void perform(PartyReplica& replica, const Activation& activation, Outbox& outbox);
  /// The same for an event, in which `rule` is called with the Turn.
  template <typename Rule>
  void react(PartyReplica& replica, const Activation& activation, Outbox& outbox,
             const Rule& rule) {
    const Store::Scope scope(*store_);
    const RunningCode running("protocol", instance_->info().name, activation.round, replica.party);
    begin(activation, outbox);
    last_passed_.reset();
    Turn turn(*this, replica, activation.round, replica.state.input, std::nullopt);
    rule(turn);
  }

  Store& store() const { return *store_; }
  const Activation& activation() const { return activation_; }

 private:
  friend class Turn;
  friend class Fallback;
  void begin(const Activation& activation, Outbox& outbox) {
    activation_ = activation;
    outbox_ = &outbox;
    outbox_start_ = outbox.messages.size();
  }
  Turn turn_in_layer(PartyReplica& replica, int depth);
  void run_layer(PartyReplica& replica, int depth);
  void note(const Turn& turn, std::string_view what, Reason reason);
  void send(const PartyReplica& sender, const Draft& draft, SetId to);

  ViewSource& source_;
  const Instance* instance_ = nullptr;
  Store* store_ = nullptr;
  Time delta_ = 1;
  std::uint64_t seed_ = 0;
  Activation activation_;
  Outbox* outbox_ = nullptr;
  std::size_t outbox_start_ = 0;
  /// Among the reasons, the last `enough` that passed in this call of the protocol's code.
  std::optional<std::size_t> last_passed_;
};

}  // namespace sleepysim
