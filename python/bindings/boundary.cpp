#include "python/bindings/boundary.hpp"

#include <algorithm>

#include "support/input_error.hpp"
#include "support/text.hpp"

namespace sleepysim::python {
namespace {

// They last as long as the process.
py::handle input_error;
py::handle rule_error;

std::string in_utf8(const py::object& text) {
  return text.attr("encode")("utf-8", "replace").cast<std::string>();
}

}  // namespace

Store& current_store() {
  if (StoreInUse::current != nullptr) return *StoreInUse::current;
  throw ApiMisuse(std::string(stale_handle_cause) +
                  ". Keep them in turn.memory, never in a global");
}

void bind_errors(py::module_& module) {
  input_error = py::register_exception<InputError>(module, "InputError");
  rule_error = py::register_exception<ApiMisuse>(module, "RuleError");
  py::register_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const ProtocolFault& fault) {
      PyErr_SetString(rule_error.ptr(), fault.what());
    } catch (const ForbiddenMove& forbidden) {
      PyErr_SetString(rule_error.ptr(), forbidden.what());
    }
  });
}

void throw_for_engine(const py::error_already_set& error) {
  if (error.matches(input_error)) {
    const std::string told = in_utf8(py::str(error.value()));
    const std::size_t stop = told.rfind(". ");
    if (stop != std::string::npos && told.ends_with('.')) {
      throw InputError({}, told.substr(0, stop), told.substr(stop + 2, told.size() - stop - 3));
    }
    throw InputError({}, told.substr(0, told.find_last_not_of('.') + 1), "Mend that");
  }
  if (error.trace()) PyException_SetTraceback(error.value().ptr(), error.trace().ptr());
  throw ApiMisuse(
      in_utf8(py::module_::import("sleepysim._errors").attr("describe")(error.value())));
}

SharedObject share(py::object object) {
  return {new py::object(std::move(object)), [](py::object* owned) {
            // The registries are destroyed after the interpreter has ended.
            if (Py_IsInitialized() == 0) owned->release();
            on_main_stack([owned] { delete owned; });
          }};
}

int choose(const char* what, const std::string& word, const std::vector<std::string>& names) {
  std::string plain = lower_case(word);
  std::ranges::replace_if(
      plain, [](char letter) { return letter == ' ' || letter == '-'; }, '_');
  const auto found = std::ranges::find(names, plain);
  if (found != names.end()) return static_cast<int>(found - names.begin());
  throw ApiMisuse(std::string(what) + " cannot be " + in_quotes(word) + ". " +
                  suggest_name(plain, names));
}

}  // namespace sleepysim::python
