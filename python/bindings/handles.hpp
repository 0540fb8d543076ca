// How the engine's small values look in Python. Unlike the C++ handles, Python's may be kept.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <functional>
#include <optional>
#include <vector>

#include "python/bindings/boundary.hpp"
#include "sleepysim/chain.hpp"

namespace sleepysim::python {

class HeldMessages {
 public:
  explicit HeldMessages(Messages messages = {});
  Messages get() const;

 private:
  Messages plain_;
  /// In a chain, whose plain handles go stale.
  std::optional<KeptMessages> kept_;
};

class HeldMessage {
 public:
  explicit HeldMessage(Content content);
  Message get() const;

 private:
  Message plain_;
  std::optional<KeptMessages> kept_;
};

struct HeldParties {
  Parties plain;
  Parties get() const {
    current_store();
    return plain;
  }
};

struct HeldBlock {
  Value value = 0;
  Block get() const;
};

struct HeldTree {
  BlockTree tree;
  const Store* store;
  const BlockTree& get() const;
};

struct HeldRandom {
  std::function<Random&()> get;
};

/// Each takes whatever a user would expect to stand for it, and throws TypeError otherwise.
Value value_from(py::handle object);
PartySet party_set_from(py::handle object);
Parties parties_from(py::handle object);
Messages messages_from(py::handle object);

/// The arguments that `multicast`, `send` and `sign` share.
Draft draft_of(Kind kind, Value value, Messages carried, int number,
               const std::vector<Parties>& sets, std::optional<Round> stamp);

template <typename Class, typename Function, typename... First>
void define_with_draft(Class& bound, const char* name, const Function& function, First... first) {
  bound.method(name, function, first..., py::arg("kind"), py::arg("value") = py::none(),
               py::arg("carried") = py::none(), py::kw_only(), py::arg("number") = 0,
               py::arg("sets") = py::tuple(), py::arg("stamp") = py::none());
}

}  // namespace sleepysim::python

namespace pybind11::detail {

/// Converts by a function one way, and through the class `Held` the other.
template <typename Engine, typename Held, auto read>
struct held_caster {
  PYBIND11_TYPE_CASTER(Engine, make_caster<Held>::name);
  bool load(handle source, bool /*convert*/) {
    value = read(source);
    return true;
  }
  static handle cast(const Engine& engine, return_value_policy /*policy*/, handle /*parent*/) {
    return pybind11::cast(Held{engine}).release();
  }
};

template <>
struct type_caster<sleepysim::Messages>
    : held_caster<sleepysim::Messages, sleepysim::python::HeldMessages,
                  sleepysim::python::messages_from> {};

template <>
struct type_caster<sleepysim::Parties>
    : held_caster<sleepysim::Parties, sleepysim::python::HeldParties,
                  sleepysim::python::parties_from> {};

/// It only goes to Python. A message comes back as a HeldMessage.
template <>
struct type_caster<sleepysim::Content> {
  static constexpr auto name = make_caster<sleepysim::python::HeldMessage>::name;
  static handle cast(sleepysim::Content content, return_value_policy /*policy*/,
                     handle /*parent*/) {
    return pybind11::cast(sleepysim::python::HeldMessage(content)).release();
  }
};

template <>
struct type_caster<sleepysim::Message> : type_caster<sleepysim::Content> {};

template <>
struct type_caster<sleepysim::Block> {
  PYBIND11_TYPE_CASTER(sleepysim::Block, const_name("Block"));
  bool load(handle source, bool /*convert*/) {
    if (!isinstance<sleepysim::python::HeldBlock>(source)) return false;
    value = source.cast<sleepysim::python::HeldBlock>().get();
    return true;
  }
  static handle cast(sleepysim::Block block, return_value_policy /*policy*/, handle /*parent*/) {
    return pybind11::cast(sleepysim::python::HeldBlock{block.value()}).release();
  }
};

template <>
struct type_caster<sleepysim::Value> {
  PYBIND11_TYPE_CASTER(sleepysim::Value, const_name("Optional[int]"));
  bool load(handle source, bool /*convert*/) {
    value = sleepysim::python::value_from(source);
    return true;
  }
  static handle cast(sleepysim::Value given, return_value_policy /*policy*/, handle /*parent*/) {
    return given.is_bottom() ? none().release() : int_(given.number()).release();
  }
};

template <>
struct type_caster<sleepysim::Support> {
  static constexpr auto name = const_name("tuple[Optional[int], int]");
  static handle cast(sleepysim::Support support, return_value_policy /*policy*/,
                     handle /*parent*/) {
    return pybind11::make_tuple(support.value, support.count).release();
  }
};

template <>
struct type_caster<sleepysim::PartySet> {
  PYBIND11_TYPE_CASTER(sleepysim::PartySet, const_name("frozenset[int]"));
  bool load(handle source, bool /*convert*/) {
    value = sleepysim::python::party_set_from(source);
    return true;
  }
  static handle cast(const sleepysim::PartySet& parties, return_value_policy /*policy*/,
                     handle /*parent*/) {
    return PyFrozenSet_New(pybind11::cast(parties.ids()).ptr());
  }
};

}  // namespace pybind11::detail
