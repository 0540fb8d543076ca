#include "reports/terminal/run_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "reports/terminal/text_table.hpp"
#include "sim/network/nanoseconds.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

/// Empty under `lockstep`, where a round is the only unit.
std::string simulated_time(const Outcome& outcome, Time time) {
  const NetworkSpec& network = outcome.scenario.network;
  if (network.model == NetworkModel::lockstep) return "";
  if (!network.on_platform()) return format_count(time, "tick");
  const double seconds = seconds_of(time);
  if (seconds >= 7200) return fmt::format("{:.1f} h", seconds / 3600);
  if (seconds >= 120) return fmt::format("{:.1f} min", seconds / 60);
  if (seconds >= 10) return fmt::format("{:.1f} s", seconds);
  const double milliseconds = static_cast<double>(time) / 1e6;
  return fmt::format("{:.{}f} ms", milliseconds, time > 0 && milliseconds < 1 ? 3 : 1);
}

std::string protocol_line(const Scenario& scenario) {
  const Parameters& parameters = scenario.parameters;
  std::string rho = parameters.rho.text();
  if (rho.find_first_of("-^") != std::string::npos) {
    rho += fmt::format(" ({:.3f})", parameters.rho.approximate());
  }
  return fmt::format(
      "{}, {} among {}, rho {}{}, seed {}", scenario.protocol->name,
      name_of(scenario.protocol->problem), format_count(parameters.parties, "party", "parties"),
      rho, parameters.reading == Reading::literal ? ", literal reading" : "", scenario.seed);
}

std::string network_line(const Outcome& outcome) {
  const NetworkSpec& network = outcome.scenario.network;
  const std::string delta = simulated_time(outcome, outcome.record.delta);
  if (network.model == NetworkModel::lockstep) return "lockstep";
  if (!network.on_platform()) return "bounded, Delta " + delta;
  const std::string where = fmt::format("{} on {}", name_of(network.model), outcome.platform->name);
  if (!delta_of(outcome)) return where + ", with no message to set Delta (auto)";
  return fmt::format("{}, Delta {}{}", where, delta, network.delta ? "" : " (auto)");
}

// "2 corrupt", or "2 corrupt, 6 more from round 5 (keys kept)".
std::string corruption_text(const Record& record) {
  int later = 0;
  Round first = RoundRange::open;
  Round last = 0;
  bool after_step = false;
  for (const PartyRecord& party : record.parties) {
    if (!corrupted_in_run(party)) continue;
    ++later;
    first = std::min(first, party.corrupted->round);
    last = std::max(last, party.corrupted->round);
    after_step = after_step || party.corrupted->after_step;
  }
  std::string text = fmt::format("{} corrupt", record.corrupt.size() - later);
  if (later == 0) return text;
  const std::string when = first == last
                               ? fmt::format("{} round {}", after_step ? "in" : "from", first)
                               : fmt::format("in rounds {}-{}", first, last);
  return fmt::format("{}, {} more {} (keys {})", text, later, when, name_of(record.keys));
}

std::string adversary_line(const Outcome& outcome) {
  const Record& record = outcome.record;
  const int parties = outcome.scenario.parameters.parties;
  int most_asleep = 0;
  for (const RoundRecord& round : record.rounds) {
    most_asleep = std::max(most_asleep, parties - round.corrupt - round.awake.size());
  }
  std::string line = corruption_text(record) + ", ";
  line += most_asleep == 0 ? "none asleep" : fmt::format("up to {} asleep", most_asleep);
  const bool idle = record.corrupt.empty() && most_asleep == 0;
  return idle || outcome.adversary_description.empty()
             ? line
             : line + "; " + outcome.adversary_description;
}

/// One line of the table: a round, or several in a row.
struct RoundSpan {
  Round first = 0;
  Round last = 0;
  int least_awake = 0;
  int most_awake = 0;
  std::int64_t sent = 0;
  int corrupted = 0;
  std::map<Value, int> deciders;

