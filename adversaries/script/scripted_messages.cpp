#include "adversaries/script/scripted_messages.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adversaries/kinds.hpp"
#include "support/node.hpp"
#include "support/text.hpp"

namespace sleepysim::scripting {
namespace {

const KindInfo& kind_of(const ScriptedMessage& message, const Instance& instance) {
  if (const KindInfo* kind = instance.find_kind(message.kind)) return *kind;
  std::vector<std::string> names;
  for (const KindInfo& kind : instance.kinds()) names.push_back(kind.name);
  throw InputError(
      message.place,
      fmt::format("{} has no kind of message {}", instance.info().name, in_quotes(message.kind)),
      suggest_name(message.kind, names));
}

int set_index(const std::string& name, const KindInfo& kind, const Place& place) {
  if (kind.spec.sets.empty()) {
    throw InputError(place, fmt::format("`{}` claims no sets of parties", kind.name),
                     "Remove `sets`");
  }
  return Node::scalar(name, place).choice(kind.spec.sets);
}

void check_for_round(Round round, const KindInfo& kind, const Place& place) {
  if (!kind.stamped()) {
    throw InputError(place, fmt::format("`{}` does not recur", kind.name), "Remove `for_round`");
  }
  if (round < kind.start) {
    throw InputError(place, fmt::format("there is no `{}` before round {}", kind.name, kind.start),
                     "Count `for_round` from the start of the execution");
  }
}

/// Resolves one description, for the round of the message that carries it.
class Realizer {
 public:
  Realizer(const ScriptedMessage& message, const Instance& instance, Move& move, Round round)
      : message_(message), kind_(kind_of(message, instance)), move_(move) {
    draft_.kind = kind_.kind;
    draft_.value = message.value.value_or(bottom);
    draft_.number = message.number.value_or(0);
    draft_.stamp = latest_stamp(kind_, round);
    if (message.for_round) draft_.stamp = *message.for_round - kind_.start;
    for (const auto& [name, parties] : message.sets) {
      draft_.sets.at(set_index(name, kind_, message.place)) = move.parties(parties);
    }
    if (!message.carry) return;
    for (const ScriptedMessage& inner : *message.carry) {
      const Realizer carried(inner, instance, move, message.for_round.value_or(round));
      draft_.carried = draft_.carried | carried.as_carried();
    }
  }

  Messages as_sent() const {
    for (const PartyId signer : message_.from) {
      if (!move_.may_sign(signer, draft_)) refuse_forgery(signer);
    }
    return made_with(message_.from);
  }

  /// What a party sent before it was corrupted is carried as it is, and not signed anew.
  Messages as_carried() const {
    const PartySet corrupt = message_.from & move_.corrupt();
    PartySet once_correct;
    for (const PartyId party : corrupt) {
      if (!message_.carry && move_.corrupt_from(party) > 0) once_correct.insert(party);
    }
    return made_with(corrupt - matching_from(once_correct).signers().to_set());
  }

 private:
  /// Signs for those of `signers` whose keys allow it. The others must have sent the message.
  Messages made_with(const PartySet& signers) const {
    std::vector<Message> made;
    PartySet others = message_.from;
    for (const PartyId signer : signers) {
      if (!move_.may_sign(signer, draft_)) continue;
      made.push_back(move_.sign(signer, draft_));
      others.erase(signer);
    }
    return Messages(made) | sent_by(others);
  }

  Messages matching_from(const PartySet& signers) const {
    if (signers.empty()) return {};
    return of_kind(move_.sent(), kind_, draft_.stamp)
        .from(move_.parties(signers))
        .where([this](Content content) { return matches(content); });
  }

  Messages sent_by(const PartySet& signers) const {
    const Messages matching = matching_from(signers);
    const PartySet missing = signers - matching.signers().to_set();
    if (!missing.empty()) refuse_forgery(*missing.begin());
    if (!message_.carry) return matching;
    // Where a party signed several that match, the one that carries nothing more is meant.
    const Messages exact =
        matching.where([this](Content content) { return content.carried() == draft_.carried; });
    return exact | matching.not_from(exact.signers());
  }

  bool matches(Content content) const {
    if (message_.value && content.value() != draft_.value) return false;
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
      throw InputError(message_.place,
                       fmt::format("forgery: with evolving keys party {} signs only for round {} "
                                   "and later, and it sent no such `{}`{} before",
                                   party, *from, kind_.name, value),
                       "Corrupt it sooner, or set adversary.keys to kept");
    }
    throw InputError(message_.place,
                     fmt::format("forgery: party {} is correct, and has sent no such `{}`{} by "
                                 "round {}",
                                 party, kind_.name, value, move_.round()),
                     "Carry only what it has sent, or make it corrupt");
  }

  const ScriptedMessage& message_;
  const KindInfo& kind_;
  Move& move_;
  Draft draft_;
};

}  // namespace

void check_form(const ScriptedMessage& message, const Instance& instance) {
  const KindInfo& kind = kind_of(message, instance);
  for (const auto& named : message.sets) set_index(named.first, kind, message.place);
  if (message.for_round) check_for_round(*message.for_round, kind, message.place);
  if (!message.carry) return;
  for (const ScriptedMessage& inner : *message.carry) check_form(inner, instance);
}

Messages realize(const ScriptedMessage& message, const Instance& instance, Move& move) {
  return Realizer(message, instance, move, move.round()).as_sent();
}

}  // namespace sleepysim::scripting
