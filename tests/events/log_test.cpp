// The log's checkers, the freeing of history, and a broadcast repeated in slots.
#include <fmt/format.h>

#include "sim/chain/chain_record.hpp"
#include "sim/chain/chain_statistics.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/model/store.hpp"
#include "tests/events/toys.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

using ChainStep = std::function<void(Turn&, Kind block)>;

/// The leaders take turns, with a round for each slot.
class ChainToy final : public Protocol {
 public:
  ChainToy(sleepysim::Setup& setup, ChainStep step)
      : block_(setup.declare({.name = "block",
                              .rounds = {0},
                              .period = 1,
                              .signer = Signer::rotating_leader,
                              .proposes = true,
                              .names_block = true})),
        step_(std::move(step)) {
    declare_chain(setup, {.rounds_per_slot = 1, .proposal = block_, .reorg_resilient = true});
    setup.claim_liveness(5);
  }
  void step(Turn& turn) const override { step_(turn, block_); }

 private:
  Kind block_;
  ChainStep step_;
};

Plan chain_plan(int slots, const ChainStep& step) {
  const ProtocolInfo info{
      .name = "toy", .problem = Problem::log, .make = [step](sleepysim::Setup& setup) {
        return std::make_unique<ChainToy>(setup, step);
      }};
  return {
      .instance = std::make_shared<const Instance>(info, Parameters{.parties = 4, .slots = slots}),
      .inputs = {1, 1, 1, 1},
      .max_rounds = slots,
      .keep_history = false};
}

/// Follows and confirms the latest block. The leader of `fork_in` skips that one.
ChainStep follow_latest(int fork_in = -1) {
  return [fork_in](Turn& turn, Kind block) {
    const Block tip = BlockTree(turn).ghost({}, turn.view());
    prefer(turn, tip);
    confirm(turn, tip);
    if (turn.is_eligible(block))
      turn.multicast(block, make_block(turn, turn.round() == fork_in ? tip.parent() : tip).value());
    turn.forget_before(turn.round() - 1);
  };
}

TEST(Log, ASoundChainPassesWithLittleKept) {
  const Record record = run_lockstep(chain_plan(3000, follow_latest()));
  EXPECT_FALSE(check_all(record).failure());
  EXPECT_EQ(record.chain->confirmed, 2999);
  EXPECT_EQ(statistics_of_chain(record).block_latency.value_or(Waits{}).mean, 1);
  EXPECT_LT(record.store->size(), 100);
  EXPECT_LT(record.dispatches.size(), 100);
}

TEST(Log, ALateForkIsCaughtWithItsBlocksPartiesAndSlot) {
  const Record record = run_lockstep(chain_plan(1000, follow_latest(902)));
  EXPECT_THAT(check_safety(record).story,
              AllOf(HasSubstr("in slot 901: correct party 0 confirmed party 1's block of slot 901"),
                    HasSubstr("confirmed party 2's block of slot 902")));
  EXPECT_THAT(check_reorg_resilience(record).story, HasSubstr("made party 1's block of slot 901"));
  EXPECT_EQ(record.chain->reorgs.size(), 1);
}

TEST(Log, AChainThatStopsGrowingIsCaught) {
  const Record record =
      run_lockstep(chain_plan(100, [step = follow_latest()](Turn& turn, Kind block) {
        if (turn.round() < 50) step(turn, block);
      }));
  EXPECT_THAT(check_liveness(record).story,
              HasSubstr("had not confirmed the transactions of round 49"));
}

TEST(Log, ASleeperCatchesUpOnBlocksWhoseMessagesAreFreed) {
  Plan plan = chain_plan(400, follow_latest());
  set_adversary(plan, [](Roster& roster) {
    if (roster.round() > 5 && roster.round() < 390) roster.set_awake({0, 1, 2});
  });
  const Record record = run_lockstep(plan);
  EXPECT_FALSE(check_all(record).failure());
  EXPECT_EQ(record.chain->tips[3], record.chain->tips[0]);
}

TEST(Log, OnlyKeptMessagesOutlastAFreeing) {
  const auto keeping = [](auto kept, auto read) {
    return run_lockstep(chain_plan(200, [read, step = follow_latest()](Turn& turn, Kind block) {
      auto& first = turn.memory<decltype(kept)>();
      if (turn.round() == 1) first = turn.view();
      if (turn.round() > 1) {
        EXPECT_EQ(block_of(read(first).content()).slot(), 0);
      }
      step(turn, block);
    }));
  };
  EXPECT_FALSE(keeping(KeptMessages(), [](const KeptMessages& kept) { return kept.get(); }).fault);
  EXPECT_THAT(keeping(Messages(), [](Messages kept) { return kept; }).fault.value_or(Fault{}).what,
              HasSubstr("KeptMessages"));
}

