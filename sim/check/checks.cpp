#include "sim/check/checks.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "sim/check/story.hpp"

namespace sleepysim {
namespace {

std::vector<NamedVerdict> check_problem(const Record& record) {
  const Instance& instance = *record.instance;
  std::vector<NamedVerdict> verdicts;
  if (instance.is_log()) {
    verdicts.push_back({"safety", check_safety(record)});
  } else if (instance.info().problem == Problem::reliable_broadcast) {
    verdicts.push_back({"totality", check_totality(record)});
  }
  if (instance.is_log() || instance.liveness())
    verdicts.push_back({"liveness", check_liveness(record)});
  if (instance.is_log() && instance.chain().value_or(ChainSpec{}).reorg_resilient) {
    verdicts.push_back({"reorg_resilience", check_reorg_resilience(record)});
  }
  return verdicts;
}

void add_own_properties(const Record& record, Verdicts& verdicts) {
  for (std::size_t index = 0; index < record.property_failures.size(); ++index) {
    const Property& property = record.instance->properties()[index];
    const std::string& failure = record.property_failures[index];
    Verdict verdict = failure.empty() ? Verdict{} : violation(failure);
    const bool unjudged =
        property.when == Property::When::at_end && (record.cut_short || record.fault);
    if (failure.empty() && unjudged) verdict.status = Status::not_applicable;
    (property.is_assumption ? verdicts.own_assumptions : verdicts.further)
        .push_back({property.name, verdict});
  }
}

}  // namespace

std::string_view name_of(Status status) {
  if (status == Status::holds) return "holds";
  return status == Status::violated ? "violated" : "not-applicable";
}

const Verdict* Verdicts::failure() const {
  for (const Verdict* verdict : {&agreement, &validity, &termination, &good_case_latency}) {
    if (verdict->violated()) return verdict;
  }
  const auto failed =
      std::ranges::find_if(further, [](const auto& each) { return each.verdict.violated(); });
  return failed != further.end() ? &failed->verdict : nullptr;
}

std::vector<NamedVerdict> Verdicts::properties() const {
  std::vector<NamedVerdict> all{{"termination", termination},
                                {"agreement", agreement},
                                {"validity", validity},
                                {"good_case_latency", good_case_latency},
                                {"hand_off", hand_off}};
  all.insert(all.end(), further.begin(), further.end());
  return all;
}

std::vector<std::string> Verdicts::misfits() const {
  std::vector<std::string> stories;
  for (const Verdict* fit : {&participation_model, &corruption_model, &timing_model}) {
    if (fit->violated()) stories.push_back(fit->story);
  }
  for (const NamedVerdict& own : own_assumptions) {
    if (own.verdict.violated()) stories.push_back(own.verdict.story);
  }
  return stories;
}

std::vector<std::string> protocol_warnings(const Record& record) {
  if (!record.ignored_decision) return {};
  const auto& [party, round, value] = *record.ignored_decision;
  const Decision first = record.parties[party].decision.value_or(Decision{});
  return {fmt::format(
      "{} had party {} decide {} in round {}, after {} in round {}. The first decision is final, "
      "so only that one was checked; test Turn::has_decided before deciding",
      record.instance->info().name, party, value.text(), round, first.value.text(), first.round)};
}

Verdicts check_all(const Record& record) {
  Verdicts verdicts{.termination = check_termination(record),
                    .agreement = check_agreement(record),
                    .validity = check_validity(record),
                    .good_case_latency = check_good_case_latency(record),
                    .hand_off = check_hand_off(record),
                    .boundedness = check_boundedness(record),
                    .synchrony = check_synchrony(record),
                    .stability = check_stability(record),
                    .participation_model = check_participation(record),
                    .participation = participation_of(record),
                    .good_case = good_case_value(record).has_value(),
                    .latency = latency_of(record),
                    .corruption_model = check_corruption(record),
                    .corruption = corruption_of(record),
                    .deciders = count_deciders(record),
                    .further = check_problem(record)};
  verdicts.assumes_synchrony = record.instance->info().synchrony == SynchronyModel::synchronous;
  if (!verdicts.assumes_synchrony) verdicts.timing_model = check_timing(record);
  add_own_properties(record, verdicts);
  return verdicts;
}

}  // namespace sleepysim
