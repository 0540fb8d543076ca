// Binds a class whose objects lead to an engine's object, with the docstrings of _core.pyi.
#pragma once

#include <string>
#include <type_traits>

#include "python/bindings/handles.hpp"

namespace sleepysim::python {

/// For "Turn" or "Turn.halt". Empty for a special method that has none; any other name that the
/// stub lacks fails the import.
const char* docstring(const std::string& name);

template <typename Handle, typename... Base>
class BoundClass {
 public:
  BoundClass(py::module_& module, const char* name)
      : name_(name), class_(module, name, docstring(name)) {
    // Handles never change, so a copy of a party's memory may share them.
    class_.def("__deepcopy__",
               [](const py::object& self, const py::object& /*memo*/) { return self; });
  }

  template <typename Function, typename... Arguments>
  BoundClass& method(const char* name, const Function& function, const Arguments&... arguments) {
    class_.def(name, on_handle(function), docstring(name_ + "." + name), arguments...);
    return *this;
  }

  template <typename Function>
  BoundClass& property(const char* name, const Function& function) {
    class_.def_property_readonly(name, on_handle(function), docstring(name_ + "." + name));
    return *this;
  }

  template <typename Make, typename... Arguments>
  BoundClass& constructor(const Make& make, const Arguments&... arguments) {
    class_.def(py::init(make), docstring(name_ + ".__init__"), arguments...);
    return *this;
  }

  /// Objects are equal if `key` is, which gives a number. Those of another class never are.
  template <typename Key>
  BoundClass& identified_by(const Key& key) {
    class_.def(
        "__eq__", [key](const Handle& one, const Handle& other) { return key(one) == key(other); },
        py::is_operator());
    class_.def("__hash__",
               [key](const Handle& self) { return static_cast<py::ssize_t>(key(self)); });
    return *this;
  }

 private:
  template <typename Result, typename Engine, typename... Arguments>
  static auto on_handle(Result (Engine::*member)(Arguments...) const) {
    return [member](const Handle& self, Arguments... arguments) -> std::decay_t<Result> {
      return (self.get().*member)(std::move(arguments)...);
    };
  }
  template <typename Result, typename Engine, typename... Arguments>
  static auto on_handle(Result (Engine::*member)(Arguments...)) {
    return [member](const Handle& self, Arguments... arguments) -> std::decay_t<Result> {
      return (self.get().*member)(std::move(arguments)...);
    };
  }
  template <typename Lambda>
  static Lambda on_handle(const Lambda& lambda) {
    return lambda;
  }

  std::string name_;
  py::class_<Handle, Base...> class_;
};

using LentTurn = Lent<Turn>;
using LentSetup = Lent<Setup>;
using LentObservation = Lent<const Observation>;

void bind_messages(py::module_& module);
void bind_turn(py::module_& module);
void bind_protocols(py::module_& module);
void bind_adversary(py::module_& module);

/// The store that the observed execution uses at present.
Store* store_of(const Observation& run);

}  // namespace sleepysim::python
