// What a program could write against the first release's headers.
#include <gtest/gtest.h>

#include <sleepysim/adversary.hpp>
#include <type_traits>

namespace {

using namespace sleepysim;

// A likely name for a party's state, which a name of ours would make ambiguous.
struct Replica {
  Value lock;
};

}  // namespace

static_assert(std::is_same_v<decltype(&Turn::enough), bool (Turn::*)(const char*, int, int, int)>);
static_assert(std::is_same_v<decltype(&Turn::unless), bool (Turn::*)(const char*, bool)>);

TEST(ReleasedApi, AConstantOfMinusOneIsBottom) {
  constexpr Value none = -1;
  EXPECT_TRUE(Replica{none}.lock.is_bottom());
}
