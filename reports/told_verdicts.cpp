#include "reports/told_verdicts.hpp"

#include "reports/phrases.hpp"

namespace sleepysim {

std::vector<NamedVerdict> told_properties(const Outcome& outcome) {
  const std::vector<NamedVerdict> all = outcome.verdicts.properties();
  const std::size_t on_one_decision = all.size() - outcome.verdicts.further.size();
  std::vector<NamedVerdict> told;
  for (std::size_t index = 0; index < all.size(); ++index) {
    const auto& [name, verdict] = all[index];
    if (!outcome.record.chain || index >= on_one_decision || verdict.violated())
      told.push_back({property_label(name), verdict});
  }
  return told;
}

NamedVerdict assumed_timing(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  if (verdicts.assumes_synchrony) return {"synchrony", verdicts.synchrony};
  const bool is_partial =
      outcome.scenario.protocol->synchrony == SynchronyModel::partially_synchronous;
  return {is_partial ? "synchrony after GST" : "eventual delivery", verdicts.timing_model};
}

bool decides_over_time(const Outcome& outcome) {
  const Scenario& scenario = outcome.scenario;
  if (outcome.record.chain) return false;
  return scenario.protocol->event_driven || !network_traits(scenario.network).empty() ||
         !fault_phrases(scenario).empty();
}

}  // namespace sleepysim
