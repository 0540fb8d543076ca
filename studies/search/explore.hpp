// Campaign after campaign, each longer than the last, until one finds something.
#pragma once

#include "studies/search/executor.hpp"
#include "studies/search/schedule.hpp"

namespace sleepysim::search {

/// The first finding in the order of the campaigns, and what they covered up to it.
TaskResult explore(Targets& targets, Executor& executor, const Exploration& exploration);

}  // namespace sleepysim::search
