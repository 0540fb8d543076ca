// The adversary's powers, and a Python class as one of the engine's strategies.
#include "python/bindings/bound_class.hpp"
#include "sim/engine/execution.hpp"
#include "sim/model/engine_access.hpp"

namespace sleepysim::python {
namespace {

/// A Roster or a Move, which Python sees as an Observation too.
template <typename Engine>
struct LentPowers : LentObservation {
  Engine& get() const {
    return const_cast<Engine&>(static_cast<const Engine&>(LentObservation::get()));
  }
};
using LentRoster = LentPowers<Roster>;
using LentMove = LentPowers<Move>;
using LentSettings = Lent<StrategySettings>;

class StrategyAdapter final : public Adversary {
 public:
  explicit StrategyAdapter(py::object strategy) : strategy_(share(std::move(strategy))) {}

  void plan(Roster& roster) override {
    in_python(store_of(roster),
              [&] { strategy_->attr("plan")(Loan<LentRoster>(roster).object()); });
  }
  void act(Move& move) override {
    in_python(store_of(move), [&] { strategy_->attr("act")(Loan<LentMove>(move).object()); });
  }
  bool changes_after(Round round) const override {
    bool changes = false;
    in_python(nullptr, [&] { changes = py::bool_(strategy_->attr("changes_after")(round)); });
    return changes;
  }

