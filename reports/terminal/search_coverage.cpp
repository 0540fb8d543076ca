#include "reports/terminal/search_coverage.hpp"

#include <fmt/format.h>

#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string sizes_not_tried(const Coverage& coverage) {
  PartySet skipped = PartySet::all(coverage.most_parties()) - PartySet{0};
  for (const int parties : coverage.sizes) skipped.erase(parties);
  if (coverage.sizes.size() == 1)
    return fmt::format("Any size but {} parties", coverage.most_parties());
  skipped.erase(1);
  return fmt::format("More than {} parties{}", coverage.most_parties(),
                     skipped.empty() ? "" : ", or " + skipped.text());
}

std::string lengths_not_tried(const Coverage& coverage) {
  if (coverage.last_round < 0) return "Any corrupt message, or any late one";
  std::vector<std::string> limits{fmt::format("Attacks after round {}", coverage.last_round)};
  if (coverage.latest_view > 0)
    limits.push_back(fmt::format("views after {}", coverage.latest_view));
  if (coverage.most_slots > 0)
    limits.push_back("chains of more than " + format_count(coverage.most_slots, "slot"));
  return join_in_words(limits, "or");
}

}  // namespace

std::string coverage_table(const Coverage& coverage, const SearchScope& scope) {
  TextTable table;
  table.align_right({0, 1});
  const auto add = [&](bool applies, std::uint64_t count, const char* what) {
    const double share = static_cast<double>(count) / static_cast<double>(coverage.executions);
    if (applies) table.add({fmt::format("{:.1f}%", 100 * share), format_thousands(count), what});
  };
  const bool has_fast_path = scope.in_rounds && !scope.is_chain;
  const char* good = coverage.most_slots > 0 ? "were in the good case, or confirmed a block"
                                             : "were in the good case";
  add(true, coverage.good_case, scope.is_chain ? "confirmed a block" : good);
  add(has_fast_path, coverage.early_decider, "had an early decider outside the good case");
  add(has_fast_path, coverage.split_decision,
      "had an early decider beside an awake party that did not decide");
  add(coverage.with_personas > 0, coverage.with_personas, "had personas");
  add(has_fast_path || coverage.with_sleepers > 0, coverage.with_sleepers, "had sleepers");
  add(coverage.with_shifts > 0, coverage.with_shifts,
      "had a party wake or fall asleep inside a round");
  add(coverage.with_arrival_order > 0, coverage.with_arrival_order,
      "changed the order of arrivals inside a round");
  add(coverage.with_held_messages > 0, coverage.with_held_messages,
      "held messages back before GST");
  add(scope.corruption != CorruptionModel::static_set, coverage.late_corruption,
      "corrupted a party after round 0");
  add(scope.has_fallback, coverage.hand_off_failures, "failed the hand-off");
  add(scope.has_assumptions, coverage.beyond_assumptions,
      "broke an assumption of the protocol's, and were not judged");
  add(coverage.lucky > 0, coverage.lucky, "forked by luck in the lottery, and were not counted");
  add(has_fast_path, coverage.beyond_fast_path, "were followed beyond the fast path");
  add(true, coverage.to_halting,
      scope.halts && !scope.is_chain ? "were followed until all had halted"
                                     : "were followed to their end");
  return table.text(2);
}

std::vector<std::string> kinds_never_sent(const Coverage& coverage) {
  std::vector<std::string> names;
  for (const auto& [name, was_sent] : coverage.kinds_sent) {
    if (!was_sent) names.push_back(name);
  }
  return names;
}

std::vector<std::string> not_tried(const Coverage& coverage, const SearchScope& scope) {
  if (coverage.executions == 0) return {"Anything"};
  std::vector<std::string> gaps{sizes_not_tried(coverage), lengths_not_tried(coverage)};
  const auto add = [&](std::uint64_t tried, std::string what, bool needs_option,
                       const char* option) {
    if (tried == 0)
      gaps.push_back(needs_option ? fmt::format("{} ({})", what, option) : std::move(what));
  };
  add(coverage.with_held_messages, "Correct messages that take longer than Delta",
      scope.synchrony == SynchronyModel::synchronous, "--synchrony partial");
  add(coverage.with_arrival_order, "The order of arrivals inside a round", false, "");
  add(coverage.with_shifts, coverage.with_sleepers > 0 ? "Sleep inside a round" : "Sleep",
      scope.participation < Participation::stable, "--participation dynamic");
  add(coverage.late_corruption, "Corruption during the run",
      scope.corruption == CorruptionModel::static_set, "--corruption kept");
  gaps.emplace_back(coverage.late_corruption > 0
                        ? "Skewed clocks, or corrupting a party right after its step"
                        : "Skewed clocks");
  std::vector<std::string> kinds = kinds_never_sent(coverage);
  for (std::string& name : kinds) name = fmt::format("`{}`", name);
  if (!kinds.empty() && coverage.most_corrupt > 0) {
    gaps.push_back(fmt::format("A corrupt party's {}: it never managed to make a valid one",
                               join_in_words(kinds, "or")));
  }
  return gaps;
}

}  // namespace sleepysim
