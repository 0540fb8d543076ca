#include "reports/trace/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <tuple>
#include <unordered_map>

#include "support/format_version.hpp"
#include "support/json_integer.hpp"

namespace sleepysim {
namespace {

/// In the order in which the events of one instant are written.
enum class TraceEvent { round, opening_fall, shift, decide, send, halt, fall, corrupt_send };

struct TraceEntry {
  Time time = 0;
  Round round = 0;
  TraceEvent event = TraceEvent::round;
  /// The shift, the party or the dispatch.
  int index = 0;
};

std::vector<TraceEntry> trace_entries(const Record& record) {
  std::vector<TraceEntry> entries;
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    entries.push_back({round * record.delta, round, TraceEvent::round});
    const std::vector<Shift>& shifts = record.rounds[round].shifts;
    for (int shift = 0; shift < std::ssize(shifts); ++shift) {
      entries.push_back({shifts[shift].time, round, TraceEvent::shift, shift});
    }
  }
  for (int index = 0; index < std::ssize(record.dispatches); ++index) {
    const Dispatch& dispatch = record.dispatches[index];
    // In a round in which parties fall after their step, the adversary's messages follow that.
    const bool follows =
        dispatch.corrupt && !record.rounds[dispatch.round].corrupted_after_step.empty();
    entries.push_back({dispatch.time, dispatch.round,
                       follows ? TraceEvent::corrupt_send : TraceEvent::send, index});
  }
  for (PartyId party = 0; party < std::ssize(record.parties); ++party) {
    const PartyRecord& fate = record.parties[party];
    if (const auto& fell = fate.corrupted; fell && fell->from() > 0) {
      entries.push_back({fell->round * record.delta, fell->round,
                         fell->after_step ? TraceEvent::fall : TraceEvent::opening_fall, party});
    }
    if (fate.decision) {
      entries.push_back({fate.decision->time, fate.decision->round, TraceEvent::decide, party});
    }
    if (fate.halted) {
      // The record has a halt's round alone. One inside a round comes with a decision.
      const Time time =
          std::max(*fate.halted * record.delta, fate.decision ? fate.decision->time : 0);
      entries.push_back({time, *fate.halted, TraceEvent::halt, party});
    }
  }
  std::ranges::sort(entries, {}, [](const TraceEntry& entry) {
    return std::tuple(entry.round, entry.time, entry.event, entry.index);
  });
  return entries;
}

std::string trace_integer(std::int64_t number) {
  return number <= largest_json_integer ? std::to_string(number) : json_integer(number).dump();
}

std::string trace_value(Value value) {
  return value.is_bottom() ? "null" : trace_integer(value.number());
}

std::string trace_json(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

class TraceWriter {
 public:
  TraceWriter(const Outcome& outcome, OutputFile& file)
      : outcome_(outcome), record_(outcome.record), file_(file) {
    for (const KindInfo& kind : record_.instance->kinds()) kinds_.push_back(trace_json(kind.name));
  }

  void write() {
    write_header();
    for (const TraceEntry& entry : trace_entries(record_)) write_entry(entry);
    Json end{{"event", "end"}, {"rounds", record_.rounds.size()}, {"fault", nullptr}};
    if (const auto& fault = record_.fault) {
      end["fault"] = {{"party", fault->party}, {"round", fault->round}, {"what", fault->what}};
    }
    write_line(trace_json(end));
    file_.write(buffer_);
  }

 private:
  void write_line(std::string_view line) {
    constexpr std::size_t buffer_bytes = 1U << 16U;
    buffer_.append(line).push_back('\n');
    if (buffer_.size() < buffer_bytes) return;
    file_.write(buffer_);
    buffer_.clear();
  }

  void write_event(std::string_view name, const TraceEntry& at, std::string_view fields) {
    write_line(fmt::format(R"({{"event":"{}","round":{},"time":{},{}}})", name, at.round,
                           trace_integer(at.time), fields));
  }

  void write_header() {
    write_line(trace_json({{"event", "start"},
                           {"version", format_version::trace},
                           {"parties", record_.parties.size()},
                           {"corrupt", record_.corrupt_at(0).ids()},
                           {"time_unit", outcome_.deployment ? "nanoseconds" : "ticks"},
                           {"delta", record_.delta},
                           {"scenario", scenario_to_json(outcome_.scenario)}}));
  }

  void write_entry(const TraceEntry& entry) {
    switch (entry.event) {
      case TraceEvent::round: write_round(entry); break;
      case TraceEvent::shift:
        write_changes(entry, record_.rounds[entry.round].shifts[entry.index].awake);
        break;
      case TraceEvent::decide: write_decision(entry); break;
      case TraceEvent::opening_fall:
      case TraceEvent::fall:
        write_event("corrupt", entry,
                    fmt::format(R"("party":{},"after_step":{})", entry.index,
                                entry.event == TraceEvent::fall));
        awake_.erase(entry.index);
        break;
      case TraceEvent::corrupt_send:
      case TraceEvent::send: write_sends(entry); break;
      case TraceEvent::halt:
        write_event("halt", entry, fmt::format(R"("party":{})", entry.index));
        break;
    }
  }

  void write_round(const TraceEntry& entry) {
    const PartySet& awake = record_.rounds[entry.round].awake;
    write_event("round", entry, fmt::format(R"("awake":{})", awake.size()));
    // So that each correct party starts with a `wake` or a `sleep`.
    if (entry.round == 0)
      awake_ =
          PartySet::all(static_cast<int>(record_.parties.size())) - record_.corrupt_at(0) - awake;
    // A party that falls now has a line for that, and none for sleep.
    const int before = entry.round == 0 ? 0 : record_.rounds[entry.round - 1].corrupt;
    if (record_.rounds[entry.round].corrupt > before) awake_ -= record_.corrupt_at(entry.round);
    write_changes(entry, awake);
  }

  void write_changes(const TraceEntry& entry, const PartySet& awake) {
    for (const PartyId party : (awake - awake_) | (awake_ - awake)) {
      write_event(awake.contains(party) ? "wake" : "sleep", entry,
                  fmt::format(R"("party":{})", party));
    }
    awake_ = awake;
  }

  void write_decision(const TraceEntry& entry) {
    const auto& decision = record_.parties[entry.index].decision;
    if (!decision) return;
    write_event("decide", entry,
                fmt::format(R"("party":{},"value":{},"by_fallback":{})", entry.index,
                            trace_value(decision->value), decision->by_fallback));
  }

  void write_sends(const TraceEntry& entry) {
    const Dispatch& dispatch = record_.dispatches[entry.index];
    const bool to_all = dispatch.to.size() == std::ssize(record_.parties);
    const std::string to = to_all ? "null" : std::to_string(define(dispatch.to));
    const std::string delay =
        dispatch.delay ? fmt::format(R"(,"delay":{})", trace_integer(*dispatch.delay)) : "";
    for (const Message& message : dispatch.messages.list()) {
      const int id = define(message);
      write_event(
          "send", entry,
          fmt::format(R"("party":{},"kind":{},"value":{},"message":{},"to":{}{})", message.signer(),
                      kinds_[message.kind().index], trace_value(message.value()), id, to, delay));
    }
  }

  // Each `define` writes its line the first time only, after the lines of what it refers to.

  int define(const Message& message) {
    if (const auto known = messages_.find(message.digest()); known != messages_.end()) {
      return known->second;
    }
    const std::string body = message_body(message);
    const int id = static_cast<int>(messages_.size());
    messages_.emplace(message.digest(), id);
    write_line(fmt::format(R"({{"event":"message","id":{},{}}})", id, body));
    return id;
  }

  std::string message_body(const Message& message) {
    const KindInfo& kind = record_.instance->kind(message.kind());
    std::string body = fmt::format(R"("signer":{},"kind":{},"value":{})", message.signer(),
                                   kinds_[kind.kind.index], trace_value(message.value()));
    if (!message.carried().empty()) {
      body += fmt::format(R"(,"carries":{})", define(message.carried()));
    }
    if (kind.stamped()) body += fmt::format(R"(,"for_round":{})", kind.start + message.stamp());
    if (kind.spec.max_number > 0) body += fmt::format(R"(,"number":{})", message.number());
    if (!kind.spec.sets.empty()) {
      Json sets;
      for (int index = 0; index < std::ssize(kind.spec.sets); ++index) {
        sets[kind.spec.sets[index]] = define(message.set(index));
      }
      body += R"(,"sets":)" + trace_json(sets);
    }
    if (!message.valid()) body += R"(,"malformed":true)";
    return body;
  }

  int define(Messages bundle) {
    if (const auto known = bundles_.find(bundle.digest()); known != bundles_.end()) {
      return known->second;
    }
    std::vector<int> members;
    for (const Message& message : bundle.list()) members.push_back(define(message));
    const int id = static_cast<int>(bundles_.size());
    bundles_.emplace(bundle.digest(), id);
    write_line(trace_json({{"event", "bundle"}, {"id", id}, {"messages", members}}));
    return id;
  }

  int define(Parties group) {
    const auto known = std::find(groups_.rbegin(), groups_.rend(), group);
    if (known != groups_.rend()) return static_cast<int>(groups_.rend() - known) - 1;
    const int id = static_cast<int>(groups_.size());
    groups_.push_back(group);
    write_line(trace_json({{"event", "group"}, {"id", id}, {"parties", group.to_set().ids()}}));
    return id;
  }

  const Outcome& outcome_;
  const Record& record_;
  OutputFile& file_;
  std::string buffer_;
  /// Each kind's name, quoted.
  std::vector<std::string> kinds_;
  PartySet awake_;
  // By digest.
  std::unordered_map<std::uint64_t, int> messages_;
  std::unordered_map<std::uint64_t, int> bundles_;
  std::vector<Parties> groups_;
};

}  // namespace

void write_trace(const Outcome& outcome, OutputFile& file) {
  TraceWriter(outcome, file).write();
}

}  // namespace sleepysim
