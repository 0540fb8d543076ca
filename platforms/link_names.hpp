// Finds the links that a user names.
#pragma once

#include <vector>

#include "platforms/platform.hpp"

namespace sleepysim {

/// `name` is two sites or routers, for the links between them both ways, or one link's name. The
/// letter case counts only where it tells two names apart. Throws InputError rather than give none.
std::vector<LinkId> links_named(const Platform& platform, const Node& name);

}  // namespace sleepysim
