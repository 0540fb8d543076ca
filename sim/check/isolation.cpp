#include "sim/check/isolation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <mutex>
#include <set>

#include "sim/chain/slot_execution.hpp"
#include "sim/check/trial_runs.hpp"
#include "sim/model/user_code.hpp"

namespace sleepysim {
namespace {

constexpr int probe_slots = 20;
constexpr int least_small_size = 5;
constexpr int most_small_size = 16;

Parameters probe_parameters(const Instance& original) {
  // One slot shows all that a repeated broadcast does.
  Parameters parameters =
      original.repeats_broadcast() ? slot_parameters(original, 0) : original.parameters();
  parameters.slots = std::min(parameters.slots, probe_slots);
  return parameters;
}

std::shared_ptr<const Instance> instance_of_own_size(const Instance& original) {
  return std::make_shared<const Instance>(original.info(), probe_parameters(original));
}

/// Or one of its own size, if the protocol accepts no small one.
std::shared_ptr<const Instance> small_instance(const Instance& original) {
  Parameters parameters = probe_parameters(original);
  parameters.leader = 0;
  parameters.parties = std::clamp(parameters.parties, least_small_size, most_small_size);
  try {
    return std::make_shared<const Instance>(original.info(), parameters);
  } catch (const std::runtime_error&) {
    return instance_of_own_size(original);
  }
}

/// Empty if all of it is built in.
std::string names_of_user_types(const Instance& instance) {
  std::string names;
  for (const Instance::Layer& layer : instance.layers()) {
    const Protocol& protocol = *layer.protocol;
    if (!is_built_in(typeid(protocol))) names += typeid(protocol).name();
  }
  return names;
}

bool is_users(const Instance& instance) {
  return !names_of_user_types(instance).empty();
}

void refuse_on(const std::optional<std::string>& evidence, const Instance& instance) {
  if (evidence) throw SharedStateFault(instance.info().name, *evidence);
}

/// Calls `look` unless the protocol has passed before.
void clear_once(const Instance& instance, const std::function<std::optional<std::string>()>& look) {
  std::string key = names_of_user_types(instance) + instance.info().name;
  key += name_of(instance.parameters().reading);

  static std::mutex mutex;
  static std::set<std::string> cleared;
  const std::lock_guard lock(mutex);
  if (cleared.contains(key)) return;
  refuse_on(look(), instance);
  cleared.insert(key);
}

}  // namespace

SharedStateFault::SharedStateFault(const std::string& protocol, const std::string& evidence)
    : ProtocolFault(fmt::format(
          "`{}` shares state between parties or executions: {}. Keep a party's state in "
          "Turn::memory, never in a mutable member, a static or a global, and take any coin from "
          "Turn::coin or a message's ticket",
          protocol, evidence)) {}

std::optional<std::string> find_shared_state(const Instance& instance) {
  return evidence_of_trial_runs(instance, small_instance);
}

void require_isolated_parties(const Instance& instance) {
  if (is_users(instance)) clear_once(instance, [&] { return find_shared_state(instance); });
}

void require_isolated_at_own_size(const Instance& instance) {
  constexpr int most_parties = 64;
  if (!is_users(instance)) return;
  const int parties = instance.parameters().parties;
  if (parties >= 2 && parties <= most_parties)
    refuse_on(evidence_of_trial_runs(instance, instance_of_own_size), instance);
  const bool was_small = parties >= least_small_size && parties <= most_small_size;
  clear_once(instance, [&] { return was_small ? std::nullopt : find_shared_state(instance); });
}

void require_isolated_in(const Plan& plan) {
  if (is_users(*plan.instance)) refuse_on(evidence_of_plan(plan), *plan.instance);
}

}  // namespace sleepysim
