#include "adversaries/script/scripted_messages.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adversaries/block_picks.hpp"
#include "adversaries/kinds.hpp"
#include "adversaries/script/scripted_blocks.hpp"
#include "support/node.hpp"
#include "support/text.hpp"

namespace sleepysim::scripting {
namespace {

int set_index(const std::string& name, const KindInfo& kind, const Place& place) {
  if (kind.spec.sets.empty()) {
    throw Impossible(place, fmt::format("`{}` claims no sets of parties", kind.name),
                     "Remove `sets`");
  }
  if (name == kind.spec.sets.front()) return 0;
  if (name == kind.spec.sets.back()) return static_cast<int>(kind.spec.sets.size()) - 1;
  return Node::scalar(name, place).choice(kind.spec.sets);
}

void check_for_round(Round round, const KindInfo& kind, const Place& place) {
  if (!kind.stamped()) {
    throw Impossible(place, fmt::format("`{}` does not recur", kind.name),
                     "Remove `for_round` or `view`");
  }
  if (round < kind.start) {
    throw Impossible(place, fmt::format("there is no `{}` before round {}", kind.name, kind.start),
                     "Count `for_round` from the start of the execution");
  }
}

/// Resolves one description, for the round or the view of the message that carries it.
class MessageResolver {
 public:
  MessageResolver(const ScriptedMessage& message, const Instance& instance, Move& move,
                  Messages sent, Match match, Round round, int view)
      : message_(message),
        instance_(instance),
        kind_(kind_of(message, instance)),
        move_(move),
        sent_(sent),
        match_(match),
        round_(kind_.spec.per_view ? round : message.for_round.value_or(round)),
        view_(kind_.spec.per_view ? message.for_round.value_or(view) : view),
        value_(message.value) {
    draft_.kind = kind_.kind;
    draft_.value = message.value.value_or(bottom);
    draft_.number = message.number.value_or(0);
    if (kind_.spec.per_view) {
      draft_.stamp = view_;
    } else if (kind_.stamped()) {
      draft_.stamp = message.for_round ? round_ - kind_.start : latest_stamp(kind_, round);
    }
    if (message.block) {
      take_block(*message.block);
    } else if (kind_.spec.names_block) {
      name_block();
    }
  }

  Messages as_sent() && {
    if (match_ == Match::available) return available();
    complete_draft();
    for (const PartyId signer : message_.from) {
      if (!move_.may_sign(signer, draft_)) refuse_forgery(signer);
    }
    return exact(message_.from);
  }

 private:
  void take_block(const ScriptedBlock& wanted) {
    const std::optional<Block> block = find_or_make(wanted, move_);
    if (!block && match_ == Match::exact) {
      throw Impossible(message_.place,
                       fmt::format("by round {} nobody has made the block {}, and no corrupt party "
                                   "can",
                                   move_.round(), in_quotes(wanted.name)),
                       "Send it later or, for a new block, give its parent and a corrupt proposer");
    }
    lacks_block_ = !block;
    if (block) value_ = draft_.value = block->value();
  }

  /// A value stands for the block that holds it, and none for the block that was proposed.
  void name_block() {
    const int slot = message_.slot.value_or(slot_of_stamp(move_, kind_, draft_.stamp.value_or(0)));
    if (!value_) {
      const std::optional<Block> proposed = proposed_block(move_, slot);
      if (proposed) draft_.value = proposed->value();
      return;
    }
    if (value_->is_bottom()) return;
    std::optional<Block> block;
    if (&kind_ == proposal_kind(move_) && !message_.from.empty()) {
      block = own_block(move_, *message_.from.begin(), slot, *value_);
    }
    if (!block) block = block_holding(move_, slot, *value_);
    if (!block) {
      throw Impossible(
          message_.place,
          fmt::format("by round {} no block of {} {} holds {}, and no corrupt party can make one",
                      move_.round(), kind_.spec.per_view ? "view" : "slot", slot, value_->text()),
          "Leave out `value` to name the block that was proposed, or corrupt its proposer");
    }
    value_ = draft_.value = block->value();
  }

  /// What a party sent before it was corrupted is carried as it is, and not signed anew.
  Messages as_carried() && {
    if (match_ == Match::available) return available();
    complete_draft();
    const PartySet corrupt = message_.from & move_.corrupt();
    PartySet once_correct;
    for (const PartyId party : corrupt) {
      if (!message_.carry && move_.corrupt_from(party) > 0) once_correct.insert(party);
    }
    return exact(corrupt - matching_from(once_correct).signers().to_set());
  }

  void complete_draft() {
    for (const auto& [name, parties] : message_.sets) {
      draft_.sets.at(set_index(name, kind_, message_.place)) = move_.parties(parties);
    }
    if (!message_.carry) return;
    for (const ScriptedMessage& inner : *message_.carry) {
      draft_.carried =
          draft_.carried |
          MessageResolver(inner, instance_, move_, sent_, match_, round_, view_).as_carried();
    }
  }

  /// Signs for those of `signers` whose keys allow it, and takes them out of `left`.
  std::vector<Message> sign_for(const PartySet& signers, PartySet& left) const {
    std::vector<Message> made;
    made.reserve(signers.size());
    for (const PartyId signer : signers) {
      if (!move_.may_sign(signer, draft_)) continue;
      made.push_back(move_.sign(signer, draft_));
      left.erase(signer);
    }
    return made;
  }

