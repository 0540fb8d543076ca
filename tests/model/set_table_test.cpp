#include "sim/model/set_table.hpp"

#include <algorithm>
#include <set>

#include <gtest/gtest.h>

#include "sleepysim/basics.hpp"

namespace sleepysim {
namespace {

std::vector<std::uint32_t> members_of(const SetTable& table, SetId set) {
  std::vector<std::uint32_t> members;
  table.for_each(set, [&](std::uint32_t member) { members.push_back(member); });
  return members;
}

TEST(SetTable, AnExtensionIsTheSameSetHoweverItIsMade) {
  Random random(1);
  SetTable table;
  int extensions = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    // Few enough members that a set often comes up again, split in another way.
    std::vector<std::uint32_t> base;
    std::vector<std::uint32_t> extras;
    std::set<std::uint32_t> all;
    for (const std::uint32_t member : {3U, 40U, 64U, 700U, 701U, 1500U, 4000U, 9000U}) {
      if (random.chance(0.4)) all.insert(base.emplace_back(member));
      if (random.chance(0.3)) all.insert(extras.emplace_back(member));
    }
    const std::vector<std::uint32_t> expected(all.begin(), all.end());
    const SetId extended = table.extend(table.of_members(base), extras);
    if (table.extension(extended)) ++extensions;
    ASSERT_EQ(table.size(extended), std::ssize(expected));
    if (random.chance(0.7)) continue;
    ASSERT_EQ(extended, table.of_members(expected));
    ASSERT_EQ(members_of(table, extended), expected);
    if (trial % 100 == 0) table.clear();
  }
  EXPECT_GT(extensions, 100);
}

}  // namespace
}  // namespace sleepysim
