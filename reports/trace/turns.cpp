#include "reports/trace/turns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "reports/phrases.hpp"
#include "sim/model/engine_access.hpp"
#include "support/text.hpp"

namespace sleepysim::history {

std::string_view name_of_cause(Reaction::Cause cause) {
  constexpr std::array<std::string_view, 5> names{"start", "wake", "message", "quorum", "timer"};
  return names.at(static_cast<std::size_t>(cause));
}

std::string trigger_text(const Instance& instance, const Reaction& turn) {
  if (turn.cause == Reaction::Cause::timer) return fmt::format("timer {}", turn.number);
  if (!turn.message) return "";
  const Message& message = *turn.message;
  if (turn.cause == Reaction::Cause::message) return content_text(instance, message);
  const bool is_mixed = std::ranges::any_of(
      EngineAccess::rules(*instance.event_protocol()), [&](const EngineAccess::Rule& rule) {
        return rule.mixed && rule.kind == message.kind() && rule.size == turn.number;
      });
  return fmt::format("{} from {}",
                     is_mixed ? kind_text(instance.kind(message.kind()), message.stamp())
                              : content_text(instance, message),
                     format_count(turn.number, "party", "parties"));
}

std::string carrier_text(const Instance& instance, const Reaction& turn) {
  if (!turn.carrier || turn.carrier == turn.message) return "";
  return instance.kind(turn.carrier->kind()).name;
}

std::string kind_text(const KindInfo& kind, Round stamp) {
  return kind.spec.per_view ? fmt::format("{} (view {})", kind.name, stamp) : kind.name;
}

std::string sending_text(const Record& record, Content content, Parties to) {
  std::string text = content_text(*record.instance, content);
  if (to.size() < std::ssize(record.parties))
    text += fmt::format(" to {} {}", to.size() == 1 ? "party" : "parties", brief_text(to.to_set()));
  if (content.weight() > 0)
    text += ", carrying messages of " + format_count(content.weight(), "party", "parties");
  return text;
}

std::vector<const Reaction*> halting_turns(const Record& record) {
  std::vector<const Reaction*> last(record.parties.size());
  for (const Reaction& turn : record.reactions) {
    if (record.parties[turn.party].halted) last[turn.party] = &turn;
  }
  return last;
}

}  // namespace sleepysim::history
