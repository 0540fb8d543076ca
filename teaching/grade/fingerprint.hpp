// Short texts that are equal for files that say the same. Released versions' are stored, so the way
// in which they are worked out must not change.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "support/node.hpp"

namespace sleepysim::grading {

/// Comments, layout, quotes, anchors, and the order and letter case of keys do not count.
std::string fingerprint_of_document(const Node& document);
/// Blank lines, and spaces at the end of a line, do not count.
std::string fingerprint_of_code(std::string_view text);
/// As a document if its name ends in .yaml, and else as code, in any encoding and with any line
/// ends. Empty if it cannot be read.
std::string fingerprint_of_file(const std::filesystem::path& file);

}  // namespace sleepysim::grading
