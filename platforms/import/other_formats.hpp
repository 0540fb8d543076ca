// Formats that people try as platforms and that are not read, so that the refusal can name them.
#pragma once

#include <string_view>

#include "platforms/import/source.hpp"

namespace sleepysim::platforms {

/// Both throw InputError if they know the format: from the start of a text, or from the tag of an
/// XML document's root.
void refuse_other_format(std::string_view start, const Source& source);
void refuse_other_xml(std::string_view root, const Source& source);

/// Lists the formats that are read.
[[noreturn]] void refuse_format(const Source& source, const std::string& cause);

/// Whether some line starts with `word`, in any letter case, and the next thing after it is `mark`.
bool has_line_starting(std::string_view text, std::string_view word, std::string_view mark);

}  // namespace sleepysim::platforms
