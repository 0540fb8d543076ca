// A campaign that follows executions to their end. It goes back to a state that an earlier one
// reached, and tries something new from there.
#pragma once

#include "studies/search/campaign.hpp"

namespace sleepysim::search {

std::optional<Finding> run_deep_campaign(const Campaign& campaign, Runner& runner,
                                         const KeepGoing& keep_going);

}  // namespace sleepysim::search
