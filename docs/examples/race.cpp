// A chain in one file: see docs/guides/chains.md.
#include <string>

#include <sleepysim/chain.hpp>
#include <sleepysim/property.hpp>

using namespace sleepysim;

class Race : public Protocol {
 public:
  explicit Race(Setup& setup)
      : depth_(setup.integer_option("depth", 0, 1000)),
        block_(setup.declare({.name = "block",
                              .rounds = {0},
                              .period = 1,
                              .ticket = true,
                              .proposes = true,
                              .names_block = true,
                              .chance = 0.01})) {
    declare_chain(setup, {.rounds_per_slot = 1, .proposal = block_});
    setup.claim_liveness(100 + 20 * depth_);
    add_property(setup, {.name = "enough_awake", .check = enough_awake, .is_assumption = true});
  }

  void step(Turn& turn) const override {
    const Block tip = BlockTree(turn).longest(turn.view());
    prefer(turn, tip);
    confirm(turn, tip.ancestor(tip.height() - depth_));
    if (turn.is_eligible(block_)) turn.multicast(block_, make_block(turn, tip).value());
    turn.forget_before(turn.round());
  }

 private:
  static std::string enough_awake(const Observation& run) {
    if (run.awake(run.round()).size() >= 15) return "";
    return "Fewer than 15 correct parties were awake in round " + std::to_string(run.round()) + ".";
  }

  int depth_;
  Kind block_;
};

const RegisterProtocol<Race> race({
    .name = "race",
    .problem = Problem::log,
    .options = {{"depth", "6", "How many blocks at the end are not confirmed"}},
    .relays = true,
});
