// An event-driven chain in the manner of Jolteon, for n > 3f. A quorum of votes certifies a view's
// block, and confirms its parent if that is of the view before. A timeout shows its sender's latest
// certified block. A proposal that skips a view must carry a quorum of that view's timeouts, and
// build on nothing older than they show.
//
// When a block is confirmed, f + 1 correct parties voted for its child before they timed out. Every
// quorum of timeouts from that view on thus shows the block or a descendant. The protocol also
// promises `one_timeout`, so that two timeouts for one view prove their signer corrupt.
#include <algorithm>
#include <functional>
#include <string>
#include <utility>

#include "sleepysim/chain.hpp"
#include "sleepysim/events.hpp"
#include "sleepysim/property.hpp"

namespace sleepysim::planted::twochain {
namespace {

enum class Flaw {
  none,
  late_vote,       // A party still votes in a view in which it has timed out.
  second_timeout,  // A party times out on its timer and on f + 1 timeouts, even if both happen.
};

template <Flaw flaw>
class TwoChain : public EventProtocol {
 public:
  explicit TwoChain(Setup& setup)
      : parties_(setup.parties()),
        quorum_(setup.rho().quorum(parties_)),
        propose_(setup.declare({.name = "propose",
                                .signer = Signer::rotating_leader,
                                .carries = {"timeout"},
                                .valid = std::bind_front(&TwoChain::is_justified, this),
                                .per_view = true,
                                .proposes = true,
                                .names_block = true})),
        vote_(setup.declare(
            {.name = "vote", .valid = is_for_own_view, .per_view = true, .names_block = true})),
        timeout_(setup.declare({.name = "timeout",
                                .holds = Holds::value_or_bottom,
                                .carries = {"vote"},
                                .certificate = true,
                                .valid = std::bind_front(&TwoChain::shows_quorum, this),
                                .per_view = true,
                                .names_block = true})),
        forward_(setup.declare({.name = "forward",
                                .holds = Holds::nothing,
                                .carries = {"vote", "timeout"},
                                .per_view = true})) {
    declare_chain(setup, {.proposal = propose_, .joining = 1, .good_leaders = 2});
    setup.claim_liveness(30, 12);
    add_property(
        setup, {.name = "one_timeout", .check = std::bind_front(&TwoChain::check_timeouts, this)});
    on_message(propose_, [this](Turn& turn, Message) { advance(turn); });
    on_quorum(vote_, quorum_, &TwoChain::certify);
    on_mixed_quorum(timeout_, parties_ - quorum_ + 1, &TwoChain::join);
    on_mixed_quorum(timeout_, quorum_, &TwoChain::move_past);
  }

  void start(Turn& turn) const override {
    turn.set_timer(view_length * turn.delta());
    advance(turn);
  }

  void on_timer(Turn& turn, int /*timer*/) const override { time_out(turn, turn.view_number()); }

 private:
  /// One Delta for all to enter, one for each of the two messages, and one to spare.
  static constexpr int view_length = 4;

  struct State {
    Block latest;
    KeptMessages certificate;
    int proposed = -1, voted = -1, timed_out = -1;
  };

  static bool is_for_own_view(Message vote) { return block_of(vote).slot() == vote.stamp(); }
  static int view_of(Messages quorum) { return quorum.groups().front().content().stamp(); }

  bool shows_quorum(Message sent) const { return sent.weight() == 0 || sent.weight() >= quorum_; }
  bool is_justified(Message sent) const {
    return may_follow(block_of(sent).parent(), sent.stamp(), sent.carried());
  }

  bool may_follow(Block parent, int view, Messages shown) const {
    if (parent.slot() == view - 1) return true;
    const Messages timeouts = shown.of(timeout_, view - 1);
    const auto is_newer = [&](Content timeout) { return block_of(timeout).slot() > parent.slot(); };
    return timeouts.count() >= quorum_ && timeouts.where(is_newer).empty();
  }

