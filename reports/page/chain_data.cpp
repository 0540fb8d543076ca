#include "reports/page/chain_data.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <unordered_map>
#include <unordered_set>

#include "reports/json/chain_json.hpp"
#include "reports/phrases.hpp"
#include "reports/presence.hpp"
#include "sim/chain/chain_statistics.hpp"

namespace sleepysim {
namespace {

/// As `BLOCK_FATES` in block_tree.js.
enum class BlockFate { confirmed, pending, orphaned, conflicting };

/// The first block with which something went wrong. Null if there is none.
const BlockData* troubled_block(const Outcome& outcome) {
  const ChainRecord& chain = *outcome.record.chain;
  if (chain.conflict) return chain.conflict->later.block;
  if (!chain.reorgs.empty()) return chain.reorgs.front().block;
  return outcome.verdicts.failure() != nullptr && !chain.log.empty() ? chain.log.back().block
                                                                     : nullptr;
}

class DrawnTree {
 public:
  explicit DrawnTree(const Outcome& outcome)
      : chain_(*outcome.record.chain), blocks_(chain_.blocks->all()), total_(blocks_.size()) {
    for (const BlockData* tip : chain_.tips) note_confirmed(tip);
    if (chain_.conflict) note_confirmed(chain_.conflict->later.block);
    const BlockData* focus = troubled_block(outcome);
    keep_around(focus);
    for (const BlockData* block : blocks_) places_.emplace(block, static_cast<int>(places_.size()));
    opening_ = std::max(place_of(focus), 0);
  }

  void put_into(Json& data) const {
    Json& blocks = data["blocks"] = Json::array();
    for (const BlockData* block : blocks_) blocks.push_back(packed(*block));
    data["block_count"] = total_;
    data["opening"] = opening_;
    Json& reorgs = data["reorgs"] = Json::array();
    std::unordered_set<const BlockData*> told;
    for (const Reorg& reorg : chain_.reorgs) {
      if (place_of(reorg.block) >= 0 && told.insert(reorg.block).second)
        reorgs.push_back({place_of(reorg.block), reorg.party, reorg.time, place_of(reorg.head)});
    }
    if (!chain_.conflict) return;
    for (const Confirmation& side : {chain_.conflict->earlier, chain_.conflict->later})
      data["conflict"].push_back({place_of(side.block), side.party, side.time});
  }

 private:
  bool is_in_log(const BlockData& block) const {
    return block.height == 0 ||
           (block.height <= std::ssize(chain_.log) && chain_.log[block.height - 1].block == &block);
  }

  void note_confirmed(const BlockData* block) {
    while (!is_in_log(*block) && off_the_log_.insert(block).second) block = block->parent;
  }

  void keep_around(const BlockData* focus) {
    // Each takes at most 100 bytes, its reorg included.
    constexpr std::ptrdiff_t most_blocks = 40'000;
    if (std::ssize(blocks_) <= most_blocks) return;
    const std::ptrdiff_t middle =
        focus == nullptr ? 0 : std::ranges::find(blocks_, focus) - blocks_.begin();
    const std::ptrdiff_t first =
        std::clamp<std::ptrdiff_t>(middle - most_blocks / 2, 0, std::ssize(blocks_) - most_blocks);
    blocks_ = {blocks_.begin() + first, blocks_.begin() + first + most_blocks};
  }

  int place_of(const BlockData* block) const {
    const auto found = places_.find(block);
    return found == places_.end() ? -1 : found->second;
  }

  BlockFate fate_of(const BlockData& block) const {
    if (is_in_log(block)) return BlockFate::confirmed;
    if (off_the_log_.contains(&block)) return BlockFate::conflicting;
    const bool is_open = chain_.log.empty() || block.extends(*chain_.log.back().block);
    return is_open ? BlockFate::pending : BlockFate::orphaned;
  }

