// The registry of protocols, and a protocol set up for a number of parties.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "sim/model/faults.hpp"
#include "sleepysim/adversary.hpp"
#include "sleepysim/chain.hpp"
#include "sleepysim/property.hpp"
#include "sleepysim/protocol.hpp"

namespace sleepysim {

class EventProtocol;
class Node;

/// Sorted by name.
std::vector<const ProtocolInfo*> registered_protocols();
/// In any letter case. Null if there is none.
const ProtocolInfo* find_protocol(std::string_view name);

/// Whether only the leader's input counts.
constexpr bool is_broadcast(Problem problem) {
  return problem == Problem::broadcast || problem == Problem::reliable_broadcast;
}

std::string_view name_of(Problem problem);  ///< "broadcast", "reliable broadcast", ...
std::string_view name_of(SynchronyModel synchrony);
std::string_view name_of(Participation participation);  ///< "static", "unknown", ...
std::string_view name_of(Reading reading);
std::string_view name_of(KeyModel keys);  ///< "kept" or "evolving"
/// "static", "adaptive with evolving keys" or "adaptive with kept keys".
std::string_view name_of(CorruptionModel corruption);

struct Parameters {
  int parties = 0;
  PartyId leader = 0;
  Rho rho{1, 2};
  Reading reading = Reading::intended;
  /// An agreement protocol. Null for `gafni-losa`.
  const ProtocolInfo* fallback = nullptr;
  /// The scenario's `options`, or null.
  std::shared_ptr<const Node> options{};
  /// The length of a chain. Zero for one decision.
  int slots = 0;
};

/// One claim of a protocol together with its fallbacks: the least that any of them makes.
template <typename Level>
struct LimitedClaim {
  Level level;
  /// The fallback that claims less than the protocol itself. Empty if none does.
  std::string limited_by{};
};

struct ProtocolClaims {
  LimitedClaim<Rho> resilience;
  LimitedClaim<Participation> participation;
  LimitedClaim<CorruptionModel> corruption;
};

/// Immutable once built, so many executions and threads can share it.
class Instance {
 public:
  /// How many fallbacks may nest, the protocol itself counted.
  static constexpr int max_depth = 3;

  struct Layer {
    Round start = 0;
    bool takes_bottom = false;
    std::unique_ptr<Protocol> protocol;
    std::vector<ProtocolOption> options;
  };

  struct LivenessClaim {
    Round rounds = 0;
    Round per_corrupt = 0;
  };

  /// `info` need not be registered. Throws ProtocolFault for a bad declaration, and InputError for
  /// a bad option.
  Instance(ProtocolInfo info, Parameters parameters);

  const ProtocolInfo& info() const { return info_; }
  const Parameters& parameters() const { return parameters_; }
  /// The protocol, then its fallback, and so on.
  const std::vector<Layer>& layers() const { return layers_; }
  std::optional<Round> fallback_start() const;
  Round claimed_latency() const { return claimed_latency_; }
  const ProtocolClaims& claims() const { return claims_; }

  /// Null for a round protocol.
  const EventProtocol* event_protocol() const { return event_protocol_; }
  /// Set if the protocol makes blocks, even where it decides one value.
  const std::optional<ChainSpec>& chain() const { return chain_; }
  bool is_log() const { return parameters_.slots > 0; }
  /// Whether the log is made of one broadcast for each slot.
  bool repeats_broadcast() const { return is_log() && !chain_; }
  /// The rounds from one slot to the next. Zero where slots are views.
  Round rounds_per_slot() const { return rounds_per_slot_; }
  /// The view or slot of a message with that stamp.
  int slot_of(Kind kind, Round stamp) const;
  /// The stamp of a slot's proposal, in a protocol that makes blocks.
  Round proposal_stamp(int slot) const;
  PartyId leader_of(int slot) const;
  const std::vector<Property>& properties() const { return properties_; }
  const std::optional<LivenessClaim>& liveness() const { return liveness_; }

  /// Indexed by Kind::index.
  const std::vector<KindInfo>& kinds() const { return kinds_; }
  const KindInfo& kind(Kind kind) const { return kinds_[kind.index]; }
  /// In any letter case. Null if there is none.
  const KindInfo* find_kind(std::string_view name) const;

 private:
  friend class Setup;
  friend class Fallback;
  friend void declare_chain(Setup& setup, ChainSpec chain);
  friend void add_property(Setup& setup, Property property);
  void add_layer(const ProtocolInfo& info, int depth, Round start);
  void resolve_kinds();
  void resolve_chain();

  ProtocolInfo info_;
  Parameters parameters_;
  ProtocolClaims claims_;
  Round claimed_latency_ = 0;
  std::vector<Layer> layers_;
  std::vector<KindInfo> kinds_;
  std::vector<int> kind_depths_;
  const EventProtocol* event_protocol_ = nullptr;
  std::optional<ChainSpec> chain_;
  Round rounds_per_slot_ = 0;
  /// Empty where all take turns.
  std::vector<PartyId> leaders_;
  std::vector<Property> properties_;
  std::optional<LivenessClaim> liveness_;
};

}  // namespace sleepysim
