// `search`: looks for an attack on a protocol.
#include <limits>
#include <nlohmann/json.hpp>

#include "cli/search_session.hpp"
#include "reports/json/search_json.hpp"
#include "reports/terminal/search_summary.hpp"

namespace sleepysim {

namespace {

constexpr std::uint64_t unlimited_executions = std::numeric_limits<std::uint64_t>::max();

Output search_output(SearchSession& session, const SearchResult& result, std::string text,
                     Json json) {
  session.finish(result.coverage.executions, result.seconds);
  Output output =
      session.output(result.verdict(), result.witness, std::move(text), std::move(json));
  add_warnings(output.warnings, search_warnings(result));
  return output;
}

/// An execution with views or blocks takes ten to fifty times as long.
std::uint64_t default_executions(const ProtocolInfo& protocol) {
  const bool is_slow = protocol.event_driven || protocol.problem == Problem::log;
  return is_slow ? 200'000 : SearchOptions{}.executions;
}

Output run_guided_search(const Arguments& arguments) {
  if (const auto sends = arguments.value("sends")) {
    sends->fail("it bounds the exhaustive search only", "Add --exhaustive, or remove it");
  }
  SearchSession session(arguments, SearchMode::guided, max_search_parties);
  SearchOptions options =
      session.options(arguments.has("time") ? unlimited_executions
                                            : default_executions(*session.target().protocol));
  options.grow = !session.size_given();
  options.keep_size = arguments.has("keep-size");
  const SearchResult result = find_attack(session.target(), options);
  return search_output(session, result, summarize_search(session.target(), result),
                       search_to_json(session.target(), result));
}

Output run_exhaustive_search(const Arguments& arguments) {
  SearchSession session(arguments, SearchMode::exhaustive, max_exhaustive_parties);
  Parameters& parameters = session.target().parameters;
  if (!session.size_given()) parameters.parties = parameters.rho.most_corrupt(3) > 0 ? 3 : 4;
  const auto given = arguments.value("sends");
  const int sends = given ? static_cast<int>(given->integer(0, max_exhaustive_sends)) : 2;
  SearchOptions options = session.options(unlimited_executions);
  options.keep_size = arguments.has("keep-size");

  const ExhaustiveResult result = search_exhaustively(session.target(), sends, options);
  return search_output(session, result.search,
                       summarize_exhaustive_search(session.target(), result),
                       exhaustive_search_to_json(session.target(), result));
}

const RegisterCommand search_registration({
    .name = "search",
    .summary = "Look for an attack on a protocol, and shrink it",
    .positional = scenario_file(),
    .scenario_options = true,
    .options = with_search_options({
        {"exhaustive", "", "Try every attack on the fast path, within stated bounds"},
        {"sends", "N", "With --exhaustive, the most corrupt sends; by default 2"},
        {"keep-size", "", "Do not shrink the number of parties"},
        {"executions", "N",
         "Stop after this many; without --time, by default 500,000, or 200,000 for events or a "
         "chain"},
    }),
    .run =
        [](const Arguments& arguments) {
          return arguments.has("exhaustive") ? run_exhaustive_search(arguments)
                                             : run_guided_search(arguments);
        },
});

}  // namespace

}  // namespace sleepysim
