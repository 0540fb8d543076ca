// The module sleepysim._core.
#include <map>

#include "cli/python_host.hpp"
#include "python/bindings/bound_class.hpp"
#include "sleepysim/main.hpp"
#include "support/text_file.hpp"

namespace sleepysim::python {
namespace {

constexpr std::uint64_t most_source_bytes = 8'000'000;

const std::map<std::string, std::string>& docstrings() {
  static const auto read = py::module_::import("sleepysim._docstrings")
                               .attr("from_stub")()
                               .cast<std::map<std::string, std::string>>();
  return read;
}

int run_in_host(const std::vector<std::string>& words, const py::function& load,
                std::vector<std::string> again) {
  const auto load_file = [shared = share(load)](const std::string& file) {
    in_python(nullptr,
              [&] { (*shared)(py::module_::import("os").attr("fsdecode")(py::bytes(file))); });
  };
  keep_user_code_on_main_thread();
  set_python_host({load_file, std::move(again)});
  std::vector<const char*> arguments;
  arguments.reserve(words.size());
  for (const std::string& word : words) arguments.push_back(word.c_str());
  return run_command_line(static_cast<int>(arguments.size()), arguments.data());
}

}  // namespace

const char* docstring(const std::string& name) {
  const auto found = docstrings().find(name);
  if (found != docstrings().end()) return found->second.c_str();
  if (name.ends_with("__")) return "";
  throw py::import_error(name + " is missing from _core.pyi");
}

}  // namespace sleepysim::python

PYBIND11_MODULE(_core, module) {
  using namespace sleepysim::python;
  bind_errors(module);
  for (const char* error : {"InputError", "RuleError"})
    module.attr(error).attr("__doc__") = docstring(error);
  bind_messages(module);
  bind_turn(module);
  bind_adversary(module);
  bind_protocols(module);
  module.def(
      "read_text",
      [](const std::string& path) { return sleepysim::read_text_file(path, most_source_bytes); },
      docstring("read_text"));
  module.def("main", &run_in_host, docstring("main"));
}
