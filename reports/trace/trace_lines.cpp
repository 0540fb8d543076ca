#include "reports/trace/trace_lines.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "support/json_integer.hpp"

namespace sleepysim {

std::string trace_integer(std::int64_t number) {
  return number <= largest_json_integer ? std::to_string(number) : json_integer(number).dump();
}

std::string trace_value(Value value) {
  return value.is_bottom() ? "null" : trace_integer(value.number());
}

std::string trace_json(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

TraceLines::TraceLines(const Instance& instance, OutputFile& file)
    : instance_(instance), file_(file) {
  for (const KindInfo& kind : instance.kinds()) kinds_.push_back(trace_json(kind.name));
}

void TraceLines::write(std::string_view line) {
  constexpr std::size_t buffer_bytes = 1U << 16U;
  buffer_.append(line).push_back('\n');
  if (buffer_.size() >= buffer_bytes) flush();
}

void TraceLines::flush() {
  file_.write(buffer_);
  buffer_.clear();
}

int TraceLines::define(const Message& message, int slot) {
  auto& messages = by_slot_[slot].messages;
  if (const auto known = messages.find(message.digest()); known != messages.end())
    return known->second;
  const std::string body = message_body(message, slot);
  const int id = message_count_++;
  messages.emplace(message.digest(), id);
  write(fmt::format(R"({{"event":"message","id":{},{}}})", id, body));
  return id;
}

std::string TraceLines::message_body(const Message& message, int slot) {
  const KindInfo& kind = instance_.kind(message.kind());
  std::string body = fmt::format(R"("signer":{},"kind":{},"value":{})", message.signer(),
                                 quoted_name(kind.kind), trace_value(message.value()));
  if (!message.carried().empty()) {
    body += fmt::format(R"(,"carries":{})", define(message.carried(), slot));
  }
  if (kind.spec.per_view) {
    body += fmt::format(R"(,"view":{})", message.stamp());
  } else if (kind.stamped()) {
    body += fmt::format(R"(,"for_round":{})", kind.start + message.stamp());
  }
  if (kind.spec.names_block) body += R"(,"names_block":true)";
  if (slot != no_slot) body += fmt::format(R"(,"slot":{})", slot);
  if (kind.spec.max_number > 0) body += fmt::format(R"(,"number":{})", message.number());
  if (!kind.spec.sets.empty()) {
    Json sets;
    for (int index = 0; index < std::ssize(kind.spec.sets); ++index) {
      sets[kind.spec.sets[index]] = define(message.set(index).to_set());
    }
    body += R"(,"sets":)" + trace_json(sets);
  }
  if (!message.valid()) body += R"(,"malformed":true)";
  return body;
}

int TraceLines::define(Messages bundle, int slot) {
  auto& bundles = by_slot_[slot].bundles;
  if (const auto known = bundles.find(bundle.digest()); known != bundles.end())
    return known->second;
  std::vector<int> members;
  for (const Message& message : bundle.list()) members.push_back(define(message, slot));
  const int id = bundle_count_++;
  bundles.emplace(bundle.digest(), id);
  write(trace_json({{"event", "bundle"}, {"id", id}, {"messages", members}}));
  return id;
}

int TraceLines::define(const PartySet& group) {
  const auto [place, is_new] = groups_.try_emplace(group.ids(), static_cast<int>(groups_.size()));
  if (is_new)
    write(trace_json({{"event", "group"}, {"id", place->second}, {"parties", place->first}}));
  return place->second;
}

}  // namespace sleepysim
