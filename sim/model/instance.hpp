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
#include "sleepysim/protocol.hpp"

namespace sleepysim {

/// Sorted by name.
std::vector<const ProtocolInfo*> registered_protocols();
/// In any letter case. Null if there is none.
const ProtocolInfo* find_protocol(std::string_view name);

std::string_view name_of(Problem problem);              ///< "broadcast" or "agreement"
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
  };

  /// `info` need not be registered. Throws ProtocolFault for a bad declaration.
  Instance(ProtocolInfo info, Parameters parameters);

  const ProtocolInfo& info() const { return info_; }
  const Parameters& parameters() const { return parameters_; }
  /// The protocol, then its fallback, and so on.
  const std::vector<Layer>& layers() const { return layers_; }
  std::optional<Round> fallback_start() const;
  Round claimed_latency() const { return claimed_latency_; }
  const ProtocolClaims& claims() const { return claims_; }

  /// Indexed by Kind::index.
  const std::vector<KindInfo>& kinds() const { return kinds_; }
  const KindInfo& kind(Kind kind) const { return kinds_[kind.index]; }
  /// In any letter case. Null if there is none.
  const KindInfo* find_kind(std::string_view name) const;

 private:
  friend class Setup;
  friend class Fallback;
  void add_layer(const ProtocolInfo& info, int depth, Round start);
  void resolve_kinds();

  ProtocolInfo info_;
  Parameters parameters_;
  ProtocolClaims claims_;
  Round claimed_latency_ = 0;
  std::vector<Layer> layers_;
  std::vector<KindInfo> kinds_;
  std::vector<int> kind_depths_;
};

}  // namespace sleepysim
