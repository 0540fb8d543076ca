// Gafni and Losa's agreement for a correct majority under dynamic participation (DISC 2023): the
// fallback behind every fast path. Bottom is an ordinary value here.
//
// It repeats a phase of 9 rounds. Starting with the ratifier, and halting, are our additions.
//   0-3  ratifier: a commit-adopt, whose commit is a decision
//   4-7  a commit-adopt on the ratifier's value
//   8    everyone proposes that value with a VRF ticket, which picks the next phase's input
// A commit-adopt is two exchanges. An exchange is a round of payloads and a round of relays.
#pragma once

#include <optional>

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class GafniLosa : public Protocol {
 public:
  explicit GafniLosa(Setup& setup);
  void step(Turn& turn) const override;
  void decide_late(Turn& turn) const override;

 protected:
  static constexpr Round phase_length = 9;
  static constexpr Round commit_adopt_length = 4;

  struct Exchange {
    /// How many origins some relay carries.
    int heard = 0;
    /// The payloads that are their origin's only one, and that most relayers carry.
    Messages delivered;
  };

  struct Graded {
    Value value;
    bool committed = false;
  };

  /// The exchange whose payloads were sent in `round`.
  virtual Exchange exchange(View view, Round round) const;
  /// The result of the commit-adopt that began in `round`.
  virtual Graded commit_adopt(View view, Round round) const;
  virtual Value next_input(View view, Round round) const;
  /// Reads the finished ratifiers, oldest first, and decides at the first commit.
  virtual void ratify(Turn& turn) const;
  virtual void send(Turn& turn) const;

  /// The value, bottom included, with the most signers, and their number.
  static Support most_common(Messages messages);

  Kind payload_, no_commit_, relay_, proposal_;
};

}  // namespace sleepysim
