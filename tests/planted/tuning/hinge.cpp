// An event-driven chain in the manner of Jolteon. A block is certified by n - f votes, which
// confirm its parent if that is of the view before. A proposal extends the last view's certified
// block, or shows n - f timeouts of that view, and extends a block as late as any that they name.
//
// The voters of the confirming child know the parent's certificate, and name it or a later one in
// every timeout from then on. Any n - f timeouts include one of those, so by induction every later
// certified block extends the parent.
#include <algorithm>
#include <map>

#include "sleepysim/chain.hpp"
#include "sleepysim/events.hpp"

namespace sleepysim::planted::hinge {
namespace {

enum class Flaw {
  none,
  last_certificate,   // A timeout names the certificate that came last, and not the highest.
  repeated_timeouts,  // A proposal's timeouts are counted as messages, and not by signer.
};

Block certified_by(Messages votes) {
  return votes.empty() ? Block() : block_of(votes.content());
}

Messages highest_certificate(Messages timeouts) {
  Messages highest;
  for (const Message timeout : timeouts.list()) {
    if (block_of(timeout).slot() > certified_by(highest).slot()) highest = timeout.carried();
  }
  return highest;
}

template <Flaw flaw>
class Hinge : public EventProtocol {
 public:
  explicit Hinge(Setup& setup)
      : parties_(setup.parties()),
        quorum_(setup.rho().quorum(parties_)),
        propose_(setup.declare({.name = "propose",
                                .signer = Signer::rotating_leader,
                                .carries = {"vote", "timeout"},
                                .per_view = true,
                                .proposes = true,
                                .names_block = true})),
        vote_(setup.declare(
            {.name = "vote",
             .valid = [](Message vote) { return block_of(vote).slot() == vote.stamp(); },
             .per_view = true,
             .names_block = true})),
        timeout_(setup.declare({.name = "timeout",
                                .holds = Holds::value_or_bottom,
                                .carries = {"vote"},
                                .certificate = true,
                                .valid = [this](Message timeout) { return is_proven(timeout); },
                                .per_view = true,
                                .names_block = true})),
        forward_(setup.declare({.name = "forward",
                                .holds = Holds::nothing,
                                .carries = {"vote", "timeout"},
                                .per_view = true})) {
    declare_chain(setup, {.proposal = propose_, .joining = 1, .good_leaders = 2});
    // A view takes at most 6 Delta, and a corrupt leader spoils the view before its own too.
    setup.claim_liveness(24, 12);
    on_message(propose_, &Hinge::take_proposal);
    on_quorum(vote_, quorum_, &Hinge::take_certificate);
    on_mixed_quorum(timeout_, quorum_, &Hinge::take_timeouts);
  }

  void start(Turn& turn) const override { enter(turn, 0, {}, {}); }
  void on_timer(Turn& turn, int /*timer*/) const override {
    State& state = turn.memory<State>();
    state.closed_view = turn.view_number();
    turn.multicast(timeout_, state.certificate.get().smallest_value(), state.certificate.get());
  }

 private:
  struct State {
    KeptMessages certificate;
    int closed_view = -1;  // The last in which it voted or timed out.
    std::map<int, Block> offered;
  };

  bool is_proven(Message timeout) const {
    return timeout.carried().empty() || timeout.weight() >= quorum_;
  }

  void enter(Turn& turn, int view, Messages votes, Messages timeouts) const {
    turn.enter_view(view);
    turn.set_timer(4 * turn.delta());
    if (!turn.is_eligible(propose_)) return vote(turn);
    turn.multicast(propose_, make_block(turn, certified_by(votes)).value(), votes | timeouts);
  }

  bool may_skip(Turn& turn, Block parent, Messages timeouts) const {
    const int count = flaw == Flaw::repeated_timeouts ? timeouts.size() : timeouts.count();
    return turn.enough("timeouts shown", count, parties_, quorum_) &&
           turn.unless("a timeout names a later block",
                       certified_by(highest_certificate(timeouts)).slot() > parent.slot());
  }

