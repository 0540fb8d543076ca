#include "reports/terminal/run_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "reports/phrases.hpp"
#include "reports/presence.hpp"
#include "reports/terminal/text_table.hpp"
#include "sim/chain/chain_record.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

/// One line of the table: a round, or several in a row.
struct RoundSpan {
  Round first = 0;
  Round last = 0;
  int least_awake = 0;
  int most_awake = 0;
  std::int64_t sent = 0;
  int corrupted = 0;
  std::map<Value, int> deciders;

  bool is_eventful() const { return corrupted > 0 || !deciders.empty(); }

  void absorb(const RoundSpan& next) {
    last = next.last;
    least_awake = std::min(least_awake, next.least_awake);
    most_awake = std::max(most_awake, next.most_awake);
    sent += next.sent;
    corrupted += next.corrupted;
    for (const auto& [value, count] : next.deciders) deciders[value] += count;
  }
};

std::vector<RoundSpan> single_rounds(const Record& record) {
  std::vector<RoundSpan> spans;
  for (const RoundRecord& round : record.rounds) {
    const auto index = static_cast<Round>(spans.size());
    spans.push_back({index, index, round.awake.size(), round.awake.size()});
  }
  for (const Dispatch& dispatch : record.dispatches) {
    spans.at(dispatch.round).sent += dispatch.messages.size();
  }
  for (const PartyRecord& party : record.parties) {
    if (party.decision) ++spans.at(party.decision->round).deciders[party.decision->value];
    if (corrupted_in_run(party)) ++spans.at(party.corrupted->round).corrupted;
  }
  return spans;
}

/// The first rounds, and those with a decision or a corruption, keep a line each while the screen
/// has room.
std::vector<RoundSpan> folded_rounds(const Record& record) {
  constexpr Round always_shown = 4;
  constexpr std::size_t most_lines = 9;
  std::vector<RoundSpan> lines;
  for (const RoundSpan& round : single_rounds(record)) {
    const bool own_line =
        round.first <= always_shown || round.is_eventful() || lines.back().is_eventful();
    if (own_line && lines.size() < most_lines) {
      lines.push_back(round);
    } else {
      lines.back().absorb(round);
    }
  }
  return lines;
}

std::string number_range(std::int64_t least, std::int64_t most) {
  return least == most ? std::to_string(least) : fmt::format("{}-{}", least, most);
}

std::string deciders_cell(const std::map<Value, int>& deciders) {
  constexpr int most_values = 3;
  std::string cell;
  int shown = 0;
  for (const auto& [value, count] : deciders) {
    if (++shown > most_values) return cell + ", ...";
    cell += fmt::format("{}{} for {}", cell.empty() ? "" : ", ", count, value.text());
  }
  return cell;
}

/// One line of an event-driven run's table: an instant, or several in a row.
struct TimeSpan {
  Time first = 0;
  Time last = 0;
  /// By kind.
  std::map<int, std::int64_t> sent{};
  /// The highest that a correct party's message was for.
  int view = -1;
  std::map<Value, int> deciders{};
  /// A correct party sent the first message of some kind and view.
  bool opens_phase = false;

  void absorb(const TimeSpan& next) {
    last = next.last;
    view = std::max(view, next.view);
    for (const auto& [kind, count] : next.sent) sent[kind] += count;
    for (const auto& [value, count] : next.deciders) deciders[value] += count;
  }
};

std::map<Time, TimeSpan> single_instants(const Record& record) {
  std::map<Time, TimeSpan> instants;
  const auto at = [&](Time time) -> TimeSpan& {
    return instants.try_emplace(time, TimeSpan{time, time}).first->second;
  };
  std::set<std::pair<int, Round>> phases;
  for (const Dispatch& dispatch : record.dispatches) {
    TimeSpan& instant = at(dispatch.time);
    for (const Messages group : dispatch.messages.groups()) {
      const Content content = group.content();
      instant.sent[content.kind().index] += group.size();
      if (dispatch.corrupt) continue;
      instant.opens_phase |= phases.emplace(content.kind().index, content.stamp()).second;
      if (record.instance->kind(content.kind()).spec.per_view)
        instant.view = std::max(instant.view, content.stamp());
    }
  }
  for (const PartyRecord& party : record.parties) {
    if (party.decision) ++at(party.decision->time).deciders[party.decision->value];
  }
  return instants;
}

/// A line starts with each phase, after a silence, and with the first decision. If those are too
/// many, the middle of the run gets one line.
std::vector<TimeSpan> folded_instants(const Record& record) {
  constexpr std::ptrdiff_t most_lines = 10;
  const std::map<Time, TimeSpan> instants = single_instants(record);
  std::vector<TimeSpan> lines;
  bool has_decision = false;
  for (const auto& [time, instant] : instants) {
    const bool decides_first = !instant.deciders.empty() && !std::exchange(has_decision, true);
    if (std::ssize(instants) <= most_lines || lines.empty() || instant.opens_phase ||
        decides_first || time - lines.back().last > record.delta) {
      lines.push_back(instant);
    } else {
      lines.back().absorb(instant);
    }
  }
  if (std::ssize(lines) <= most_lines) return lines;
  const auto middle = lines.begin() + most_lines / 2 - 1;
  const auto end = lines.end() - most_lines / 2;
  std::for_each(middle + 1, end, [&](const TimeSpan& line) { middle->absorb(line); });
  lines.erase(middle + 1, end);
  return lines;
}

