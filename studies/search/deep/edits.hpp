// Blind changes to when things happen in an attack, and to who signs its messages.
#pragma once

#include "studies/search/mutator.hpp"

namespace sleepysim::search {

/// One change, where any applies. The attack has yet to be fitted to the model.
void edit_timing(Attack& attack, const Target& target, Sampler& sampler, Window window);

/// Gives rounds instants inside them, which changes nothing yet, and uses some in the window: some
/// parties' messages become fast, or parties wake or fall asleep inside a round.
void refine_time(Attack& attack, const Target& target, Sampler& sampler, Window window);

/// From that round on the persona speaks to that side alone and, if `is_deaf`, hears no other.
void take_side(ScriptedPersona& persona, Round round, const PartySet& side, bool is_deaf,
               const Attack& attack, const Target& target);

}  // namespace sleepysim::search
