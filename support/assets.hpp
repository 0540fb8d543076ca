// Files compiled into the library by cmake/Embed.cmake.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sleepysim {

/// `name` is the path in the source tree, such as "platforms/assets/world.yaml". Throws
/// std::out_of_range if there is none.
std::string_view asset(std::string_view name);
/// The sorted names that start with `prefix`.
std::vector<std::string> asset_names(std::string_view prefix);

}  // namespace sleepysim
