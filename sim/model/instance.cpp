#include "sim/model/instance.hpp"

#include <algorithm>
#include <map>

#include "sim/model/user_code.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::map<std::string, ProtocolInfo>& protocol_registry() {
  static std::map<std::string, ProtocolInfo> registry;
  return registry;
}

/// So that each of the many callers of `latency_for` gets a ProtocolFault.
void guard_latency(ProtocolInfo& info) {
  if (!info.latency_for) return;
  info.latency_for = [name = info.name, latency = info.latency_for](int parties, Rho rho) {
    try {
      return latency(parties, rho);
    } catch (...) {
      throw ProtocolFault("in the `latency_for` of `" + name + "`, " +
                          describe_current_exception());
    }
  };
}

template <typename Level>
void limit_claim(LimitedClaim<Level>& claim, Level level, const std::string& by) {
  if (level < claim.level) claim = {level, by};
}

/// Empty if the declaration is sound.
std::string flaw_in_declaration(const KindSpec& kind) {
  const auto outside = [&](Round round) {
    return round < 0 || (kind.period > 0 && round >= kind.period);
  };
  if (kind.sets.size() > Draft{}.sets.size()) {
    return "claims more than two sets of parties. Split it into two kinds";
  }
  if (kind.period < 0) return "has a negative period. Leave it out, or make it 1 or more";
  if (kind.max_number < 0) return "has a negative max_number. Leave it out, or make it 1 or more";
  if (std::any_of(kind.rounds.begin(), kind.rounds.end(), outside)) {
    return "has a round in which it can never be sent. Count rounds from 0, and with a period, "
           "list those of the first period only";
  }
  return "";
}

}  // namespace

void register_protocol(ProtocolInfo info) {
  const std::string key = lower_case(info.name);
  guard_latency(info);
  if (!protocol_registry().emplace(key, std::move(info)).second) {
    throw std::invalid_argument("two protocols are named `" + key + "`");
  }
}

void register_protocol_at_startup(ProtocolInfo info) {
  const auto taken = protocol_registry().find(lower_case(info.name));
  if (taken == protocol_registry().end()) return register_protocol(std::move(info));
  taken->second.make = [](Setup& /*setup*/) -> std::unique_ptr<Protocol> {
    throw ProtocolFault("two protocols have this name. Rename yours where it is registered");
  };
}

std::vector<const ProtocolInfo*> registered_protocols() {
  std::vector<const ProtocolInfo*> protocols;
  for (const auto& [name, info] : protocol_registry()) protocols.push_back(&info);
  return protocols;
}

const ProtocolInfo* find_protocol(std::string_view name) {
  const auto found = protocol_registry().find(lower_case(name));
  return found == protocol_registry().end() ? nullptr : &found->second;
}

std::string_view name_of(Problem problem) {
  return problem == Problem::broadcast ? "broadcast" : "agreement";
}

std::string_view name_of(Participation participation) {
  switch (participation) {
    case Participation::static_set: return "static";
    case Participation::unknown: return "unknown";
    case Participation::stable: return "stable";
    case Participation::dynamic: break;
  }
  return "dynamic";
}

std::string_view name_of(Reading reading) {
  return reading == Reading::intended ? "intended" : "literal";
}

std::string_view name_of(KeyModel keys) {
  return keys == KeyModel::kept ? "kept" : "evolving";
}

std::string_view name_of(CorruptionModel corruption) {
  if (corruption == CorruptionModel::static_set) return "static";
  return corruption == CorruptionModel::kept_keys ? "adaptive with kept keys"
                                                  : "adaptive with evolving keys";
}

bool KindInfo::due(Round round) const {
  if (round < start) return false;
  const Round own = spec.period > 0 ? (round - start) % spec.period : round - start;
  return std::find(spec.rounds.begin(), spec.rounds.end(), own) != spec.rounds.end();
}

Instance::Instance(ProtocolInfo info, Parameters parameters)
    : info_(std::move(info)),
      parameters_(parameters),
      claims_{{info_.resilience}, {info_.participation}, {info_.corruption}} {
  try {
    add_layer(info_, 0, 0);
    resolve_kinds();
    claimed_latency_ =
        info_.latency_for ? info_.latency_for(parameters_.parties, parameters_.rho) : info_.latency;
    if (claimed_latency_ < 0)
      throw ProtocolFault("its latency is negative. Claim 0 rounds or more");
  } catch (...) {
    throw ProtocolFault("`" + info_.name + "` cannot be set up: " + describe_current_exception());
  }
}

