#include "sim/network/message_cost.hpp"

#include "sim/chain/blocks.hpp"
#include "sim/model/store.hpp"

#include <algorithm>

namespace sleepysim {
namespace {

/// The kind, the round, the signer and the execution that a message belongs to.
constexpr std::uint64_t header_bytes = 16;
constexpr std::uint64_t hash_bytes = 32;
constexpr std::uint64_t number_bytes = 4;

struct SchemeSizes {
  std::uint64_t signature;
  std::uint64_t ticket;
  bool aggregates;
};

constexpr SchemeSizes sizes_of(Signatures scheme) {
  return scheme == Signatures::bls ? SchemeSizes{96, 96, true} : SchemeSizes{64, 80, false};
}

std::uint64_t bitmap_bytes(const Instance& instance) {
  return (instance.parameters().parties + 7) / 8;
}

/// Naming some parties or their messages: by number, or by a bit each if that is shorter.
std::uint64_t list_bytes(std::uint64_t count, const Instance& instance) {
  return std::min(count * number_bytes, bitmap_bytes(instance));
}

/// What a content says besides its value and what it carries.
std::uint64_t field_bytes(const KindSpec& spec, const Instance& instance) {
  return header_bytes + (spec.max_number > 0 ? number_bytes : 0) +
         spec.sets.size() * bitmap_bytes(instance);
}

bool names_a_value(Content content) {
  return !content.value().is_bottom();
}

/// A message that first puts a value forward holds it whole. One that shows signed evidence, or
/// belongs to a later step, names it by its hash.
bool proposes_value(Content content, const KindInfo& kind) {
  if (kind.spec.proposes || kind.spec.names_block) return kind.spec.proposes;
  if (kind.any_round) return kind.spec.signer != Signer::anyone && content.carried().empty();
  return !kind.in_fallback && kind.due(0) && content.stamp() == 0 && content.carried().empty();
}

/// A block holds its parent's hash, its proposer's input and its transactions.
std::uint64_t whole_bytes(Content content, const KindInfo& kind, const CostModel& model) {
  if (!kind.spec.names_block) return model.value_bytes;
  const Blocks& blocks = Store::of(content).blocks();
  // A corrupt party's message may name none.
  const BlockData* block = blocks.find(content.value());
  return hash_bytes + model.value_bytes + (block != nullptr ? blocks.transaction_bytes(*block) : 0);
}

/// Every message inside a content, at any depth, once.
Messages nested_in(Content content) {
  Messages nested;
  for (Messages level = content.carried(); !level.empty(); level = level.carried() - nested) {
    nested = nested | level;
  }
  return nested;
}

}  // namespace

Cost cost_of(Content content, const Instance& instance, const CostModel& model) {
  const SchemeSizes scheme = sizes_of(model.signatures);
  const std::uint64_t reference =
      instance.chain() ? hash_bytes : std::min(model.value_bytes, hash_bytes);
  const KindInfo& kind = instance.kind(content.kind());

  std::uint64_t bytes = field_bytes(kind.spec, instance) + scheme.signature;
  if (names_a_value(content))
    bytes += proposes_value(content, kind) ? whole_bytes(content, kind, model) : reference;
  if (kind.spec.ticket) bytes += scheme.ticket;
  Time checks = kind.spec.ticket ? 2 : 1;

  for (const Messages group : nested_in(content).groups()) {
    const Content inner = group.content();
    const KindSpec& spec = instance.kind(inner.kind()).spec;
    const std::uint64_t signers = group.count();
    const std::uint64_t signatures = scheme.aggregates ? 1 : signers;
    const std::uint64_t tickets = spec.ticket ? signers : 0;
    bytes += field_bytes(spec, instance) + (names_a_value(inner) ? reference : 0) +
             list_bytes(signers, instance) + list_bytes(inner.carried().size(), instance) +
             signatures * scheme.signature + tickets * scheme.ticket;
    checks += static_cast<Time>(signatures + tickets);
  }
  return {bytes, model.sign_time * (kind.spec.ticket ? 2 : 1), model.verify_time * checks};
}

}  // namespace sleepysim
