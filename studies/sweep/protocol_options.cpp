#include "studies/sweep/protocol_options.hpp"

#include <algorithm>

#include "sim/model/options.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

bool takes_option(const Scenario& scenario, const std::string& name) {
  if (std::ranges::count(scenario.protocol->options, name, &ProtocolOption::name) > 0) return true;
  if (name != period_option().name) return false;
  Parameters by_default = scenario.parameters;
  by_default.options.reset();
  return Instance(*scenario.protocol, by_default).repeats_broadcast();
}

}  // namespace

void ProtocolOptions::add_point(const Scenario& scenario) {
  if (!scenario.parameters.options) return;
  for (const Node::Entry& option : scenario.parameters.options->entries()) {
    const std::string name = lower_case(option.key.text());
    if (!known_.contains(name) && takes_option(scenario, name)) known_.insert(name);
  }
}

std::vector<std::string> ProtocolOptions::drop_foreign(Scenario& scenario) const {
  std::vector<std::string> dropped;
  if (known_.empty() || !scenario.parameters.options) return dropped;
  Node kept = *scenario.parameters.options;
  for (const auto& [key, value] : scenario.parameters.options->entries()) {
    std::string name = lower_case(key.text());
    if (value.is_null() || !known_.contains(name) || takes_option(scenario, name)) continue;
    kept.erase(name);
    dropped.push_back(std::move(name));
  }
  scenario.parameters.options = std::make_shared<const Node>(std::move(kept));
  return dropped;
}

}  // namespace sleepysim::sweep
