// Event-driven protocols on `world` with 10% jitter, beside plain SimGrid.
#include <fmt/format.h>

#include "benchmarks/harness/plain_simgrid.hpp"
#include "sleepysim/events.hpp"

namespace sleepysim::benchmarks {
namespace {

/// In each of 20 views, every party multicasts, and counts the messages one by one until it has
/// all.
class EveryMessage : public EventProtocol {
 public:
  explicit EveryMessage(Setup& setup)
      : parties_(setup.parties()), note_(setup.declare({.name = "note", .per_view = true})) {
    on_message(note_, &EveryMessage::count);
  }
  void start(Turn& turn) const override { turn.multicast(note_, turn.input()); }

 private:
  static constexpr int views = 20;

  void count(Turn& turn, Message note) const {
    if (++turn.memory<std::array<int, views>>().at(note.stamp()) < parties_) return;
    if (note.stamp() + 1 == views) return turn.decide(note.value());
    turn.enter_view(note.stamp() + 1);
    start(turn);
  }

  int parties_;
  Kind note_;
};

const RegisterProtocol<EveryMessage> every_message({.name = "every-message",
                                                    .latency = 20,
                                                    .halts = false});

void add_event_row(const std::string& name, const std::string& settings) {
  for (const char* delta : {"auto", "2s"}) {
    add_row(fmt::format("{}/delta_{}", name, delta),
            whole_run(fmt::format("{{{}, network: {{platform: world, jitter: 10%, delta: {}}}}}",
                                  settings, delta)),
            compare_with_mailboxes);
  }
}

}  // namespace
}  // namespace sleepysim::benchmarks

int main(int count, char** arguments) {
  using sleepysim::benchmarks::add_event_row;
  add_event_row("simplex/1000", "protocol: simplex, parties: 1000");
  add_event_row("simplex_10_slots/1000", "protocol: simplex, parties: 1000, slots: 10");
  add_event_row("bracha/1000", "protocol: bracha, parties: 1000");
  add_event_row("every_message/256", "protocol: every-message, parties: 256");
  return sleepysim::benchmarks::run_rows(count, arguments);
}