const char* time_heading(const NetworkSpec& network) {
  if (network.on_platform()) return "ms";
  return network.model == NetworkModel::lockstep ? "round" : "tick";
}

std::string time_range(const NetworkSpec& network, Time first, Time last) {
  if (!network.on_platform()) return number_range(first, last);
  const auto milliseconds = [](Time time) {
    return fmt::format("{:.{}f}", static_cast<double>(time) / 1e6,
                       time > 0 && time < 1'000'000 ? 3 : 1);
  };
  const std::string from = milliseconds(first);
  return from == milliseconds(last) ? from : from + "-" + milliseconds(last);
}

std::string awake_cell(const Record& record, Time first, Time last) {
  const auto [least, most] = awake_range(record, first, last);
  return number_range(least, most);
}

std::string kinds_cell(const Instance& instance, const std::map<int, std::int64_t>& sent) {
  constexpr std::size_t most_kinds = 4;
  std::vector<std::string> counts;
  for (const auto& [kind, count] : sent) {
    if (counts.size() == most_kinds) return join(counts, ", ") + ", ...";
    counts.push_back(format_thousands(count) + " " + instance.kinds()[kind].name);
  }
  return join(counts, ", ");
}

}  // namespace

std::string rounds_table(const Outcome& outcome) {
  const bool adaptive = outcome.verdicts.corruption != CorruptionModel::static_set;
  TextTable table;
  table.align_right(adaptive ? std::vector{0, 1, 2, 3} : std::vector{0, 1, 2});
  const auto add = [&](std::vector<std::string> cells) {
    if (!adaptive) cells.erase(cells.begin() + 3);
    table.add(std::move(cells));
  };
  add({"round", "awake", "sent", "corrupted", "decided"});
  for (const RoundSpan& span : folded_rounds(outcome.record)) {
    add({number_range(span.first, span.last), number_range(span.least_awake, span.most_awake),
         format_thousands(span.sent), span.corrupted > 0 ? std::to_string(span.corrupted) : "",
         deciders_cell(span.deciders)});
  }
  return table.text(2);
}

std::string times_table(const Outcome& outcome) {
  const Record& record = outcome.record;
  const NetworkSpec& network = outcome.scenario.network;
  const bool has_views = std::ranges::any_of(
      record.instance->kinds(), [](const KindInfo& kind) { return kind.spec.per_view; });
  TextTable table;
  table.align_right(has_views ? std::vector{0, 1, 2} : std::vector{0, 1});
  const auto add = [&](std::vector<std::string> cells) {
    if (!has_views) cells.erase(cells.begin() + 2);
    table.add(std::move(cells));
  };
  add({time_heading(network), "awake", "view", "sent", "decided"});
  for (const TimeSpan& span : folded_instants(record)) {
    add({time_range(network, span.first, span.last), awake_cell(record, span.first, span.last),
         span.view < 0 ? "" : std::to_string(span.view), kinds_cell(*record.instance, span.sent),
         deciders_cell(span.deciders)});
  }
  return table.text(2);
}

std::string growth_table(const Outcome& outcome) {
  constexpr Time most_lines = 8;
  const Record& record = outcome.record;
  const ChainRecord& chain = *record.chain;
  const NetworkSpec& network = outcome.scenario.network;
  const bool by_round = !outcome.scenario.protocol->event_driven;
  const Time unit = by_round ? record.delta : 1;
  const Time units = by_round ? std::ssize(record.rounds) : end_of_chain(record) + 1;
  const Time length = (units + most_lines - 1) / most_lines;
  TextTable table(
      {by_round ? "round" : time_heading(network), "awake", "confirmed", "log", "reorgs"});
  table.align_right({0, 1, 2, 3, 4});
  std::int64_t height = 0;
  for (Time first = 0; first < units; first += length) {
    const Time last = std::min(first + length, units) - 1;
    const Time end = (last + 1) * unit;
    const auto is_inside = [&](const auto& each) {
      return each.time >= first * unit && (each.time < end || last + 1 == units);
    };
    const std::int64_t confirmed = std::ranges::count_if(chain.log, is_inside);
    const std::int64_t reorgs = std::ranges::count_if(chain.reorgs, is_inside);
    height += confirmed;
    table.add({by_round ? number_range(first, last) : time_range(network, first, last),
               awake_cell(record, first * unit, end - 1), "+" + format_thousands(confirmed),
               format_thousands(height), format_thousands(reorgs)});
  }
  return table.text(2);
}

}  // namespace sleepysim
