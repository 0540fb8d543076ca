// Whole runs with very many parties, and the worst case, in which no two parties share a view.
#include <fmt/format.h>

#include <set>

#include "benchmarks/harness/plain_simgrid.hpp"
#include "sim/simgrid/engines.hpp"

namespace sleepysim::benchmarks {
namespace {

/// The corrupt parties follow the protocol, but each is heard by a fresh random half in each round.
class Whisperers final : public Adversary {
 public:
  void act(Move& move) override {
    if (move.round() == 0) persona_ = move.create_persona(move.corrupt());
    const Messages sent = move.run(persona_);
    for (const PartyId speaker : move.corrupt()) {
      PartySet audience = move.corrupt();
      for (const PartyId party : move.correct()) {
        if (random_.chance(0.5)) audience.insert(party);
      }
      move.send(sent.from(speaker), audience);
    }
  }

 private:
  Persona persona_;
  Random random_{1};
};

int most_distinct_views(const Record& record) {
  std::size_t most = 0;
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    std::set<std::uint32_t> views;
    for (const PartyId party : record.correct) {
      views.insert(record.view_ids[round * record.parties.size() + party]);
    }
    most = std::max(most, views.size());
  }
  return static_cast<int>(most);
}

Counts run_with_private_views(const std::string& protocol, int parties) {
  Scenario scenario = default_scenario(*find_protocol(protocol), parties);
  scenario.network.model = NetworkModel::route;
  scenario.adversary.corrupt.listed = PartySet::range(parties - parties / 4, parties - 1);
  Preparation prepared = prepare_scenario(scenario);
  prepared.plan.make_adversary = [] { return std::make_shared<Whisperers>(); };
  const Record record = run_on_platform(prepared.plan, prepared.deployment.value_or(Deployment{}),
                                        PlatformModel::route, std::nullopt);
  Counts counts = counts_of(record);
  counts.distinct_views = most_distinct_views(record);
  return counts;
}

/// A silent corrupt fifth, and 30% of the others asleep in each round.
Work sleepy_run(const std::string& protocol, int parties, const std::string& model) {
  return whole_run(
      fmt::format("protocol: {}\nparties: {}\nnetwork: {{model: {}}}\n"
                  "adversary: {{corrupt: 20%, participation: {{kind: iid, awake: 70%}}}}\n",
                  protocol, parties, model));
}

void compare_with_bare_actors(benchmark::State& state, const Measurement& result) {
  const double bare = measure([&] { return bare_actors(10'000, result.counts.rounds); }).seconds;
  state.counters["bare_ms"] = bare * 1000;
  state.counters["x_bare_time"] = result.seconds / bare;
}

void show_views(benchmark::State& state, const Measurement& result) {
  state.counters["views"] = result.counts.distinct_views;
}

/// Most messages are late, so each party's view differs from every other's.
void add_short_delta_row(const std::string& protocol, int parties, const std::string& delta) {
  const auto run_with = [=](const std::string& length) {
    return whole_run(
        fmt::format("protocol: {}\nparties: {}\nnetwork: {{platform: world, delta: {}}}\n",
                    protocol, parties, length));
  };
  add_row(fmt::format("short_delta/{}/{}/{}", parties, protocol, delta), run_with(delta),
          [=](benchmark::State& state, const Measurement& result) {
            state.counters["x_auto_time"] = result.seconds / measure(run_with("auto")).seconds;
          });
}

void add_scale_rows() {
  const std::vector<std::string> dynamic = {"bb2", "bb3", "ba1", "ba2"};
  for (const std::string& protocol : dynamic) {
    add_row("route/10000/" + protocol, sleepy_run(protocol, 10'000, "route"),
            compare_with_bare_actors);
  }
  for (const std::string& protocol : dynamic) {
    add_row("lockstep/100000/" + protocol, sleepy_run(protocol, 100'000, "lockstep"));
  }
  for (const int parties : {4000, 10'000}) {
    add_short_delta_row("bb2", parties, "100ms");
    add_short_delta_row("bb2", parties, "1s");
    add_short_delta_row("bb2", parties, parties == 4000 ? "5s" : "100s");
    add_short_delta_row("bb3", parties, "100ms");
  }
  for (const int parties : {100, 1000}) {
    for (const std::string& protocol : dynamic) {
      add_row(
          fmt::format("own_views/{}/{}", parties, protocol),
          [=] { return run_with_private_views(protocol, parties); }, show_views);
    }
  }
}

}  // namespace
}  // namespace sleepysim::benchmarks

int main(int count, char** arguments) {
  sleepysim::benchmarks::add_scale_rows();
  return sleepysim::benchmarks::run_rows(count, arguments);
}