  void take_proposal(Turn& turn, Message proposal) const {
    const Block parent = block_of(proposal).parent();
    const Messages shown = proposal.carried(), votes = shown.of(vote_).with(parent.value());
    const int last = proposal.stamp() - 1;
    if (parent != Block() && !turn.enough("votes shown", votes.count(), parties_, quorum_)) return;
    if (parent.slot() < last && !may_skip(turn, parent, shown.of(timeout_, last))) return;
    State& state = turn.memory<State>();
    if (parent.slot() > certified_by(state.certificate.get()).slot()) state.certificate = votes;
    state.offered.try_emplace(proposal.stamp(), block_of(proposal));
    vote(turn);
  }

  void vote(Turn& turn) const {
    State& state = turn.memory<State>();
    const int view = turn.view_number();
    state.offered.erase(state.offered.begin(), state.offered.lower_bound(view));
    if (state.closed_view == view || !state.offered.contains(view)) return;
    state.closed_view = view;
    prefer(turn, state.offered.at(view));
    turn.multicast(vote_, state.offered.at(view).value());
  }

  void take_certificate(Turn& turn, Messages votes) const {
    const Block block = certified_by(votes);
    const bool is_new = block.slot() > certified_by(turn.memory<State>().certificate.get()).slot();
    if (is_new || flaw == Flaw::last_certificate) turn.memory<State>().certificate = votes;
    turn.multicast({.kind = forward_, .carried = votes, .stamp = block.slot()});
    if (block.parent().slot() + 1 == block.slot()) confirm(turn, block.parent());
    if (turn.has_decided()) return turn.halt();
    turn.forget_before(std::max(0, confirmed(turn).slot()));
    if (block.slot() >= turn.view_number()) enter(turn, block.slot() + 1, votes, {});
  }

  void take_timeouts(Turn& turn, Messages timeouts) const {
    const int view = timeouts.list().front().stamp();
    if (view < turn.view_number()) return;
    turn.multicast({.kind = forward_, .carried = timeouts, .stamp = view});
    enter(turn, view + 1, highest_certificate(timeouts), timeouts);
  }

  int parties_, quorum_;
  Kind propose_, vote_, timeout_, forward_;
};

ProtocolInfo claims(const char* name, const char* summary) {
  return {.name = name,
          .summary = summary,
          .problem = Problem::broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 4,
          .corruption = CorruptionModel::kept_keys,
          .synchrony = SynchronyModel::partially_synchronous};
}

const RegisterProtocol<Hinge<Flaw::none>> sound(claims("hinge", "A two-chain commits"));
const RegisterProtocol<Hinge<Flaw::last_certificate>> last_certificate(
    claims("hinge-last-certificate", "An old certificate that comes late replaces the highest"));
const RegisterProtocol<Hinge<Flaw::repeated_timeouts>> repeated_timeouts(
    claims("hinge-repeated-timeouts", "One party's different timeouts all count in a proposal"));

/// A corrupt leader signs a timeout for each of the oldest blocks, and forks from the last of them.
struct RepeatTimeouts : Adversary {
  explicit RepeatTimeouts(StrategySettings& /*settings*/) {}

  void act(Move& move) override {
    seen = seen.get() | move.sent();
    const int view = move.latest_view(), quorum = move.rho().quorum(move.parties());
    const PartyId leader = move.leader_of(view);
    const Block log = confirmed(move, *move.correct().begin());
    if (!move.corrupt().contains(leader) || log.height() < quorum) return;
    const auto kind = [&](const char* name) {
      return std::ranges::find(move.kinds(), name, &KindInfo::name)->kind;
    };
    Messages votes, timeouts;
    for (int height = 0; height < quorum; ++height) {
      votes = seen.get().of(kind("vote")).with(log.ancestor(height).value());
      Draft timeout{.kind = kind("timeout"), .value = votes.smallest_value(), .carried = votes};
      timeout.stamp = view - 1;
      timeouts = timeouts | move.sign(leader, timeout);
    }
    const Value fork = make_block(move, leader, certified_by(votes), view).value();
    Draft proposal{.kind = kind("propose"), .value = fork, .carried = votes | timeouts};
    proposal.stamp = view;
    move.send(move.sign(leader, proposal), move.correct());
  }

  KeptMessages seen;
};

const RegisterStrategy<RepeatTimeouts> attack({.name = "hinge-repeated-timeouts",
                                               .summary = "Forks on its own timeouts",
                                               .needs_chain = true});

}  // namespace
}  // namespace sleepysim::planted::hinge
