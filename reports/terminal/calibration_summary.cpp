#include "reports/terminal/calibration_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "reports/terminal/text_table.hpp"
#include "support/statistics.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace calibration {
namespace {

std::string setting_text(const Calibration& entry) {
  const NetworkSpec& network = entry.scenario.network;
  return fmt::format("{} on {} under {}{}{}, with {} signatures and {} values\n\n",
                     format_count(entry.scenario.parameters.parties, "party", "parties"),
                     printable(entry.platform), name_of(network.model),
                     network.tcp ? " and TCP" : "", network.gossip_degree ? ", by gossip" : "",
                     name_of(network.cost.signatures), format_bytes(network.cost.value_bytes));
}

std::string least_text(const Calibration& entry) {
  return entry.least ? format_duration(*entry.least) : "-";
}

std::string latency_text(const std::optional<MeasuredLatency>& measured) {
  return measured ? format_duration(measured->latency.time) : "-";
}

/// Empty where a latency is no whole number of rounds.
std::string rounds_text(const Calibration& entry, const std::optional<MeasuredLatency>& measured) {
  return measured && entry.fast_path ? format_count(measured->latency.rounds, "round") : "";
}

std::string measured_text(const Calibration& entry, const MeasuredLatency& measured) {
  if (entry.fast_path) return rounds_text(entry, measured) + ", in " + measured.run;
  return (entry.chain.empty() ? "in " : "a block's mean, in ") + measured.run;
}

std::string share_text(double share) {
  return fmt::format("{:.8g}%", share * 100);
}

std::string round_text(const RoundNeed& need) {
  if (need.kinds.empty()) return fmt::format("round {}", need.round);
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
  if (entry.skew_allowance > 0) {
    table.add({"", format_duration(entry.needed),
               fmt::format("nothing is late in {}, even with two clocks {} apart",
                           entry.heaviest_run, format_duration(entry.skew_allowance))});
  } else if (entry.needed != entry.least) {
    table.add({"", format_duration(entry.needed),
               (entry.least ? "nor in " : "nothing is late in ") + entry.heaviest_run});
  }
  if (const std::optional<Reliability>& found = entry.reliability) {
    const Quantile& delta = found->delta;
    table.add({"For " + share_text(found->share) + " of runs", format_duration(delta.estimate),
               delta.high
                   ? fmt::format("{} to {} with 95% confidence, from {}",
                                 format_duration(delta.low.value_or(0)),
                                 format_duration(*delta.high), format_count(found->runs, "seed"))
                   : fmt::format("it may be more: this is from only {}",
                                 format_count(found->runs, "seed"))});
  }
  table.add({"Safe Delta", format_duration(entry.safe),
             fmt::format("with a margin of {:.3g}%", entry.margin * 100)});
  table.add({"Good case", latency_text(entry.good_case),
             entry.good_case       ? measured_text(entry, *entry.good_case)
             : entry.chain.empty() ? "it did not decide"
                                   : "it confirmed no block"});
  if (entry.has_fallback) {
    table.add({"Through the fallback", latency_text(entry.fallback),
               entry.fallback ? measured_text(entry, *entry.fallback)
                              : "no bounded execution that was tried reached it"});
  }
  if (entry.tried_silent_leader) {
    table.add({"With a silent leader", latency_text(entry.silent_leader),
               entry.silent_leader ? "Delta sets the timeouts that replace it" : "nobody decides"});
  }
  return table.text(2);
}

std::string few_runs_text(const std::optional<Reliability>& found) {
  if (!found || found->delta.high) return "";
  return wrapped(fmt::format("Too few runs to vouch for {}, which takes --runs {}. They show, with "
                             "95% confidence, only "
                             "that {} is enough for {:.4g}% of runs.",
                             share_text(found->share), samples_to_bound(found->share),
                             format_duration(found->delta.greatest),
                             std::floor(1e4 * (1 - unseen_share(found->runs))) / 100)) +
         "\n";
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
  // One seed says little of what the first rounds need, where seeds differ widely.
  if (!entry.fast_path || !entry.until_decision || entry.rests_on_seeds) return "";
  TextTable table({"If Delta covered", "", "least", "safe", "good case"});
  table.align_right({2, 3, 4});
  const auto add = [&](const std::string& name, const PrefixNeed& need) {
    table.add(
        {name, first_rounds_text(need.rounds), format_duration(need.needed),
         format_duration(need.safe),
         entry.good_case ? format_duration(entry.good_case->latency.rounds * need.safe) : "-"});
  };
  add("only the way to a decision", *entry.until_decision);
  if (entry.has_fallback) add("the fast path alone", *entry.fast_path);
  table.add({"the whole protocol", "all rounds", format_duration(entry.needed),
             format_duration(entry.safe), latency_text(entry.good_case)});
  return "\n" + table.text(2);
}

std::string pace_text(const Calibration& entry) {
  if (entry.chain.empty()) return "";
  const bool has_load = entry.scenario.load.rate > 0;
  TextTable table({"At the safe Delta", "blocks", "longest gap",
                   has_load ? "tx mean/p99" : "block mean/p99", has_load ? "tx/s" : "blocks/s"});
  table.align_right({1, 2, 3, 4});
  for (const ChainPace& pace : entry.chain) {
    const ChainStatistics& statistics = pace.statistics;
    const std::optional<Waits>& waits =
        has_load ? statistics.transaction_latency : statistics.block_latency;
    const double rate =
        pace.per_second(has_load ? statistics.confirmed_transactions : statistics.full_blocks);
    table.add({pace.run, format_thousands(statistics.full_blocks),
               pace.longest_gap ? format_duration(*pace.longest_gap) : "-",
               waits ? format_duration(std::llround(waits->mean)) + " / " +
                           format_duration(std::llround(waits->p99))
                     : "-",
               rate < 100 ? fmt::format("{:.3g}", rate) : format_thousands(std::llround(rate))});
  }
  return "\n" + table.text(2);
}

std::string transports_text(const Calibration& entry) {
  if (!entry.ideal || !entry.tcp) return "";
  TextTable table({"Transport", "least", "safe", "good case"});
  table.align_right({1, 2, 3});
  const auto add = [&](const char* name, const TransportNeed& need) {
    table.add({name, format_duration(need.needed), format_duration(need.safe),
               need.good_case ? format_duration(need.good_case->time) : "-"});
  };
  add("ideal", *entry.ideal);
  add(entry.scenario.network.model == NetworkModel::flow ? "TCP, under route" : "TCP", *entry.tcp);
  if (entry.cold_tcp) add("TCP, always cold", *entry.cold_tcp);
  return "\n" + table.text(2);
}

std::string advice_text(const Advice& advice) {
  if (advice.changes.empty())
    return "\n" + wrapped(limit_in_words(advice) + " No change that was tried saves 2%.");
  TextTable table(
      {"What would help", advice.seeds > 1 ? "median need" : "needs", "saves", "--set"});
  table.align_right({1, 2});
  table.add({"as it is", format_duration(advice.needed), "", ""});
  for (const Change& change : advice.changes) {
    const double left = static_cast<double>(change.needed) / static_cast<double>(advice.needed);
    table.add({change.what, format_duration(change.needed),
               fmt::format("{:.0f}%", 100 * (1 - left)), join(change.settings, ", ")});
  }
  return "\n" + wrapped(limit_in_words(advice)) + "\n" + table.text(2);
}

std::string ranking_text(const std::vector<Calibration>& ranking) {
  const bool has_leaders = std::ranges::any_of(ranking, &Calibration::tried_silent_leader);
  TextTable table({"", "protocol", "least Delta", "safe Delta", "good case", "",
                   has_leaders ? "bad case" : "fallback", "", "Delta set in"});
  table.align_right({0, 2, 3, 4, 6});
  int rank = 0;
  for (const Calibration& entry : ranking) {
    table.add({std::to_string(++rank), entry.scenario.protocol->name, least_text(entry),
               format_duration(entry.safe), latency_text(entry.good_case),
               rounds_text(entry, entry.good_case),
               latency_text(entry.fallback ? entry.fallback : entry.silent_leader),
               rounds_text(entry, entry.fallback),
               fmt::format("round {}", entry.heaviest_round().round)});
  }
  return table.text(2);
}

}  // namespace
}  // namespace calibration

std::string limit_in_words(const Advice& advice) {
  constexpr std::array causes{"distance",
                              "the parties' bandwidth",
                              "the size of the messages",
                              "TCP's slow start",
                              "TCP's window",
                              "the wait for lost packets",
                              "jitter",
                              "the clocks' skew",
                              "signing and verifying",
                              "the hops of gossip",
                              "the faulty links",
                              "nothing that one setting changes"};
  return fmt::format("The greatest part of Delta is due to {}. The longest route alone takes {}.",
                     causes.at(static_cast<std::size_t>(advice.limit)),
                     format_duration(advice.longest_route));
}

std::string summarize_calibrations(const std::vector<Calibration>& ranking) {
  using namespace calibration;
  const Calibration& best = ranking.front();
  const std::string& name = best.scenario.protocol->name;
  std::string text = ranking.size() == 1 ? name + ": " + setting_text(best)
                                         : setting_text(best) + ranking_text(ranking) + "\n" +
                                               name + " is first:\n\n";
  text += deltas_text(best) + "\n" + few_runs_text(best.reliability) + cause_text(best) +
          prefixes_text(best) + pace_text(best) + transports_text(best);
  if (best.advice) text += advice_text(*best.advice);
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
