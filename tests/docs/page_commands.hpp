// Runs the commands of a Markdown page, and holds them to what the page says of them.
#pragma once

#include <string>
#include <vector>

namespace sleepysim::testing {

struct FencedBlock {
  std::string language;
  std::string text;
};

std::vector<FencedBlock> fenced_blocks(const std::string& page);

/// Runs the `sh` blocks in one shell, in a copy of the source tree. A command must succeed, unless
/// it ends in "# exits N". A `text` block must be what the `sh` block before it printed, with or
/// without its standard error, where a line "..." stands for any lines. Empty if all is so.
std::string untruths_of(const std::string& page);

}  // namespace sleepysim::testing
