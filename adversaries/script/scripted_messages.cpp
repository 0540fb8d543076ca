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
  if (kind.spec.period == 0) {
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
      draft_.carried = draft_.carried | carried.messages();
    }
  }

  Messages messages() const { return signed_by_corrupt() | sent_by_correct(); }

 private:
  Messages signed_by_corrupt() const {
    std::vector<Message> made;
    for (const PartyId signer : message_.from& move_.corrupt()) {
      made.push_back(move_.sign(signer, draft_));
    }
    return Messages(made);
  }

  Messages sent_by_correct() const {
    const Parties signers = move_.parties(message_.from - move_.corrupt());
    if (signers.empty()) return {};
    const Messages matching =
        of_kind(move_.sent(), kind_, draft_.stamp).from(signers).where([this](Content content) {
          return matches(content);
        });
    const Parties missing = signers - matching.signers();
    if (!missing.empty()) refuse_forgery(*missing.to_set().begin());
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
  return Realizer(message, instance, move, move.round()).messages();
}

}  // namespace sleepysim::scripting
