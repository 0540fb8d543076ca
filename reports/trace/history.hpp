// What each party knew, tested and sent, in the words that the report and `--explain` share.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/engine/record.hpp"

namespace sleepysim::history {

/// Numbers distinct items in the order in which they first come.
template <typename Item>
class Catalogue {
 public:
  int add(const Item& item) {
    const auto [place, is_new] = numbers_.try_emplace(item, size());
    if (is_new) items_.push_back(&place->first);
    return place->second;
  }
  const Item& operator[](int number) const { return *items_[number]; }
  int size() const { return static_cast<int>(items_.size()); }

 private:
  std::map<Item, int> numbers_;
  std::vector<const Item*> items_;
};

/// The known messages of one kind and value.
struct Fact {
  /// As in "vote 1".
  std::string subject;
  int count = 0;
  /// Shortened if long.
  std::string signers;
  bool operator<(const Fact& other) const;
};

struct Test {
  /// As in "7 of 11 votes, 7 needed".
  std::string text;
  bool passed = false;
  bool operator<(const Test& other) const;
};

struct Sent {
  static constexpr int everyone = -1;

  std::string kind;
  /// Empty for a kind that holds none.
  std::string value;
  /// How many parties signed what it carries.
  int weight = 0;
  /// The rounds until it can be read: 1, unless the adversary holds back a message of its own.
  Round lag = 1;
  /// An index into HistoryBuilder::audiences.
  int audience = everyone;
  /// The adversary sent it.
  bool corrupt = false;
  bool operator<(const Sent& other) const;
};

/// Offsets from the round's start between which a party slept.
using Nap = std::pair<Time, Time>;

/// One party's round. The numbers point into the HistoryBuilder's catalogues.
struct Step {
  static constexpr int no_view = -1;

  int note = 0;
  int view = no_view;
  std::vector<int> tests;
  std::vector<int> sent;
  std::vector<Nap> naps;
  bool operator<(const Step& other) const;
};

/// Tells an execution round by round. Parties that lived a round alike get the same step.
class HistoryBuilder {
 public:
  explicit HistoryBuilder(const Record& record);

  /// A number in `steps` for each of `parties`, in their order.
  std::vector<int> tell(Round round, const PartySet& parties);

  const Catalogue<Step>& steps() const { return steps_; }
  const Catalogue<std::string>& notes() const { return notes_; }
  const Catalogue<Fact>& facts() const { return facts_; }
  const Catalogue<Test>& tests() const { return tests_; }
  const Catalogue<Sent>& sent() const { return sent_; }
  /// Each is a list of facts. Two views differ if they hold different messages, even where their
  /// facts agree.
  const std::vector<std::vector<int>>& views() const { return views_; }
  const std::vector<PartySet>& audiences() const { return audiences_; }

 private:
  void add_tests(Round round, const PartySet& parties, std::vector<Step>& steps);
  void add_sent(Round round, const PartySet& parties, std::vector<Step>& steps);
  int audience_number(const PartySet& audience);
  int view_number(View view, Round round);
  const std::vector<int>& facts_about(const KindInfo& kind, Messages known, Round round);

  const Record& record_;
  std::vector<std::vector<const Reason*>> reasons_by_round_;
  std::vector<std::vector<const Dispatch*>> dispatches_by_round_;
  Catalogue<Step> steps_;
  Catalogue<std::string> notes_;
  Catalogue<Fact> facts_;
  Catalogue<Test> tests_;
  Catalogue<Sent> sent_;
  std::vector<std::vector<int>> views_;
  std::vector<PartySet> audiences_;
  // By digest, for the round being told.
  std::map<std::uint64_t, int> view_numbers_;
  std::map<std::uint64_t, std::vector<int>> kind_facts_;
};

Test describe_test(const Reason& reason);
/// "from the start of round 5" or "after the step of round 0". Empty unless the party was corrupted
/// during the run.
std::string corruption_moment(const Record& record, PartyId party);
/// Empty where the protocol ignores the input: in a broadcast, for all but the leader.
std::optional<Value> relevant_input(const Record& record, PartyId party);

}  // namespace sleepysim::history
