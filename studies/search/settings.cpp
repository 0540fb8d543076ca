#include "studies/search/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "runner/claims.hpp"
#include "runner/run.hpp"
#include "studies/scope.hpp"
#include "studies/search/target.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string_view remedy_for_adversary_key(std::string_view key) {
  if (key == "adversary.participation" || key == "adversary.awake") {
    return "Say who may sleep with --participation";
  }
  if (key == "adversary.corrupt_at" || key == "adversary.keys") {
    return "Let it corrupt during the run with --corruption evolving or --corruption kept";
  }
  return "Leave it out, or give it to `run`";
}

// A file's attack is what the search replaces. In an option it can only be meant to steer the
// search, which would then answer another question than was asked.
void note_attack_settings(const Scenario& target, SettingUse& use) {
  constexpr std::string_view reason = "the search chooses the inputs and the adversary itself";
  use.idle({"inputs", "adversary"}, reason);
  for (const GivenSetting& setting : target.given) {
    const std::string& key = setting.key;
    if (setting.place.file.starts_with("--") && (key == "inputs" || key.starts_with("adversary"))) {
      use.refused({key}, reason, remedy_for_adversary_key(key));
    }
  }
  use.idle({"groups"}, "the search forms its own groups");
  use.idle({"leader"}, "the search lets party 0 lead");
  use.idle({"expect"}, "the search checks every property; `verify` checks an expectation");
}

void note_search_network(SettingUse& use) {
  use.idle({"network.model", "network.delta", "network.delays", "network.platform",
            "network.placement", "network.bandwidth", "network.jitter", "network.signatures",
            "network.value_size", "network.sign_time", "network.verify_time", "network.transport",
            "network.connections", "network.loss", "network.window", "network.spread"},
           "the search chooses the delays itself; give it to `run`, with the witness");
  use.applied({"network.asynchronous", "network.gst"});
}

}  // namespace

Scenario read_resized_target(const Node& document, const std::filesystem::path& directory) {
  constexpr std::array naming_parties{"groups", "leader", "inputs", "adversary", "expect"};
  Node kept = Node::map(document.place());
  std::vector<GivenSetting> dropped;
  const auto drop = [&](const std::string& name, const Node::Entry& entry) {
    dropped.push_back({name, (entry.value.is_override() ? entry.value : entry.key).place()});
  };
  for (const Node::Entry& entry : document.entries()) {
    const std::string name = lower_case(entry.key.text());
    if (std::ranges::find(naming_parties, name) == naming_parties.end()) {
      kept.set(entry.key.text(), entry.value);
    } else if (name == "adversary" && entry.value.is_map()) {
      for (const Node::Entry& inner : entry.value.entries()) {
        drop(name + "." + lower_case(inner.key.text()), inner);
      }
    } else {
      drop(name, entry);
    }
  }
  Scenario target = read_scenario(kept, directory);
  target.given.insert(target.given.end(), dropped.begin(), dropped.end());
  return target;
}

std::vector<std::string> check_search_settings(const Scenario& target, SearchMode mode) {
  if (mode == SearchMode::exhaustive) require_synchronous_rounds(target, "the exhaustive search");
  search::Targets targets(target);
  const Instance& instance = *targets.checked().instance();
  SettingUse use(target, "the search");
  note_protocol_use(instance, use);
  use.applied({"parties", "seed", "max_rounds", "slots"});
  if (!instance.chain())
    use.idle(
        {"slots"},
        "each slot of a repeated broadcast is an execution of its own, so the search tries one");
  use.idle({"load"}, "the search's blocks hold no transactions");
  note_attack_settings(target, use);
  note_search_network(use);
  if (mode == SearchMode::exhaustive) {
    use.idle({"seed"}, "the exhaustive search draws nothing");
    use.refused({"network.asynchronous"},
                "the exhaustive search delivers every correct message on time",
                "Leave it out, or remove --exhaustive");
  }
  if (target.network.faults.gst) use.applied({"network.delta"});
  if (mode == SearchMode::threshold) use.overridden({"rho"}, "`threshold` varies rho itself");
  std::vector<std::string> warnings = protocol_warnings(instance);
  if (const ProtocolInfo& info = instance.info();
      mode == SearchMode::exhaustive && info.synchrony != SynchronyModel::synchronous) {
    warnings.push_back(
        fmt::format("{} claims to be {}, but the exhaustive search tries only synchronous runs; "
                    "the plain one tries the others",
                    info.name, name_of(info.synchrony)));
  }
  add_warnings(warnings, use.enforce());
  return warnings;
}

}  // namespace sleepysim
