#include "sim/chain/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/model/store.hpp"

namespace sleepysim {

Ledger::Ledger(Record& record, bool keeps_history)
    : record_(record),
      keeps_history_(keeps_history),
      chain_(std::make_shared<ChainRecord>()),
      awake_since_(record.parties.size()),
      agreed_heights_(record.parties.size()),
      heads_(record.parties.size(), &record.blocks->genesis()) {
  chain_->blocks = record.blocks;
  chain_->tips = heads_;
  record.chain = chain_;
}

void Ledger::set_awake(const PartySet& awake, Time now) {
  if (awake == awake_) return;
  for (const PartyId party : awake - awake_) awake_since_[party] = now;
  awake_ = awake;
  note_confirmed_by_all(now);
}

void Ledger::note_confirmed_by_all(Time now) {
  int least = awake_.empty() ? 0 : static_cast<int>(chain_->log.size());
  for (const PartyId party : awake_) least = std::min(least, agreed_heights_[party]);
  for (; common_height_ < least; ++common_height_) chain_->log[common_height_].by_all = now;
  behind_ = 0;
  for (const PartyId party : awake_) behind_ += agreed_heights_[party] <= common_height_ ? 1 : 0;
}

void Ledger::confirm(PartyId party, const BlockData& block, Time now) {
  const std::vector<Confirmation>& log = chain_->log;
  if (block.height == 0) return;
  const bool is_in_log = block.height <= std::ssize(log) && log[block.height - 1].block == &block;
  const int agreed = is_in_log ? block.height : extend_log(party, block, now);
  if (block.height <= chain_->tips[party]->height) return;
  const int before =
      std::exchange(agreed_heights_[party], std::max(agreed_heights_[party], agreed));
  chain_->tips[party] = &block;
  if (keeps_history_) chain_->confirmations.push_back({party, now, &block});
  chain_->confirmed = std::max(chain_->confirmed, block.height);
  const bool caught_up = before <= common_height_ && agreed > common_height_;
  if (caught_up && awake_.contains(party) && --behind_ == 0) note_confirmed_by_all(now);
}

int Ledger::extend_log(PartyId party, const BlockData& block, Time now) {
  std::vector<Confirmation>& log = chain_->log;
  block.lasts = true;
  const int height = static_cast<int>(log.size());
  const int shared = height == 0 ? 0 : common_ancestor(block, *log.back().block).height;
  if (shared < height) {
    if (!chain_->conflict)
      chain_->conflict = {log[shared], {&block.ancestor(shared + 1), party, now}};
    return shared;
  }
  log.resize(block.height);
  for (const BlockData* added = &block; added->height > height; added = added->parent) {
    log[added->height - 1] = {added, party, now};
  }
  return block.height;
}

void Ledger::propose(const BlockData& block) {
  if (candidate_ != nullptr && candidate_->slot != block.slot) elect_leader();
  if (candidate_ == nullptr || block.ticket < candidate_->ticket) candidate_ = &block;
}

void Ledger::elect_leader() {
  const BlockData& block = *std::exchange(candidate_, nullptr);
  // A corrupt party with a better ticket leads, whether or not it shows that.
  const Round round = record_.instance->proposal_stamp(block.slot);
  const auto leads = [&](PartyId party) {
    return record_.store->ticket_of(party, round) < block.ticket;
  };
  if (record_.corrupt.contains(block.proposer) ||
      std::any_of(record_.corrupt.begin(), record_.corrupt.end(), leads))
    return;
  if (!standing_.empty() && standing_.back()->slot >= block.slot) return;
  drop_orphans(block.proposer, block, block.made);
  block.lasts = true;
  standing_.push_back(&block);
}

void Ledger::prefer(PartyId party, const BlockData& head, Time now) {
  head.lasts = true;
  if (std::exchange(heads_[party], &head) != &head && keeps_history_)
    chain_->preferences.push_back({party, now, &head});
  // Nobody else can have a block in the round in which it is made.
  if (candidate_ != nullptr && (record_.instance->info().event_driven ||
                                candidate_->made / record_.delta < now / record_.delta)) {
    elect_leader();
  }
  // In an event-driven protocol a party may well be a view behind.
  if (!record_.instance->info().event_driven || standing_.empty() ||
      head.slot >= standing_.back()->slot) {
    drop_orphans(party, head, now);
  }
}

void Ledger::drop_orphans(PartyId party, const BlockData& head, Time now) {
  for (; !standing_.empty() && !head.extends(*standing_.back()); standing_.pop_back()) {
    head.lasts = true;
    chain_->reorgs.push_back({standing_.back(), party, now, &head});
  }
}

void Ledger::check_liveness(Time now) {
  const std::optional<std::int64_t> rounds = record_.rounds_for_liveness();
  if (!rounds || !chain_->stall.empty() || *rounds > now / record_.delta) return;
  const Time due = now - *rounds * record_.delta;
  if (due < record_.stable_from) return;
  const Time joined = now - record_.instance->chain().value_or(ChainSpec{}).joining * record_.delta;
  chain_->liveness_fell_due = true;
  for (const PartyId party : awake_) {
    if (awake_since_[party] >= joined) continue;
    chain_->liveness_was_judged = true;
    const BlockData& tip = *chain_->tips[party];
    if (tip.offered_until >= due) continue;
    chain_->stall = fmt::format(
        "By round {}, correct party {} had not confirmed the transactions of round {}, which the "
        "protocol promises within {} rounds. Its log ended with {}.",
        now / record_.delta, party, due / record_.delta, *rounds, tip.text());
    return;
  }
}

}  // namespace sleepysim
