#include "sim/model/instance.hpp"

#include <algorithm>
#include <map>

#include "sim/model/engine_access.hpp"
#include "sim/model/limits.hpp"
#include "sim/model/name_clash.hpp"
#include "sim/model/options.hpp"
#include "sim/model/user_code.hpp"
#include "sleepysim/events.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim {
namespace {

constexpr std::string_view names_of_built_in_checks =
    "termination agreement validity good_case_latency hand_off totality safety liveness "
    "reorg_resilience bounded synchronous good_case fits_protocol latency decisions confirmed "
    "reorgs";

std::map<std::string, ProtocolInfo>& protocol_registry() {
  static std::map<std::string, ProtocolInfo> registry;
  return registry;
}

constexpr std::string_view reserved_protocol_names =
    "anrx21 ba1 ba1-static ba2 ba2-plastic ba2-static ba2-up ba2-weighted ba3 bb2 bb2-up bb3 "
    "control-first-echo control-hasty control-late-step dolev-strong dstz23 gafni-losa kw21 "
    "kw21-bb mmr23 mr21";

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
  if (kind.per_view && (kind.period > 0 || !kind.rounds.empty())) {
    return "has both views and rounds. Keep either `per_view`, or `rounds` and `period`";
  }
  if (kind.chance != 1 && (!kind.ticket || !(kind.chance > 0 && kind.chance < 1))) {
    return "has a lottery that cannot be drawn. Give it a ticket, and a chance above 0 and up to 1";
  }
  const bool has_slots = kind.per_view || kind.period > 0;
  if (!has_slots && (kind.names_block || kind.signer == Signer::rotating_leader)) {
    return "does not say which view or slot it is for. Give it `per_view`, or a period";
  }
  return "";
}

}  // namespace

void register_protocol(ProtocolInfo info) {
  const std::string key = lower_case(info.name);
  guard_latency(info);
  make_room_for(info, protocol_registry(), reserved_protocol_names);
  if (!protocol_registry().emplace(key, std::move(info)).second) {
    throw std::invalid_argument("two protocols are named `" + key + "`");
  }
}

void register_protocol_at_startup(ProtocolInfo info) {
  make_room_for(info, protocol_registry(), reserved_protocol_names);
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
  switch (problem) {
    case Problem::broadcast: return "broadcast";
    case Problem::agreement: return "agreement";
    case Problem::reliable_broadcast: return "reliable broadcast";
    case Problem::graded_agreement: return "graded agreement";
    case Problem::log: break;
  }
  return "log";
}

std::string_view name_of(SynchronyModel synchrony) {
  if (synchrony == SynchronyModel::synchronous) return "synchronous";
  return synchrony == SynchronyModel::asynchronous ? "asynchronous" : "partially synchronous";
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
  if (any_round) return true;
  const Round own = spec.period > 0 ? (round - start) % spec.period : round - start;
  return std::find(spec.rounds.begin(), spec.rounds.end(), own) != spec.rounds.end();
}

Instance::Instance(ProtocolInfo info, Parameters parameters)
    : info_(std::move(info)),
      parameters_(std::move(parameters)),
      claims_{{info_.resilience}, {info_.participation}, {info_.corruption}} {
  try {
    add_layer(info_, 0, 0);
    event_protocol_ = dynamic_cast<const EventProtocol*>(layers_[0].protocol.get());
    info_.event_driven = event_protocol_ != nullptr;
    if (info_.event_driven && (layers_.size() > 1 || info_.relays)) {
      throw ProtocolFault(
          "`Fallback` and `relays` work in rounds, and it has none. Leave them out");
    }
    resolve_kinds();
    claimed_latency_ =
        info_.latency_for ? info_.latency_for(parameters_.parties, parameters_.rho) : info_.latency;
    resolve_chain();
    if (claimed_latency_ < 0)
      throw ProtocolFault("its latency is negative. Claim 0 rounds or more");
  } catch (const InputError&) {
    throw;
  } catch (...) {
    throw ProtocolFault("`" + info_.name + "` cannot be set up: " + describe_current_exception());
  }
}

std::optional<Round> Instance::fallback_start() const {
  if (layers_.size() < 2) return std::nullopt;
  return layers_[1].start;
}

