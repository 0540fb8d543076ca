#include "studies/search/luck.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "sim/chain/chain_record.hpp"
#include "sim/model/store.hpp"

namespace sleepysim::search {
namespace {

/// A shallower chain forks on ordinary luck, which is its flaw.
constexpr int least_telling_depth = 3;

/// For each slot: 1 if the corrupt parties won it, -1 if the correct ones did, and else 0.
std::vector<int> lottery_scores(const Record& record, const KindInfo& proposal) {
  const Instance& instance = *record.instance;
  std::vector<std::vector<Message>> correct(record.chain->slots);
  for (const Dispatch& dispatch : record.dispatches) {
    if (dispatch.corrupt) continue;
    for (const Message& sent : dispatch.messages.of(proposal.kind).list())
      correct.at(instance.slot_of(proposal.kind, sent.stamp())).push_back(sent);
  }
  std::vector<int> scores;
  for (const std::vector<Message>& proposals : correct) {
    const Round stamp = instance.proposal_stamp(static_cast<int>(scores.size()));
    const bool all_propose = proposal.spec.chance == 1;
    const auto wins = [&](PartyId party) {
      if (!all_propose) return record.store->is_eligible(party, proposal.kind, stamp);
      return std::ranges::all_of(proposals, [&](const Message& other) {
        return record.store->ticket_of(party, stamp) <= other.ticket();
      });
    };
    // Two correct winners may each extend a branch of their own.
    const bool has_one_leader = all_propose ? !proposals.empty() : proposals.size() == 1;
    const bool is_lost = std::any_of(record.corrupt.begin(), record.corrupt.end(), wins);
    scores.push_back(is_lost ? 1 : -static_cast<int>(has_one_leader));
  }
  return scores;
}

}  // namespace

bool fork_needed_luck(const Record& record, int depth) {
  const Instance& instance = *record.instance;
  const KindInfo& proposal = instance.kind(instance.chain()->proposal);
  const Round length = instance.rounds_per_slot();
  if (!proposal.spec.ticket || length == 0 || depth < least_telling_depth) return false;

  const std::vector<int> scores = lottery_scores(record, proposal);
  const auto& [earlier, later] = *record.chain->conflict;
  const auto confirmed = static_cast<int>(earlier.time / record.delta / length);
  const auto sum = [&](int first, int last) {
    return std::accumulate(scores.begin() + std::max(first, 0), scores.begin() + last + 1, 0);
  };
  // Where the best ticket leads, one correct leader settles all that came before.
  if (proposal.spec.chance == 1) return sum(confirmed - depth + 1, confirmed - 1) >= depth - 1;

  // In a race, they had to keep up from before the fork until the first branch was confirmed.
  const int fork = std::min(earlier.block->slot, later.block->slot);
  for (int first = 0; first <= fork; ++first) {
    for (int last = std::max(confirmed - 1, fork); last < std::ssize(scores); ++last) {
      if (sum(first, last) >= -1) return true;
    }
  }
  return false;
}

}  // namespace sleepysim::search
