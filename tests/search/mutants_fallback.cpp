#include "protocols/fallback/gafni_losa.hpp"
#include "tests/search/mutants.hpp"

namespace sleepysim::testing {
namespace {

struct DeliversEquivocations : GafniLosa {
  using GafniLosa::GafniLosa;
  Exchange exchange(View view, Round round) const override {
    return {GafniLosa::exchange(view, round).heard,
            view.of(relay_, round + 1).carried_by_majority().of(payload_, round)};
  }
};

struct DeliversOnOneRelay : GafniLosa {
  using GafniLosa::GafniLosa;
  Exchange exchange(View view, Round round) const override {
    const Messages payloads = view.of(relay_, round + 1).carried().of(payload_, round);
    return {GafniLosa::exchange(view, round).heard, payloads.not_from(payloads.equivocators())};
  }
};

struct HearsOneFewer : GafniLosa {
  using GafniLosa::GafniLosa;
  Exchange exchange(View view, Round round) const override {
    Exchange result = GafniLosa::exchange(view, round);
    --result.heard;
    return result;
  }
};

struct NeverAdopts : GafniLosa {
  using GafniLosa::GafniLosa;
  Graded commit_adopt(View view, Round round) const override {
    const Graded graded = GafniLosa::commit_adopt(view, round);
    return graded.committed ? graded : Graded{};
  }
};

struct FollowsAnyTicket : GafniLosa {
  using GafniLosa::GafniLosa;
  Value next_input(View view, Round round) const override {
    const std::optional<Message> winner = view.of(proposal_, round).best_ticket();
    return winner ? winner->value() : bottom;
  }
};

}  // namespace

std::vector<Mutant> fallback_mutants() {
  return {
      mutant<DeliversEquivocations>("gafni-losa", "no-equivocation-check"),
      mutant<DeliversOnOneRelay>("gafni-losa", "delivers-on-one-relay"),
      mutant<HearsOneFewer>("gafni-losa", "half-is-enough"),
      mutant<NeverAdopts>("gafni-losa", "never-adopts"),
      mutant<FollowsAnyTicket>("gafni-losa", "follows-any-ticket"),
      mutant<HaltsOnDeciding<GafniLosa>>("gafni-losa", "decider-halts"),
  };
}

}  // namespace sleepysim::testing
