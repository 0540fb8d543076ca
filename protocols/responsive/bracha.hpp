// Bracha's reliable broadcast: echo the leader's value, vote on enough echoes or votes, deliver.
#pragma once

#include "sleepysim/events.hpp"

namespace sleepysim {

class Bracha : public EventProtocol {
 public:
  static std::vector<ProtocolOption> options();

  /// Without `amplifies`, f + 1 votes do not make a party vote.
  explicit Bracha(Setup& setup, bool amplifies = true);
  void start(Turn& turn) const override;

 private:
  struct State {
    bool has_echoed = false;
    bool has_voted = false;
  };

  void echo(Turn& turn, Message proposal) const;
  void vote(Turn& turn, Messages support) const;
  void deliver(Turn& turn, Messages votes) const;

  Kind propose_, echo_, vote_;
};

}  // namespace sleepysim
