// What a party's code is given.
#include "python/bindings/bound_class.hpp"

namespace sleepysim::python {
namespace {

/// A party's objects, by class. A persona and `would_decide` copy it, and must share none of them.
class PartyMemory {
 public:
  PartyMemory() = default;
  PartyMemory(const PartyMemory& other) {
    if (!other.states_) return;
    in_python(StoreInUse::current, [&] {
      states_ = share(py::module_::import("copy").attr("deepcopy")(*other.states_));
    });
  }
  PartyMemory(PartyMemory&&) noexcept = default;
  PartyMemory& operator=(const PartyMemory&) = delete;
  ~PartyMemory() = default;

  py::object state_of(const py::type& state) {
    if (!states_) states_ = share(py::dict());
    if (PyObject* known = PyDict_GetItem(states_->ptr(), state.ptr()))
      return py::reinterpret_borrow<py::object>(known);
    py::object made = state();
    (*states_)[state] = made;
    return made;
  }

 private:
  SharedObject states_;
};

void bind_turn_properties(BoundClass<LentTurn>& turn) {
  const auto coin = [](const py::object& self) {
    return HeldRandom{[self]() -> Random& { return self.cast<const LentTurn&>().get().coin(); }};
  };
  turn.property("party", &Turn::party)
      .property("is_leader", &Turn::is_leader)
      .property("round", &Turn::round)
      .property("input", &Turn::input)
      .property("view", &Turn::view)
      .property("has_decided", &Turn::has_decided)
      .property("now", &Turn::now)
      .property("delta", &Turn::delta)
      .property("view_number", &Turn::view_number)
      .property("coin", coin)
      .property("blocks",
                [](const LentTurn& self) {
                  return HeldTree{BlockTree(self.get()), &current_store()};
                })
      .property("confirmed", [](const LentTurn& self) { return confirmed(self.get()); });
}

}  // namespace

void bind_turn(py::module_& module) {
  using py::arg;
  using Self = const LentTurn&;
  using Sets = const std::vector<Parties>&;
  BoundClass<LentTurn> turn(module, "Turn");
  bind_turn_properties(turn);
  define_with_draft(turn, "multicast",
                    [](Self self, Kind kind, Value value, Messages carried, int number, Sets sets,
                       std::optional<Round> stamp) {
                      self.get().multicast(draft_of(kind, value, carried, number, sets, stamp));
                    });
  define_with_draft(
      turn, "send",
      [](Self self, const PartySet& to, Kind kind, Value value, Messages carried, int number,
         Sets sets, std::optional<Round> stamp) {
        self.get().send(to, draft_of(kind, value, carried, number, sets, stamp));
      },
      arg("to"));

  const auto enough = [](Self self, const std::string& what, int have, int of, int needed) {
    return self.get().enough(what.c_str(), have, of, needed);
  };
  const auto unless = [](Self self, const std::string& what, const py::object& obstacle) {
    return self.get().unless(what.c_str(), py::bool_(obstacle));
  };
  const auto heard = [](Self self, Kind kind, Round stamp, py::handle value) {
    return self.get().heard(
        kind, stamp, value.ptr() == Py_Ellipsis ? std::nullopt : std::optional(value_from(value)));
  };
  const auto arrivals = [](Self self, Kind kind) {
    py::list all;
    for (const auto& [message, time] : self.get().arrivals(kind))
      all.append(py::make_tuple(message, time));
    return all;
  };
  turn.method("decide", &Turn::decide, arg("value"))
      .method("decide_graded", &Turn::decide_graded, arg("value"), arg("grade"))
      .method("halt", &Turn::halt)
      .method("enough", enough, arg("what"), arg("have"), arg("of"), arg("needed"))
      .method("unless", unless, arg("what"), arg("obstacle"))
      .method(
          "memory",
          [](Self self, const py::type& state) {
            return self.get().memory<PartyMemory>().state_of(state);
          },
          arg("state"))
      .method("heard", heard, arg("kind"), arg("stamp") = 0, arg("value") = py::ellipsis())
      .method("arrivals", arrivals, arg("kind"))
      .method("set_timer", &Turn::set_timer, arg("delay"), arg("timer") = 0)
      .method("cancel_timer", &Turn::cancel_timer, arg("timer") = 0)
      .method("enter_view", &Turn::enter_view, arg("number"))
      .method("leader_of", &Turn::leader_of, arg("number"))
      .method("is_eligible", &Turn::is_eligible, arg("kind"))
      .method("forget_before", &Turn::forget_before, arg("stamp"))
      .method(
          "make_block", [](Self self, Block parent) { return make_block(self.get(), parent); },
          arg("parent"))
      .method(
          "prefer", [](Self self, Block head) { prefer(self.get(), head); }, arg("head"))
      .method(
          "confirm", [](Self self, Block block) { confirm(self.get(), block); }, arg("block"));

  const auto run = [](const Fallback& fallback, Self self, const py::function& input) {
    fallback.run(self.get(), [&] { return value_from(input()); });
  };
  BoundClass<Fallback>(module, "Fallback")
      .constructor([](const LentSetup& setup, Round start) { return Fallback(setup.get(), start); },
                   arg("setup"), arg("start"))
      .method("run", run, arg("turn"), arg("input"));
}

}  // namespace sleepysim::python
