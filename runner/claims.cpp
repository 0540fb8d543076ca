#include "runner/claims.hpp"

#include <fmt/format.h>

#include "runner/scenario/scenario.hpp"

namespace sleepysim {

const ProtocolInfo* fallback_of(const Instance& instance) {
  if (!instance.fallback_start()) return nullptr;
  const ProtocolInfo* named = instance.parameters().fallback;
  return named != nullptr ? named : find_protocol(default_fallback);
}

std::vector<std::string> broken_assumptions(const Verdicts& verdicts) {
  std::vector<std::string> warnings;
  std::vector<std::string> stories = verdicts.misfits();
  if (verdicts.assumes_synchrony && verdicts.synchrony.violated())
    stories.insert(stories.begin(), verdicts.synchrony.story);
  if (verdicts.boundedness.violated()) stories.insert(stories.begin(), verdicts.boundedness.story);
  warnings.reserve(stories.size());
  for (const std::string& story : stories)
    warnings.push_back("this scenario goes beyond what the protocol claims. " + story);
  return warnings;
}

std::vector<std::string> protocol_warnings(const Instance& instance) {
  const ProtocolInfo& protocol = instance.info();
  const ProtocolInfo* fallback = fallback_of(instance);
  std::vector<std::string> warnings;
  for (const ProtocolInfo* part : {&protocol, fallback}) {
    if (part != nullptr && !part->unsafe.empty())
      warnings.push_back(part->name + " is unsafe: " + part->unsafe);
  }
  const auto& [resilience, participation, corruption] = instance.claims();
  const Rho rho = instance.parameters().rho;
  if (!resilience.limited_by.empty() && resilience.level < rho) {
    warnings.push_back(fmt::format(
        "the fallback {0} tolerates only rho = {1} ({2:.3f}), so {3} with it claims nothing at "
        "rho = {4}; set rho to {1}",
        resilience.limited_by, resilience.level.text(), resilience.level.approximate(),
        protocol.name, rho.text()));
  }
  if (!participation.limited_by.empty()) {
    warnings.push_back(fmt::format(
        "the fallback {} tolerates only {} participation, so {} with it does too, not {}",
        participation.limited_by, name_of(participation.level), protocol.name,
        name_of(protocol.participation)));
  }
  return warnings;
}

}  // namespace sleepysim
