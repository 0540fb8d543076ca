// A chain made of any broadcast: each slot is an execution of its own, with its own store, so that
// nothing signed in one can be replayed in another. They share the clock, the roster and the
// network.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "sim/engine/execution.hpp"

namespace sleepysim {

/// Those of one slot of a repeated broadcast.
Parameters slot_parameters(const Instance& chain, int slot);

class SlotExecution final : public Execution, Powers {
 public:
  SlotExecution();
  ~SlotExecution() override;

  /// Its slots' executions are served instead.
  void serve(PartyId /*party*/) override {}
  void close() override;
  std::optional<Round> replay_alone(PartyId /*party*/, const Instance& /*fresh*/) override {
    return std::nullopt;
  }

 private:
  class Slot;

  /// All that is kept of a slot.
  struct Outcome {
    /// What the leader's block would add to the log.
    std::int64_t transactions = 0;
    bool has_correct_leader = false;
    /// Once the slot is over: what the parties decided, or will as they wake, and who differs.
    std::optional<Value> decided{};
    std::map<PartyId, std::optional<Value>> others{};
  };

  Powers& powers() override { return *this; }
  void begin_run() override;
  void begin_round() override;
  Time next_event() override;
  void reach_instant(const PartySet& was_awake, bool ends_stretch) override;
  bool is_over() override;
  void take_receipts(std::span<const Receipt> receipts) override;

  // The adversary of the whole chain sets only the roster and the delays.
  SetId everything_sent() override { return empty_set; }
  void set_delay(DelayRule rule) override { rules_for_slots_.push_back(std::move(rule)); }
  void send_corrupt(SetId /*messages*/, SetId /*to*/, std::optional<Time> /*delay*/) override {
    refuse();
  }
  void add_to_persona(int /*persona*/, const PartySet& /*joining*/) override { refuse(); }
  SetId run_persona(int /*persona*/, const PartySet* /*audience*/) override { refuse(); }
  void tell_persona(int /*persona*/, SetId /*messages*/) override { refuse(); }
  SetId next_view(PartyId /*party*/) override { refuse(); }
  std::optional<Decision> would_decide(PartyId /*party*/, SetId /*extra*/) override { refuse(); }
  [[noreturn]] static void refuse();

  void open_slot();
  void extend_log(PartyId party);
  std::optional<Value> decision_in(int slot, PartyId party) const;
  void close_slots_round();
  bool settle_decisions(Slot& slot);
  void take_record(Slot& slot);
  void take_fault(const Slot& slot);

  /// Those under way, by number.
  std::map<int, std::unique_ptr<Slot>> running_;
  std::deque<Outcome> outcomes_;
  /// For each party, the end of its log, which has a block for each slot.
  std::vector<const BlockData*> tips_;
  int bursts_ = 0;
};

}  // namespace sleepysim
