// Builds corrupt messages from what an execution has on hand, so that they are often valid: old
// certificates, chosen parts of what was sent, and messages that are signed only to be carried.
#pragma once

#include <optional>

#include "sim/chain/blocks.hpp"
#include "studies/search/sampler.hpp"

namespace sleepysim::search {

/// It lasts for one move.
class Composer {
 public:
  /// A message that has passed its kind's tests, and its value or block.
  struct Composed {
    ScriptedMessage message;
    Value value;
    Messages made;
  };

  Composer(const Target& target, Sampler& sampler, Move& move, Messages sent);

  /// The view or round that correct parties would give the kind now.
  Round current_stamp(const KindInfo& kind) const;
  /// Most often a recent one. Empty if it finds none for which a corrupt party may sign.
  std::optional<Round> some_stamp(const KindInfo& kind);
  PartySet signers(const KindInfo& kind, Round stamp) const;
  /// A block of that slot or an earlier one: a recent one, an old one, or a branch made in secret.
  Value some_block(int slot);

  /// `about` is the value or, for a proposal, the block to build on. Without it each try picks one.
  std::optional<Composed> compose(const KindInfo& kind, Round stamp, std::optional<Value> about,
                                  int tries);
  /// Picks one value, and then the evidence that takes that party furthest. This serves where a
  /// rule checks the evidence, and not the kind's `valid`.
  std::optional<Composed> persuade(const KindInfo& kind, Round stamp, PartyId party);
  /// What those messages say, from the corrupt parties.
  std::optional<Composed> repeat(Content content);

  bool is_proposal(const KindInfo& kind) const;
  bool has_block(Value value) const { return blocks_->find(value) != nullptr; }
  const BlockData& block(Value value) const { return blocks_->at(value); }

 private:
  /// What the message in hand is to show.
  struct Claim {
    Round stamp = 0;
    Value about;
    int depth = 0;
  };

  std::optional<Composed> compose(const KindInfo& kind, Round stamp, std::optional<Value> about,
                                  int tries, int depth);
  std::optional<Composed> checked(ScriptedMessage message);
  int effect_of(const Composed& composed, PartyId party);
  Value some_subject(const KindInfo& kind, Round stamp);
  std::optional<Content> some_content(Messages messages);
  Value extend_in_secret(Value parent, int slot);
  ScriptedMessage blank(const KindInfo& kind, const PartySet& from, Round stamp,
                        std::optional<Value> value) const;
  ScriptedMessage described(Content content, const PartySet& from) const;

  // In evidence.cpp.
  void add_evidence(ScriptedMessage& message, const KindInfo& kind, const Claim& claim);
  void carry_kind(ScriptedMessage& message, const KindInfo& outer, const KindInfo& inner,
                  const Claim& claim);
  Round stamp_of_evidence(const KindInfo& outer, const KindInfo& inner, const Claim& claim);
  void carry(ScriptedMessage& message, const KindInfo& inner, const Claim& claim, bool one_value);
  void stuff(ScriptedMessage& message, const KindInfo& inner, const Claim& claim);
  PartySet some_signers(Messages pool, Value about);
  void add_claims(ScriptedMessage& message, const KindInfo& kind, Round stamp);

  const Target& target_;
  Sampler& sampler_;
  Move& move_;
  Messages sent_;
  /// Null in a protocol without blocks.
  const Blocks* blocks_;
};

}  // namespace sleepysim::search