const KindInfo* Instance::find_kind(std::string_view name) const {
  // The search asks this of every message that it tries, and always spells the name as declared.
  for (const KindInfo& kind : kinds_) {
    if (kind.name == name) return &kind;
  }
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
  layers_.push_back({.start = start, .takes_bottom = info.takes_bottom, .options = info.options});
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
    kind.any_round = kind.spec.per_view || (info_.event_driven && kind.spec.rounds.empty());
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

void Instance::resolve_chain() {
  const bool names_blocks =
      std::ranges::any_of(kinds_, [](const KindInfo& kind) { return kind.spec.names_block; });
  if (!chain_ && (names_blocks || info_.problem == Problem::log)) {
    throw ProtocolFault("it has blocks, but no chain. Call declare_chain in its constructor");
  }
  check_option_keys(*this);
  if (repeats_broadcast()) rounds_per_slot_ = read_period(parameters_);
  if (!chain_) return;
  if (static_cast<std::size_t>(chain_->proposal.index) >= kinds_.size() ||
      !kind(chain_->proposal).spec.names_block) {
    throw ProtocolFault("its chain has no proposal. Name a declared kind that has `names_block`");
  }
  rounds_per_slot_ = chain_->rounds_per_slot;
  if (kind(chain_->proposal).spec.period != rounds_per_slot_ ||
      info_.event_driven != (rounds_per_slot_ == 0)) {
    throw ProtocolFault(
        "its slots have no clear length. In a round protocol make `rounds_per_slot` the proposal's "
        "period, and in an event-driven one leave it out and give the proposal `per_view`");
  }
  claimed_latency_ = chain_->latency.value_or(claimed_latency_);
}

int Instance::slot_of(Kind kind, Round stamp) const {
  const Round period = kinds_[kind.index].spec.period;
  return period == 0 ? stamp : stamp / (chain_ ? std::max(rounds_per_slot_, 1) : period);
}

Round Instance::proposal_stamp(int slot) const {
  const KindSpec& proposal = kind(chain_.value_or(ChainSpec{}).proposal).spec;
  return proposal.per_view ? slot : slot * rounds_per_slot_ + proposal.rounds.at(0);
}

PartyId Instance::leader_of(int slot) const {
  if (slot < 0) {
    throw ApiMisuse("it asked who leads view " + std::to_string(slot) + ". Count views from 0");
  }
  if (!leaders_.empty()) return leaders_[slot % leaders_.size()];
  return (parameters_.leader + slot % parameters_.parties) % parameters_.parties;
}

void declare_chain(Setup& setup, ChainSpec chain) {
  chain.good_leaders = std::clamp(chain.good_leaders, 1, limits::parties);
  EngineAccess::instance(setup).chain_ = chain;
}

void add_property(Setup& setup, Property property) {
  std::vector<Property>& properties = EngineAccess::instance(setup).properties_;
  const std::string& name = property.name;
  if (name.empty() ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != name.npos) {
    throw ProtocolFault("a property is named " + in_quotes(name) +
                        ". Use lower-case letters, digits and underscores");
  }
  if (is_one_of(name, names_of_built_in_checks) ||
      std::ranges::find(properties, name, &Property::name) != properties.end()) {
    throw ProtocolFault("two properties are named `" + name + "`. Rename yours");
  }
  if (!property.check) throw ProtocolFault("the property `" + name + "` has no check. Give it one");
  properties.push_back(std::move(property));
}

void Setup::rotate_leaders(std::vector<PartyId> leaders) {
  const auto exists = [&](PartyId party) { return party >= 0 && party < parties(); };
  if (!std::ranges::all_of(leaders, exists)) {
    throw ProtocolFault("one of its leaders is no party. Use ids below Setup::parties");
  }
  instance_.leaders_ = std::move(leaders);
}

void Setup::claim_liveness(Round rounds, Round per_corrupt) {
  if (rounds < 0 || per_corrupt < 0) {
    throw ProtocolFault("it claims liveness within a negative time. Claim 0 rounds or more");
  }
  instance_.liveness_ = {rounds, per_corrupt};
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
  if (chosen == nullptr || chosen->problem != Problem::agreement || chosen->event_driven) {
    throw ProtocolFault("a fallback must be an agreement protocol that works in rounds");
  }
  setup.instance_.add_layer(*chosen, setup.depth_ + 1, setup.start_ + start);
}

}  // namespace sleepysim
