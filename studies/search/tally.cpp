#include "studies/search/tally.hpp"

#include <algorithm>

#include "studies/search/runner.hpp"

namespace sleepysim::search {
namespace {

Round last_round_acted(const Attack& attack, const Record& record) {
  const auto sent = std::find_if(record.dispatches.rbegin(), record.dispatches.rend(),
                                 [](const Dispatch& dispatch) { return dispatch.corrupt; });
  const Round held = std::min(attack.gst, static_cast<Round>(record.rounds.size())) - 1;
  return std::max(held, sent != record.dispatches.rend() ? sent->round : -1);
}

}  // namespace

void Tally::note_kinds(const Record& record) {
  if (instance_ != record.instance) {
    instance_ = record.instance;
    unsent_.clear();
    for (const KindInfo& kind : instance_->kinds()) {
      if (!coverage_.kinds_sent[kind.name]) unsent_.push_back(kind.kind);
    }
  }
  for (const Dispatch& dispatch : record.dispatches) {
    if (!dispatch.corrupt) continue;
    std::erase_if(unsent_, [&](Kind kind) {
      if (instance_->kind(kind).start > dispatch.round || dispatch.messages.of(kind).empty())
        return false;
      coverage_.kinds_sent[instance_->kind(kind).name] = true;
      return true;
    });
  }
}

void Tally::add(const Target& target, const Attack& attack, const Trial& trial) {
  const Record& record = *trial.record;
  const Script& script = attack.script;
  const auto count = [](std::uint64_t& executions, bool happened) {
    if (happened) ++executions;
  };
  const auto has_sleepers = [&](const auto& list) { return list.second != target.everyone(); };
  ++coverage_.executions;
  count(coverage_.good_case, trial.good_case);
  count(coverage_.early_decider, trial.early_value && !trial.good_case);
  count(coverage_.split_decision, trial.split);
  count(coverage_.with_sleepers, std::ranges::any_of(script.awake, has_sleepers));
  count(coverage_.hand_off_failures, trial.hand_off_failed);
  count(coverage_.beyond_fast_path, std::ssize(record.rounds) > target.horizon() + 2);
  count(coverage_.to_halting, !record.cut_short);
  count(coverage_.late_corruption, record.rounds.front().corrupt < record.corrupt.size());
  count(coverage_.beyond_assumptions, trial.beyond_assumptions);
  count(coverage_.lucky, trial.lucky);
  count(coverage_.with_personas, !script.personas.empty());
  count(coverage_.with_held_messages, attack.gst > 0 && !script.delays.empty());
  count(coverage_.with_arrival_order, attack.delta > 1 && !script.delays.empty());
  count(coverage_.with_shifts, !script.shifts.empty());

  coverage_.sizes.insert(attack.parties);
  coverage_.most_corrupt = std::max(coverage_.most_corrupt, record.corrupt.size());
  coverage_.most_slots = std::max(coverage_.most_slots, attack.slots);
  coverage_.last_round = std::max(coverage_.last_round, last_round_acted(attack, record));
  coverage_.latest_view = std::max(coverage_.latest_view, record.latest_view);
  note_kinds(record);
}

}  // namespace sleepysim::search