std::optional<Round> Instance::fallback_start() const {
  if (layers_.size() < 2) return std::nullopt;
  return layers_[1].start;
}

const KindInfo* Instance::find_kind(std::string_view name) const {
  const std::string wanted = lower_case(name);
  const auto found = std::find_if(kinds_.begin(), kinds_.end(), [&](const KindInfo& kind) {
    return lower_case(kind.name) == wanted;
  });
  return found == kinds_.end() ? nullptr : &*found;
}

void Instance::add_layer(const ProtocolInfo& info, int depth, Round start) {
  if (std::ssize(layers_) != depth || depth >= max_depth) {
    throw ProtocolFault("it has more than one fallback. Keep one");
  }
  limit_claim(claims_.resilience, info.resilience, info.name);
  limit_claim(claims_.participation, info.participation, info.name);
  limit_claim(claims_.corruption, info.corruption, info.name);
  layers_.push_back({.start = start, .takes_bottom = info.takes_bottom});
  if (info.make && !is_built_in(info.make.target_type())) tell_crashes_of_user_code();
  const RunningCode running("protocol", info.name, RunningCode::setting_up);
  Setup setup(*this, depth, start);
  std::unique_ptr<Protocol> protocol = info.make ? info.make(setup) : nullptr;
  if (!protocol) throw ProtocolFault("its `make` gave no protocol. Use RegisterProtocol");
  layers_[depth].protocol = std::move(protocol);
}

void Instance::resolve_kinds() {
  const auto declared = [&](const std::string& name, int depth) {
    return std::find_if(kinds_.begin(), kinds_.end(), [&](const KindInfo& kind) {
      return kind.spec.name == name && kind_depths_[kind.kind.index] == depth;
    });
  };
  for (KindInfo& kind : kinds_) {
    const int depth = kind_depths_[kind.kind.index];
    if (declared(kind.spec.name, depth)->kind != kind.kind) {
      throw ProtocolFault("the kind `" + kind.spec.name + "` is declared twice. Rename one");
    }
    for (int outer = 0; outer < depth; ++outer) {
      if (declared(kind.spec.name, outer) != kinds_.end()) kind.name.insert(0, "fallback.");
    }
    for (const std::string& name : kind.spec.carries) {
      const auto carried = declared(name, depth);
      if (carried == kinds_.end()) {
        throw ProtocolFault("`" + kind.name + "` carries `" + name +
                            "`, which is not declared. Declare it, or mend the name");
      }
      kind.carries.push_back(carried->kind);
    }
  }
}

int Setup::parties() const {
  return instance_.parameters().parties;
}

PartyId Setup::leader() const {
  return instance_.parameters().leader;
}

Rho Setup::rho() const {
  return instance_.parameters().rho;
}

Reading Setup::reading() const {
  return instance_.parameters().reading;
}

Kind Setup::declare(KindSpec kind) {
  if (const std::string flaw = flaw_in_declaration(kind); !flaw.empty()) {
    throw ProtocolFault("`" + kind.name + "` " + flaw);
  }
  const Kind declared{static_cast<int>(instance_.kinds_.size())};
  std::string name = kind.name;
  instance_.kinds_.push_back({.kind = declared,
                              .spec = std::move(kind),
                              .name = std::move(name),
                              .start = start_,
                              .in_fallback = depth_ > 0});
  instance_.kind_depths_.push_back(depth_);
  return declared;
}

Fallback::Fallback(Setup& setup, Round start) : start_(start) {
  if (start < 0) throw ProtocolFault("its fallback starts before round 0. Give a later round");
  // The scenario picks the outermost fallback only, or one could name itself without end.
  const ProtocolInfo* chosen = setup.depth_ == 0 ? setup.instance_.parameters().fallback : nullptr;
  if (chosen == nullptr) chosen = find_protocol("gafni-losa");
  if (chosen == nullptr || chosen->problem != Problem::agreement) {
    throw ProtocolFault("a fallback must be an agreement protocol");
  }
  setup.instance_.add_layer(*chosen, setup.depth_ + 1, setup.start_ + start);
}

}  // namespace sleepysim