 private:
  SharedObject strategy_;
};

StrategyInfo strategy_info(const py::object& implementation, const py::dict& claims) {
  const auto make = [shared = share(implementation)](StrategySettings& settings) {
    std::unique_ptr<Adversary> made;
    in_python(nullptr, [&] {
      made = std::make_unique<StrategyAdapter>((*shared)(Loan<LentSettings>(settings).object()));
    });
    return made;
  };
  return {.name = py::str(claims["name"]),
          .summary = py::str(claims["summary"]),
          .needs_corrupt_leader = py::bool_(claims["needs_corrupt_leader"]),
          .make = make,
          .adaptive = py::bool_(claims["adaptive"]),
          .needs_no_corrupt_party = py::bool_(claims["needs_no_corrupt_party"]),
          .needs_chain = py::bool_(claims["needs_chain"])};
}

void bind_observation(py::module_& module) {
  using py::arg;
  using Self = const LentObservation&;
  const auto kinds = [](Self self) {
    py::dict by_name;
    for (const KindInfo& kind : self.get().kinds()) by_name[py::str(kind.name)] = kind.kind;
    return by_name;
  };
  BoundClass<LentObservation>(module, "Observation")
      .property("round", &Observation::round)
      .property("delta", &Observation::delta)
      .property("parties", [](Self self) { return self.get().parties(); })
      .property("leader", &Observation::leader)
      .property("rho", &Observation::rho)
      .property("protocol", [](Self self) { return self.get().protocol().name; })
      .property("kinds", kinds)
      .property("fallback_start", &Observation::fallback_start)
      .property("keys", [](Self self) { return name_of(self.get().keys()); })
      .property("gst", &Observation::gst)
      .property("corrupt", &Observation::corrupt)
      .property("correct", &Observation::correct)
      .property("sent", &Observation::sent)
      .property("latest_view", &Observation::latest_view)
      .property("blocks",
                [](Self self) {
                  return HeldTree{BlockTree(self.get()), &current_store()};
                })
      .method(
          "is_due",
          [](Self self, Kind kind) {
            return current_store().declared(kind).due(self.get().round());
          },
          arg("kind"))
      .method("awake", &Observation::awake, arg("round"))
      .method("corrupt_from", &Observation::corrupt_from, arg("party"))
      .method("input", &Observation::input, arg("party"))
      .method(
          "has_decided",
          [](Self self, PartyId party) { return self.get().decision(party).has_value(); },
          arg("party"))
      .method("decision", &Observation::decision, arg("party"))
      .method("grade", &Observation::grade, arg("party"))
      .method("halted", &Observation::halted, arg("party"))
      .method("leader_of", &Observation::leader_of, arg("number"))
      .method("is_eligible", &Observation::is_eligible, arg("party"), arg("kind"), arg("stamp"))
      .method(
          "preferred", [](Self self, PartyId party) { return preferred(self.get(), party); },
          arg("party"))
      .method(
          "confirmed", [](Self self, PartyId party) { return confirmed(self.get(), party); },
          arg("party"));
}

void bind_roster(py::module_& module) {
  using py::arg;
  const auto order_backlog = [](const LentRoster& self, const std::string& order,
                                const PartySet& first) {
    self.get().order_backlog(
        static_cast<Backlog>(choose("order", order, {"oldest_first", "newest_first", "random"})),
        first);
  };
  BoundClass<LentRoster, LentObservation>(module, "Roster")
      .property("planned", &Roster::planned)
      .method(
          "corrupt_parties",
          [](const LentRoster& self, const PartySet& parties) { self.get().corrupt(parties); },
          arg("parties"))
      .method("set_awake", &Roster::set_awake, arg("parties"))
      .method("wake_at", &Roster::wake_at, arg("offset"), arg("parties"))
      .method("sleep_at", &Roster::sleep_at, arg("offset"), arg("parties"))
      .method("order_backlog", order_backlog, arg("order"), arg("first") = py::tuple());
}

void bind_move(py::module_& module) {
  using py::arg;
  using Self = const LentMove&;
  using Sets = const std::vector<Parties>&;
  const BoundClass<Persona> persona(module, "Persona");
  BoundClass<LentMove, LentObservation> move(module, "Move");
  define_with_draft(
      move, "may_sign",
      [](Self self, PartyId signer, Kind kind, Value value, Messages carried, int number, Sets sets,
         std::optional<Round> stamp) {
        return self.get().may_sign(signer, draft_of(kind, value, carried, number, sets, stamp));
      },
      arg("signer"));
  define_with_draft(
      move, "sign",
      [](Self self, PartyId signer, Kind kind, Value value, Messages carried, int number, Sets sets,
         std::optional<Round> stamp) {
        return self.get().sign(signer, draft_of(kind, value, carried, number, sets, stamp));
      },
      arg("signer"));

  const auto delay = [](Self self, const PartySet& senders, const PartySet& to,
                        std::optional<Time> ticks, std::optional<Kind> kind,
                        std::optional<int> view) {
    self.get().delay_matching(senders, to, ticks.value_or(never), kind, view);
  };
  const auto would_decide = [](Self self, PartyId party, Messages extra) {
    const std::optional<Value> value = self.get().would_decide(party, extra);
    return std::pair(value.has_value(), value.value_or(bottom));
  };
  const auto block = [](Self self, PartyId proposer, Block parent, int slot, Value payload) {
    return make_block(self.get(), proposer, parent, slot, payload);
  };
  move.method(
          "corrupt_parties",
          [](Self self, const PartySet& parties) { self.get().corrupt(parties); }, arg("parties"))
      .method("within_bound", &Move::within_bound, arg("parties"))
      .method("send", &Move::send, arg("messages"), arg("to"), arg("delay") = py::none())
      .method("delay", delay, arg("senders"), arg("to"), arg("ticks"), py::kw_only(),
              arg("kind") = py::none(), arg("view") = py::none())
      .method("create_persona", &Move::create_persona, arg("parties"), arg("input") = py::none())
      .method("add_to", &Move::add_to, arg("persona"), arg("parties"))
      .method("run", &Move::run, arg("persona"))
      .method("play", &Move::play, arg("persona"), arg("to"))
      .method("ignore", &Move::ignore, arg("persona"), arg("senders"))
      .method("tell", &Move::tell, arg("persona"), arg("messages"))
      .method("next_view", &Move::next_view, arg("party"))
      .method("would_decide", would_decide, arg("party"), arg("extra") = py::none())
      .method("make_block", block, arg("proposer"), arg("parent"), arg("slot"), arg("payload") = 0);
}

}  // namespace

Store* store_of(const Observation& run) {
  return EngineAccess::execution(run).record().store.get();
}

void bind_adversary(py::module_& module) {
  using py::arg;
  bind_observation(module);
  bind_roster(module);
  bind_move(module);
  const auto random = [](const LentSettings& self) {
    return HeldRandom{
        [stream = std::make_shared<Random>(self.get().random())]() -> Random& { return *stream; }};
  };
  BoundClass<LentSettings>(module, "Settings")
      .method("integer", &StrategySettings::integer, arg("key"), arg("default"), arg("least"),
              arg("most"))
      .method("share", &StrategySettings::share, arg("key"), arg("default"))
      .method("random", random);

  module.def(
      "strategy_entry",
      [](const py::object& implementation, const py::dict& claims) {
        return py::cpp_function(
            [info = strategy_info(implementation, claims)] { register_strategy(info); });
      },
      docstring("strategy_entry"));
}

}  // namespace sleepysim::python
