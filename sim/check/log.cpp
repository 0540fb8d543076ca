// The verdicts on a chain, from what its Ledger saw as the run went.
#include <fmt/format.h>

#include <algorithm>

#include "sim/chain/chain_record.hpp"
#include "sim/check/story.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

/// In a chain of broadcasts a block is known by what was decided.
std::string name_block(const Record& record, const BlockData& block) {
  if (!record.instance->repeats_broadcast()) return block.text();
  if (block.payload.is_bottom()) return fmt::format("the empty block of slot {}", block.slot);
  return fmt::format("party {}'s block of slot {} with the value {}", block.proposer, block.slot,
                     block.payload.text());
}

}  // namespace

Verdict check_safety(const Record& record) {
  if (!record.chain) return {Status::not_applicable};
  if (!record.chain->conflict) return {};
  const auto& [earlier, later] = *record.chain->conflict;
  return violation(fmt::format(
      "The log forks at height {}, in slot {}: correct party {} confirmed {} in round {}, but {} "
      "confirmed {} in round {}.",
      earlier.block->height, std::min(earlier.block->slot, later.block->slot), earlier.party,
      name_block(record, *earlier.block), earlier.time / record.delta,
      later.party == earlier.party ? "it also" : fmt::format("correct party {}", later.party),
      name_block(record, *later.block), later.time / record.delta));
}

Verdict check_reorg_resilience(const Record& record) {
  if (!record.chain) return {Status::not_applicable};
  const std::vector<Reorg>& reorgs = record.chain->reorgs;
  if (reorgs.empty()) return {};
  const Reorg& first = reorgs.front();
  return violation(fmt::format(
      "A correct leader made {}, but in round {} correct party {} preferred a chain without it, "
      "which ends in {}.{}",
      first.block->text(), first.time / record.delta, first.party, first.head->text(),
      reorgs.size() > 1
          ? fmt::format(" In all, {} were left in this way.", format_count(reorgs.size(), "block"))
          : ""));
}

Verdict check_growth(const Record& record) {
  const ChainRecord& chain = *record.chain;
  const Instance& instance = *record.instance;
  const bool assumes_less = instance.info().synchrony != SynchronyModel::synchronous;
  if (record.fault || (assumes_less && check_timing(record).violated()))
    return {Status::not_applicable};
  if (!chain.stall.empty()) return violation(chain.stall);
  if (record.quiescent && record.latest_view < instance.parameters().slots) {
    return violation(
        fmt::format("The chain is stuck in view {}, with {} confirmed: no message is under way and "
                    "no timer is running.",
                    record.latest_view, format_count(chain.confirmed, "block")));
  }
  if (chain.liveness_fell_due && !chain.liveness_was_judged) return {Status::not_applicable};
  const bool is_judged = instance.repeats_broadcast() || instance.liveness();
  return {is_judged && chain.confirmed > 0 ? Status::holds : Status::not_applicable};
}

Verdict check_slot(const Record& record) {
  for (const auto check : {check_termination, check_validity}) {
    if (Verdict verdict = check(record); verdict.violated()) return verdict;
  }
  if (record.cut_short || count_deciders(record) > 0 || check_timing(record).violated()) return {};
  return violation("Nobody decided, so no later slot can be confirmed.");
}

}  // namespace sleepysim
