// When a user's protocol or strategy has the name of a built-in one.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "sim/model/user_code.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim {

/// The built-in one gives way, since the user's program may be older than it is. The `reserved`
/// names were taken from the start, and stay so.
template <typename Info>
void make_room_for(const Info& info, std::map<std::string, Info>& registry,
                   std::string_view reserved) {
  const auto taken = registry.find(lower_case(info.name));
  if (taken == registry.end() || is_one_of(taken->first, reserved)) return;
  if (is_built_in(taken->second.make.target_type()) && !is_built_in(info.make.target_type()))
    registry.erase(taken);
}

}  // namespace sleepysim
