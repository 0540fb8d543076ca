#include "runner/claims.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runner/scenario/scenario.hpp"

namespace sleepysim {

const ProtocolInfo* fallback_of(const Instance& instance) {
  if (!instance.fallback_start()) return nullptr;
  const ProtocolInfo* named = instance.parameters().fallback;
  return named != nullptr ? named : find_protocol(default_fallback);
}

Claims claims_of(const Instance& instance) {
  const ProtocolInfo& protocol = instance.info();
  const ProtocolInfo* fallback = fallback_of(instance);
  if (fallback == nullptr) fallback = &protocol;
  return {std::min(protocol.resilience, fallback->resilience),
          std::min(protocol.participation, fallback->participation)};
}

Verdict check_fallback_participation(const Record& record) {
  const ProtocolInfo* fallback = fallback_of(*record.instance);
  const Participation found = participation_of(record);
  if (fallback == nullptr || found <= fallback->participation) return {};
  if (fallback->participation == Participation::stable) return check_stability(record);
  return {Status::violated,
          fmt::format("The fallback {} assumes {} participation, but this execution's was {}.",
                      fallback->name, name_of(fallback->participation), name_of(found))};
}

std::vector<std::string> broken_assumptions(const Verdicts& verdicts) {
  std::vector<std::string> warnings;
  for (const Verdict* verdict :
       {&verdicts.boundedness, &verdicts.synchrony, &verdicts.participation_model}) {
    if (verdict->violated())
      warnings.push_back("this scenario goes beyond what the protocol claims. " + verdict->story);
  }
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
  if (fallback == nullptr) return warnings;
  const Rho rho = instance.parameters().rho;
  if (fallback->resilience < std::min(protocol.resilience, rho)) {
    warnings.push_back(fmt::format(
        "the fallback {0} tolerates only rho = {1} ({2:.3f}), so {3} with it claims nothing at "
        "rho = {4}; set rho to {1}",
        fallback->name, fallback->resilience.text(), fallback->resilience.approximate(),
        protocol.name, rho.text()));
  }
  if (fallback->participation < protocol.participation) {
    warnings.push_back(fmt::format(
        "the fallback {} tolerates only {} participation, so {} with it does too, not {}",
        fallback->name, name_of(fallback->participation), protocol.name,
        name_of(protocol.participation)));
  }
  return warnings;
}

}  // namespace sleepysim
