// One decision in the manner of PBFT. In each view the parties prepare the leader's value, lock and
// commit on n - f prepares, and decide on n - f commits. On entering a later view they report their
// locks. Its leader shows n - f reports, and must propose the value of the highest lock in them.
//
// At most one value is locked in a view. If it is decided, any n - f reports for a later view show
// a lock at least that high, and by induction every such lock is on that value. A correct leader
// also promises to sign one proposal only, so that two would prove it corrupt.
#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "sleepysim/events.hpp"
#include "sleepysim/property.hpp"

namespace sleepysim::planted::ladder {
namespace {

enum class Flaw {
  none,
  old_reports,      // The reports in a proposal may be for any view.
  mixed_lock,       // A lock's prepares may be of different views, and it ranks as the latest.
  second_proposal,  // A leader corrects its proposal when a late report shows a higher lock.
};

/// The view of a report's lock, or -1 if it has none.
int rank_of(Content report) {
  int rank = -1;
  for (const Message prepare : report.carried().list()) rank = std::max(rank, prepare.stamp());
  return rank;
}

Value highest_lock(Messages reports) {
  Value value;
  int rank = -1;
  for (const Messages group : reports.groups()) {
    if (rank_of(group.content()) <= rank) continue;
    rank = rank_of(group.content());
    value = group.content().value();
  }
  return value;
}

template <Flaw flaw>
class Ladder : public EventProtocol {
 public:
  explicit Ladder(Setup& setup)
      : parties_(setup.parties()),
        quorum_(setup.rho().quorum(parties_)),
        propose_(setup.declare({.name = "propose",
                                .signer = Signer::rotating_leader,
                                .carries = {"report"},
                                .per_view = true})),
        prepare_(setup.declare({.name = "prepare", .per_view = true})),
        commit_(setup.declare({.name = "commit", .per_view = true})),
        timeout_(setup.declare({.name = "timeout", .holds = Holds::nothing, .per_view = true})),
        report_(setup.declare({.name = "report",
                               .holds = Holds::value_or_bottom,
                               .carries = {"prepare"},
                               .certificate = true,
                               .valid = [this](Message report) { return is_proven(report); },
                               .per_view = true})),
        forward_(setup.declare(
            {.name = "forward", .holds = Holds::nothing, .carries = {"commit", "timeout"}})) {
    setup.claim_liveness(16, 8);  // A view that fails takes at most 8 Delta.
    on_message(report_, &Ladder::take_report);
    on_message(propose_, &Ladder::take_proposal);
    on_quorum(prepare_, quorum_, &Ladder::take_prepares);
    on_quorum(commit_, quorum_, &Ladder::decide);
    on_quorum(timeout_, quorum_, &Ladder::change_view);
    add_property(setup, {.name = "one_proposal",
                         .check = [this](const Observation& run) { return proposed_twice(run); }});
  }

  void start(Turn& turn) const override {
    turn.set_timer(view_length * turn.delta());
    if (turn.is_leader()) turn.multicast(propose_, turn.input());
  }
  void on_timer(Turn& turn, int /*timer*/) const override { turn.multicast(timeout_); }

 private:
  static constexpr int view_length = 6;

  struct ViewState {
    Messages reports, prepares;
    Value proposed, offered;
    bool has_prepared = false, has_committed = false;
  };
  struct State {
    std::map<int, ViewState> views;
    Messages lock;
  };

  bool is_proven(Message report) const {
    if (report.value().is_bottom()) return true;
    const bool is_of_one_view = report.carried().groups().size() == 1;
    return report.weight() >= quorum_ && rank_of(report) < report.stamp() &&
           (is_of_one_view || flaw == Flaw::mixed_lock);
  }

  std::string proposed_twice(const Observation& run) const {
    const Messages proposals = run.sent().of(propose_).from(run.parties(run.correct()));
    for (int view = 0; view <= run.latest_view(); ++view) {
      if (!proposals.of(propose_, view).conflicting()) continue;
      return "The correct leader of view " + std::to_string(view) + " proposed two values.";
    }
    return "";
  }

  void take_report(Turn& turn, Message report) const {
    if (report.stamp() == 0 || turn.leader_of(report.stamp()) != turn.party()) return;
    ViewState& view = turn.memory<State>().views[report.stamp()];
    view.reports = view.reports | report;
    if (!turn.enough("reports", view.reports.count(), parties_, quorum_)) return;
    const Value locked = highest_lock(view.reports);
    const Value value = locked.is_bottom() ? turn.input() : locked;
    const bool corrects = flaw == Flaw::second_proposal && value != view.proposed;
    if (!view.proposed.is_bottom() && !corrects) return;
    view.proposed = value;
    turn.multicast(
        {.kind = propose_, .value = value, .carried = view.reports, .stamp = report.stamp()});
  }

  bool is_justified(Turn& turn, Message proposal) const {
    if (proposal.stamp() == 0) return true;
    Messages reports = proposal.carried();
    if (flaw != Flaw::old_reports) reports = reports.of(report_, proposal.stamp());
    const Value locked = highest_lock(reports);
    return turn.enough("reports shown", reports.count(), parties_, quorum_) &&
           turn.unless("another value is locked",
                       !locked.is_bottom() && locked != proposal.value());
  }

  void take_proposal(Turn& turn, Message proposal) const {
    Value& offered = turn.memory<State>().views[proposal.stamp()].offered;
    if (offered.is_bottom() && is_justified(turn, proposal)) offered = proposal.value();
    vote(turn);
  }

  void take_prepares(Turn& turn, Messages prepares) const {
    turn.memory<State>().views[prepares.content().stamp()].prepares = prepares;
    vote(turn);
  }

  void vote(Turn& turn) const {
    State& state = turn.memory<State>();
    ViewState& view = state.views[turn.view_number()];
    if (!view.offered.is_bottom() && !std::exchange(view.has_prepared, true)) {
      turn.multicast(prepare_, view.offered);
    }
    if (!view.prepares.empty() && !std::exchange(view.has_committed, true)) {
      state.lock = view.prepares;
      turn.multicast(commit_, state.lock.smallest_value());
    }
  }

  void decide(Turn& turn, Messages commits) const {
    turn.multicast(forward_, bottom, commits);
    turn.decide(commits.content().value());
    turn.halt();
  }

  void change_view(Turn& turn, Messages timeouts) const {
    const int next = timeouts.content().stamp() + 1;
    if (next <= turn.view_number()) return;
    turn.multicast(forward_, bottom, timeouts);
    turn.enter_view(next);
    turn.set_timer(view_length * turn.delta());
    const Messages lock = turn.memory<State>().lock;
    turn.send(turn.leader_of(next),
              {.kind = report_, .value = lock.smallest_value(), .carried = lock});
    vote(turn);
  }

  int parties_, quorum_;
  Kind propose_, prepare_, commit_, timeout_, report_, forward_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 3,
          .corruption = CorruptionModel::kept_keys,
          .synchrony = SynchronyModel::partially_synchronous};
}

const RegisterProtocol<Ladder<Flaw::none>> sound(claims("ladder", "Prepare, commit and report"));
const RegisterProtocol<Ladder<Flaw::old_reports>> old_reports(
    claims("ladder-old-reports", "Reports for an earlier view justify a proposal"));
const RegisterProtocol<Ladder<Flaw::mixed_lock>> mixed_lock(
    claims("ladder-mixed-lock", "Prepares of different views prove a lock"));
const RegisterProtocol<Ladder<Flaw::second_proposal>> second_proposal(
    claims("ladder-second-proposal", "A late report makes the leader propose again"));

}  // namespace
}  // namespace sleepysim::planted::ladder
