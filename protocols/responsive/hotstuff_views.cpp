#include "protocols/responsive/hotstuff_views.hpp"

#include <algorithm>

namespace sleepysim {
namespace {

constexpr int longest_timeout = 1'000;

std::vector<std::string> kinds_of_proof(std::vector<std::string> phases) {
  phases.emplace_back("timeout");
  return phases;
}

}  // namespace

std::vector<ProtocolOption> HotStuffViews::options(int timeout) {
  return options_with({{"quorum", "n-f", "Votes that make a certificate"},
                       {"timeout", std::to_string(timeout), "How many Delta a view may take"}});
}

HotStuffViews::HotStuffViews(Setup& setup, const std::vector<std::string>& phases, bool is_chained)
    : ViewProtocol(setup, kinds_of_proof(phases),
                   {.name = "propose",
                    .carries = kinds_of_proof(phases),
                    .valid = [this](Message proposal) { return certifies_parent(proposal); }}),
      quorum_(setup.quorum_option("quorum")),
      timeout_(setup.integer_option("timeout", 1, longest_timeout)),
      is_chained_(is_chained),
      new_view_(setup.declare({.name = "new-view",
                               .holds = Holds::nothing,
                               .carries = {phases.front()},
                               .per_view = true})),
      give_up_(setup.declare({.name = "timeout", .holds = Holds::nothing, .per_view = true})) {
  for (const std::string& phase : phases) {
    votes_.push_back(setup.declare({.name = phase, .per_view = true, .names_block = true}));
  }
  on_message(propose_, [this](Turn& turn, Message proposal) {
    turn.memory<State>().proposals.add(proposal);
    vote(turn);
  });
  on_quorum(new_view_, quorum_, [this](Turn& turn, Messages new_views) {
    int& gathered = turn.memory<State>().gathered;
    gathered = std::max(gathered, new_views.content().stamp());
    propose(turn);
  });
  on_quorum(give_up_, quorum_, [this](Turn& turn, Messages timeouts) {
    open(turn, timeouts.content().stamp() + 1, timeouts);
  });
}

bool HotStuffViews::certifies_parent(Message proposal) const {
  const Block parent = block_of(proposal).parent();
  return parent == Block() ||
         proposal.carried().of(votes_.front()).with(parent.value()).count() >= quorum_;
}

void HotStuffViews::keep_highest(Turn& turn, Messages certificate) {
  State& state = turn.memory<State>();
  if (block_of(certificate.content()).slot() <= state.certified.slot()) return;
  state.certified = block_of(certificate.content());
  state.certificate = certificate;
}

void HotStuffViews::lock(Turn& turn, Block block) {
  Block& locked = turn.memory<State>().locked;
  if (block.slot() > locked.slot()) locked = block;
}

void HotStuffViews::enter(Turn& turn, int view) const {
  turn.enter_view(view);
  if (turn.heard(propose_, view) == 0) {
    turn.send(turn.leader_of(view),
              {.kind = new_view_, .carried = turn.memory<State>().certificate.get()});
  }
  vote(turn);
}

void HotStuffViews::open(Turn& turn, int view, Messages proof) const {
  State& state = turn.memory<State>();
  if (view <= state.opened) return propose(turn);
  state.opened = view;
  state.proof = proof;
  turn.set_timer(timeout_ * turn.delta());
  if (view > turn.view_number()) enter(turn, view);
  propose(turn, proof);
  // The proof reaches everyone by way of the leader, unless a proposal has done that.
  if (state.last_proposed == view || turn.heard(propose_, view) > 0) return;
  if (turn.is_eligible(propose_)) return forward(turn, proof);
  if (forwards_ && view > 0) turn.send(turn.leader_of(view), {.kind = forward_, .carried = proof});
}

void HotStuffViews::propose(Turn& turn, Messages proof) const {
  State& state = turn.memory<State>();
  const int view = turn.view_number();
  if (state.opened < view || state.last_proposed == view || !turn.is_eligible(propose_)) return;
  if (state.gathered < view && !(is_chained_ && state.certified.slot() == view - 1)) return;
  // A certificate of this very view shows that a twin has proposed.
  if (state.certified.slot() >= view) return;
  state.last_proposed = view;
  turn.multicast(propose_, make_block(turn, state.certified).value(),
                 state.certificate.get() | (forwards_ ? proof : Messages()));
}

void HotStuffViews::vote(Turn& turn) const {
  State& state = turn.memory<State>();
  const int view = turn.view_number();
  const std::optional<Block> block = state.proposals.of_current_view(turn);
  if (!block || state.last_voted == view) return;
  state.last_voted = view;
  const bool is_safe = block->extends(state.locked) || block->parent().slot() > state.locked.slot();
  if (!turn.unless("its lock forbids the block", !is_safe)) return;
  prefer(turn, *block);
  turn.send(turn.leader_of(is_chained_ ? view + 1 : view), {votes_.front(), block->value()});
}

void HotStuffViews::on_timer(Turn& turn, int /*timer*/) const {
  forward(turn, turn.memory<State>().proof.get());
  turn.multicast(give_up_);
  enter(turn, turn.view_number() + 1);
}

}  // namespace sleepysim