TEST(Log, TheAdversaryMakesOnlyBlocksThatItMay) {
  Plan plan = chain_plan(3, follow_latest());
  plan.corrupt = {1};
  const Kind kind = kind_named(plan, "block");
  set_adversary(plan, {}, [kind](Move& move) {
    if (move.round() != 2) return;
    EXPECT_THROW(make_block(move, 0, {}, 0), ForbiddenMove);
    EXPECT_THROW(make_block(move, 1, {}, 2), ForbiddenMove);
    EXPECT_THROW(make_block(move, 1, {}, 5), ForbiddenMove);
    const Block block = make_block(move, 1, confirmed(move, 0), 1);
    EXPECT_THROW(make_block(move, 1, block, 1), ForbiddenMove);
    EXPECT_TRUE(move.sign(1, {.kind = kind, .value = block.value(), .stamp = 1}).valid());
    EXPECT_FALSE(move.sign(1, {.kind = kind, .value = block.parent().value(), .stamp = 1}).valid());
    EXPECT_FALSE(move.sign(1, {.kind = kind, .value = 77, .stamp = 1}).valid());
  });
  EXPECT_EQ(run_lockstep(plan).rounds.size(), 3);
}

TEST(Load, TransactionsWaitHalfASlotLongerAndFillTheBlocks) {
  const std::string start =
      "{protocol: bb2, parties: 5, slots: 200, options: {period: 4}, network: {model: lockstep}, "
      "load: ";
  const Outcome light = outcome_of(start + "{rate: 10/round}}");
  const ChainStatistics figures = statistics_of_chain(light.record);
  EXPECT_EQ(figures.confirmed_transactions, 199 * 40);
  EXPECT_NEAR(figures.transaction_latency.value_or(Waits{}).mean, 4, 1e-9);
  EXPECT_NEAR(figures.transaction_latency.value_or(Waits{}).p99, 5.95, 0.01);
  const Outcome capped = outcome_of(start + "{rate: 10/round, size: 1kB, block_size: 20kB}}");
  EXPECT_EQ(statistics_of_chain(capped.record).confirmed_transactions, 199 * 20);
  EXPECT_EQ(capped.record.rounds[4].bytes - light.record.rounds[4].bytes, 4 * (20'000 - 40 * 250));
}

TEST(Load, AutoFindsTheLeastDeltaThatCarriesIt) {
  const std::string start =
      "{protocol: bb2, parties: 8, slots: 20, load: 500/s, network: {platform: europe, bandwidth: "
      "50Mbps";
  const Outcome least = outcome_of(start + "}}");
  EXPECT_FALSE(least.verdicts.synchrony.violated());
  EXPECT_EQ(least.record.chain->confirmed, 20);
  EXPECT_TRUE(outcome_of(fmt::format("{}, delta: {}ns}}}}", start, least.record.delta * 85 / 100))
                  .verdicts.synchrony.violated());
}

TEST(Slots, NothingIsReplayedAndEachHasItsLeader) {
  const Outcome outcome =
      outcome_of("{protocol: bb2, parties: 3, leader: 2, inputs: [5, 6, 7], slots: 4}");
  std::vector<Value> log;
  for (const Confirmation& each : outcome.record.chain->log) log.push_back(each.block->payload);
  EXPECT_THAT(log, ::testing::ElementsAre(7, 5, 6, 7));
}

TEST(Slots, APartyThatSleptThroughManyConfirmsThemAsItWakes) {
  for (const char* protocol : {"bb2", "bb3"}) {
    const Outcome outcome =
        outcome_of(fmt::format("{{protocol: {}, parties: 5, slots: 100, network: {{model: "
                               "lockstep}}, adversary: {{awake: {{3-90: 0-3}}}}}}",
                               protocol));
    EXPECT_FALSE(outcome.verdicts.failure());
    EXPECT_EQ(outcome.record.chain->tips[4]->height, 100);
  }
}

TEST(Slots, APartitionForksThemAndASilentLeaderStallsAReliableBroadcast) {
  const Outcome split = outcome_of(
      "{protocol: bb2, parties: 6, slots: 60, network: {faults: [{from: 40, until: 70, partition: "
      "[0-2]}]}}");
  EXPECT_THAT(check_safety(split.record).story,
              AllOf(HasSubstr("in slot 40"), HasSubstr("the empty block of slot 40")));
  const Outcome stalled =
      outcome_of("{protocol: bracha, parties: 4, slots: 10, adversary: {corrupt: 3}}");
  EXPECT_EQ(stalled.record.chain->confirmed, 3);
  EXPECT_THAT(check_liveness(stalled.record).story, HasSubstr("In slot 3"));
}

TEST(Log, FreeingCarriesNoBlockAcrossAPartition) {
  const Outcome outcome = outcome_of(
      "{protocol: longest-chain, parties: 30, slots: 200, options: {kappa: 12, block_chance: 0.01},"
      " network: {model: lockstep, faults: [{from: 20, until: 190, partition: [0-14, 15-29]}]}}");
  EXPECT_TRUE(outcome.record.chain->conflict);
}

TEST(Log, AfterAConflictOnlySharedBlocksCountAsConfirmedByAll) {
  const Outcome outcome = outcome_of(
      "{protocol: longest-chain, parties: 4, slots: 60, options: {kappa: 2, block_chance: 1},"
      " load: 1/round, network: {model: lockstep, faults: [{from: 10, partition: [0-1, 2-3]}]}}");
  EXPECT_GT(outcome.record.chain->confirmed, 50);
  const std::int64_t shared = statistics_of_chain(outcome.record).confirmed_transactions;
  EXPECT_THAT(shared, AllOf(::testing::Gt(5), ::testing::Le(11)));
}

TEST(Log, LivenessIsNotJudgedIfNobodyStaysLongEnoughToJoin) {
  const auto growth = [](const std::string& adversary) {
    return check_liveness(
        outcome_of("{protocol: goldfish, slots: 100, adversary: {" + adversary + "}}").record);
  };
  EXPECT_EQ(growth("").status, Status::holds);
  EXPECT_EQ(growth("participation: handover").status, Status::not_applicable);
}

TEST(Log, AScriptNamesAnEarlierSlotsBlock) {
  const Outcome outcome = outcome_of(
      "{protocol: goldfish, parties: 4, slots: 3, adversary: {corrupt: 3, send: [{round: 7, from: "
      "3,"
      " kind: vote, slot: 1}]}}");
  const auto vote = std::ranges::find(outcome.record.dispatches, true, &Dispatch::corrupt);
  ASSERT_NE(vote, outcome.record.dispatches.end());
  EXPECT_THAT(block_text(vote->messages.content().value()), HasSubstr("of slot 1"));
  EXPECT_THAT(refusal_of("{protocol: bb2, adversary: {corrupt: 3, send: [{round: 1, from: 3, "
                         "kind: vote, slot: 0}]}}"),
              HasSubstr("names no block"));
}

TEST(Slots, AnAutomaticDeltaCoversAnySkew) {
  const Outcome outcome = outcome_of(
      "{protocol: bb2, parties: 5, slots: 5, network: {platform: europe, clock_skew: 30s}}");
  EXPECT_EQ(outcome.record.chain->confirmed, 5);
}

TEST(Slots, RunOnEveryModel) {
  for (const char* protocol : {"bb2", "bracha", "simplex"}) {
    for (const char* network :
         {"delta: 7, delays: random", "model: route, clock_skew: 5ms", "model: flow"}) {
      const Outcome outcome = outcome_of(fmt::format(
          "{{protocol: {}, parties: 4, slots: 20, network: {{{}}}}}", protocol, network));
      EXPECT_EQ(outcome.record.chain->confirmed, 20) << protocol << network;
      EXPECT_FALSE(outcome.verdicts.failure() || outcome.verdicts.synchrony.violated())
          << protocol << network;
    }
  }
}

TEST(Slots, BadSettingsAreRefused) {
  EXPECT_THAT(refusal_of("{protocol: ba3, slots: 5}"), HasSubstr("no leader"));
  EXPECT_THAT(refusal_of("{protocol: bb2, slots: 1e9}"), HasSubstr("limit of 100,000"));
  EXPECT_THAT(refusal_of("{protocol: bb2, slots: 100000, options: {period: 1000}}"),
              HasSubstr("limit of 2,000,000"));
  EXPECT_THAT(refusal_of("{protocol: bb2, slots: 5, load: {rate: 500}}"), HasSubstr("500/s"));
  EXPECT_THAT(refusal_of("{protocol: bb2, slots: 5, load: {rate: 1e12/s}}"), HasSubstr("limit"));
  EXPECT_THAT(refusal_of("{protocol: bb2, slots: 5, load: {rate: 1/s, size: 9MB}}"),
              HasSubstr("does not fit"));
  EXPECT_THAT(refusal_of("{protocol: bb2, slots: 5, adversary: {strategy: corrupt-leader}}"),
              HasSubstr("corrupt_at"));
  EXPECT_THAT(outcome_of("{protocol: bb2, load: {rate: 1/s}}").warnings,
              ::testing::Contains(HasSubstr("add `slots`")));
}

}  // namespace
}  // namespace sleepysim::testing
