// Signed messages, and the set algebra in which protocols are written.
//
//     const Messages votes = turn.view().of(vote_);
//     const auto [value, voters] = votes.not_from(votes.equivocators()).plurality();
//
// Every type here is a cheap handle that lasts as long as its execution; using one in another is a
// fault. Equal sets are stored once and each answer is remembered, so a question costs time once
// for all parties that ask it. Prefer these questions to a loop over messages, which every party
// would pay for.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "sleepysim/basics.hpp"

namespace sleepysim {

class Store;
class Message;
class Messages;

/// A kind of message, from Setup::declare.
struct Kind {
  /// Its place among the declared kinds, or -1 if it was never declared.
  int index = -1;
  /// Whether both name the same declaration.
  friend bool operator==(Kind, Kind) = default;
};

/// A fixed set of parties, such as the signers of some messages.
class Parties {
 public:
  /// The empty set. Turn::parties makes any other.
  Parties() = default;

  /// The number of parties.
  int size() const;
  /// Whether it holds nobody.
  bool empty() const { return id_ == 0; }
  /// Whether the party is in it.
  bool contains(PartyId party) const;
  /// Whether every party of `other` is in it.
  bool includes(Parties other) const { return (other - *this).empty(); }
  /// A copy that can be edited, looped over, and kept after the execution.
  PartySet to_set() const;

  /// The union.
  Parties operator|(Parties other) const;
  /// The intersection.
  Parties operator&(Parties other) const;
  /// The difference.
  Parties operator-(Parties other) const;
  /// Whether both hold the same parties.
  bool operator==(Parties other) const { return id_ == other.id_; }

 private:
  friend class Store;
  Parties(Store* store, std::uint32_t id, std::uint32_t execution)
      : store_(store), id_(id), execution_(execution) {}

  Store* store_ = nullptr;
  std::uint32_t id_ = 0;
  std::uint32_t execution_ = 0;
};

/// What a message says, whoever signed it.
class Content {
 public:
  /// The kind that it was sent as.
  Kind kind() const;
  /// Its value; bottom for a kind that holds none.
  Value value() const;
  /// The messages directly inside.
  Messages carried() const;
  /// How many parties signed the messages directly inside.
  int weight() const;
  /// The round of its protocol, or the view, that the message is for: see Messages::of. It is 0 for
  /// a kind whose messages do not say.
  Round stamp() const;
  /// The integer that the kind declares with `max_number`; else 0.
  int number() const;
  /// The first (0) or second (1) of the sets of parties that the kind declares.
  Parties set(int index) const;

 private:
  friend class Store;
  friend class Message;
  Content(Store* store, std::uint32_t id, std::uint32_t execution)
      : store_(store), id_(id), execution_(execution) {}

  Store* store_;
  std::uint32_t id_;
  std::uint32_t execution_;
};

/// A content with one party's signature.
class Message : public Content {
 public:
  /// The party that signed it.
  PartyId signer() const;
  /// False if it, or anything in it, is malformed. A view holds valid messages only.
  bool valid() const;
  /// The signer's ideal VRF output for the round that the message is for. Each party has one for
  /// each round, unrelated to all others. The least is the best.
  std::uint64_t ticket() const;
  /// A hash that is equal for equal messages, in different executions too.
  std::uint64_t digest() const;
  /// Whether both have the same signer and content.
  bool operator==(const Message& other) const { return id_ == other.id_; }

 private:
  friend class Store;
  Message(Store* store, std::uint32_t id, std::uint32_t execution)
      : Content(store, id, execution) {}
};

/// A value and the number of parties behind it.
struct Support {
  Value value;    ///< Bottom if no value has any support.
  int count = 0;  ///< The number of distinct parties.

  /// More parties win, then the smaller value. Any value beats bottom, even with no party.
  bool beats(const Support& other) const {
    if (value.is_bottom() != other.value.is_bottom()) return other.value.is_bottom();
    return count != other.count ? count > other.count : value < other.value;
  }
};

/// A fixed set of messages. Every count is of distinct signers.
class Messages {
 public:
  /// The empty set.
  Messages() = default;
  /// The set of that one message.
  Messages(Message message);
  /// The set of those messages, in which repeats count once.
  explicit Messages(const std::vector<Message>& messages);

  /// Whether it holds no message.
  bool empty() const { return id_ == 0; }
  /// The number of messages; `count` gives the number of signers.
  int size() const;
  /// The number of distinct signers, which is what a threshold counts.
  int count() const { return signers().size(); }
  /// Whether that message is in the set itself, and not only carried by one that is.
  bool contains(Message message) const;
  /// The parties that signed these messages.
  Parties signers() const;
  /// The signers of two different values, bottom among them.
  Parties equivocators() const;

