// Reads from an execution the states that it went through, in terms that fit any protocol: who said
// what for which side, who has decided, in which view, and how narrowly each test came out.
#pragma once

#include <span>
#include <vector>

#include "sim/model/store.hpp"
#include "studies/search/deep/archive.hpp"
#include "studies/search/deep/sides.hpp"

namespace sleepysim::search {

class Milestones {
 public:
  explicit Milestones(const Target& target) : target_(target) {}

  void read(const Record& record);
  /// Of the record that was read last, each by how near it is to a violation of safety.
  std::span<const Milestone> towards_fork() const { return towards_fork_; }
  /// Those after GST, each by how long the protocol has stalled. None unless it claims liveness.
  std::span<const Milestone> towards_stall() const { return towards_stall_; }

 private:
  /// One thing said, by whomever.
  struct Statement {
    Kind kind;
    Round stamp = 0;
    Value value;
    int number = 0;
    PartySet correct{};
    /// The last round in which it gained a signer.
    Round round = -1;
  };

  void begin(const Record& record);
  void note_dispatch(const Dispatch& dispatch);
  Statement& statement_of(const Store::Body& body);
  void note_statements();
  void note_statement(const Statement& statement);
  Sides::Support support_of(const Statement& statement) const;
  /// Returns whether anything has changed.
  bool note_parties();
  void note_stall();
  void note_reaction(const Reaction& reaction);
  void note_margin(const Reason& reason);
  void add(std::uint64_t hash, int danger, Round round);

  const Target& target_;
  const Record* record_ = nullptr;
  Round round_ = 0;
  std::vector<Milestone> towards_fork_;
  std::vector<Milestone> towards_stall_;
  std::vector<Statement> statements_;
  IdIndex index_;
  std::vector<std::uint32_t> fresh_;
  Sides sides_;
  /// The gravest that still stands.
  Rivalry tension_;
  /// That of the latest statement for a side.
  int danger_ = 0;
  std::vector<int> views_;
  /// The parties' views and decisions.
  std::uint64_t situation_ = 0;
  std::uint64_t last_margin_ = 0;

  struct Stall {
    /// Since when the protocol has owed a decision or a block.
    Round since = 0;
    std::size_t confirmed = 0;
    int view = 0;
    Round view_began = 0;
    /// The views since then that timed out under a correct leader.
    int spoilt_views = 0;
    /// Negative if nothing is owed.
    int danger = -1;
  };
  Stall stall_;
};

}  // namespace sleepysim::search
