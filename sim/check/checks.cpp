#include "sim/check/checks.hpp"

#include <fmt/format.h>

#include "sim/check/story.hpp"

namespace sleepysim {

std::string_view name_of(Status status) {
  if (status == Status::holds) return "holds";
  return status == Status::violated ? "violated" : "not-applicable";
}

const Verdict* Verdicts::failure() const {
  for (const Verdict* verdict : {&agreement, &validity, &termination, &good_case_latency}) {
    if (verdict->violated()) return verdict;
  }
  return nullptr;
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
  return {.termination = check_termination(record),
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
          .deciders = count_deciders(record)};
}

}  // namespace sleepysim
