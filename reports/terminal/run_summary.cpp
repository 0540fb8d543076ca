#include "reports/terminal/run_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/phrases.hpp"
#include "reports/terminal/chain_summary.hpp"
#include "reports/terminal/gossip_summary.hpp"
#include "reports/terminal/run_tables.hpp"
#include "reports/terminal/text_table.hpp"
#include "reports/told_verdicts.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

/// Empty under `lockstep`, where a round is the only unit.
std::string simulated_time(const Outcome& outcome, Time time) {
  const NetworkSpec& network = outcome.scenario.network;
  return network.model == NetworkModel::lockstep ? "" : span_text(network, time);
}

std::string protocol_line(const Scenario& scenario) {
  const Parameters& parameters = scenario.parameters;
  std::string rho = parameters.rho.text();
  if (rho.find_first_of("-^") != std::string::npos) {
    rho += fmt::format(" ({:.3f})", parameters.rho.approximate());
  }
  const bool is_chain = parameters.slots > 0;
  return fmt::format("{}, {} among {}, rho {}{}, seed {}", scenario.protocol->name,
                     is_chain ? "chain" : name_of(scenario.protocol->problem),
                     format_count(parameters.parties, "party", "parties"), rho,
                     parameters.reading == Reading::literal ? ", literal reading" : "",
                     scenario.seed);
}

std::string model_and_delta(const Outcome& outcome) {
  const NetworkSpec& network = outcome.scenario.network;
  const std::string delta = simulated_time(outcome, outcome.record.delta);
  if (network.model == NetworkModel::lockstep) return "lockstep";
  if (!network.on_platform()) return "bounded, Delta " + delta;
  const std::string where = fmt::format("{} on {}", name_of(network.model), outcome.platform->name);
  if (!delta_of(outcome)) return where + ", with no message to set Delta (auto)";
  return fmt::format("{}, Delta {}{}", where, delta, network.delta ? "" : " (auto)");
}

