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

// So are these, and the name `bracha`, which a built-in protocol took later.
struct Block {};
struct Property {};

class OwnBracha : public Protocol {
 public:
  explicit OwnBracha(Setup& /*setup*/) {}
  void step(Turn& /*turn*/) const override {}
  void on_message(Block /*block*/, Property /*property*/) const {}
};

}  // namespace

static_assert(std::is_same_v<decltype(&Turn::enough), bool (Turn::*)(const char*, int, int, int)>);
static_assert(std::is_same_v<decltype(&Turn::unless), bool (Turn::*)(const char*, bool)>);

TEST(ReleasedApi, AConstantOfMinusOneIsBottom) {
  constexpr Value none = -1;
  EXPECT_TRUE(Replica{none}.lock.is_bottom());
}

TEST(ReleasedApi, AUsersNameOutranksALaterBuiltInOne) {
  const auto make = [](sleepysim::Setup& setup) { return std::make_unique<OwnBracha>(setup); };
  EXPECT_NO_THROW(register_protocol({.name = "bracha", .make = make}));
  EXPECT_THROW(register_protocol({.name = "bracha", .make = make}), std::invalid_argument);
  EXPECT_THROW(register_protocol({.name = "bb2", .make = make}), std::invalid_argument);
  const auto idle = [](StrategySettings& /*settings*/) { return std::make_unique<Adversary>(); };
  EXPECT_NO_THROW(register_strategy({.name = "hold", .make = idle}));
}
