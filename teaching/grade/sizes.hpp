// A check's scenario with other numbers of parties.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "teaching/grade/rubric.hpp"

namespace sleepysim::grading {

/// One for each size of the range, and then for those that `draw` picks, which get their seeds from
/// it too. Smallest first.
std::vector<Node> at_further_sizes(const Node& document, const Sizes& sizes, std::uint64_t draw);

/// Deals the parties to the groups, from party 0 on. Throws InputError if they are too few.
Node with_groups(Node document, const std::vector<GroupSize>& groups,
                 const std::filesystem::path& folder);

}  // namespace sleepysim::grading
