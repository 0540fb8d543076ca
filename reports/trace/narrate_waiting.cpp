// What an event-driven party was still waiting for: its rules, held against what was sent to it.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "reports/phrases.hpp"
#include "reports/presence.hpp"
#include "reports/trace/narration.hpp"
#include "reports/trace/turns.hpp"
#include "sim/model/engine_access.hpp"
#include "support/text.hpp"

namespace sleepysim::narration {
namespace {

/// The signers of one kind, view and value, whose messages were addressed to the party.
struct Backing {
  PartySet through;
  /// Behind a partition to the end of the run.
  PartySet held;
};

class Shortfall {
 public:
  Shortfall(const Subject& subject, int view, Time origin)
      : instance_(*subject.record.instance),
        view_(view),
        partitions_(Partitions(subject.network.faults.partitions).since(origin)) {
    const Record& record = subject.record;
    for (const Dispatch& dispatch : record.dispatches) {
      const bool is_addressed = dispatch.to.contains(subject.party);
      for (const Message& message : dispatch.messages.list()) {
        if (!is_addressed && !dispatch.corrupt) sent_to_others_.insert(message.kind().index);
        if (!is_addressed || !message.valid()) continue;
        const Time arrival =
            partitions_.held(message.signer(), subject.party, dispatch.time, dispatch.time + 1);
        take(message, !dispatch.corrupt && arrival > end_of_run(record));
      }
    }
  }

  std::string lines() const {
    std::vector<std::string> lines;
    for (const EngineAccess::Rule& rule : EngineAccess::rules(*instance_.event_protocol())) {
      const bool per_view = instance_.kind(rule.kind).spec.per_view;
      // A view's last messages are often sent from the next one.
      for (int stamp = per_view ? std::max(view_ - 1, 0) : 0; stamp <= (per_view ? view_ : 0);
           ++stamp) {
        std::string lack =
            rule.size > 0 ? lack_of_quorum(rule, stamp) : lack_of_leader(rule, stamp);
        if (std::ranges::find(lines, lack) == lines.end()) lines.push_back(std::move(lack));
      }
    }
    return join(lines, "");
  }

 private:
  void take(const Message& message, bool is_held) {
    Backing& backing = backings_[{message.kind().index, message.stamp()}][message.value()];
    (is_held ? backing.held : backing.through).insert(message.signer());
    const Messages carried = message.carried();
    if (carried.empty() || !opened_.emplace(carried.digest(), is_held).second) return;
    if (instance_.kind(message.kind()).spec.per_view && message.stamp() < view_ - 1) return;
    for (const Message& inner : carried.list()) take(inner, is_held);
  }

  std::map<Value, Backing> backings_of(const EngineAccess::Rule& rule, Round stamp) const {
    const auto found = backings_.find({rule.kind.index, stamp});
    if (found == backings_.end()) return {};
    if (rule.size > 0 && !rule.mixed) return found->second;
    Backing all;
    for (const auto& [value, backing] : found->second) {
      all.through |= backing.through;
      all.held |= backing.held;
    }
    return {{bottom, all}};
  }

  bool is_current(const KindInfo& kind, Round stamp) const {
    return !kind.spec.per_view || stamp == view_;
  }

  std::string lack_of_quorum(const EngineAccess::Rule& rule, Round stamp) const {
    constexpr int most_values = 4;
    const KindInfo& kind = instance_.kind(rule.kind);
    const std::map<Value, Backing> backings = backings_of(rule, stamp);
    if (backings.empty()) {
      // Such a quorum is for another party to collect.
      if (!is_current(kind, stamp) || sent_to_others_.contains(rule.kind.index)) return "";
      return line("lacks", fmt::format("{}: 0 of the {} needed", history::kind_text(kind, stamp),
                                       rule.size));
    }
    const auto is_met = [&](const auto& each) { return each.second.through.size() >= rule.size; };
    if (std::ranges::any_of(backings, is_met)) return "";
    std::string lines;
    int shown = 0;
    for (const auto& [value, backing] : backings) {
      if (++shown > most_values) break;
      const PartySet held = backing.held - backing.through;
      lines +=
          line("lacks",
               fmt::format(
                   "{}: {} of the {} needed{}{}",
                   rule.mixed ? history::kind_text(kind, stamp) : content_text(kind, value, stamp),
                   backing.through.size(), rule.size,
                   backing.through.empty() ? "" : ", from " + brief_text(backing.through),
                   held.empty() ? "" : "; a partition holds those of " + brief_text(held)));
    }
    return lines;
  }

  std::string lack_of_leader(const EngineAccess::Rule& rule, Round stamp) const {
    const KindInfo& kind = instance_.kind(rule.kind);
    if (kind.spec.signer == Signer::anyone || !is_current(kind, stamp)) return "";
    const std::map<Value, Backing> backings = backings_of(rule, stamp);
    if (!backings.empty() && !backings.begin()->second.through.empty()) return "";
    return line("lacks",
                fmt::format("{} from the leader, party {}: {}", history::kind_text(kind, stamp),
                            instance_.leader_of(kind.spec.signer == Signer::leader ? 0 : stamp),
                            backings.empty() ? "none was sent to it" : "a partition holds it"));
  }

  const Instance& instance_;
  int view_;
  Partitions partitions_;
  /// By kind and stamp.
  std::map<std::pair<int, Round>, std::map<Value, Backing>> backings_;
  std::set<std::pair<std::uint64_t, bool>> opened_;
  std::set<int> sent_to_others_;
};

}  // namespace

std::string tell_waiting(const Subject& subject, Time origin) {
  const Record& record = subject.record;
  if (record.rounds.empty() || record.fault || record.parties[subject.party].halted) return "";
  if (!record.rounds.back().awake_at_end().contains(subject.party))
    return "When the run ends it is asleep, and its messages wait.\n";
  const std::vector<const Reaction*> turns = turns_of(subject);
  const int view = turns.empty() ? 0 : turns.back()->view;
  const std::string lacks = Shortfall(subject, view, origin).lines();
  return fmt::format(
      "When the run ends it is still waiting{}{}.\n{}",
      record.latest_view > 0 ? fmt::format(" in view {}", view) : "",
      record.quiescent ? ", with no message under way and no timer running" : "",
      lacks.empty() ? line("lacks", "no message that its rules wait for, but some may be under way")
                    : lacks);
}

}  // namespace sleepysim::narration
