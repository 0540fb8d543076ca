#include "reports/terminal/calibration_summary.hpp"

#include <fmt/format.h>

#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace calibration {
namespace {

std::string setting_text(const Calibration& entry) {
  const NetworkSpec& network = entry.scenario.network;
  return fmt::format("{} on {} under {}, with {} signatures and {} values\n\n",
                     format_count(entry.scenario.parameters.parties, "party", "parties"),
                     printable(entry.platform), name_of(network.model),
                     name_of(network.cost.signatures), format_bytes(network.cost.value_bytes));
}

std::string least_text(const Calibration& entry) {
  return entry.least ? format_duration(*entry.least) : "-";
}

std::string latency_text(const std::optional<MeasuredLatency>& measured) {
  return measured ? format_duration(measured->latency.time) : "-";
}

std::string rounds_text(const std::optional<MeasuredLatency>& measured) {
  return measured ? format_count(measured->latency.rounds, "round") : "";
}

std::string round_text(const RoundNeed& need) {
  return fmt::format("round {} ({})", need.round, join(need.kinds, ", "));
}

std::string first_rounds_text(Round count) {
  if (count == 0) return "no round";
  return count == 1 ? "round 0" : fmt::format("rounds 0-{}", count - 1);
}

std::string deltas_text(const Calibration& entry) {
  TextTable table;
  table.align_right({1});
  table.add({"Least Delta", least_text(entry),
             entry.least ? "nothing in this scenario is late"
                         : "no correct party sends anything in this scenario"});
  if (entry.needed != entry.least) {
    table.add({"", format_duration(entry.needed),
               (entry.least ? "nor in " : "nothing is late in ") + entry.heaviest_run});
  }
  table.add({"Safe Delta", format_duration(entry.safe),
             fmt::format("with a margin of {:.3g}%", entry.margin * 100)});
  table.add({"Good case", latency_text(entry.good_case),
             entry.good_case ? rounds_text(entry.good_case) + ", in " + entry.good_case->run
                             : "it did not decide"});
  if (entry.has_fallback) {
    table.add({"Through the fallback", latency_text(entry.fallback),
               entry.fallback ? rounds_text(entry.fallback) + ", in " + entry.fallback->run
                              : "no bounded execution that was tried reached it"});
  }
  return table.text(2);
}

std::string cause_text(const Calibration& entry) {
  const RoundNeed& need = entry.heaviest_round();
  const std::string link = need.slowest.link.empty()
                               ? ""
                               : " The link that holds it up most: " + need.slowest.link + ".";
  return wrapped(printable(
      fmt::format("Delta is set in {}, from party {} at {} to party {} at {}.{}", round_text(need),
                  need.slowest.sender, need.from, need.slowest.recipient, need.to, link)));
}

std::string prefixes_text(const Calibration& entry) {
  TextTable table({"If Delta covered", "", "least", "safe", "good case"});
  table.align_right({2, 3, 4});
  const auto add = [&](const std::string& name, const PrefixNeed& need) {
    table.add(
        {name, first_rounds_text(need.rounds), format_duration(need.needed),
         format_duration(need.safe),
         entry.good_case ? format_duration(entry.good_case->latency.rounds * need.safe) : "-"});
  };
  add("only the way to a decision", entry.until_decision);
  if (entry.has_fallback) add("the fast path alone", entry.fast_path);
  table.add({"the whole protocol", "all rounds", format_duration(entry.needed),
             format_duration(entry.safe), latency_text(entry.good_case)});
  return table.text(2);
}

std::string ranking_text(const std::vector<Calibration>& ranking) {
  TextTable table({"", "protocol", "least Delta", "safe Delta", "good case", "", "fallback", "",
                   "Delta set in"});
  table.align_right({0, 2, 3, 4, 6});
  int rank = 0;
  for (const Calibration& entry : ranking) {
    table.add({std::to_string(++rank), entry.scenario.protocol->name, least_text(entry),
               format_duration(entry.safe), latency_text(entry.good_case),
               rounds_text(entry.good_case), latency_text(entry.fallback),
               rounds_text(entry.fallback), fmt::format("round {}", entry.heaviest_round().round)});
  }
  return table.text(2);
}

}  // namespace
}  // namespace calibration

std::string summarize_calibrations(const std::vector<Calibration>& ranking) {
  using namespace calibration;
  const Calibration& best = ranking.front();
  const std::string& name = best.scenario.protocol->name;
  std::string text = ranking.size() == 1 ? name + ": " + setting_text(best)
                                         : setting_text(best) + ranking_text(ranking) + "\n" +
                                               name + " is first:\n\n";
  text += deltas_text(best) + "\n" + cause_text(best) + "\n" + prefixes_text(best);
  for (const Calibration& entry : ranking) {
    const std::string& protocol = entry.scenario.protocol->name;
    if (entry.nobody_decided)
      text += "\n" + wrapped("Under " + protocol +
                             ", nobody decided in this scenario, so it has no latency.");
    if (entry.violation)
      text += "\n" + wrapped(protocol + " fails in this scenario. " + *entry.violation);
  }
  return text;
}

}  // namespace sleepysim
