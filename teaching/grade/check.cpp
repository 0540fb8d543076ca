#include "teaching/grade/check.hpp"

#include <fmt/format.h>

#include "reports/scenario_files.hpp"
#include "runner/run.hpp"
#include "sim/check/isolation.hpp"
#include "studies/search/search.hpp"
#include "support/text.hpp"
#include "teaching/grade/conditions.hpp"
#include "teaching/grade/sizes.hpp"

namespace sleepysim::grading {

namespace {

class CheckRunner {
 public:
  CheckRunner(const Rubric& rubric, const Check& check, const std::filesystem::path& folder)
      : rubric_(rubric), check_(check), folder_(folder) {}

  Mark mark(std::uint64_t draw) {
    const Node given = document_of(rubric_, check_, folder_, check_.file);
    const Node document = with_groups(given, check_.group_sizes, folder_);
    const Scenario scenario = read_scenario(document, folder_);
    protocol_ = scenario.protocol->name;
    if (Mark claimed = mark_of_claims(scenario); !claimed.passed()) return claimed;

    std::vector<Node> resized;
    if (check_.sizes) resized = at_further_sizes(given, *check_.sizes, draw);
    for (Node& each : resized) each = with_groups(each, check_.group_sizes, folder_);
    probe_for_shared_state(scenario, resized);

    Mark mark = check_.search ? mark_of_search(scenario, *check_.search) : mark_of_runs(document);
    // Counted from the largest, which is drawn.
    constexpr std::size_t sizes_per_replay = 8;
    for (std::size_t index = 0; index < resized.size() && mark.passed(); ++index)
      mark = mark_of_size(resized[index], (resized.size() - 1 - index) % sizes_per_replay == 0);
    return mark;
  }

  /// Empty until the scenario has been read.
  const std::string& protocol() const { return protocol_; }

 private:
  static Instance instance_of(const Scenario& scenario) {
    return {*scenario.protocol, scenario.parameters};
  }

  Mark mark_of_claims(const Scenario& scenario) const {
    return {unmet_claims(rubric_, check_, instance_of(scenario))};
  }

  /// Before any party has run here, so that the trial runs find the statics as they were loaded.
  void probe_for_shared_state(const Scenario& scenario, const std::vector<Node>& resized) const {
    require_isolated_at_own_size(instance_of(scenario));
    // Runs are played again, but a search's executions are too many.
    if (!check_.search || resized.empty()) return;
    for (const Node* document : {&resized[resized.size() / 2], &resized.back()})
      require_isolated_at_own_size(instance_of(read_scenario(*document, folder_)));
  }

  Mark mark_of_search(const Scenario& scenario, std::uint64_t executions) const {
    // Or a student could assume every attack away.
    const SearchOptions options{
        .executions = executions,
        .model = {.participation = check_.participation, .keeps_assumptions = false}};
    const std::optional<Witness> witness = find_attack(scenario, options).witness;
    return witness ? Mark{witness->violation, witness_to_yaml(*witness)} : Mark{};
  }

  Mark mark_of_run(const Node& document, bool plays_again) const {
    const Scenario scenario = read_scenario(document, folder_);
    const Outcome outcome = run_scenario(scenario);
    const std::string failure = unmet_conditions(rubric_, check_, outcome, folder_);
    if (plays_again && !outcome.record.fault && !scenario.network.has_long_rounds())
      require_isolated_in(prepare_scenario(scenario).plan);
    return failure.empty() ? Mark{} : Mark{failure, to_yaml(document)};
  }

  Mark mark_of_runs(Node document) const {
    constexpr int seeds_played_again = 5;
    if (!check_.seeds) return mark_of_run(document, true);
    for (int seed = 0; seed < check_.seeds; ++seed) {
      document.set("seed", Node::scalar(std::to_string(seed)));
      const Mark mark = mark_of_run(document, seed < seeds_played_again);
      if (!mark.passed())
        return {fmt::format("With seed {}: {}", seed, mark.failure), mark.scenario};
    }
    return {};
  }

  Mark mark_of_size(const Node& document, bool plays_again) const {
    const Scenario scenario = read_scenario(document, folder_);
    Mark mark = mark_of_claims(scenario);
    if (mark.passed()) {
      mark = check_.search ? mark_of_search(scenario, check_.sizes.value_or(Sizes{}).search)
                           : mark_of_run(document, plays_again);
    }
    if (mark.passed()) return mark;
    return {
        fmt::format("With {}: {}", format_count(scenario.parameters.parties, "party", "parties"),
                    mark.failure),
        mark.scenario};
  }

  const Rubric& rubric_;
  const Check& check_;
  const std::filesystem::path& folder_;
  std::string protocol_;
};

}  // namespace

Mark run_check(const Rubric& rubric, const Check& check, const std::filesystem::path& folder,
               std::uint64_t draw, const std::function<void()>& load_code) {
  CheckRunner runner(rubric, check, folder);
  try {
    load_code();
    return runner.mark(draw);
  } catch (const std::bad_alloc&) {
    return {"The program ran out of memory."};
  } catch (const SharedStateFault& fault) {
    return {std::string(fault.what()) + ".", "", runner.protocol()};
  } catch (const InputError& error) {
    return {error.what()};
  } catch (const std::exception& error) {
    return {std::string("The program threw an exception: ") + error.what()};
  }
}

}  // namespace sleepysim::grading
