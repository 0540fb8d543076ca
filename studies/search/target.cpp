#include "studies/search/target.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/check/isolation.hpp"
#include "studies/scope.hpp"

namespace sleepysim::search {

namespace {

std::shared_ptr<const Instance> instance_of_size(const Scenario& scenario, int parties) {
  Parameters parameters = scenario.parameters;
  parameters.parties = parties;
  parameters.leader = leader;
  return std::make_shared<const Instance>(*scenario.protocol, parameters);
}

SearchScope scope_of(const Instance& instance, const AdversaryModel& model) {
  const ProtocolClaims& claims = instance.claims();
  return {.participation = model.participation.value_or(claims.participation.level),
          .corruption = model.corruption.value_or(claims.corruption.level),
          .resilience = claims.resilience.level,
          .has_fallback = instance.fallback_start().has_value(),
          .has_assumptions = model.keeps_assumptions && has_own_assumptions(instance),
          .halts = instance.info().halts};
}

}  // namespace

Target::Target(const Scenario& scenario, int parties, const AdversaryModel& model)
    : instance_(instance_of_size(scenario, parties)),
      everyone_(PartySet::all(parties)),
      scope_(scope_of(*instance_, model)),
      has_further_checks_(scope_.has_assumptions || !further_property_names(*instance_).empty()),
      fallback_start_(instance_->fallback_start()),
      latency_(instance_->claimed_latency()),
      max_rounds_(scenario.max_rounds),
      horizon_(std::max({1, latency_, fallback_start_.value_or(0)})),
      reach_(0) {
  for (const KindInfo& kind : kinds()) {
    for (const Round round : kind.spec.rounds) {
      reach_ = std::max(reach_, kind.start + round + kind.spec.period);
      if (!kind.in_fallback && kind.spec.period == 0) horizon_ = std::max(horizon_, round + 1);
    }
  }
  reach_ = std::max(reach_, horizon_ + 2);
  if (max_rounds_ <= horizon_) {
    throw InputError(
        {},
        fmt::format("with {} parties the fast path lasts until round {}, but max_rounds is {}",
                    parties, horizon_, max_rounds_),
        "Raise it with --set max_rounds=N");
  }

  const Rho rho = scenario.parameters.rho;
  int awake = 1;
  for (int corrupt = 0; corrupt <= rho.most_corrupt(parties); ++corrupt) {
    while (!rho.bounds(corrupt, corrupt + awake)) ++awake;
    least_awake_.push_back(awake);
  }
}

Target Target::for_thread() const {
  Target copy = *this;
  copy.instance_ = std::make_shared<const Instance>(instance_->info(), instance_->parameters());
  return copy;
}

Targets::Targets(const Scenario& scenario, const AdversaryModel& model)
    : blank_(default_scenario(*scenario.protocol, scenario.parameters.parties)), model_(model) {
  require_synchronous_rounds(scenario, "the search");
  blank_.parameters = scenario.parameters;
  blank_.parameters.leader = leader;
  blank_.max_rounds = scenario.max_rounds;
}

const Target& Targets::at(int parties) {
  return targets_.try_emplace(parties, blank_, parties, model_).first->second;
}

const Target* Targets::find(int parties) {
  try {
    return &at(parties);
  } catch (const std::exception&) {
    return nullptr;
  }
}

const Target& Targets::checked() {
  const Target* found = find(blank_.parameters.parties);
  for (int parties = 2; found == nullptr && parties <= largest_grown_size; ++parties) {
    found = find(parties);
  }
  const Target& target = found != nullptr ? *found : at(blank_.parameters.parties);
  require_isolated_parties(*target.instance());
  return target;
}

bool Targets::is_tight(int parties) const {
  const Rho rho = blank_.parameters.rho;
  return parties > 1 && rho.most_corrupt(parties) > rho.most_corrupt(parties - 1);
}

std::optional<Round> latest_due(const KindInfo& kind, Round round) {
  for (; round >= kind.start; --round) {
    if (kind.due(round)) return round;
  }
  return std::nullopt;
}

}  // namespace sleepysim::search
