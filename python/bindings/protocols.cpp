// A Python class as one of the engine's protocols, and the Setup that it is built with.
#include <algorithm>

#include "python/bindings/bound_class.hpp"
#include "sim/engine/party_runtime.hpp"
#include "sim/model/engine_access.hpp"
#include "sleepysim/property.hpp"

namespace sleepysim::python {
namespace {

using Names = std::vector<std::string>;

template <typename... More>
void take_turn(const SharedObject& method, Turn& turn, const More&... more) {
  if (!method) return;
  in_python(&EngineAccess::runtime(turn).store(), [&] {
    const Loan<LentTurn> loan(turn);
    (*method)(loan.object(), more...);
  });
}

/// Null for one that the class leaves as it is, and that therefore need not be called.
SharedObject method_of(const py::object& protocol, const char* name, const Names& inherited = {}) {
  return std::ranges::count(inherited, name) > 0 ? nullptr : share(protocol.attr(name));
}

class RoundAdapter final : public Protocol {
 public:
  RoundAdapter(const py::object& protocol, const Names& inherited)
      : step_(method_of(protocol, "step")),
        decide_late_(method_of(protocol, "decide_late", inherited)),
        on_wake_(method_of(protocol, "on_wake")),
        on_arrival_(method_of(protocol, "on_arrival", inherited)) {}

  void step(Turn& turn) const override { take_turn(step_, turn); }
  void decide_late(Turn& turn) const override { take_turn(decide_late_, turn); }
  void on_wake(Turn& turn) const override { take_turn(on_wake_, turn); }
  void on_arrival(Turn& turn) const override { take_turn(on_arrival_, turn); }

 private:
  SharedObject step_, decide_late_, on_wake_, on_arrival_;
};

class EventAdapter final : public EventProtocol {
 public:
  EventAdapter(const py::object& protocol, const Names& inherited)
      : start_(method_of(protocol, "start")),
        on_timer_(method_of(protocol, "on_timer")),
        on_wake_(method_of(protocol, "on_wake", inherited)) {
    for (const py::handle entry : protocol.attr("_rules")) {
      const auto [cause, kind, size, method] =
          entry.cast<std::tuple<std::string, Kind, int, py::object>>();
      const auto rule = [shared = share(method)](Turn& turn, const auto& given) {
        take_turn(shared, turn, given);
      };
      if (cause == "message") on_message(kind, MessageRule(rule));
      if (cause == "quorum") on_quorum(kind, size, QuorumRule(rule));
      if (cause == "mixed") on_mixed_quorum(kind, size, QuorumRule(rule));
    }
  }

  void start(Turn& turn) const override { take_turn(start_, turn); }
  void on_timer(Turn& turn, int timer) const override { take_turn(on_timer_, turn, timer); }
  void on_wake(Turn& turn) const override { take_turn(on_wake_, turn); }

