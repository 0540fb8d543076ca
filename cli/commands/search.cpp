#include "studies/search/search.hpp"

#include <fmt/format.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "cli/search_session.hpp"
#include "reports/terminal/text_table.hpp"
#include "studies/search/exhaustive.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

constexpr std::uint64_t unlimited_executions = std::numeric_limits<std::uint64_t>::max();

std::string coverage_table(const Coverage& coverage, bool has_fallback) {
  TextTable table;
  table.align_right({0, 1});
  const auto add = [&](std::uint64_t count, const char* what) {
    const double share = static_cast<double>(count) / static_cast<double>(coverage.executions);
    table.add({fmt::format("{:.1f}%", 100 * share), format_thousands(count), what});
  };
  add(coverage.good_case, "were in the good case");
  add(coverage.early_decider, "had an early decider outside the good case");
  add(coverage.split_decision, "had an early decider beside an awake party that did not decide");
  add(coverage.with_sleepers, "had sleepers");
  if (has_fallback) add(coverage.hand_off_failures, "failed the hand-off");
  add(coverage.beyond_fast_path, "were followed beyond the fast path");
  add(coverage.to_halting, "were followed until all had halted");
  return table.text(2);
}

std::string nothing_found(const SearchResult& result, const Scenario& target) {
  const Coverage& coverage = result.coverage;
  const char* stopped = result.interrupted ? "Interrupted. " : "";
  if (coverage.executions == 0) return fmt::format("{}No execution was run.\n", stopped);
  std::string sizes = format_count(coverage.most_parties, "party", "parties");
  if (coverage.fewest_parties < coverage.most_parties) {
    sizes = fmt::format("{} to {}", coverage.fewest_parties, sizes);
  }
  Parameters parameters = target.parameters;
  parameters.parties = coverage.most_parties;
  parameters.leader = 0;
  const bool has_fallback = Instance(*target.protocol, parameters).fallback_start().has_value();
  return fmt::format("{}No violation in {}, with {} and up to {} corrupt.\n\n{}\n", stopped,
                     format_count(coverage.executions, "execution"), sizes, coverage.most_corrupt,
                     coverage_table(coverage, has_fallback));
}

Json search_to_json(const Scenario& target, const SearchResult& result) {
  return {{"version", format_version::result},
          {"protocol", target.protocol->name},
          {"rho", target.parameters.rho.text()},
          {"reading", name_of(target.parameters.reading)},
          {"seed", target.seed},
          {"verdict", result.witness ? "violated" : "holds"},
          {"executions", result.coverage.executions},
          {"interrupted", result.interrupted},
          {"coverage", coverage_to_json(result.coverage)},
          {"witness", result.witness ? witness_to_json(*result.witness) : Json()}};
}

/// `caveat` closes the text if nothing was found.
Output search_output(SearchSession& session, const SearchResult& result, const std::string& caveat,
                     Json json) {
  session.finish(result.coverage.executions, result.seconds);
  const Scenario& target = session.target();
  Output output{.status = result.witness ? 1 : 0,
                .json = [json = std::move(json)] { return json; }};
  output.warnings = session.warnings();
  output.text = fmt::format("{} at rho = {}, seed {}\n", session.protocol_in_words(),
                            target.parameters.rho.text(), target.seed);
  if (const std::optional<Witness>& witness = result.witness) {
    const int parties = witness->scenario.parameters.parties;
    output.text += fmt::format(
        "Broken after {}, with {}{}.\n\n{}", format_count(result.coverage.executions, "execution"),
        format_count(witness->found_with, "party", "parties"),
        parties < witness->found_with ? fmt::format(", and shrunk to {}", parties) : "",
        session.present(*witness));
    return output;
  }
  output.text += nothing_found(result, target) + caveat;
  if (result.coverage.hand_off_failures > 0) {
    output.warnings.emplace_back(
        "the hand-off failed in some executions, though the fallback agreed. A longer search may "
        "turn that into a violation");
  }
  return output;
}

Output run_guided_search(const Arguments& arguments) {
  if (const auto sends = arguments.value("sends")) {
    sends->fail("it bounds the exhaustive search only", "Add --exhaustive, or remove it");
  }
  SearchSession session(arguments, max_search_parties);
  SearchOptions options =
      session.options(arguments.has("time") ? unlimited_executions : SearchOptions{}.executions);
  options.grow = !session.size_given();
  options.keep_size = arguments.has("keep-size");
  const SearchResult result = find_attack(session.target(), options);
  return search_output(session, result, "That is evidence, not proof.\n",
                       search_to_json(session.target(), result));
}

std::string space_in_words(const ExhaustiveResult& result, int sends) {
  std::string text = "This space was covered in full:\n";
  if (result.complete_to != sends) {
    text = result.complete_to ? fmt::format("This space was covered only up to {}:\n",
                                            format_count(*result.complete_to, "send"))
                              : "This space was covered only in part:\n";
  }
  for (const std::string& bound : result.space) text += "  -" + wrapped(bound, 4).substr(3);
  return text + "That proves nothing outside it.\n";
}

Output run_exhaustive_search(const Arguments& arguments) {
  SearchSession session(arguments, max_exhaustive_parties);
  Parameters& parameters = session.target().parameters;
  if (!session.size_given()) parameters.parties = parameters.rho.most_corrupt(3) > 0 ? 3 : 4;
  const auto given = arguments.value("sends");
  const int sends = given ? static_cast<int>(given->integer(0, max_exhaustive_sends)) : 2;
  SearchOptions options = session.options(unlimited_executions);
  options.keep_size = arguments.has("keep-size");

  const ExhaustiveResult result = search_exhaustively(session.target(), sends, options);
  Json json = search_to_json(session.target(), result.search);
  json["exhaustive"] = {{"parties", parameters.parties},
                        {"sends", sends},
                        {"complete", result.complete_to == sends},
                        {"complete_to", result.complete_to ? Json(*result.complete_to) : Json()},
                        {"space", result.space}};
  return search_output(session, result.search, space_in_words(result, sends), std::move(json));
}

const RegisterCommand search_registration({
    .name = "search",
    .summary = "Look for an attack on a protocol, and shrink it",
    .positional = "[FILE]",
    .scenario_options = true,
    .options = with_search_options({
        {"exhaustive", "", "Try every attack on the fast path, within stated bounds"},
        {"sends", "N", "With --exhaustive, the most corrupt sends; by default 2"},
        {"keep-size", "", "Do not shrink the number of parties"},
        {"executions", "N", "Stop after this many; 500,000 if there is no --time either"},
    }),
    .run =
        [](const Arguments& arguments) {
          return arguments.has("exhaustive") ? run_exhaustive_search(arguments)
                                             : run_guided_search(arguments);
        },
});

}  // namespace

}  // namespace sleepysim