  std::string check_timeouts(const Observation& run) const {
    const Messages timeouts = run.sent().of(timeout_).from(run.parties(run.correct()));
    for (const Messages group : timeouts.groups()) {
      const Parties twice = timeouts.of(timeout_, group.content().stamp()).equivocators();
      if (!twice.empty()) return "Correct " + twice.to_set().text() + " signed two timeouts.";
    }
    return "";
  }

  void advance(Turn& turn) const {
    const State& state = turn.memory<State>();
    if (state.proposed < turn.view_number() && turn.is_eligible(propose_)) propose(turn);
    if (state.voted < turn.view_number()) vote(turn);
  }

  void propose(Turn& turn) const {
    State& state = turn.memory<State>();
    const int view = turn.view_number();
    const Messages timeouts =
        state.latest.slot() < view - 1 ? turn.view().of(timeout_, view - 1) : Messages();
    if (!may_follow(state.latest, view, timeouts)) return;
    state.proposed = view;
    turn.multicast(propose_, make_block(turn, state.latest).value(), timeouts);
  }

  void vote(Turn& turn) const {
    State& state = turn.memory<State>();
    const int view = turn.view_number();
    const Messages proposals = turn.view().of(propose_, view);
    if (proposals.empty()) return;
    const Block block = block_of(proposals.groups().front().content());
    const Block parent = block.parent();
    const bool is_certified =
        parent.slot() <= state.latest.slot() &&
        (parent == Block() || turn.heard(vote_, parent.slot(), parent.value()) >= quorum_);
    if (!turn.unless("its parent is not certified", !is_certified)) return;
    if (flaw != Flaw::late_vote && !turn.unless("it timed out", state.timed_out >= view)) return;
    state.voted = view;
    prefer(turn, block);
    turn.multicast(vote_, block.value());
  }

  void certify(Turn& turn, Messages votes) const {
    State& state = turn.memory<State>();
    const Block block = block_of(votes.content());
    if (block.slot() > state.latest.slot()) {
      state.latest = block;
      state.certificate = votes;
    }
    if (block.height() > 1 && block.parent().slot() + 1 == block.slot()) {
      confirm(turn, block.parent());
      turn.forget_before(block.parent().slot());
    }
    move_past(turn, votes);
  }

  void join(Turn& turn, Messages timeouts) const {
    const int view = view_of(timeouts);
    if (view >= turn.view_number()) time_out(turn, view);
  }

  void time_out(Turn& turn, int view) const {
    State& state = turn.memory<State>();
    if (flaw != Flaw::second_timeout && state.timed_out >= view) return;
    state.timed_out = std::max(state.timed_out, view);
    const Messages votes = state.certificate.get();
    turn.multicast(
        {.kind = timeout_, .value = votes.smallest_value(), .carried = votes, .stamp = view});
  }

  void move_past(Turn& turn, Messages quorum) const {
    const int view = view_of(quorum);
    turn.multicast({.kind = forward_, .carried = quorum, .stamp = view});
    if (turn.has_decided()) return turn.halt();
    if (view >= turn.view_number()) {
      turn.enter_view(view + 1);
      turn.set_timer(view_length * turn.delta());
    }
    advance(turn);
  }

  int parties_;
  int quorum_;
  Kind propose_, vote_, timeout_, forward_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 4,
          .synchrony = SynchronyModel::partially_synchronous};
}

const RegisterProtocol<TwoChain<Flaw::none>> sound(
    claims("twochain", "A chain in which two consecutive certified views confirm"));
const RegisterProtocol<TwoChain<Flaw::late_vote>> late_vote(
    claims("twochain-late-vote", "A party votes in a view after its timeout"));
const RegisterProtocol<TwoChain<Flaw::second_timeout>> second_timeout(
    claims("twochain-second-timeout", "A party that has timed out joins the others' timeouts too"));

}  // namespace
}  // namespace sleepysim::planted::twochain
