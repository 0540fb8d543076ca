#include "reports/trace/history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "reports/phrases.hpp"
#include "sim/model/limits.hpp"

namespace sleepysim::history {
namespace {

constexpr int most_values_shown = 6;

std::vector<Nap> naps_of(const Record& record, PartyId party, Round round) {
  const RoundRecord& roster = record.rounds[round];
  std::vector<Nap> naps;
  bool awake = roster.awake.contains(party);
  if (!awake) naps.emplace_back(0, record.delta);
  // A party that falls after the steps is in none of the round's shifts, and does not sleep.
  if (roster.corrupted_after_step.contains(party)) return naps;
  for (const Shift& shift : roster.shifts) {
    if (shift.awake.contains(party) == awake) continue;
    awake = !awake;
    const Time offset = shift.time - round * record.delta;
    if (awake) {
      naps.back().second = offset;
    } else {
      naps.emplace_back(offset, record.delta);
    }
  }
  return naps;
}

Round lag_of(const Dispatch& dispatch, Time delta) {
  const Time rounds = (dispatch.delay.value_or(1) - 1) / delta + 1;
  return static_cast<Round>(std::clamp<Time>(rounds, 1, limits::rounds));
}

bool is_corrupt_at(const PartyRecord& party, Round round) {
  return party.corrupted && party.corrupted->from() <= round;
}

std::string note_on_correct(const Record& record, const PartyRecord& fate, Round round,
                            const Step& step) {
  if (fate.decision && fate.decision->round == round) {
    return fmt::format("Decides {}{}{}.", decision_text(*record.instance, *fate.decision),
                       fate.decision->by_fallback ? " in the fallback" : "",
                       fate.halted == round ? ", and halts" : "");
  }
  if (fate.halted && *fate.halted <= round) {
    return *fate.halted == round ? "Halts." : "Has halted.";
  }
  if (!step.naps.empty() && step.naps.front().first == 0) {
    return step.naps.front().second == record.delta
               ? "Asleep: it takes no step, and its messages wait."
               : "Wakes inside the round, too late for its step.";
  }
  if (fate.decision && fate.decision->round < round) {
    return fmt::format("Has decided {}, and keeps taking part.", fate.decision->value.text());
  }
  if (record.chain) return "Takes its step.";
  return step.tests.empty() ? "Stays undecided." : "Does not decide.";
}

std::string note_on(const Record& record, PartyId party, Round round, const Step& step) {
  const PartyRecord& fate = record.parties[party];
  const bool falls = fate.corrupted && fate.corrupted->round == round && fate.corrupted->from() > 0;
  std::string powers;
  if (falls) {
    powers = record.keys == KeyModel::kept
                 ? "the adversary can sign its messages for any round, past ones too."
                 : fmt::format("the adversary can sign its messages for round {} and later.",
                               fate.corrupted->from());
  }
  if (is_corrupt_at(fate, round)) {
    return falls ? "Is corrupted as the round starts: " + powers
                 : "Corrupt: the adversary acts for it.";
  }
  const std::string note = note_on_correct(record, fate, round, step);
  return falls ? note + " Is then corrupted: " + powers : note;
}

/// For a recurring kind, those of its last period and later, so that views stay short.
std::set<Round> recent_stamps(const KindInfo& kind, Messages known, Round round) {
  if (!kind.stamped()) return {0};
  std::set<Round> stamps;
  for (const Messages group : known.groups()) {
    const Round stamp = group.content().stamp();
    if (kind.spec.period == 0 || kind.start + stamp >= round - kind.spec.period)
      stamps.insert(stamp);
  }
  return stamps;
}

Fact make_fact(std::string subject, Parties signers) {
  return {std::move(subject), signers.size(), brief_text(signers.to_set())};
}

/// The best supported values first.
std::vector<Fact> facts_by_value(const KindInfo& kind, Messages known, const std::string& suffix) {
  if (kind.spec.holds == Holds::nothing) return {make_fact(kind.name + suffix, known.signers())};
  std::vector<Support> supports;
  for (const Value value : known.values()) supports.push_back({value, known.with(value).count()});
  if (const int count = known.with(bottom).count(); count > 0) supports.push_back({bottom, count});
  std::ranges::sort(supports, &Support::beats);

  std::vector<Fact> facts;
  Messages rest = known;
  for (const Support& support : supports) {
    if (std::ssize(facts) == most_values_shown) {
      facts.push_back(make_fact(kind.name + ", other values" + suffix, rest.signers()));
      break;
    }
    const Messages backing = known.with(support.value);
    facts.push_back(
        make_fact(fmt::format("{} {}{}", kind.name, value_text(kind, support.value), suffix),
                  backing.signers()));
    rest = rest - backing;
  }
  return facts;
}

}  // namespace

bool Fact::operator<(const Fact& other) const {
  return std::tie(count, subject, signers) < std::tie(other.count, other.subject, other.signers);
}

bool Test::operator<(const Test& other) const {
  return std::tie(passed, text) < std::tie(other.passed, other.text);
}

bool Sent::operator<(const Sent& other) const {
  return std::tie(kind, value, weight, lag, audience, corrupt) <
         std::tie(other.kind, other.value, other.weight, other.lag, other.audience, other.corrupt);
}

bool Step::operator<(const Step& other) const {
  return std::tie(note, view, tests, sent, naps) <
         std::tie(other.note, other.view, other.tests, other.sent, other.naps);
}

HistoryBuilder::HistoryBuilder(const Record& record)
    : record_(record),
      reasons_by_round_(record.rounds.size()),
      dispatches_by_round_(record.rounds.size()) {
  const auto ran = [&](Round round) { return round < std::ssize(record.rounds); };
  for (const Reason& reason : record.reasons) {
    if (ran(reason.round)) reasons_by_round_[reason.round].push_back(&reason);
  }
  for (const Dispatch& dispatch : record.dispatches) {
    if (ran(dispatch.round) && !dispatch.relayed)
      dispatches_by_round_[dispatch.round].push_back(&dispatch);
  }
}

std::vector<int> HistoryBuilder::tell(Round round, const PartySet& parties) {
  view_numbers_.clear();
  kind_facts_.clear();
  std::vector<Step> steps(record_.parties.size());
  add_tests(round, parties, steps);
  add_sent(round, parties, steps);

  std::vector<int> numbers;
  for (const PartyId party : parties) {
    Step& step = steps[party];
    if (!is_corrupt_at(record_.parties[party], round)) {
      step.naps = naps_of(record_, party, round);
      if (const auto view = record_.view(party, round)) step.view = view_number(*view, round);
    }
    step.note = notes_.add(note_on(record_, party, round, step));
    numbers.push_back(steps_.add(step));
  }
  return numbers;
}

void HistoryBuilder::add_tests(Round round, const PartySet& parties, std::vector<Step>& steps) {
  for (const Reason* reason : reasons_by_round_[round]) {
    if (!parties.contains(reason->party)) continue;
    const int test = tests_.add(describe_test(*reason));
    std::vector<int>& made = steps[reason->party].tests;
    if (std::ranges::find(made, test) == made.end()) made.push_back(test);
  }
}

void HistoryBuilder::add_sent(Round round, const PartySet& parties, std::vector<Step>& steps) {
  // What a corrupt party sends piecemeal is told once, with its whole audience.
  std::map<std::pair<PartyId, int>, PartySet> reached;
  for (const Dispatch* dispatch : dispatches_by_round_[round]) {
    const Round lag = lag_of(*dispatch, record_.delta);
    const PartySet audience = dispatch->to.to_set();
    for (const Messages group : dispatch->messages.groups()) {
      const Content content = group.content();
      const KindInfo& kind = record_.instance->kind(content.kind());
      const int sent = sent_.add({kind.name, value_text(kind, content.value()), content.weight(),
                                  lag, Sent::everyone, dispatch->corrupt});
      for (const PartyId signer : group.signers().to_set() & parties) {
        reached[{signer, sent}] |= audience;
      }
    }
  }
  for (const auto& [key, audience] : reached) {
    Sent sent = sent_[key.second];
    sent.audience = audience_number(audience);
    steps[key.first].sent.push_back(sent_.add(sent));
  }
}

int HistoryBuilder::audience_number(const PartySet& audience) {
  if (audience.size() == std::ssize(record_.parties)) return Sent::everyone;
  const auto known = std::find(audiences_.rbegin(), audiences_.rend(), audience);
  if (known != audiences_.rend()) return static_cast<int>(audiences_.rend() - known) - 1;
  audiences_.push_back(audience);
  return static_cast<int>(audiences_.size()) - 1;
}

int HistoryBuilder::view_number(View view, Round round) {
  const auto [place, is_new] =
      view_numbers_.try_emplace(view.digest(), static_cast<int>(views_.size()));
  if (!is_new) return place->second;
  std::vector<int>& facts = views_.emplace_back();
  for (const KindInfo& kind : record_.instance->kinds()) {
    const Messages known = view.of(kind.kind);
    if (known.empty()) continue;
    const std::vector<int>& about = facts_about(kind, known, round);
    facts.insert(facts.end(), about.begin(), about.end());
  }
  return place->second;
}

const std::vector<int>& HistoryBuilder::facts_about(const KindInfo& kind, Messages known,
                                                    Round round) {
  const auto [place, is_new] = kind_facts_.try_emplace(known.digest());
  if (!is_new) return place->second;
  for (const Round stamp : recent_stamps(kind, known, round)) {
    const auto facts = !kind.stamped()
                           ? facts_by_value(kind, known, "")
                           : facts_by_value(kind, known.of(kind.kind, stamp),
                                            fmt::format(" (round {})", kind.start + stamp));
    for (const Fact& fact : facts) place->second.push_back(facts_.add(fact));
  }
  return place->second;
}

Test describe_test(const Reason& reason) {
  const char* stage = reason.in_fallback ? "fallback: " : "";
  if (reason.is_obstacle) {
    const char* finding = reason.passed ? "ruled out that" : "blocked because";
    return {fmt::format("{}{} {}", stage, finding, reason.what), reason.passed};
  }
  return {fmt::format("{}{} of {} {}, {} needed", stage, reason.have, reason.of, reason.what,
                      reason.needed),
          reason.passed};
}

std::string corruption_moment(const Record& record, PartyId party) {
  const std::optional<Corrupted>& corrupted = record.parties[party].corrupted;
  if (!corrupted || corrupted->from() == 0) return "";
  return fmt::format("{} round {}",
                     corrupted->after_step ? "after the step of" : "from the start of",
                     corrupted->round);
}

std::optional<Value> relevant_input(const Record& record, PartyId party) {
  const Instance& instance = *record.instance;
  if (is_corrupt_at(record.parties[party], 0)) return {};
  if (is_broadcast(instance.info().problem) && party != instance.parameters().leader) {
    return {};
  }
  return record.parties[party].input;
}

}  // namespace sleepysim::history
