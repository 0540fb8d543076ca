#include "reports/page/timeline.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "reports/phrases.hpp"
#include "reports/presence.hpp"
#include "reports/trace/history.hpp"
#include "reports/trace/turns.hpp"

namespace sleepysim {
namespace {

class TimelineWriter {
 public:
  explicit TimelineWriter(const Record& record)
      : record_(record),
        halting_(history::halting_turns(record)),
        sleeps_(sleeps_of(record, PartySet::all(static_cast<int>(record.parties.size())))),
        turns_(record.parties.size(), Json::array()) {}

  Json write() && {
    const Time until = add_turns(last_instant_for_sleep());
    Json parties = Json::array();
    for (PartyId party = 0; party < std::ssize(record_.parties); ++party)
      parties.push_back(party_entry(party, until));
    Json texts = Json::array();
    for (int number = 0; number < texts_.size(); ++number) texts.push_back(texts_[number]);
    Json timeline{{"parties", std::move(parties)},
                  {"texts", std::move(texts)},
                  {"end", end_of_run(record_)},
                  {"quiescent", record_.quiescent}};
    if (until != never) timeline["until"] = until;
    return timeline;
  }

 private:
  /// With these, a page for 1,000 parties stays under 5 MB.
  std::size_t allowance(std::size_t per_party) const {
    return per_party * std::clamp<std::size_t>(record_.parties.size(), 1'000, 10'000);
  }

  Time last_instant_for_sleep() const {
    constexpr std::size_t sleeps_per_party = 25;
    std::vector<Time> starts;
    for (const std::vector<Sleep>& own : sleeps_) {
      for (const Sleep& sleep : own) starts.push_back(sleep.first);
    }
    if (starts.size() <= allowance(sleeps_per_party)) return never;
    std::ranges::sort(starts);
    return starts[allowance(sleeps_per_party)];
  }

  /// Correct turns and the adversary's messages, in order of time. Returns the first instant that
  /// is not whole.
  Time add_turns(Time until) {
    constexpr std::size_t bytes_per_party = 3'200;
    auto turn = record_.reactions.begin();
    auto dispatch = record_.dispatches.begin();
    while (true) {
      dispatch = std::find_if(dispatch, record_.dispatches.end(),
                              [](const Dispatch& each) { return each.corrupt; });
      const Time turn_time = turn == record_.reactions.end() ? never : turn->time;
      const Time time =
          std::min(turn_time, dispatch == record_.dispatches.end() ? never : dispatch->time);
      if (time >= until) return until;
      if (bytes_ > allowance(bytes_per_party)) return time;
      if (time == turn_time) {
        add_turn(*turn++);
      } else {
        add_corrupt(*dispatch++);
      }
    }
  }

  int text_number(const std::string& text) {
    const int known = texts_.size();
    const int number = texts_.add(text);
    bytes_ += (number == known ? text.size() + 3 : 0) + 6;
    return number;
  }

  void add_turn(const Reaction& turn) {
    const Instance& instance = *record_.instance;
    Json entry{{"at", turn.time}, {"cause", history::name_of_cause(turn.cause)}};
    if (const std::string trigger = history::trigger_text(instance, turn); !trigger.empty())
      entry["trigger"] = text_number(trigger);
    if (turn.message && turn.carrier) {
      entry["from"] = turn.carrier->signer();
      entry["sent"] = turn.sent;
      entry["kind"] = text_number(instance.kind(turn.carrier->kind()).name);
      if (turn.carrier != turn.message) entry["signer"] = turn.message->signer();
    }
    if (turn.view > 0) entry["view"] = turn.view;
    if (turn.decided) entry["decides"] = true;
    if (halting_[turn.party] == &turn) entry["halts"] = true;
    for (std::size_t index = turn.first_reason; index < turn.end_reason; ++index) {
      const history::Test test = history::describe_test(record_.reasons[index]);
      entry["tests"].push_back({text_number(test.text), test.passed});
    }
    for (const Dispatch& dispatch : turn.dispatches) {
      for (const Messages group : dispatch.messages.groups())
        entry["sends"].push_back(
            text_number(history::sending_text(record_, group.content(), dispatch.to)));
    }
    bytes_ += entry.dump().size();
    turns_[turn.party].push_back(std::move(entry));
  }

  /// All that a corrupt party sends at one instant is one turn.
  void add_corrupt(const Dispatch& dispatch) {
    constexpr std::size_t turn_bytes = 50;
    for (const Messages group : dispatch.messages.groups()) {
      const std::string text = history::sending_text(record_, group.content(), dispatch.to);
      for (const PartyId signer : group.signers().to_set()) {
        Json& turns = turns_[signer];
        if (turns.empty() || turns.back()["at"] != dispatch.time ||
            turns.back()["cause"] != "adversary") {
          turns.push_back({{"at", dispatch.time}, {"cause", "adversary"}});
          bytes_ += turn_bytes;
        }
        turns.back()["sends"].push_back(text_number(text));
      }
    }
  }

  Json party_entry(PartyId party, Time until) {
    const PartyRecord& fate = record_.parties[party];
    std::erase_if(sleeps_[party], [&](const Sleep& sleep) { return sleep.first >= until; });
    Json entry{{"turns", std::move(turns_[party])}, {"sleeps", sleeps_[party]}};
    if (fate.corrupted) entry["corrupt_from"] = fate.corrupted->round * record_.delta;
    if (const auto input = history::relevant_input(record_, party)) entry["input"] = input->text();
    if (const auto& decision = fate.decision) {
      entry["decision"] = {{"value", decision->value.text()}, {"time", decision->time}};
      if (record_.instance->info().problem == Problem::graded_agreement)
        entry["decision"]["grade"] = decision->grade;
    }
    return entry;
  }

  const Record& record_;
  std::vector<const Reaction*> halting_;
  std::vector<std::vector<Sleep>> sleeps_;
  /// A party each.
  std::vector<Json> turns_;
  history::Catalogue<std::string> texts_;
  std::size_t bytes_ = 0;
};

}  // namespace

Json timeline_to_json(const Record& record) {
  return TimelineWriter(record).write();
}

}  // namespace sleepysim
