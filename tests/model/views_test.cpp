// Holds the cached views and set questions against a naive view, on random executions.
#include <gtest/gtest.h>

#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"
#include "tests/harness/executions.hpp"
#include "tests/model/naive_view.hpp"

namespace sleepysim {
namespace {

PartySet coin_set(Random& random, int parties) {
  PartySet set;
  for (PartyId party = 0; party < parties; ++party) {
    if (random.chance(0.6)) set.insert(party);
  }
  return set;
}

// Mostly well formed, so that views differ, and now and then malformed in one way.
Draft random_draft(Move& move, Random& random, Messages unsent) {
  std::vector<const KindInfo*> kinds;
  for (const KindInfo& kind : move.kinds()) {
    if (kind.due(move.round()) || random.chance(0.1)) kinds.push_back(&kind);
  }
  const KindInfo& kind =
      kinds.empty() ? move.kinds().front() : *kinds[random.below(static_cast<int>(kinds.size()))];
  Draft draft{.kind = kind.kind, .number = random.chance(0.1) ? 1 : 0};
  if ((kind.spec.holds != Holds::nothing) != random.chance(0.1)) draft.value = random.below(3);
  Messages pool;
  for (const Kind inner : kind.carries) pool = pool | (move.sent() | unsent).of(inner);
  if (kind.spec.certificate && random.chance(0.9)) pool = pool.with(draft.value);
  if (random.chance(0.05)) pool = pool | unsent;
  draft.carried = pool.from(move.parties(coin_set(random, move.parties())));
  return draft;
}

struct HeldBack {
  PartySet from, to;
};

// Every correct message between the two sets comes a round and a half late.
Plan random_plan(const char* protocol, int parties, std::uint64_t seed, const HeldBack& held) {
  auto random = std::make_shared<Random>(seed);
  std::vector<Value> inputs(parties);
  for (Value& input : inputs) input = random->below(3);
  Plan plan = testing::plan_for(*find_protocol(protocol), inputs, {0, 2, parties - 1});
  plan.max_rounds = parties > 20 ? 5 : 13;
  plan.asynchronous = true;
  testing::set_adversary(
      plan, [=](Roster& roster) { roster.set_awake(coin_set(*random, parties)); },
      [=](Move& move) {
        move.delay(held.from, held.to, 5 * move.delta() / 2);
        Messages unsent;
        for (int count = 0; count < 8; ++count) {
          const PartyId signer = move.corrupt().ids()[random->below(3)];
          const Message message = move.sign(signer, random_draft(move, *random, unsent));
          unsent = unsent | message;
          const Time delay = 1 + random->below(2 * static_cast<int>(move.delta()));
          if (random->chance(0.7)) move.send(message, coin_set(*random, parties), delay);
        }
      },
      plan.max_rounds);
  return plan;
}

naive::Notes naive_view(naive::Library& library, const Record& record, PartyId party, Round round,
                        const HeldBack& held) {
  naive::Notes known;
  for (const Dispatch& dispatch : record.dispatches) {
    if (dispatch.round >= round || !dispatch.to.contains(party)) continue;
    for (const int note : library.copy(dispatch.messages)) {
      const bool late = held.from.contains(library[note].signer) && held.to.contains(party);
      const Time delay = dispatch.delay.value_or(late ? 5 * record.delta / 2 : record.delta);
      if (dispatch.time + delay <= round * record.delta) library.learn(known, note);
    }
  }
  return known;
}

naive::Signers plain(Parties parties) {
  const std::vector<PartyId> ids = parties.to_set().ids();
  return {ids.begin(), ids.end()};
}

void expect_same_answers(naive::Library& library, Messages cached, const naive::Notes& notes) {
  const auto pair = [](Support support) { return std::pair(support.value, support.count); };
  ASSERT_EQ(library.copy(cached), notes);
  ASSERT_EQ(cached.size(), std::ssize(notes));
  EXPECT_EQ(plain(cached.signers()), library.signers(notes));
  EXPECT_EQ(plain(cached.equivocators()), library.equivocators(notes));
  EXPECT_EQ(pair(cached.plurality()), library.best(notes, false));
  EXPECT_EQ(pair(cached.heaviest()), library.best(notes, true));
  EXPECT_EQ(library.copy(cached.carried_by_majority()), library.majority_of(notes, false));
  EXPECT_EQ(plain(cached.origins_carried_by_majority()), library.majority_of(notes, true));
  EXPECT_EQ(library.copy(cached.with(1)),
            library.where(notes, [](const naive::Note& note) { return note.value == 1; }));
  EXPECT_EQ(library.copy(cached.from(2)),
            library.where(notes, [](const naive::Note& note) { return note.signer == 2; }));
  EXPECT_EQ(library.copy(cached.where([](Content content) { return content.weight() > 2; })),
            library.where(notes, [&](const naive::Note& note) {
              return library.signers(note.carried).size() > 2;
            }));
}

// Returns the number of distinct views.
int expect_naive_views(const Record& record, const HeldBack& held) {
  naive::Library library(*record.instance);
  std::set<naive::Notes> distinct;
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    for (const PartyId party : record.rounds[round].awake& PartySet::all(8)) {
      const std::optional<View> view = record.view(party, round);
      const naive::Notes known = naive_view(library, record, party, round, held);
      if (!view) continue;
      EXPECT_EQ(library.copy(*view), known) << "party " << party << ", round " << round;
      distinct.insert(known);
      for (const KindInfo& kind : record.instance->kinds()) {
        const Round stamp = kind.stamped() ? round - 1 - kind.start : kind.spec.rounds.front();
        expect_same_answers(library, view->of(kind.kind, stamp),
                            library.where(known, [&](const naive::Note& note) {
                              return note.kind == kind.kind.index && note.stamp == stamp;
                            }));
      }
    }
  }
  return static_cast<int>(distinct.size());
}

TEST(Views, MatchTheNaiveOnesUnderLockstep) {
  int distinct = 0;
  std::uint64_t seed = 0;
  for (const char* protocol : {"bb2", "bb3", "ba1", "ba2", "ba3", "gafni-losa"}) {
    // The larger size spreads party sets over more than one word.
    for (const int parties : {6, 9, 11, 70}) {
      distinct += expect_naive_views(run_lockstep(random_plan(protocol, parties, ++seed, {})), {});
    }
  }
  EXPECT_GT(distinct, 500);
}

TEST(Views, MatchTheNaiveOnesWhenCorrectMessagesAreLate) {
  const HeldBack held{{1, 3, 4}, {4, 5, 6}};
  int distinct = 0;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Plan plan = random_plan(seed % 2 == 0 ? "bb3" : "ba3", 9, seed, held);
    expect_naive_views(run_lockstep(random_plan("bb3", 9, seed, held)), held);
    distinct += expect_naive_views(run_bounded(plan, 4, Delays::random), held);
  }
  EXPECT_GT(distinct, 150);
}

}  // namespace
}  // namespace sleepysim
