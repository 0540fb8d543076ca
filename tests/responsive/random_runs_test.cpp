// The sound protocols under every strategy, with random delays, GST, partitions, skew and sleep.
#include "tests/properties/effort.hpp"
#include "tests/responsive/responsive_runs.hpp"

namespace sleepysim::testing {
namespace {

template <typename Item>
Item one_of(Random& random, const std::vector<Item>& items) {
  return items[random.below(static_cast<int>(items.size()))];
}

PartySet some_parties(Random& random, int parties, int count) {
  std::vector<PartyId> ids = PartySet::all(parties).ids();
  random.shuffle(ids);
  PartySet some;
  for (int index = 0; index < count; ++index) some.insert(ids[index]);
  return some;
}

std::string listed(const PartySet& parties) {
  return parties.empty() ? "[]" : "[" + parties.text() + "]";
}

std::string random_network(Random& random, int parties, int delta, int gst) {
  std::string text =
      fmt::format("network:\n  model: bounded\n  delta: {}\n  delays: {}\n", delta,
                  one_of<const char*>(random, {"random", "random", "split", "max", "min"}));
  if (gst > 0) text += fmt::format("  gst: {}\n", gst);
  if (random.chance(0.3)) text += fmt::format("  clock_skew: {}\n", 1 + random.below(delta));
  if (gst > 1 && random.chance(0.5)) {
    const PartySet side = some_parties(random, parties, 1 + random.below(parties - 1));
    text += fmt::format("  faults: [{{from: {}, until: {}, partition: [{}]}}]\n",
                        random.below(gst / 2), gst, listed(side));
  }
  return text;
}

/// Up to GST they may be far longer than Delta.
std::string random_delays(Random& random, int parties, int delta, int gst) {
  std::string text = "  delays:\n";
  for (int left = 1 + random.below(12); left > 0; --left) {
    const int first = random.below(gst / delta + 10);
    const int last = first + random.below(12);
    const PartySet from = some_parties(random, parties, 1 + random.below(parties));
    const PartySet to = some_parties(random, parties, 1 + random.below(parties / 2));
    text += fmt::format("    - {{round: {}-{}, from: {}, to: {}, delay: {}}}\n", first, last,
                        listed(from), listed(to), 1 + random.below(gst > 0 ? 12 * delta : delta));
  }
  return text;
}

std::string random_run(const ProtocolInfo& protocol, const std::string& strategy, int seed,
                       bool sleeps) {
  Random random(seed, protocol.name + strategy);
  const int parties = (protocol.name == "minimmit" ? 6 : 4) + random.below(8);
  const int delta = one_of<int>(random, {1, 3, 10});
  const int gst = random.chance(0.7) ? random.below(40 * delta) : 0;
  // An adaptive strategy needs room.
  const int corrupt =
      protocol.resilience.most_corrupt(parties) - (strategy.starts_with("corrupt-") ? 1 : 0);
  std::string text = fmt::format("protocol: {}\nparties: {}\nseed: {}\ninputs: random\n",
                                 protocol.name, parties, seed);
  if (protocol.name != "bracha" && seed % 2 == 1) text += "slots: 40\n";
  text += random_network(random, parties, delta, gst);
  text += fmt::format("adversary:\n  strategy: {}\n  corrupt: {}\n", strategy,
                      listed(some_parties(random, parties, corrupt)));
  text += random_delays(random, parties, delta, gst);
  if (!sleeps) return text;
  text += fmt::format("  backlog: {}\n  awake:\n",
                      one_of<const char*>(random, {"oldest-first", "newest-first", "random"}));
  for (int round = 0; round < 90;) {
    const int last = round + random.below(40);
    text += fmt::format("    {}-{}: {}\n", round, last,
                        listed(some_parties(random, parties, parties - 1 - random.below(2))));
    round = last + 1;
  }
  return text;
}

std::vector<std::string> every_strategy() {
  std::vector<std::string> names;
  for (const auto& list : {list_strategies(), list_adaptive_strategies()}) {
    for (const CatalogueEntry& entry : list) names.push_back(entry.name);
  }
  return names;
}

bool is_safe(const Outcome& outcome) {
  return !outcome.record.fault && !outcome.verdicts.agreement.violated() &&
         status_of(outcome, "safety") != "violated";
}

/// Chained HotStuff promises no progress without four correct leaders in a row.
bool must_progress(const Outcome& outcome) {
  const std::vector<NamedVerdict>& assumed = outcome.verdicts.own_assumptions;
  return assumed.empty() || !assumed.front().verdict.violated();
}

class RandomRuns : public ::testing::TestWithParam<const char*> {};

TEST_P(RandomRuns, AreSafeAndLive) {
  int runs = 0;
  int with_output = 0;
  for (const std::string& strategy : every_strategy()) {
    for (int seed = 0; seed < 30 * effort(); ++seed, ++runs) {
      const std::string text = random_run(*find_protocol(GetParam()), strategy, seed, false);
      const Outcome outcome = run_yaml(text);
      ASSERT_FALSE(outcome.verdicts.timing_model.violated()) << text;
      ASSERT_TRUE(is_safe(outcome)) << failure_of(outcome) << "\n" << text;
      if (!must_progress(outcome)) continue;
      ASSERT_NE(status_of(outcome, "liveness"), "violated") << failure_of(outcome) << "\n" << text;
      ASSERT_EQ(failure_of(outcome), "") << text;
      const auto& chain = outcome.record.chain;
      with_output += (chain ? chain->confirmed : outcome.verdicts.deciders) > 0 ? 1 : 0;
    }
  }
  EXPECT_GT(with_output, runs * 2 / 3);
}

// Sleep is beyond these protocols' claims, but it only delays a party, so all must catch up.
TEST_P(RandomRuns, WithSleepAreSafeAndGoOnOnceAllAreAwake) {
  for (const std::string& strategy : every_strategy()) {
    for (int seed = 0; seed < 14 * effort(); ++seed) {
      const std::string text = random_run(*find_protocol(GetParam()), strategy, seed, true);
      const Outcome outcome = run_yaml(text);
      ASSERT_TRUE(is_safe(outcome)) << failure_of(outcome) << "\n" << text;
      if (!must_progress(outcome)) continue;
      ASSERT_FALSE(outcome.verdicts.termination.violated()) << failure_of(outcome) << "\n" << text;
      ASSERT_NE(status_of(outcome, "totality"), "violated") << text;
      ASSERT_TRUE(!outcome.record.chain || outcome.record.latest_view >= 40) << text;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Sound, RandomRuns,
                         ::testing::Values("bracha", "simplex", "minimmit", "hotstuff",
                                           "hotstuff-chained"));

TEST(RandomRunControls, BreakSafetyWhenQuorumsAreTooSmall) {
  for (const char* protocol : {"bracha", "simplex", "minimmit", "hotstuff", "hotstuff-chained"}) {
    const char* quorum = protocol == std::string("minimmit") ? "finalize_quorum" : "quorum";
    int broken = 0;
    for (int seed = 0; seed < 60; ++seed) {
      const Outcome outcome =
          run_yaml(random_run(*find_protocol(protocol), "equivocate", seed, false) +
                   fmt::format("options: {{{}: 40%}}", quorum));
      EXPECT_FALSE(outcome.record.fault) << failure_of(outcome);
      broken += is_safe(outcome) ? 0 : 1;
    }
    EXPECT_GT(broken, 0) << protocol;
  }
}

}  // namespace
}  // namespace sleepysim::testing
