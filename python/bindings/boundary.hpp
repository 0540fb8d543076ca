// Calls from the engine into Python: on which stack, with which handles, and with what errors.
#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <string>
#include <utility>

#include "sim/model/store.hpp"
#include "sim/simgrid/main_stack.hpp"

namespace sleepysim::python {

namespace py = pybind11;

/// The store of the execution whose code is running. Throws ApiMisuse if there is none, since a
/// handle that Python has kept would then point to freed memory.
Store& current_store();

/// While one lives, Python's handles refer to that store, or with null to none.
class StoreInUse {
 public:
  explicit StoreInUse(Store* store) : outer_(std::exchange(current, store)) {}
  StoreInUse(const StoreInUse&) = delete;
  StoreInUse& operator=(const StoreInUse&) = delete;
  ~StoreInUse() { current = outer_; }

  /// Python runs on one thread only.
  static inline Store* current = nullptr;

 private:
  Store* outer_;
};

/// Makes the module's exceptions, and has the engine's turn into them.
void bind_errors(py::module_& module);
/// Throws InputError again if that is what it was, and otherwise ApiMisuse with the user's line.
[[noreturn]] void throw_for_engine(const py::error_already_set& error);

template <typename Work>
void in_python(Store* store, const Work& work) {
  on_main_stack([&] {
    const StoreInUse in_use(store);
    try {
      work();
    } catch (const py::error_already_set& error) {
      throw_for_engine(error);
    }
  });
}

/// A Python object that the engine may copy and drop from any actor.
using SharedObject = std::shared_ptr<const py::object>;
SharedObject share(py::object object);

/// An engine's object that Python may use during one call.
template <typename Engine>
struct Lent {
  Engine* object = nullptr;

  Engine& get() const {
    if (object != nullptr) return *object;
    throw ApiMisuse(
        "it used a turn, a setup or a move after the call that was given it. Use the one that this "
        "call was given");
  }
};

/// Ends the loan as it goes out of scope.
template <typename Handle>
class Loan {
 public:
  template <typename Engine>
  explicit Loan(Engine& object) {
    auto handle = std::make_unique<Handle>();
    handle->object = &object;
    handle_ = handle.get();
    object_ = py::cast(std::move(handle));
  }
  Loan(const Loan&) = delete;
  Loan& operator=(const Loan&) = delete;
  ~Loan() { handle_->object = nullptr; }

  py::handle object() const { return object_; }

 private:
  Handle* handle_ = nullptr;
  py::object object_;
};

/// The place of `word` among `names`, as an enumerator. Throws ApiMisuse with the nearest name.
int choose(const char* what, const std::string& word, const std::vector<std::string>& names);

}  // namespace sleepysim::python