  /// The messages of that kind, of whatever round.
  Messages of(Kind kind) const;
  /// Those that are for that round of the kind's protocol. A kind with one round is for that
  /// round, and one with a period, a ticket or views is stamped. For any other kind this is a
  /// fault.
  Messages of(Kind kind, Round stamp) const;
  /// The messages for that value, which may be bottom.
  Messages with(Value value) const;
  /// The messages that those parties signed.
  Messages from(Parties signers) const;
  /// The messages that this party signed.
  Messages from(PartyId signer) const;
  /// The messages that the other parties signed.
  Messages not_from(Parties signers) const { return *this - from(signers); }
  /// The messages whose content passes. It asks `keep` once for each distinct content.
  Messages where(const std::function<bool(Content)>& keep) const;

  /// The values here, bottom left out, smallest first.
  std::vector<Value> values() const;
  /// Whether two values other than bottom are here.
  bool conflicting() const;
  /// The smallest value; bottom if there is no other.
  Value smallest_value() const;
  /// The value with the most signers. Bottom never wins; with no value it gives {bottom, 0}.
  Support plurality() const;
  /// The value and weight of the heaviest message that has a value, or {bottom, 0}.
  Support heaviest() const;
  /// The message with the best ticket, and of its signer's the one with the smallest value. Empty
  /// for the empty set.
  std::optional<Message> best_ticket() const;

  /// Everything directly inside these messages.
  Messages carried() const;
  /// The messages that more than half of the signers here carry.
  Messages carried_by_majority() const;
  /// The parties of which more than half of the signers here carry some message.
  Parties origins_carried_by_majority() const;

  /// These messages split by content, so that within a group only the signer differs. Ordered by
  /// kind, stamp, value, number and weight.
  std::vector<Messages> groups() const;
  /// The content of a group. Asking it of the empty set is a fault.
  Content content() const;
  /// Every message, by signer and then by content.
  std::vector<Message> list() const;
  /// A hash that is equal for equal sets, in different executions too.
  std::uint64_t digest() const;

  /// The union.
  Messages operator|(Messages other) const;
  /// The intersection.
  Messages operator&(Messages other) const;
  /// The difference.
  Messages operator-(Messages other) const;
  /// Whether both hold the same messages.
  bool operator==(Messages other) const { return id_ == other.id_; }

 private:
  friend class Store;
  Messages(Store* store, std::uint32_t id, std::uint32_t execution)
      : store_(store), id_(id), execution_(execution) {}

  Store* store_ = nullptr;
  std::uint32_t id_ = 0;
  std::uint32_t execution_ = 0;
};

/// The valid messages that a party knows: sent to it, or carried at any depth, on time or late.
using View = Messages;

/// A message before it is signed.
struct Draft {
  /// From Setup::declare.
  Kind kind;
  /// Bottom unless given.
  Value value{};
  /// The messages to put inside, which whoever receives it then knows too.
  Messages carried{};
  /// From 0 to the kind's `max_number`.
  int number = 0;
  /// The sets of parties that the kind declares, in that order.
  std::array<Parties, 2> sets{};
  /// For a stamped kind, the round of its protocol, or the view, that it is for. By default the
  /// current one.
  std::optional<Round> stamp{};
};

/// Whose signature makes a kind of message valid.
enum class Signer {
  anyone,           ///< Any party's.
  leader,           ///< Only the leader's.
  rotating_leader,  ///< Only that of the leader of the message's view or slot: see Turn::leader_of.
};

/// What a kind of message has as its value.
enum class Holds {
  value,            ///< A value other than bottom.
  nothing,          ///< Always bottom.
  value_or_bottom,  ///< Either.
};

/// The form of a kind of message. It decides validity and size, and the search works from it. Give
/// the fields in this order.
struct KindSpec {
  /// What scenarios and reports call it.
  std::string name;
  /// The rounds in which correct parties send it. Corrupt ones may send it in any.
  std::vector<Round> rounds{};
  /// If set, `rounds` recur with this period, and each message is stamped with its round.
  Round period = 0;
  /// Who may sign it.
  Signer signer = Signer::anyone;
  /// Which values it may have.
  Holds holds = Holds::value;
  /// The names of the kinds that it may carry.
  std::vector<std::string> carries{};
  /// It carries messages for its own value, at least one, and no others; for bottom, none.
  bool certificate = false;
  /// `number` runs from 0 to this.
  int max_number = 0;
  /// The names of the party sets that it claims, at most two.
  std::vector<std::string> sets{};
  /// It shows a VRF ticket, which adds to its size. Correct parties send it only in `rounds`, and
  /// with several of those each message is stamped with its round.
  bool ticket = false;
  /// Any further condition on a message that has the form above.
  std::function<bool(Message)> valid{};
  /// In place of `rounds`: each message is stamped with a view, by default its sender's current
  /// one.
  bool per_view = false;
  /// It holds its value or block whole, where other kinds hold a hash. If it names a block, that
  /// must be its signer's block of the message's own slot.
  bool proposes = false;
  /// Its value names a block, of the message's own slot or an earlier one: see sleepysim/chain.hpp.
  bool names_block = false;
  /// For a kind with a ticket: each party may send it in a round with this chance.
  double chance = 1;
  /// Turn::forget_before spares each party's latest message, and evidence that it equivocated.
  bool keeps_latest = false;
};

}  // namespace sleepysim
