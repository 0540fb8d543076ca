// Basic HotStuff. The leader gathers three certificates for its block, one after another, and
// multicasts each. A party keeps the first, locks on the second and decides on the third.
#pragma once

#include "protocols/responsive/hotstuff_views.hpp"

namespace sleepysim {

class HotStuff : public HotStuffViews {
 public:
  /// 2 Delta until all have opened the view, 1 for `new-view`, and 7 from the proposal.
  static constexpr int default_timeout = 10;

  explicit HotStuff(Setup& setup,
                    const std::vector<std::string>& phases = {"prepare", "pre-commit", "commit"});

 private:
  void take_certificate(Turn& turn, Messages votes, std::size_t phase) const;

  Kind certificate_;
};

}  // namespace sleepysim