  bool is_eventful() const { return corrupted > 0 || !deciders.empty(); }

  void absorb(const RoundSpan& next) {
    last = next.last;
    least_awake = std::min(least_awake, next.least_awake);
    most_awake = std::max(most_awake, next.most_awake);
    sent += next.sent;
    corrupted += next.corrupted;
    for (const auto& [value, count] : next.deciders) deciders[value] += count;
  }
};

std::vector<RoundSpan> single_rounds(const Record& record) {
  std::vector<RoundSpan> spans;
  for (const RoundRecord& round : record.rounds) {
    const auto index = static_cast<Round>(spans.size());
    spans.push_back({index, index, round.awake.size(), round.awake.size()});
  }
  for (const Dispatch& dispatch : record.dispatches) {
    spans.at(dispatch.round).sent += dispatch.messages.size();
  }
  for (const PartyRecord& party : record.parties) {
    if (party.decision) ++spans.at(party.decision->round).deciders[party.decision->value];
    if (corrupted_in_run(party)) ++spans.at(party.corrupted->round).corrupted;
  }
  return spans;
}

/// The first rounds, and those with a decision or a corruption, keep a line each while the screen
/// has room.
std::vector<RoundSpan> folded_rounds(const Record& record) {
  constexpr Round always_shown = 4;
  constexpr std::size_t most_lines = 9;
  std::vector<RoundSpan> lines;
  for (const RoundSpan& round : single_rounds(record)) {
    const bool own_line =
        round.first <= always_shown || round.is_eventful() || lines.back().is_eventful();
    if (own_line && lines.size() < most_lines) {
      lines.push_back(round);
    } else {
      lines.back().absorb(round);
    }
  }
  return lines;
}

std::string number_range(int least, int most) {
  return least == most ? std::to_string(least) : fmt::format("{}-{}", least, most);
}

std::string deciders_cell(const std::map<Value, int>& deciders) {
  constexpr int most_values = 3;
  std::string cell;
  int shown = 0;
  for (const auto& [value, count] : deciders) {
    if (++shown > most_values) return cell + ", ...";
    cell += fmt::format("{}{} for {}", cell.empty() ? "" : ", ", count, value.text());
  }
  return cell;
}

std::string rounds_table(const Outcome& outcome) {
  const bool adaptive = outcome.verdicts.corruption != CorruptionModel::static_set;
  TextTable table;
  table.align_right(adaptive ? std::vector{0, 1, 2, 3} : std::vector{0, 1, 2});
  const auto add = [&](std::vector<std::string> cells) {
    if (!adaptive) cells.erase(cells.begin() + 3);
    table.add(std::move(cells));
  };
  add({"round", "awake", "sent", "corrupted", "decided"});
  for (const RoundSpan& span : folded_rounds(outcome.record)) {
    add({number_range(span.first, span.last), number_range(span.least_awake, span.most_awake),
         format_thousands(span.sent), span.corrupted > 0 ? std::to_string(span.corrupted) : "",
         deciders_cell(span.deciders)});
  }
  return table.text(2);
}

using NamedVerdicts = std::vector<std::pair<std::string, const Verdict*>>;

NamedVerdicts named_properties(const Verdicts& verdicts) {
  return {{"termination", &verdicts.termination},
          {"agreement", &verdicts.agreement},
          {"validity", &verdicts.validity},
          {"good-case latency", &verdicts.good_case_latency},
          {"hand-off", &verdicts.hand_off}};
}

void add_verdict_rows(const Verdicts& verdicts, TextTable& table) {
  for (const auto& [label, status] : {std::pair{"VIOLATED", Status::violated},
                                      {"Holds", Status::holds},
                                      {"Not applicable", Status::not_applicable}}) {
    std::string names;
    for (const auto& [name, verdict] : named_properties(verdicts)) {
      if (verdict->status == status) names += (names.empty() ? "" : ", ") + name;
    }
    if (!names.empty()) table.add({label, names});
  }
}