void add_network_rows(const Outcome& outcome, TextTable& table) {
  constexpr std::size_t most_faults = 4;
  const NetworkSpec& network = outcome.scenario.network;
  std::vector<std::string> traits = network_traits(network);
  traits.insert(traits.begin(), model_and_delta(outcome));
  table.add({"Network", join(traits, ", ")});
  const std::vector<FaultPhrase> faults = fault_phrases(outcome.scenario);
  for (std::size_t index = 0; index < std::min(faults.size(), most_faults); ++index)
    table.add({"", fault_text(network, faults[index])});
  if (faults.size() > most_faults)
    table.add({"", "and " + format_count(faults.size() - most_faults, "more fault")});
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

void add_verdict_rows(const Outcome& outcome, TextTable& table) {
  const std::vector<NamedVerdict> properties = told_properties(outcome);
  for (const auto& [label, status] : {std::pair{"VIOLATED", Status::violated},
                                      {"Holds", Status::holds},
                                      {"Not applicable", Status::not_applicable}}) {
    std::string names;
    for (const auto& [name, verdict] : properties) {
      if (verdict.status == status) names += (names.empty() ? "" : ", ") + name;
    }
    if (!names.empty()) table.add({label, names});
  }
}

/// Late messages are no fault where the protocol allows for them.
std::string timing_text(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  if (!verdicts.synchrony.violated()) return "synchronous";
  if (verdicts.assumes_synchrony) return "NOT synchronous";
  const bool is_partial =
      outcome.scenario.protocol->synchrony == SynchronyModel::partially_synchronous;
  if (verdicts.timing_model.violated())
    return is_partial ? "NOT synchronous after GST" : "messages LOST";
  return is_partial ? "synchronous after GST" : "asynchronous (as the protocol allows)";
}

std::string execution_line(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  std::vector<std::string> traits{
      verdicts.boundedness.violated() ? "NOT rho-bounded" : "rho-bounded", timing_text(outcome),
      fmt::format("{} participation", name_of(verdicts.participation))};
  if (verdicts.corruption != CorruptionModel::static_set)
    traits.emplace_back("adaptive corruption");
  if (!outcome.record.chain) traits.emplace_back(verdicts.good_case ? "good case" : "bad case");
  return join(traits, ", ");
}

std::string own_assumptions_line(const Verdicts& verdicts) {
  std::vector<std::string> findings;
  findings.reserve(verdicts.own_assumptions.size());
  for (const auto& [name, verdict] : verdicts.own_assumptions) {
    const char* kept = verdict.status == Status::holds ? " holds" : " not judged";
    findings.push_back(name + (verdict.violated() ? " BROKEN" : kept));
  }
  return join(findings, ", ");
}

std::string decided_by_line(const Outcome& outcome) {
  const DecisionTimes times = decision_times(outcome.record);
  const auto when = [&](const std::optional<Time>& time) {
    return time ? "by " + instant_text(outcome.scenario.network, *time) : "never";
  };
  return fmt::format("half {}, 90% {}, all {}", when(times.half), when(times.most),
                     when(times.all));
}

std::string latency_line(const Outcome& outcome) {
  const std::optional<Latency>& latency = outcome.verdicts.latency;
  if (outcome.verdicts.deciders == 0)
    return "none: nobody decided, so agreement and validity were not put to the test";
  if (!latency) return "none: a correct party is still undecided";
  const std::string time = simulated_time(outcome, latency->time);
  if (outcome.scenario.protocol->event_driven && !time.empty()) {
    return fmt::format(
        "decided in {}, which is {:.2f} Delta", time,
        static_cast<double>(latency->time) / static_cast<double>(outcome.record.delta));
  }
  return "decided in " + format_count(latency->rounds, "round") + (time.empty() ? "" : ", " + time);
}

/// No route on Earth takes a second, so a longer Delta has a cause that the user will ask for.
std::string long_delta_story(const Outcome& outcome) {
  constexpr Time one_second = 1'000'000'000;
  const Record& record = outcome.record;
  const std::optional<Round> round = round_that_sets_delta(outcome);
  if (!round || record.delta < one_second || outcome.scenario.protocol->event_driven) return "";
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

std::string violation_stories(const Outcome& outcome, const std::string& replay) {
  const Verdicts& verdicts = outcome.verdicts;
  std::vector<NamedVerdict> all = told_properties(outcome);
  all.insert(all.end(), {{"boundedness", verdicts.boundedness},
                         assumed_timing(outcome),
                         {"participation", verdicts.participation_model},
                         {"corruption", verdicts.corruption_model}});
  for (const auto& [name, verdict] : verdicts.own_assumptions)
    all.push_back({"assumption " + name, verdict});
  std::string text;
  for (const auto& [name, verdict] : all) {
    if (verdict.violated()) text += wrapped(fmt::format("Violated {}: {}", name, verdict.story));
  }
  return text.empty() ? text : "\n" + text + "Replay: " + replay + "\n";
}

std::string course_table(const Outcome& outcome) {
  if (outcome.record.chain) return growth_table(outcome);
  return outcome.scenario.protocol->event_driven ? times_table(outcome) : rounds_table(outcome);
}

}  // namespace

std::string summarize_run(const Outcome& outcome, const std::string& replay) {
  TextTable setting;
  setting.add({"Protocol", protocol_line(outcome.scenario)});
  add_network_rows(outcome, setting);
  setting.add({"Adversary", adversary_line(outcome)});

  TextTable result;
  result.add({"Execution", execution_line(outcome)});
  if (!outcome.verdicts.own_assumptions.empty())
    result.add({"Assumptions", own_assumptions_line(outcome.verdicts)});
  add_verdict_rows(outcome, result);
  const std::vector<std::string> unmet = unmet_expectations(outcome);
  if (outcome.scenario.expect && !outcome.scenario.expect->empty())
    result.add({"Expectation", unmet.empty() ? "met" : "NOT met; only `verify` fails on that"});
  if (outcome.record.chain) {
    for (auto& [label, figure] : chain_figures(outcome)) result.add({label, std::move(figure)});
  } else {
    result.add({"Latency", latency_line(outcome)});
  }
  if (decides_over_time(outcome) && outcome.verdicts.deciders > 0)
    result.add({"Decided", decided_by_line(outcome)});

  return setting.text() + "\n" + course_table(outcome) + "\n" + result.text() +
         (outcome.record.gossip ? summarize_gossip(*outcome.record.gossip) : "") +
         long_delta_story(outcome) + expectation_stories(unmet) +
         violation_stories(outcome, replay);
}

}  // namespace sleepysim