 private:
  SharedObject start_, on_timer_, on_wake_;
};

template <typename Enumeration>
Enumeration claimed(const py::dict& claims, const char* key, const Names& names) {
  return static_cast<Enumeration>(choose(key, py::str(claims[key]), names));
}

void read_latency(const py::object& latency, ProtocolInfo& info) {
  if (py::isinstance<py::int_>(latency)) {
    info.latency = latency.cast<Round>();
    return;
  }
  info.latency_for = [shared = share(latency)](int parties, Rho rho) {
    Round rounds = 0;
    in_python(nullptr, [&] { rounds = (*shared)(parties, rho).cast<Round>(); });
    return rounds;
  };
}

ProtocolInfo protocol_info(const py::object& implementation, const py::dict& claims) {
  const auto text = [&](const char* key) -> std::string { return py::str(claims[key]); };
  const auto flag = [&](const char* key) -> bool { return py::bool_(claims[key]); };
  const auto inherited = claims["inherited"].cast<Names>();
  ProtocolInfo info{
      .name = text("name"),
      .summary = text("summary"),
      .problem = claimed<Problem>(
          claims, "problem",
          {"broadcast", "agreement", "reliable_broadcast", "graded_agreement", "log"}),
      .participation = claimed<Participation>(claims, "participation",
                                              {"static", "unknown", "stable", "dynamic"}),
      .resilience = claims["resilience"].cast<Rho>(),
      .latency_covers_sleepers = flag("latency_covers_sleepers"),
      .provenance = text("provenance"),
      .unsafe = text("unsafe"),
      .has_literal_reading = flag("has_literal_reading"),
      .reacts_to_arrivals = std::ranges::count(inherited, "on_arrival") == 0,
      .takes_bottom = flag("takes_bottom"),
      .corruption =
          claimed<CorruptionModel>(claims, "corruption", {"static", "evolving_keys", "kept_keys"}),
      .synchrony = claimed<SynchronyModel>(
          claims, "synchrony", {"synchronous", "partially_synchronous", "asynchronous"}),
      .halts = flag("halts"),
      .top_grade = claims["top_grade"].cast<int>(),
      .relays = flag("relays"),
      .event_driven = flag("event_driven")};
  read_latency(claims["latency"], info);
  for (const py::handle entry : claims["options"]) {
    const auto [name, by_default, summary] = entry.cast<std::array<std::string, 3>>();
    info.options.push_back({name, by_default, summary});
  }
  info.make = [shared = share(implementation), inherited,
               event_driven = info.event_driven](Setup& setup) {
    std::unique_ptr<Protocol> made;
    in_python(nullptr, [&] {
      const py::object protocol = (*shared)(Loan<LentSetup>(setup).object());
      protocol.attr("_is_built") = true;
      if (event_driven) made = std::make_unique<EventAdapter>(protocol, inherited);
      if (!event_driven) made = std::make_unique<RoundAdapter>(protocol, inherited);
    });
    return made;
  };
  return info;
}

Kind declare_kind(const LentSetup& setup, std::string name, std::vector<Round> rounds, Round period,
                  const std::string& signer, const std::string& holds, Names carries,
                  bool certificate, int max_number, Names sets, bool ticket,
                  const std::optional<py::function>& valid, bool per_view, bool proposes,
                  bool names_block, double chance, bool keeps_latest) {
  std::function<bool(Message)> test;
  if (valid) {
    test = [shared = share(*valid)](Message message) {
      bool passes = false;
      in_python(&Store::of(message), [&] { passes = py::bool_((*shared)(message)); });
      return passes;
    };
  }
  return setup.get().declare(
      {std::move(name), std::move(rounds), period,
       static_cast<Signer>(choose("signer", signer, {"anyone", "leader", "rotating_leader"})),
       static_cast<Holds>(choose("holds", holds, {"value", "nothing", "value_or_bottom"})),
       std::move(carries), certificate, max_number, std::move(sets), ticket, std::move(test),
       per_view, proposes, names_block, chance, keeps_latest});
}

void add_checked_property(const LentSetup& setup, std::string name, const py::function& check,
                          const std::string& when, bool is_assumption) {
  const auto checked = [shared = share(check)](const Observation& run) {
    std::string story;
    in_python(store_of(run), [&] {
      const py::object answer = (*shared)(Loan<LentObservation>(run).object());
      // False might mean either, so it is not guessed at.
      if (!answer.is_none() && !py::isinstance<py::str>(answer)) {
        throw ApiMisuse("it returned " + std::string(py::repr(answer)) +
                        ". Return a sentence on what went wrong, or None if nothing did");
      }
      if (!answer.is_none()) story = py::str(answer);
    });
    return story;
  };
  add_property(
      setup.get(),
      {std::move(name), checked,
       static_cast<Property::When>(choose("when", when, {"always", "at_end"})), is_assumption});
}

}  // namespace

void bind_protocols(py::module_& module) {
  using py::arg;
  const auto chain = [](const LentSetup& setup, Kind proposal, Round rounds_per_slot,
                        bool reorg_resilient, Round joining, std::optional<Round> latency,
                        int good_leaders) {
    declare_chain(setup.get(),
                  {rounds_per_slot, proposal, reorg_resilient, joining, latency, good_leaders});
  };
  BoundClass<LentSetup>(module, "Setup")
      .property("parties", &Setup::parties)
      .property("leader", &Setup::leader)
      .property("rho", &Setup::rho)
      .property("reading", [](const LentSetup& setup) { return name_of(setup.get().reading()); })
      .method("declare", &declare_kind, arg("name"), py::kw_only(), arg("rounds") = py::tuple(),
              arg("period") = 0, arg("signer") = "anyone", arg("holds") = "value",
              arg("carries") = py::tuple(), arg("certificate") = false, arg("max_number") = 0,
              arg("sets") = py::tuple(), arg("ticket") = false, arg("valid") = py::none(),
              arg("per_view") = false, arg("proposes") = false, arg("names_block") = false,
              arg("chance") = 1.0, arg("keeps_latest") = false)
      .method("declare_chain", chain, arg("proposal"), py::kw_only(), arg("rounds_per_slot") = 0,
              arg("reorg_resilient") = false, arg("joining") = 0, arg("latency") = py::none(),
              arg("good_leaders") = 1)
      .method("add_property", &add_checked_property, arg("name"), arg("check"), py::kw_only(),
              arg("when") = "always", arg("is_assumption") = false)
      .method("integer_option", &Setup::integer_option, arg("name"), arg("least"), arg("most"))
      .method("chance_option", &Setup::chance_option, arg("name"))
      .method("flag_option", &Setup::flag_option, arg("name"))
      .method("quorum_option", &Setup::quorum_option, arg("name"))
      .method("parties_option", &Setup::parties_option, arg("name"))
      .method("rotate_leaders", &Setup::rotate_leaders, arg("leaders"))
      .method("claim_liveness", &Setup::claim_liveness, arg("rounds"), arg("per_corrupt") = 0);

  module.def(
      "protocol_entry",
      [](const py::object& implementation, const py::dict& claims) {
        return py::cpp_function(
            [info = protocol_info(implementation, claims)] { register_protocol(info); });
      },
      docstring("protocol_entry"));
}

}  // namespace sleepysim::python
