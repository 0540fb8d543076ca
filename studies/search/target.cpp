#include "studies/search/target.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adversaries/kinds.hpp"
#include "runner/run_length.hpp"
#include "sim/check/isolation.hpp"
#include "studies/scope.hpp"
#include "support/text.hpp"

namespace sleepysim::search {

namespace {

Scenario resized(Scenario scenario, Size size) {
  scenario.parameters.parties = size.parties;
  scenario.parameters.slots = size.slots;
  scenario.parameters.leader = leader;
  return scenario;
}

SearchScope scope_of(const Instance& instance, const NetworkSpec& network,
                     const AdversaryModel& model) {
  const ProtocolClaims& claims = instance.claims();
  SynchronyModel synchrony = instance.info().synchrony;
  if (network.faults.gst) synchrony = std::max(synchrony, SynchronyModel::partially_synchronous);
  if (network.asynchronous) synchrony = SynchronyModel::asynchronous;
  return {.participation = model.participation.value_or(claims.participation.level),
          .corruption = model.corruption.value_or(claims.corruption.level),
          .resilience = claims.resilience.level,
          .has_fallback = instance.fallback_start().has_value(),
          .has_assumptions = model.keeps_assumptions && has_own_assumptions(instance),
          .halts = instance.info().halts,
          .synchrony = model.synchrony.value_or(synchrony),
          .counts_luck = model.counts_luck,
          .is_chain = instance.is_log(),
          .in_rounds = !instance.info().event_driven};
}

/// In rounds, since the search picks a Delta of its own.
std::optional<Time> round_of_gst(const Scenario& scenario) {
  const NetworkSpec& network = scenario.network;
  if (!network.faults.gst) return std::nullopt;
  const Place place = place_of_setting(scenario, "network.gst");
  if (network.on_platform() && !network.delta) {
    throw InputError(place, "the search counts in rounds, and without a Delta this GST has none",
                     "Give --delta, or leave GST to the search with --synchrony partial");
  }
  const Time delta = network.delta.value_or(1);
  const Time round = (*network.faults.gst + delta - 1) / delta;
  if (round > latest_search_gst) {
    throw InputError(place,
                     fmt::format("the search takes a GST of at most {} rounds",
                                 format_thousands(latest_search_gst)),
                     "Give an earlier one, or leave it to the search with --synchrony partial");
  }
  return round;
}

}  // namespace

Target::Target(const Scenario& scenario, Size size, const AdversaryModel& model)
    : everyone_(PartySet::all(size.parties)), gst_(scenario.network.faults.gst) {
  const Scenario sized = resized(scenario, size);
  plan_.instance = std::make_shared<const Instance>(*sized.protocol, sized.parameters);
  plan_run_length(sized, {.keep_reasons = true, .keep_history = true}, plan_);
  const Instance& protocol = *instance();
  scope_ = scope_of(protocol, scenario.network, model);
  if (scope_.corruption == CorruptionModel::evolving_keys) plan_.keys = KeyModel::evolving;
  has_further_checks_ = scope_.has_assumptions || !further_property_names(protocol).empty();
  is_unasked_chain_ = size.slots > 0 && scenario.parameters.slots == 0;
  find_fast_path();
  survey_ = survey_protocol(plan_);
  has_views_ = sleepysim::has_views(kinds()) || survey_.view_rounds > 0;
  has_one_leader_ = is_broadcast(protocol.info().problem) && !protocol.chain() && !has_views_;

  const Rho rho = scenario.parameters.rho;
  int awake = 1;
  for (int corrupt = 0; corrupt <= rho.most_corrupt(size.parties); ++corrupt) {
    while (!rho.bounds(corrupt, corrupt + awake)) ++awake;
    least_awake_.push_back(awake);
  }
  find_length();
}

void Target::find_fast_path() {
  horizon_ = reach_ = 1;
  if (!has_fast_path()) return;
  horizon_ = std::max({1, latency(), fallback_start().value_or(0)});
  for (const KindInfo& kind : kinds()) {
    for (const Round round : kind.spec.rounds) {
      reach_ = std::max(reach_, kind.start + round + kind.spec.period);
      if (!kind.in_fallback && kind.spec.period == 0) horizon_ = std::max(horizon_, round + 1);
    }
  }
  reach_ = std::max(reach_, horizon_ + 2);
  if (plan_.max_rounds <= horizon_) {
    throw InputError(
        {},
        fmt::format("with {} parties the fast path lasts until round {}, but max_rounds is {}",
                    parties(), horizon_, plan_.max_rounds),
        "Raise it with --set max_rounds=N");
  }
}

void Target::find_length() {
  constexpr int views_tried = 10;
  constexpr Round fewest_rounds = 16;
  // A run must have time to end after the attack, or it would seem to break termination.
  const Round latest = plan_.max_rounds / (plan_.counts_rounds_from_gst ? 2 : 4);
  const Round per_slot = instance()->rounds_per_slot();
  stride_ = per_slot > 0 ? per_slot : survey_.view_rounds;
  if (stride_ == 0) stride_ = std::max(latency(), 1);
  if (per_slot > 0 && instance()->is_log()) {
    latest_gst_ = last_round_ = plan_.max_rounds - 1;
    return;
  }
  const int strides = has_views_ ? std::max(views_tried, size().slots) : 0;
  const Round wanted = std::max({fewest_rounds, 2 * survey_.lifetime, strides * stride_});
  latest_gst_ = std::max(reach_, std::min(wanted + gst_.value_or(0), latest));
  last_round_ = std::max(latest_gst_, std::min(latest_gst_ + rounds_to_stall(), latest));
}

Round Target::rounds_to_stall() const {
  const auto claim = instance()->liveness().value_or(Instance::LivenessClaim{});
  return static_cast<Round>(std::min<std::int64_t>(
      claim.rounds + std::int64_t{claim.per_corrupt} * most_corrupt(), plan_.max_rounds));
}

Target Target::for_thread() const {
  Target copy = *this;
  copy.plan_.instance =
      std::make_shared<const Instance>(instance()->info(), instance()->parameters());
  return copy;
}

Targets::Targets(const Scenario& scenario, const AdversaryModel& model)
    : blank_(default_scenario(*scenario.protocol, scenario.parameters.parties)), model_(model) {
  require_steady_network(scenario, "the search");
  const int default_length = blank_.parameters.slots;
  blank_.parameters = scenario.parameters;
  blank_.max_rounds = scenario.max_rounds;
  blank_.network.faults.gst = round_of_gst(scenario);
  blank_.network.asynchronous = scenario.network.asynchronous;
  if (model.synchrony == SynchronyModel::synchronous &&
      (scenario.network.faults.gst || scenario.network.asynchronous)) {
    throw InputError({"--synchrony"}, "the scenario's network is not synchronous",
                     "Remove this option, or network.gst and network.asynchronous");
  }

  int& slots = blank_.parameters.slots;
  if (slots > 0 && Instance(*scenario.protocol, scenario.parameters).repeats_broadcast()) slots = 0;
  const Place place = place_of_setting(scenario, "slots");
  has_fixed_length_ = slots != default_length || (slots > 0 && !place.file.empty());
  if (slots > max_search_slots) {
    throw InputError(
        place, fmt::format("the search takes at most {} slots", format_thousands(max_search_slots)),
        "Give fewer, or leave `slots` to the search");
  }
}

Scenario Targets::blank(Size size) const {
  Scenario scenario = resized(blank_, size);
  scenario.network = {};
  return scenario;
}

const Target& Targets::at(Size size) {
  return targets_.try_emplace(size, blank_, size, model_).first->second;
}

const Target* Targets::find(Size size) {
  try {
    return &at(size);
  } catch (const std::exception&) {
    return nullptr;
  }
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

std::vector<int> Targets::lengths(int parties) {
  constexpr int spare_slots = 6;
  constexpr int longest = 128;
  const int given = blank_.parameters.slots;
  const Target& whole = at({parties, given});
  const Instance& instance = *whole.instance();
  if (has_fixed_length_ || !instance.chain()) return {given};

  const Target* chain = find({parties, default_slots});
  if (given == 0 && (chain == nullptr || !chain->survey().builds_chain)) return {0};
  // Time to confirm one branch, and then another.
  const int usual = std::min(2 * chain->survey().slots_to_confirm + spare_slots, longest);
  if (given == 0) return {0, usual};
  const int to_stall = whole.rounds_to_stall() / whole.stride();
  return {usual, std::min(std::max(3 * usual, to_stall + usual), longest)};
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
