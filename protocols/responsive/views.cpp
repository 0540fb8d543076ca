#include "protocols/responsive/views.hpp"

#include <utility>

namespace sleepysim {

std::optional<Block> FirstProposals::of_current_view(const Turn& turn) {
  by_view_.erase(by_view_.begin(), by_view_.lower_bound(turn.view_number()));
  if (!by_view_.contains(turn.view_number())) return std::nullopt;
  return block_of(by_view_.begin()->second.get().content());
}

std::vector<ProtocolOption> ViewProtocol::options_with(std::vector<ProtocolOption> own) {
  own.push_back({"forward", "true", "Whether parties pass on quorums that others may have missed"});
  own.push_back({"leaders", "[]", "Who leads the views, in turn; if empty, all from `leader` on"});
  return own;
}

ViewProtocol::ViewProtocol(Setup& setup, std::vector<std::string> forwarded, KindSpec proposal)
    : forwards_(setup.flag_option("forward")) {
  proposal.name = "propose";
  proposal.signer = Signer::rotating_leader;
  proposal.per_view = proposal.proposes = proposal.names_block = true;
  propose_ = setup.declare(std::move(proposal));
  forward_ = setup.declare({.name = "forward",
                            .holds = Holds::nothing,
                            .carries = std::move(forwarded),
                            .per_view = true});
  setup.rotate_leaders(setup.parties_option("leaders"));
  // A party that wakes has its backlog at once, and what is under way within Delta.
  declare_chain(setup, {.proposal = propose_, .joining = 1});
}

void ViewProtocol::forward(Turn& turn, Messages quorum) const {
  if (!forwards_ || quorum.empty()) return;
  turn.multicast({.kind = forward_, .carried = quorum, .stamp = quorum.content().stamp()});
}

void ViewProtocol::finalize(Turn& turn, Block block, Messages proof) const {
  confirm(turn, block);
  turn.forget_before(block.slot());
  if (!turn.has_decided()) return;
  forward(turn, proof);
  turn.halt();
}

}  // namespace sleepysim
