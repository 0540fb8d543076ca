// The platform and trace files that a scenario names, and finding them again after a move.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "runner/scenario/scenario.hpp"

namespace sleepysim::notation {

/// Whether `platform` is one word that is not the name of a built-in platform or generator.
bool is_platform_file(const Node& platform);

/// Stored scenarios and sweeps hold what these two give, so they must never change.
std::uint64_t mix_text(std::uint64_t digest, std::string_view text);
std::uint64_t checksum_of(const std::filesystem::path& file);

/// The scenario's `checksums`: each file that it names, by absolute path. Null if there are none.
Node write_checksums(const Scenario& scenario);

/// Points each absolute path whose file has moved or changed to the right file near the scenario.
/// Throws InputError if no file there has the checksum. Without one, it adds a notice.
void locate_named_files(const Node* checksums, Scenario& scenario);

}  // namespace sleepysim::notation
