// Synthetic platforms.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "platforms/definition.hpp"
#include "support/node.hpp"

namespace sleepysim::platforms {

/// The name and summary of each.
std::vector<std::pair<std::string, std::string>> list_generators();
/// `spec` is a map with `generator` and its options.
PlatformDefinition generate(const Node& spec);

}  // namespace sleepysim::platforms
