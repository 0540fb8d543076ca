// Which messages each event-driven party knows, and which rules that sets off.
//
// Storing a view for each of N^2 arrivals would cost N^3. So a party has a bit for each message and
// a count for each thing that is said, and a set is stored only when its code is given one.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "sim/model/store.hpp"

namespace sleepysim {

class Compaction;

/// A correct party's id, or past those a persona's member.
using Knower = std::uint32_t;

/// A rule that has fallen due.
struct DueRule {
  /// Its place among the protocol's rules.
  int rule = 0;
  /// The message, or the one that completed the quorum.
  MessageId message = 0;
  /// The message that arrived, which is that one or carries it, and when it was sent.
  MessageId carrier = 0;
  Time sent = 0;
};

class Knowledge {
 public:
  void reset(Store& store, int knowers);
  /// One who knows nothing.
  Knower add_knower();
  void copy(Knower from, Knower to);

  /// Takes in the messages that have been signed since the last call.
  void index_new_messages();
  /// The message and all that it carries, unless it is malformed. Appends what falls due.
  void learn(Knower knower, MessageId message, Time sent, std::vector<DueRule>& due) {
    if (!knows(knower, message)) learn_new(knower, message, sent, due);
  }
  /// The same for exactly these messages, which set off no rule.
  void assume(Knower knower, SetId messages);

  SetId view(Knower knower);
  /// See Turn::heard.
  int heard(Knower knower, Kind kind, Round stamp, std::optional<Value> value) const;
  /// The known messages of that one's kind and stamp and, unless `mixed`, of its value.
  SetId quorum(Knower knower, MessageId message, bool mixed);

  std::size_t bytes() const {
    return known_.size() *
           (words_ * sizeof(std::uint64_t) + tallies_.size() * sizeof(std::uint16_t));
  }
  /// `store` is where the compaction moves to.
  void visit_ids(Compaction& compaction, Store& store, const PartySet& correct);

 private:
  /// The messages of one kind and stamp: for one value, or mixed.
  struct Tally {
    std::vector<MessageId> messages;
    /// For each knower, the distinct signers among those that it knows.
    std::vector<std::uint16_t> signers;
  };
  using TallyKey = std::tuple<int, Round, std::optional<Value>>;

  struct Indexed {
    /// False for a message that is malformed or forgotten.
    bool counts = false;
    int kind = 0;
    /// All that it carries, at any depth.
    SetId inside = empty_set;
    /// By value, then mixed.
    std::array<std::uint32_t, 2> tallies{};
    /// In a ring, the same signer's next message in that tally.
    std::array<MessageId, 2> siblings{};
  };

  struct KindRules {
    std::vector<int> on_message;
    /// By value, then mixed: each quorum's size and rule.
    std::array<std::vector<std::pair<int, int>>, 2> on_quorum;
  };

  bool knows(Knower knower, MessageId message) const {
    return ((known_[knower][message / 64] >> (message % 64)) & 1U) != 0;
  }
  void start_over(Store& store);
  void enter_tally(MessageId message, bool mixed);
  void learn_new(Knower knower, MessageId message, Time sent, std::vector<DueRule>& due);
  /// Without `due`, no rule is set off.
  void note(Knower knower, DueRule cause, std::vector<DueRule>* due);
  bool knows_sibling(Knower knower, MessageId message, bool mixed) const;
  void gather_views(Compaction& compaction, const PartySet& correct);

  Store* store_ = nullptr;
  std::vector<KindRules> rules_;
  Round forgotten_before_ = 0;
  std::vector<Indexed> indexed_;
  std::vector<Tally> tallies_;
  std::map<TallyKey, std::uint32_t> tally_numbers_;
  /// By tally and signer.
  std::unordered_map<std::uint64_t, MessageId> first_signed_;
  /// For each knower, `words_` words with a bit for each message.
  std::vector<std::vector<std::uint64_t>> known_;
  std::size_t words_ = 0;
  /// During a compaction.
  std::vector<SetId> moving_views_;
  std::vector<MessageId> members_;
};

}  // namespace sleepysim
