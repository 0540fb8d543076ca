// The coastlines of a page's map.
#pragma once

#include <string_view>

#include "support/json.hpp"

namespace sleepysim {

/// The lines of an ESRI shapefile, rounded to tenths of a degree. Each is a list of steps east and
/// north in turn, the first from 0, 0. Throws std::out_of_range if the file is cut short.
Json coastlines_of(std::string_view shapefile);

/// Natural Earth's, or none if the build did not find them.
Json world_coastlines();

}  // namespace sleepysim
