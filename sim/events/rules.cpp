#include "sim/model/faults.hpp"
#include "sleepysim/events.hpp"

namespace sleepysim {
namespace {

int checked_quorum(int size) {
  if (size < 1) {
    throw ProtocolFault("a rule waits for " + std::to_string(size) +
                        " parties. Wait for 1 or more");
  }
  return size;
}

Kind checked_kind(Kind kind) {
  if (kind.index < 0)
    throw ProtocolFault("a rule is for a kind that is not declared yet. Declare it first");
  return kind;
}

}  // namespace

void EventProtocol::on_message(Kind kind, MessageRule rule) {
  rules_.push_back({.kind = checked_kind(kind), .on_message = std::move(rule)});
}

void EventProtocol::on_quorum(Kind kind, int size, QuorumRule rule) {
  rules_.push_back({checked_kind(kind), checked_quorum(size), false, {}, std::move(rule)});
}

void EventProtocol::on_mixed_quorum(Kind kind, int size, QuorumRule rule) {
  rules_.push_back({checked_kind(kind), checked_quorum(size), true, {}, std::move(rule)});
}

}  // namespace sleepysim
