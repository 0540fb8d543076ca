// Reads a platform file of any format, chosen by its content.
#pragma once

#include <filesystem>

#include "platforms/definition.hpp"
#include "support/node.hpp"

namespace sleepysim::platforms {

/// `options` is the scenario's map with `file`.
PlatformDefinition import_file(const std::filesystem::path& path, const Node& options);

}  // namespace sleepysim::platforms
