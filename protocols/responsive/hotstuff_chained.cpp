// Chained HotStuff. Each view has one block and one certificate, which is also the second phase of
// the block's parent and the third of its grandparent.
#include <string>

#include "protocols/responsive/hotstuff_views.hpp"
#include "sleepysim/property.hpp"

namespace sleepysim {
namespace {

class ChainedHotStuff final : public HotStuffViews {
 public:
  /// 2 Delta until all have opened the view, 1 for `new-view`, and 3 until the next proposal comes.
  static constexpr int default_timeout = 6;

  explicit ChainedHotStuff(Setup& setup) : HotStuffViews(setup, {"vote"}, true) {
    declare_chain(setup, {.proposal = propose_, .joining = 1, .good_leaders = 4});
    // A corrupt leader spoils its own view and the one before, and wastes two more.
    setup.claim_liveness(longest_view() + 4 * timeout_, 2 * longest_view() + 2 * timeout_);
    const int listed = static_cast<int>(setup.parties_option("leaders").size());
    const int rotation = listed > 0 ? listed : setup.parties();
    add_property(setup, {.name = "four_correct_leaders",
                         .check = [=](const Observation& run) { return lack(run, rotation); },
                         .when = Property::When::at_end,
                         .is_assumption = true});
    on_quorum(votes_.front(), quorum_, &ChainedHotStuff::take_certificate);
  }

 private:
  void take_certificate(Turn& turn, Messages votes) const {
    const Block block = block_of(votes.content());
    const Block grandparent = block.parent().parent();
    keep_highest(turn, votes);
    lock(turn, block.parent());
    open(turn, votes.content().stamp() + 1, votes);
    if (grandparent.slot() == block.slot() - 2) finalize(turn, grandparent, votes);
  }

  /// Three leaders make the blocks of a commit, and a fourth gathers the last certificate.
  static std::string lack(const Observation& run, int rotation) {
    int in_a_row = 0;
    for (int view = 0; view < rotation + 3; ++view) {
      in_a_row = run.correct().contains(run.leader_of(view)) ? in_a_row + 1 : 0;
      if (in_a_row == 4) return "";
    }
    return "No four views in a row have correct leaders, and a commit needs that many.";
  }
};

const RegisterProtocol<ChainedHotStuff> hotstuff_chained_registration({
    .name = "hotstuff-chained",
    .summary = "HotStuff with a new block every 2 message delays, each final after 7",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 7,
    .provenance =
        "Yin, Malkhi, Reiter, Gueta, Abraham: chained HotStuff. Rules confirmed in "
        "relab/hotstuff; voting to the next leader is recalled, and the timers are derived",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::partially_synchronous,
    .options = HotStuffViews::options(ChainedHotStuff::default_timeout),
});

}  // namespace
}  // namespace sleepysim
