#include "protocols/steps.hpp"

#include <algorithm>

namespace sleepysim {

KindSpec certificate(std::string name, Round round, std::string of) {
  return {.name = std::move(name),
          .rounds = {round},
          .holds = Holds::value_or_bottom,
          .carries = {std::move(of)},
          .certificate = true};
}

KindSpec quorum_certificate(std::string name, Round round, std::string of, int needed) {
  KindSpec kind = certificate(std::move(name), round, std::move(of));
  kind.holds = Holds::value;
  kind.valid = [needed](Message message) { return message.weight() >= needed; };
  return kind;
}

KindSpec bundle(std::string name, Round round, std::string of) {
  return {.name = std::move(name),
          .rounds = {round},
          .holds = Holds::nothing,
          .carries = {std::move(of)}};
}

void certify(Turn& turn, Kind kind, Value value, Messages evidence) {
  turn.multicast(kind, value, value.is_bottom() ? Messages{} : evidence.with(value));
}

void follow_deciders(Turn& turn, Messages decided, int witnesses, int needed) {
  const auto [value, deciders] = decided.plurality();
  if (turn.enough("reports of a decision", deciders, witnesses, needed)) turn.decide(value);
}

Value heaviest_among(Messages certificates, Parties counted) {
  Support best;
  for (const Messages group : certificates.groups()) {
    const Content content = group.content();
    const Support support{content.value(), (content.carried().signers() & counted).size()};
    if (support.beats(best)) best = support;
  }
  return best.value;
}

Messages unrivalled(Messages votes) {
  const Value value = votes.heaviest().value;
  if (value.is_bottom()) return {};
  const int rival = (votes - votes.with(value)).heaviest().count;
  return votes.with(value).where([rival](Content vote) { return vote.weight() > rival; });
}

Messages weighing(Messages votes, int weight, std::optional<Value> value) {
  return votes.where([&](Content vote) {
    return (value ? vote.carried().with(*value).count() : vote.weight()) >= weight;
  });
}

int correct_needed(Rho rho, int corrupt) {
  // A tiny rho could ask for more than an int holds, and no execution has this many.
  constexpr int most = 1'000'000'000;
  // Floating point only picks where the exact test starts.
  const double estimate = std::min<double>(corrupt / rho.approximate(), most);
  int awake = std::max(corrupt, static_cast<int>(estimate) - 1);
  while (awake < most && !rho.bounds(corrupt, awake)) ++awake;
  return awake - corrupt;
}

}  // namespace sleepysim