  Json packed(const BlockData& block) const {
    const bool is_genesis = block.height == 0;
    const int flags = (block.by_correct || is_genesis ? 0 : 1) +
                      (block.payload.is_bottom() && !is_genesis ? 2 : 0);
    Json entry{is_genesis ? -1 : place_of(block.parent),
               block.slot,
               block.proposer,
               block.height,
               static_cast<int>(fate_of(block)),
               flags,
               block.made,
               block.transactions - block.parent->transactions};
    if (is_genesis || !is_in_log(block)) return entry;
    const Confirmation& confirmation = chain_.log[block.height - 1];
    entry.push_back(confirmation.time - block.made);
    if (confirmation.by_all != never) entry.push_back(confirmation.by_all - block.made);
    return entry;
  }

  const ChainRecord& chain_;
  /// By slot.
  std::vector<const BlockData*> blocks_;
  std::size_t total_;
  /// Confirmed by some correct party, though they conflict with the log.
  std::unordered_set<const BlockData*> off_the_log_;
  std::unordered_map<const BlockData*, int> places_;
  int opening_ = 0;
};

/// The log's length and the awake count, in equal steps of time.
Json growth_samples(const Record& record) {
  constexpr Time most_steps = 400;
  const std::vector<Confirmation>& log = record.chain->log;
  const Time end = end_of_chain(record);
  const Time unit = record.instance->info().event_driven ? 1 : record.delta;
  const Time step = ((end / unit + most_steps - 1) / most_steps) * unit;
  Json samples = Json::array();
  for (Time begin = 0; begin < end + step && !record.rounds.empty(); begin += step) {
    const Time time = std::min(begin, end);
    const auto [least, most] = awake_range(record, time, std::min(time + step - 1, end));
    samples.push_back(
        {time, std::ranges::upper_bound(log, time, {}, &Confirmation::time) - log.begin(),
         std::ranges::upper_bound(log, time, {}, &Confirmation::by_all) - log.begin(), least, most,
         record.rounds[std::min<Time>(time / record.delta, std::ssize(record.rounds) - 1)]
             .corrupt});
  }
  return samples;
}

/// The percentiles from 1 to 100, by nearest rank.
std::vector<double> every_percentile(std::vector<double> waits) {
  std::ranges::sort(waits);
  std::vector<double> percentiles;
  for (std::size_t percent = 1; percent <= 100 && !waits.empty(); ++percent)
    percentiles.push_back(waits[(waits.size() * percent + 99) / 100 - 1]);
  return percentiles;
}

/// Of many transactions it takes a sample. Steps of the golden ratio favour no place in a block.
std::vector<double> waits_of_transactions(ConfirmedLog log, const Transactions& transactions) {
  constexpr std::int64_t most_sampled = 20'000;
  constexpr double golden_step = 0.6180339887498949;
  const std::int64_t total = log.empty() ? 0 : log.back().block->transactions;
  std::vector<double> waits;
  for (std::int64_t index = 0; index < std::min(total, most_sampled); ++index) {
    const double share = std::fmod(static_cast<double>(index) * golden_step, 1.0);
    const std::int64_t number =
        total <= most_sampled
            ? index
            : std::min(static_cast<std::int64_t>(share * static_cast<double>(total)), total - 1);
    const auto holder = std::ranges::upper_bound(
        log, number, {}, [](const Confirmation& each) { return each.block->transactions; });
    waits.push_back(static_cast<double>(holder->by_all) - transactions.arrival(number));
  }
  return waits;
}

}  // namespace

Json chain_page_data(const Outcome& outcome) {
  const Record& record = outcome.record;
  const ChainRecord& chain = *record.chain;
  const ConfirmedLog common = confirmed_by_all(chain);
  Json data{{"slot_word", slot_word(*record.instance)},
            {"figures", chain_to_json(outcome)},
            {"parties", record.parties.size()},
            {"corrupt", record.corrupt.ids()},
            {"growth", growth_samples(record)},
            {"block_waits", every_percentile(waits_of_blocks(common))},
            {"transaction_waits",
             every_percentile(waits_of_transactions(common, chain.blocks->transactions()))}};
  DrawnTree(outcome).put_into(data);
  return data;
}

}  // namespace sleepysim
