// One decision in the manner of PBFT, for n > 3f. In each view the leader proposes and parties
// prepare. A quorum of prepares locks a party, which then commits, and a quorum of commits decides.
// On entering a view, each party shows the new leader its lock. The proposal must carry a quorum of
// these statuses, and keep to the latest lock among them.
//
// A decision leaves f + 1 correct parties locked, and every later quorum of statuses holds one of
// them. By induction on the views, each lock from then on is for the decided value.
#include <set>
#include <string>
#include <utility>

#include "sleepysim/events.hpp"

namespace sleepysim::planted::viewlock {
namespace {

enum class Flaw {
  none,
  old_statuses,  // A proposal may carry the statuses of an earlier view.
  mixed_lock,    // A lock's prepares may be of several views, and the latest of them dates it.
  last_arrival,  // A party keeps the lock that came last, and not that of the latest view.
};

/// The view in which these prepares were sent; -1 if there are none.
int view_of(Messages prepares) {
  return prepares.empty() ? -1 : prepares.groups().back().content().stamp();
}

template <Flaw flaw>
class ViewLock : public EventProtocol {
 public:
  explicit ViewLock(Setup& setup)
      : parties_(setup.parties()),
        quorum_(setup.rho().quorum(parties_)),
        propose_(setup.declare({.name = "propose",
                                .signer = Signer::rotating_leader,
                                .carries = {"status"},
                                .valid = [this](Message sent) { return is_justified(sent); },
                                .per_view = true})),
        prepare_(setup.declare({.name = "prepare", .per_view = true})),
        commit_(setup.declare({.name = "commit", .per_view = true})),
        timeout_(setup.declare({.name = "timeout", .holds = Holds::nothing, .per_view = true})),
        status_(setup.declare({.name = "status",
                               .holds = Holds::value_or_bottom,
                               .carries = {"prepare"},
                               .certificate = true,
                               .valid = [this](Message sent) { return shows_lock(sent); },
                               .per_view = true})),
        proof_(setup.declare({.name = "proof", .carries = {"commit"}, .certificate = true})) {
    setup.claim_liveness(24, 10);
    on_message(propose_, [this](Turn& turn, Message) { advance(turn); });
    on_mixed_quorum(status_, quorum_, [this](Turn& turn, Messages) { advance(turn); });
    on_quorum(prepare_, quorum_, &ViewLock::lock);
    on_quorum(commit_, quorum_, &ViewLock::decide);
    on_quorum(timeout_, parties_ - quorum_ + 1, [this](Turn& turn, Messages timeouts) {
      time_out(turn, timeouts.content().stamp());
    });
    on_quorum(timeout_, quorum_, &ViewLock::change_view);
  }

  void start(Turn& turn) const override {
    turn.set_timer(view_length * turn.delta());
    if (turn.is_leader()) turn.multicast(propose_, turn.input());
  }

  void on_timer(Turn& turn, int /*timer*/) const override { time_out(turn, turn.view_number()); }

 private:
  /// Two Delta for all to enter, one for each of the four messages, and one to spare.
  static constexpr int view_length = 7;

  struct State {
    Messages lock;
    int proposed = 0;  // `start` proposes for view 0
    int prepared = -1;
    int committed = -1;
    std::set<int> timed_out;
  };

  bool shows_lock(Message status) const {
    const Messages prepares = status.carried();
    if (prepares.empty()) return true;
    if (flaw != Flaw::mixed_lock && prepares.groups().size() > 1) return false;
    return prepares.count() >= quorum_ && view_of(prepares) < status.stamp();
  }

  bool is_justified(Message proposal) const {
    if (proposal.stamp() == 0) return true;
    Messages statuses = proposal.carried();
    if (flaw != Flaw::old_statuses) statuses = statuses.of(status_, proposal.stamp());
    const Messages locks = statuses.carried();
    return statuses.count() >= quorum_ && view_of(locks.with(proposal.value())) == view_of(locks);
  }

  void advance(Turn& turn) const {
    State& state = turn.memory<State>();
    const int view = turn.view_number();
    if (state.proposed < view && turn.is_eligible(propose_)) propose(turn);
    const Value proposed = turn.view().of(propose_, view).smallest_value();
    if (state.prepared < view && !proposed.is_bottom()) {
      state.prepared = view;
      turn.multicast(prepare_, proposed);
    }
    if (state.committed < view && view_of(state.lock) == view) {
      state.committed = view;
      turn.multicast(commit_, state.lock.smallest_value());
    }
  }

  void propose(Turn& turn) const {
    const Messages statuses = turn.view().of(status_, turn.view_number());
    if (!turn.enough("statuses", statuses.count(), parties_, quorum_)) return;
    turn.memory<State>().proposed = turn.view_number();
    const Messages locks = statuses.carried();
    const Value value = locks.empty() ? turn.input() : locks.groups().back().smallest_value();
    turn.multicast(propose_, value, statuses);
  }

  void lock(Turn& turn, Messages prepares) const {
    Messages& held = turn.memory<State>().lock;
    if (flaw == Flaw::last_arrival || view_of(prepares) > view_of(held)) held = prepares;
    // The prepares show that the view has begun.
    enter(turn, view_of(prepares));
    advance(turn);
  }

  void decide(Turn& turn, Messages commits) const {
    turn.multicast(proof_, commits.smallest_value(), commits);
    turn.decide(commits.smallest_value());
    turn.halt();
  }

  void time_out(Turn& turn, int view) const {
    if (!turn.memory<State>().timed_out.insert(view).second) return;
    turn.multicast({.kind = timeout_, .stamp = view});
  }

  void change_view(Turn& turn, Messages timeouts) const {
    const int view = timeouts.content().stamp() + 1;
    if (!enter(turn, view)) return;
    const Messages held = turn.memory<State>().lock;
    turn.send(turn.leader_of(view),
              {.kind = status_, .value = held.smallest_value(), .carried = held});
    advance(turn);
  }

  /// Returns whether the view is a new one.
  static bool enter(Turn& turn, int view) {
    if (view <= turn.view_number()) return false;
    turn.enter_view(view);
    turn.set_timer(view_length * turn.delta());
    return true;
  }

  int parties_;
  int quorum_;
  Kind propose_, prepare_, commit_, timeout_, status_, proof_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 3,
          .synchrony = SynchronyModel::partially_synchronous};
}

const RegisterProtocol<ViewLock<Flaw::none>> sound(
    claims("viewlock", "Prepare and commit, with locks shown at each view change"));
const RegisterProtocol<ViewLock<Flaw::old_statuses>> old_statuses(
    claims("viewlock-old-statuses", "Statuses of an earlier view justify a proposal"));
const RegisterProtocol<ViewLock<Flaw::mixed_lock>> mixed_lock(
    claims("viewlock-mixed-lock", "One new prepare makes an old lock count as new"));
const RegisterProtocol<ViewLock<Flaw::last_arrival>> last_arrival(
    claims("viewlock-last-arrival", "An old lock that arrives late replaces a newer one"));

}  // namespace
}  // namespace sleepysim::planted::viewlock