std::string execution_line(const Verdicts& verdicts) {
  return fmt::format(
      "{}rho-bounded, {}synchronous, {} participation, {}{} case",
      verdicts.boundedness.violated() ? "NOT " : "", verdicts.synchrony.violated() ? "NOT " : "",
      name_of(verdicts.participation),
      verdicts.corruption == CorruptionModel::static_set ? "" : "adaptive corruption, ",
      verdicts.good_case ? "good" : "bad");
}

std::string latency_line(const Outcome& outcome) {
  const std::optional<Latency>& latency = outcome.verdicts.latency;
  if (outcome.verdicts.deciders == 0)
    return "none: nobody decided, so agreement and validity were not put to the test";
  if (!latency) return "none: a correct party is still undecided";
  const std::string time = simulated_time(outcome, latency->time);
  return "decided in " + format_count(latency->rounds, "round") + (time.empty() ? "" : ", " + time);
}

/// No route on Earth takes a second, so a longer Delta has a cause that the user will ask for.
std::string long_delta_story(const Outcome& outcome) {
  constexpr Time one_second = 1'000'000'000;
  const Record& record = outcome.record;
  const std::optional<Round> round = round_that_sets_delta(outcome);
  if (!round || record.delta < one_second) return "";
  const Slowest& slowest = *record.rounds[*round].slowest;
  const auto site = [&](PartyId party) {
    return outcome.deployment->topology->sites()[outcome.deployment->site_of[party]].name;
  };
  return "\n" +
         wrapped(fmt::format(
             "Every round lasts {} because round {} does: it carries {}, and its slowest "
             "message goes from party {} at {} to party {} at {}.{}",
             simulated_time(outcome, record.delta), *round,
             format_bytes(record.rounds[*round].bytes), slowest.sender, site(slowest.sender),
             slowest.recipient, site(slowest.recipient),
             slowest.link.empty() ? "" : " The link that holds it up most: " + slowest.link + "."));
}

std::string expectation_stories(const std::vector<std::string>& unmet) {
  std::string text;
  for (const std::string& sentence : unmet) text += wrapped("Unmet: " + sentence);
  return text.empty() ? text : "\n" + text;
}

std::string violation_stories(const Verdicts& verdicts, const std::string& replay) {
  NamedVerdicts all = named_properties(verdicts);
  all.insert(all.end(), {{"boundedness", &verdicts.boundedness},
                         {"synchrony", &verdicts.synchrony},
                         {"participation", &verdicts.participation_model},
                         {"corruption", &verdicts.corruption_model}});
  std::string text;
  for (const auto& [name, verdict] : all) {
    if (verdict->violated()) text += wrapped(fmt::format("Violated {}: {}", name, verdict->story));
  }
  return text.empty() ? text : "\n" + text + "Replay: " + replay + "\n";
}

}  // namespace

std::string summarize_run(const Outcome& outcome, const std::string& replay) {
  TextTable setting;
  setting.add({"Protocol", protocol_line(outcome.scenario)});
  setting.add({"Network", network_line(outcome)});
  setting.add({"Adversary", adversary_line(outcome)});

  TextTable result;
  result.add({"Execution", execution_line(outcome.verdicts)});
  add_verdict_rows(outcome.verdicts, result);
  const std::vector<std::string> unmet = unmet_expectations(outcome);
  if (outcome.scenario.expect && !outcome.scenario.expect->empty())
    result.add({"Expectation", unmet.empty() ? "met" : "NOT met; only `verify` fails on that"});
  result.add({"Latency", latency_line(outcome)});

  return setting.text() + "\n" + rounds_table(outcome) + "\n" + result.text() +
         long_delta_story(outcome) + expectation_stories(unmet) +
         violation_stories(outcome.verdicts, replay);
}

}  // namespace sleepysim
