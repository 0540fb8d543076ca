// How a deep attack begins: who is corrupt, the inputs, and any twins.
#pragma once

#include "studies/search/deep/improviser.hpp"

namespace sleepysim::search {

struct Opening {
  Attack attack;
  PartySet side{};
  Tactics tactics{};
  Round first_round = 0;
  /// The tactics hold to the end of the run.
  bool is_whole = false;
};

Opening draw_opening(const Target& target, Sampler& sampler);

/// Some of the correct parties: half, one, or just enough for one of the protocol's quorums.
PartySet draw_side(const PartySet& correct, const Target& target, Sampler& sampler);

}  // namespace sleepysim::search
