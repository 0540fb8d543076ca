// bb2 in Python beside bb2 in C++, as whole commands. The time to start the interpreter counts.
#include <fmt/format.h>

#include <filesystem>

#include "benchmarks/harness/isolated.hpp"

namespace sleepysim::benchmarks {
namespace {

constexpr int executions = 20'000;

void add_command(const std::string& name, const std::vector<std::string>& words, bool is_search) {
  const auto body = [=](benchmark::State& state) {
    while (state.KeepRunning()) {
      const double before = seconds_in_children();
      if (!ChildProcess(words, {}).wait().succeeded()) state.SkipWithError("the command failed");
      const double seconds = seconds_in_children() - before;
      state.SetIterationTime(seconds);
      if (is_search) state.counters["executions_a_second"] = executions / seconds;
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), body)
      ->Iterations(1)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

void add_commands(const std::string& program, const std::string& protocol) {
  const auto command = [&](std::vector<std::string> words) {
    words.insert(words.begin(), program);
    words.insert(words.end(), {"--protocol", protocol});
    if (protocol != "bb2") words.insert(words.end(), {"--load", "docs/examples/bb2.py"});
    return words;
  };
  add_command(protocol + "/run/1000", command({"run", "--parties=1000", "--platform=world"}),
              false);
  add_command(
      protocol + "/search/10",
      command({"search", "--parties=10", "--jobs=1", fmt::format("--executions={}", executions)}),
      true);
}

}  // namespace
}  // namespace sleepysim::benchmarks

int main(int count, char** arguments) {
  const std::filesystem::path program =
      std::filesystem::path(arguments[0]).parent_path() / "../sleepysim";
  for (const char* protocol : {"bb2", "bb2-python"}) {
    sleepysim::benchmarks::add_commands(program.string(), protocol);
  }
  return sleepysim::benchmarks::run_rows(count, arguments);
}
