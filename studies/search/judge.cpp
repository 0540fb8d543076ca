#include "studies/search/judge.hpp"

#include <algorithm>
#include <stdexcept>

#include "sim/chain/chain_record.hpp"
#include "studies/scope.hpp"
#include "studies/search/luck.hpp"

namespace sleepysim::search {
namespace {

/// By this round the outcome is plain: the first decision for a second value, or for a wrong one.
Round round_shown(Promise::Kind property, const Record& record) {
  if (property != Promise::agreement && property != Promise::validity) return 0;
  std::vector<Decision> decisions;
  for (const PartyRecord& party : record.parties) {
    if (party.decision) decisions.push_back(*party.decision);
  }
  std::ranges::stable_sort(decisions, {}, &Decision::round);
  const Value expected = good_case_value(record).value_or(decisions.front().value);
  const auto wrong =
      std::ranges::find_if(decisions, [&](const Decision& made) { return made.value != expected; });
  return wrong == decisions.end() ? 0 : wrong->round;
}

/// One party decided, and another halted undecided though it had had the time to follow.
bool leaves_party_behind(const Record& record) {
  Round decided = RoundRange::open;
  Round gave_up = -1;
  for (const PartyRecord& party : record.parties) {
    if (party.decision) decided = std::min(decided, party.decision->round);
    if (!party.decision) gave_up = std::max(gave_up, party.halted.value_or(-1));
  }
  return gave_up - record.instance->claimed_latency() > decided;
}

/// Latency is claimed for whole rounds of a network that is on time.
bool is_fair_race(const Record& record) {
  return record.stable_from == 0 &&
         std::ranges::all_of(record.rounds, [](const auto& round) { return round.shifts.empty(); });
}

bool meets_goal(Promise::Kind property, Goal goal, const Record& record) {
  switch (property) {
    case Promise::validity: return goal != Goal::early_decision;
    case Promise::good_case_latency: return goal == Goal::any && is_fair_race(record);
    case Promise::termination:
      return goal == Goal::any || (goal == Goal::safety && leaves_party_behind(record));
    default: return true;
  }
}

std::optional<Violation> common_violation(const Record& record, const Objective& objective) {
  for (const Promise::Kind kind : {Promise::fault, Promise::agreement, Promise::validity,
                                   Promise::good_case_latency, Promise::termination}) {
    if (objective.property && kind != objective.property->kind) continue;
    if (!meets_goal(kind, objective.goal, record) || !check({kind}, record).verdict.violated())
      continue;
    if (kind == Promise::fault) return Violation{{kind}, record.fault->round};
    if (objective.goal == Goal::early_decision && !contradicts_early_decision(record)) continue;
    const Round shown = round_shown(kind, record);
    if (shown < objective.before)
      return Violation{{kind}, shown, meets_goal(kind, Goal::safety, record)};
  }
  return std::nullopt;
}

bool is_about_safety(const Instance& instance, const std::string& name) {
  const auto own = std::ranges::find(instance.properties(), name, &Property::name);
  if (own != instance.properties().end()) return own->when == Property::When::always;
  return name == "safety" || name == "totality";
}

void add_further_violation(const Record& record, const Verdicts& verdicts, const Target& target,
                           const Objective& objective, Judgement& judgement) {
  for (std::size_t index = 0; index < verdicts.further.size(); ++index) {
    const auto& [name, verdict] = verdicts.further[index];
    const bool is_fork = name == "safety";
    if (!verdict.violated() || (target.is_unasked_chain() && !is_fork)) continue;
    const Promise property{Promise::further, index};
    const bool is_grave = is_about_safety(*record.instance, name);
    const bool is_wanted =
        objective.goal == Goal::any || (objective.goal == Goal::safety && is_grave);
    if (objective.property ? property != *objective.property : !is_wanted) continue;
    judgement.lucky =
        is_fork && !target.scope().counts_luck && fork_needed_luck(record, target.survey().depth);
    if (judgement.lucky) return;
    const Time shown = is_fork ? record.chain->conflict->later.time / record.delta : 0;
    if (shown < objective.before)
      judgement.violation = {property, static_cast<Round>(shown), is_grave};
    return;
  }
}

}  // namespace

Judgement judge(const Record& record, const Target& target, const Objective& objective) {
  Judgement judgement;
  if (!target.is_unasked_chain()) judgement.violation = common_violation(record, objective);
  if (!target.has_further_checks() || record.fault) return judgement;
  const Verdicts verdicts = check_all(record);
  if (target.scope().has_assumptions && breaks_own_assumption(verdicts))
    return {.violation = std::nullopt, .beyond_assumptions = true};
  if (!judgement.violation) add_further_violation(record, verdicts, target, objective, judgement);
  return judgement;
}

NamedVerdict check(Promise property, const Record& record) {
  switch (property.kind) {
    case Promise::fault: return {"fault", record.fault ? check_termination(record) : Verdict{}};
    case Promise::agreement: return {"agreement", check_agreement(record)};
    case Promise::validity: return {"validity", check_validity(record)};
    case Promise::good_case_latency: return {"good_case_latency", check_good_case_latency(record)};
    case Promise::termination: return {"termination", check_termination(record)};
    case Promise::further: return check_all(record).further.at(property.index);
  }
  throw std::logic_error("unknown property");
}

bool contradicts_early_decision(const Record& record) {
  const Round latency = record.instance->claimed_latency();
  const bool has_fallback = record.instance->fallback_start().has_value();
  std::optional<Value> early;
  for (const PartyRecord& party : record.parties) {
    const std::optional<Decision>& made = party.decision;
    if (made && !made->by_fallback && made->round <= latency) early = made->value;
  }
  return early && std::ranges::any_of(record.parties, [&](const PartyRecord& party) {
           const std::optional<Decision>& made = party.decision;
           return made && made->value != *early &&
                  (made->by_fallback || made->round <= latency || !has_fallback);
         });
}

}  // namespace sleepysim::search
