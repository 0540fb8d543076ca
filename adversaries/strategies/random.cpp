// Random well-formed messages, honest and made up, for random unions of a few fixed audiences.
#include <vector>

#include "adversaries/party_picks.hpp"
#include "adversaries/strategies/toolkit.hpp"

namespace sleepysim::strategies {
namespace {

class RandomStrategy : public Adversary {
 public:
  explicit RandomStrategy(StrategySettings& settings)
      : audiences_(static_cast<std::size_t>(settings.integer("audiences", 3, 1, 64))),
        random_(settings.random()) {}

  void act(Move& move) override {
    if (move.round() == 0) begin(move);
    if (move.corrupt().empty()) return;
    move.add_to(persona_, move.corrupt());
    const Messages honest = move.run(persona_);
    move.tell(persona_, honest);
    const PartySet speakers = some_corrupt(move);
    if (random_.chance(0.5)) move.send(honest.from(move.parties(speakers)), some_correct());
    for (const KindInfo* kind : due_kinds(move)) {
      for (int left = random_.below(3); left > 0; --left) make_up(move, *kind);
    }
    // Now and then a kind out of its round, as late messages count too.
    const std::vector<KindInfo>& kinds = move.kinds();
    if (!kinds.empty() && random_.chance(0.25)) {
      make_up(move, kinds[random_.below(static_cast<int>(kinds.size()))]);
    }
  }

 private:
  void begin(Move& move) {
    rivals_ = rivals_of(move);
    persona_ = move.create_persona(move.corrupt());
    for (const PartyId party : move.correct()) {
      audiences_[random_.below(static_cast<int>(audiences_.size()))].insert(party);
    }
  }

  void make_up(Move& move, const KindInfo& kind) {
    const Value value = some_value();
    const Messages messages = Backing(move, some_corrupt(move), value).of(kind);
    move.send(messages, some_correct());
  }

  Value some_value() {
    if (random_.chance(0.1)) return bottom;
    return random_.chance(0.5) ? rivals_.favourite : rivals_.underdog;
  }

  PartySet some_corrupt(const Move& move) {
    if (random_.chance(0.5)) return move.corrupt();
    return sampled_parties(move.corrupt(), 1 + random_.below(move.corrupt().size()), random_);
  }

  PartySet some_correct() {
    PartySet parties;
    for (const PartySet& audience : audiences_) {
      if (random_.chance(0.6)) parties |= audience;
    }
    return parties;
  }

  std::vector<PartySet> audiences_;
  Random random_;
  Rivals rivals_;
  Persona persona_;
};

const RegisterStrategy<RandomStrategy> haphazard({
    .name = "random",
    .summary = "Sends random well-formed messages to random audiences",
});

}  // namespace
}  // namespace sleepysim::strategies
