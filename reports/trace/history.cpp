#include "reports/trace/history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "sim/model/limits.hpp"

namespace sleepysim::history {
namespace {

constexpr int most_values_shown = 6;
constexpr int most_ranges_shown = 6;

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

std::vector<Nap> naps_of(const Record& record, PartyId party, Round round) {
  const RoundRecord& roster = record.rounds[round];
  std::vector<Nap> naps;
  bool awake = roster.awake.contains(party);
  if (!awake) naps.emplace_back(0, record.delta);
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

std::string note_on(const Record& record, PartyId party, Round round, const Step& step) {
  if (record.corrupt.contains(party)) return "Corrupt: the adversary acts for it.";
  const PartyRecord& fate = record.parties[party];
  if (fate.decision && fate.decision->round == round) {
    return fmt::format("Decides {}{}{}.", fate.decision->value.text(),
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
  return step.tests.empty() ? "Stays undecided." : "Does not decide.";
}

/// For a recurring kind, those of its last period and later, so that views stay short.
std::set<Round> recent_stamps(const KindInfo& kind, Messages known, Round round) {
  if (kind.spec.period == 0) return {0};
  std::set<Round> stamps;
  for (const Messages group : known.groups()) {
    const Round stamp = group.content().stamp();
    if (kind.start + stamp >= round - kind.spec.period) stamps.insert(stamp);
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
    facts.push_back(make_fact(fmt::format("{} {}{}", kind.name, support.value.text(), suffix),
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
  return std::tie(kind, value, weight, lag, audience) <
         std::tie(other.kind, other.value, other.weight, other.lag, other.audience);
}

bool Step::operator<(const Step& other) const {
  return std::tie(note, view, tests, sent, naps) <
         std::tie(other.note, other.view, other.tests, other.sent, other.naps);
}

Historian::Historian(const Record& record)
    : record_(record),
      reasons_by_round_(record.rounds.size()),
      dispatches_by_round_(record.rounds.size()) {
  const auto ran = [&](Round round) { return round < std::ssize(record.rounds); };
  for (const Reason& reason : record.reasons) {
    if (ran(reason.round)) reasons_by_round_[reason.round].push_back(&reason);
  }
  for (const Dispatch& dispatch : record.dispatches) {
    if (ran(dispatch.round)) dispatches_by_round_[dispatch.round].push_back(&dispatch);
  }
}

std::vector<int> Historian::tell(Round round, const PartySet& parties) {
  view_numbers_.clear();
  kind_facts_.clear();
  std::vector<Step> steps(record_.parties.size());
  add_tests(round, parties, steps);
  add_sent(round, parties, steps);

  std::vector<int> numbers;
  for (const PartyId party : parties) {
    Step& step = steps[party];
    if (record_.correct.contains(party)) {
      step.naps = naps_of(record_, party, round);
      if (const auto view = record_.view(party, round)) step.view = view_number(*view, round);
    }
    step.note = notes_.add(note_on(record_, party, round, step));
    numbers.push_back(steps_.add(step));
  }
  return numbers;
}

void Historian::add_tests(Round round, const PartySet& parties, std::vector<Step>& steps) {
  for (const Reason* reason : reasons_by_round_[round]) {
    if (!parties.contains(reason->party)) continue;
    const int test = tests_.add(describe_test(*reason));
    std::vector<int>& made = steps[reason->party].tests;
    if (std::ranges::find(made, test) == made.end()) made.push_back(test);
  }
}

void Historian::add_sent(Round round, const PartySet& parties, std::vector<Step>& steps) {
  // What a corrupt party sends piecemeal is told once, with its whole audience.
  std::map<std::pair<PartyId, int>, Parties> reached;
  for (const Dispatch* dispatch : dispatches_by_round_[round]) {
    const Round lag = lag_of(*dispatch, record_.delta);
    for (const Messages group : dispatch->messages.groups()) {
      const Content content = group.content();
      const KindInfo& kind = record_.instance->kind(content.kind());
      const bool holds_value = kind.spec.holds != Holds::nothing;
      const int sent =
          sent_.add({kind.name, holds_value ? content.value().text() : "", content.weight(), lag});
      for (const PartyId signer : group.signers().to_set() & parties) {
        Parties& audience = reached[{signer, sent}];
        audience = audience | dispatch->to;
      }
    }
  }
  for (const auto& [key, audience] : reached) {
    Sent sent = sent_[key.second];
    sent.audience = audience_number(audience);
    steps[key.first].sent.push_back(sent_.add(sent));
  }
}

int Historian::audience_number(Parties audience) {
  if (audience.size() == std::ssize(record_.parties)) return Sent::everyone;
  const auto known = std::find(audiences_.rbegin(), audiences_.rend(), audience);
  if (known != audiences_.rend()) return static_cast<int>(audiences_.rend() - known) - 1;
  audiences_.push_back(audience);
  return static_cast<int>(audiences_.size()) - 1;
}

int Historian::view_number(View view, Round round) {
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

const std::vector<int>& Historian::facts_about(const KindInfo& kind, Messages known, Round round) {
  const auto [place, is_new] = kind_facts_.try_emplace(known.digest());
  if (!is_new) return place->second;
  for (const Round stamp : recent_stamps(kind, known, round)) {
    const auto facts = kind.spec.period == 0
                           ? facts_by_value(kind, known, "")
                           : facts_by_value(kind, known.of(kind.kind, stamp),
                                            fmt::format(" (round {})", kind.start + stamp));
    for (const Fact& fact : facts) place->second.push_back(facts_.add(fact));
  }
  return place->second;
}

std::string brief_text(const PartySet& parties) {
  PartySet shown;
  int ranges = 0;
  for (const PartyId party : parties) {
    const bool starts_range = party == 0 || !parties.contains(party - 1);
    if (starts_range && ++ranges > most_ranges_shown) {
      return fmt::format("{} and {} more", shown.text(), parties.size() - shown.size());
    }
    shown.insert(party);
  }
  return parties.text();
}

std::optional<Value> relevant_input(const Record& record, PartyId party) {
  const Instance& instance = *record.instance;
  if (record.corrupt.contains(party)) return {};
  if (instance.info().problem == Problem::broadcast && party != instance.parameters().leader) {
    return {};
  }
  return record.parties[party].input;
}

}  // namespace sleepysim::history
