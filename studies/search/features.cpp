#include "studies/search/features.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

namespace sleepysim::search {

namespace {

/// Margins beyond this are all alike.
constexpr int near = 3;

struct Span {
  int least = std::numeric_limits<int>::max();
  int most = std::numeric_limits<int>::min();

  void cover(int margin) {
    least = std::min(least, std::clamp(margin, -near, near));
    most = std::max(most, std::clamp(margin, -near, near));
  }
};

std::uint64_t value_bit(Value value) {
  return std::uint64_t{1} << (value < Value(3) ? value.number() : 3);
}

/// Which values were decided when, and which went into the fallback.
std::uint64_t outline(const Target& target, const Trial& trial) {
  const Record& record = *trial.record;
  std::uint64_t decided = 0;
  std::uint64_t entered = 0;
  for (const PartyId id : record.correct) {
    const PartyRecord& party = record.parties[id];
    if (party.fallback_input) entered |= value_bit(*party.fallback_input);
    if (!party.decision) continue;
    const int lateness = std::clamp(party.decision->round - target.latency() + 1, 0, 15);
    decided |= value_bit(party.decision->value) << (4 * lateness);
  }
  return hash_of(decided, entered, trial.good_case, trial.split, record.corrupt.contains(leader));
}

void add_margins(const Target& target, const Record& record, std::uint64_t context,
                 std::vector<std::uint64_t>& features) {
  struct Test {
    const char* what;
    Span span;
  };
  std::vector<Test> tests;
  auto reason = record.reasons.begin();
  while (reason != record.reasons.end() && reason->round <= target.reach()) {
    const Round round = reason->round;
    tests.clear();
    for (; reason != record.reasons.end() && reason->round == round; ++reason) {
      // By its text, since addresses differ between compilers and between runs.
      auto test = std::ranges::find_if(tests, [&](const Test& known) {
        return known.what == reason->what || std::strcmp(known.what, reason->what) == 0;
      });
      if (test == tests.end()) test = tests.insert(test, {reason->what, {}});
      test->span.cover(reason->is_obstacle ? static_cast<int>(reason->passed)
                                           : reason->have - reason->needed);
    }
    std::uint64_t together = hash_of(context, round);
    for (const Test& test : tests) {
      const std::uint64_t name = Random(round, test.what).next();
      features.push_back(hash_of(context, name, test.span.least, test.span.most));
      together = hash_of(together, name, test.span.least >= 0, test.span.most >= 0);
    }
    if (tests.size() > 1) features.push_back(together);
  }
}

/// A few of the different views that correct parties had in a round.
std::vector<View> some_views(const Record& record, Round round) {
  constexpr std::size_t enough = 4;
  std::vector<View> views;
  for (const PartyId party : record.rounds[round].awake) {
    const std::optional<View> view = record.view(party, round);
    if (view && std::ranges::find(views, *view) == views.end()) views.push_back(*view);
    if (views.size() == enough) break;
  }
  return views;
}

/// A choice by arg max makes no threshold test, so its near misses are read from the views.
/// Returns whether a view holds a message for the rival that had to pass a validity test.
bool add_leads(const Target& target, const Trial& trial, Value early, std::uint64_t context,
               std::vector<std::uint64_t>& features) {
  const Record& record = *trial.record;
  const Round last = static_cast<Round>(record.rounds.size()) - 1;
  const std::vector<View> views =
      some_views(record, std::min(last, target.fallback_start().value_or(target.horizon())));
  const Value rival = early == Value(0) ? 1 : 0;
  std::uint64_t together = hash_of(context, views.size());
  bool contested = false;
  for (const KindInfo& kind : target.kinds()) {
    if (kind.in_fallback || kind.spec.holds == Holds::nothing) continue;
    Span signers;
    Span weight;
    for (const View& view : views) {
      const Messages ours = view.of(kind.kind).with(early);
      const Messages theirs = view.of(kind.kind).with(rival);
      contested = contested || (kind.spec.valid && !theirs.empty());
      signers.cover(ours.count() - theirs.count());
      if (!kind.carries.empty()) weight.cover(ours.heaviest().count - theirs.heaviest().count);
    }
    features.push_back(hash_of(context, kind.kind.index, signers.least, weight.least));
    together = hash_of(together, signers.least > 0, weight.least > 0);
  }
  features.push_back(together);
  return contested;
}

}  // namespace

int list_features(const Target& target, const Trial& trial, std::vector<std::uint64_t>& features) {
  const Record& record = *trial.record;
  const std::uint64_t context = outline(target, trial);
  features.assign(1, hash_of(context, record.corrupt.size(), record.rounds[0].corrupt));
  add_margins(target, record, context, features);
  if (trial.good_case) return 0;
  if (!trial.early_value) return 1;
  if (!add_leads(target, trial, *trial.early_value, context, features)) return trial.split ? 3 : 2;
  // Such attacks are rare, so they do not compete for entries with simpler ones.
  for (std::uint64_t& feature : features) feature = ~feature;
  return top_priority;
}

}  // namespace sleepysim::search