  Messages exact(const PartySet& signers) const {
    PartySet others = message_.from;
    const Messages made(sign_for(signers, others));
    return made | sent_by_each(others);
  }

  Messages available() {
    if (lacks_block_) return {};
    if (!value_) return sent_by(message_.from);
    PartySet signers = message_.from & move_.corrupt();
    if (kind_.spec.signer == Signer::leader) signers &= {move_.leader()};
    if (signers.empty()) return available_from(message_.from - move_.corrupt());
    complete_draft();
    PartySet others = (message_.from - move_.corrupt()) | signers;
    std::vector<Message> made = sign_for(signers, others);
    // A malformed message would spoil whatever carried it.
    std::erase_if(made, [](Message message) { return !message.valid(); });
    const Messages well_formed(made);
    return well_formed | available_from(others);
  }

  /// A kind that has no round may use its number to say which attempt it belongs to.
  Messages available_from(const PartySet& signers) const {
    const Messages sent = sent_by(signers);
    if (!kind_.any_round || kind_.spec.max_number == 0) return sent;
    return sent.where([this](Content content) { return content.number() == draft_.number; });
  }

  /// Of this kind, round and value.
  Messages sent_by(const PartySet& signers) const {
    if (signers.empty()) return {};
    Messages sent = of_kind(sent_, kind_, draft_.stamp);
    if (value_) sent = sent.with(*value_);
    return sent.empty() ? sent : sent.from(move_.parties(signers));
  }

  Messages matching_from(const PartySet& signers) const {
    return sent_by(signers).where([this](Content content) { return matches(content); });
  }

  Messages sent_by_each(const PartySet& signers) const {
    const Messages matching = matching_from(signers);
    const PartySet missing = signers - matching.signers().to_set();
    if (!missing.empty()) refuse_forgery(*missing.begin());
    if (!message_.carry) return matching;
    // Where a party signed several that match, the one that carries nothing more is meant.
    const Messages same =
        matching.where([this](Content content) { return content.carried() == draft_.carried; });
    return same | matching.not_from(same.signers());
  }

  bool matches(Content content) const {
    if (message_.number && content.number() != draft_.number) return false;
    if (!(draft_.carried - content.carried()).empty()) return false;
    return std::all_of(message_.sets.begin(), message_.sets.end(), [&](const auto& named) {
      const int index = set_index(named.first, kind_, message_.place);
      return content.set(index) == draft_.sets.at(index);
    });
  }

  [[noreturn]] void refuse_forgery(PartyId party) const {
    const std::string value = message_.value ? " for " + message_.value->text() : "";
    if (const std::optional<Round> from = move_.corrupt_from(party)) {
      throw Impossible(message_.place,
                       fmt::format("forgery: with evolving keys party {} signs only for round {} "
                                   "and later, and it sent no such `{}`{} before",
                                   party, *from, kind_.name, value),
                       "Corrupt it sooner, or set adversary.keys to kept");
    }
    throw Impossible(
        message_.place,
        fmt::format("forgery: party {} is correct, and has sent no such `{}`{} by "
                    "round {}",
                    party, kind_.name, value, move_.round()),
        "Carry only what it has sent, make it corrupt, or set adversary.skip_impossible "
        "to true");
  }

  const ScriptedMessage& message_;
  const Instance& instance_;
  const KindInfo& kind_;
  Move& move_;
  Messages sent_;
  Match match_;
  Round round_;
  int view_;
  /// The description's, with a block in place of its payload.
  std::optional<Value> value_;
  Draft draft_;
  bool lacks_block_ = false;
};

}  // namespace

const KindInfo& kind_of(const ScriptedMessage& message, const Instance& instance) {
  if (const KindInfo* kind = instance.find_kind(message.kind)) return *kind;
  std::vector<std::string> names;
  for (const KindInfo& kind : instance.kinds()) names.push_back(kind.name);
  throw Impossible(
      message.place,
      fmt::format("{} has no kind of message {}", instance.info().name, in_quotes(message.kind)),
      suggest_name(message.kind, names));
}

void check_form(const ScriptedMessage& message, const Instance& instance) {
  const KindInfo& kind = kind_of(message, instance);
  for (const auto& named : message.sets) set_index(named.first, kind, message.place);
  if (message.for_round) check_for_round(*message.for_round, kind, message.place);
  if (message.slot && !kind.spec.names_block)
    throw Impossible(message.place, fmt::format("`{}` names no block", kind.name), "Remove `slot`");
  if (message.block && !kind.spec.names_block)
    throw Impossible(message.place, fmt::format("`{}` names no block", kind.name),
                     "Remove `block`");
  if (!message.carry) return;
  for (const ScriptedMessage& inner : *message.carry) check_form(inner, instance);
}

Messages realize(const ScriptedMessage& message, const Instance& instance, Move& move,
                 Messages sent, Match match) {
  return MessageResolver(message, instance, move, sent, match, move.round(), move.latest_view())
      .as_sent();
}

}  // namespace sleepysim::scripting
