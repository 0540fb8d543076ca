// What `platform` prints.
#pragma once

#include <string>

#include "platforms/statistics.hpp"

namespace sleepysim {

std::string platform_summary(const Platform& platform, const PlatformStatistics& figures);

}  // namespace sleepysim
