#include "studies/search/deep/milestones.hpp"

#include <algorithm>

#include "studies/search/features.hpp"

namespace sleepysim::search {
namespace {

std::uint64_t in_brief(const Rivalry& rivalry) {
  return hash_of(0, std::min(rivalry.own.weight, 16), std::min(rivalry.rival.weight, 16),
                 rivalry.own.is_settled, rivalry.rival.is_settled, rivalry.swings);
}

/// Anybody can sign the others, so they show nothing.
bool is_hard_to_come_by(const KindSpec& spec) {
  return spec.valid || spec.certificate || spec.signer != Signer::anyone || spec.proposes;
}

bool has_decided_by(const PartyRecord& party, Round round) {
  return party.decision && party.decision->round <= round;
}

}  // namespace

void Milestones::begin(const Record& record) {
  record_ = &record;
  towards_fork_.clear();
  towards_stall_.clear();
  stall_ = {.since = static_cast<Round>(record.stable_from / record.delta)};
  statements_.clear();
  index_.clear();
  sides_.begin(record);
  tension_ = {};
  danger_ = 0;
  views_.assign(record.parties.size(), 0);
  situation_ = last_margin_ = 0;
}

void Milestones::read(const Record& record) {
  begin(record);
  auto dispatch = record.dispatches.begin();
  auto reaction = record.reactions.begin();
  auto reason = record.reasons.begin();
  const Round last = std::min(target_.last_round(), static_cast<Round>(record.rounds.size()) - 1);
  const auto is_decided = [&](PartyId party) {
    return has_decided_by(record.parties[party], round_);
  };
  for (round_ = 0; round_ <= last; ++round_) {
    const bool is_over = std::all_of(record.correct.begin(), record.correct.end(), is_decided);
    if (is_over && record.instance->properties().empty()) break;
    const Time end = (round_ + 1) * record.delta;
    for (; reaction != record.reactions.end() && reaction->time < end; ++reaction)
      note_reaction(*reaction);
    for (; dispatch != record.dispatches.end() && dispatch->round == round_; ++dispatch)
      note_dispatch(*dispatch);
    note_stall();
    const bool has_moved = note_parties();
    note_statements();
    if (has_moved) add(hash_of(situation_, in_brief(tension_)), danger_, round_);
    for (; reason != record.reasons.end() && reason->round == round_; ++reason)
      note_margin(*reason);
  }
}

void Milestones::add(std::uint64_t hash, int danger, Round round) {
  if (round_ <= target_.latest_gst()) towards_fork_.push_back({hash, danger, round});
  if (stall_.danger > 0) towards_stall_.push_back({hash, stall_.danger, round});
}

Milestones::Statement& Milestones::statement_of(const Store::Body& body) {
  const std::uint64_t hash = hash_of(body.kind.index, body.stamp, body.value.number(), body.number);
  std::uint32_t index = index_.find(hash, [&](std::uint32_t id) {
    const Statement& known = statements_[id];
    return known.kind == body.kind && known.stamp == body.stamp && known.value == body.value &&
           known.number == body.number;
  });
  if (index == IdIndex::none) {
    index = statements_.size();
    statements_.push_back({body.kind, body.stamp, body.value, body.number});
    index_.insert(hash, index);
  }
  if (std::exchange(statements_[index].round, round_) != round_) fresh_.push_back(index);
  return statements_[index];
}

void Milestones::note_dispatch(const Dispatch& dispatch) {
  if (dispatch.relayed || dispatch.messages.empty()) return;
  Store& store = Store::of(dispatch.messages);
  store.sets().for_each(Store::id(dispatch.messages), [&](MessageId message) {
    const Store::Body& body = store.body(message);
    if (!dispatch.corrupt) {
      statement_of(body).correct.insert(store.signed_message(message).signer);
    } else if (is_hard_to_come_by(target_.kind(body.kind).spec)) {
      statement_of(body);
    }
  });
}

void Milestones::note_statements() {
  // Where everyone proposes, the rest would only crowd these out.
  constexpr std::size_t most_in_round = 5;
  std::ranges::stable_sort(fresh_, std::greater{}, [&](std::uint32_t index) {
    const int correct = statements_[index].correct.size();
    return correct == 0 ? 3 : 2 * correct;
  });
  if (fresh_.size() > most_in_round) fresh_.resize(most_in_round);
  if (sides_.is_past(tension_.fork, round_)) tension_ = {};
  int gravest = -1;
  for (const std::uint32_t index : fresh_) {
    const int before = danger_;
    note_statement(statements_[index]);
    if (danger_ != before) gravest = std::max(gravest, danger_);
  }
  danger_ = std::max(danger_, gravest);
  fresh_.clear();
}

Sides::Support Milestones::support_of(const Statement& statement) const {
  const RoundRecord& round = record_->rounds[round_];
  const int awake = round.awake.size() + round.corrupt;
  const int needed = record_->instance->parameters().rho.quorum(awake) - round.corrupt;
  const int correct = statement.correct.size();
  if (correct >= needed) return Sides::decisive;
  return correct > 1 && 2 * correct >= needed ? Sides::many : Sides::few;
}

void Milestones::note_statement(const Statement& statement) {
  const KindSpec& spec = target_.kind(statement.kind).spec;
  const Sides::Support support = support_of(statement);
  const bool by_corrupt = statement.correct.empty();
  const Round round = round_ + (by_corrupt ? 1 : 0);
  const std::uint64_t said = hash_of(statement.kind.index, support, by_corrupt);
  if (statement.value.is_bottom() || spec.names_block != (record_->blocks != nullptr)) {
    return add(hash_of(said, situation_, in_brief(tension_)), danger_, round);
  }
  const Rivalry rivalry = sides_.add(statement.kind, statement.value, support, round_);
  if (rivalry.danger() >= tension_.danger()) tension_ = rivalry;
  danger_ = (2 * rivalry.danger() + tension_.danger()) / 3;
  const std::uint64_t brief = hash_of(said, in_brief(rivalry));
  add(brief, danger_, round);
  add(hash_of(brief, situation_, rivalry.own.outline, rivalry.rival.outline), danger_, round);
}

bool Milestones::note_parties() {
  const Record& record = *record_;
  const Instance& instance = *record.instance;
  const int latest = *std::ranges::max_element(views_);
  int deciders = 0;
  int behind = 0;
  for (const PartyId party : record.correct) {
    deciders += has_decided_by(record.parties[party], round_) ? 1 : 0;
    behind += views_[party] < latest ? 1 : 0;
  }
  const int correct = record.correct.size();
  const auto in_thirds = [=](int count) { return (3 * count + correct - 1) / correct; };

  // Each view gets the same effort. In a chain, one slot is much like another.
  const int stride =
      target_.has_views() && !record.reactions.empty() ? latest : round_ / target_.stride();
  int to_corrupt_leader = 0;
  while (to_corrupt_leader < 3 && !target_.has_one_leader() &&
         record.correct.contains(instance.leader_of(stride + to_corrupt_leader)))
    ++to_corrupt_leader;
  const bool is_stable = round_ * record.delta >= record.stable_from;
  const std::uint64_t situation =
      hash_of(record.chain ? 0 : stride, to_corrupt_leader, in_thirds(deciders), in_thirds(behind),
              is_stable, record.rounds[round_].awake.size() < correct);
  if (deciders > 0 && !tension_.own.is_settled && !tension_.rival.is_settled) {
    tension_.own.is_settled = true;
    danger_ = tension_.danger();
  }
  return std::exchange(situation_, situation) != situation;
}

/// Which rule ran, on whose message and how stale, and what came of it.
void Milestones::note_reaction(const Reaction& reaction) {
  const int view = std::exchange(views_[reaction.party], reaction.view);
  if (!reaction.message) return;
  const Message& message = *reaction.message;
  const bool by_corrupt = record_->corrupt.contains(reaction.carrier->signer());
  const bool has_view = target_.kind(message.kind()).spec.per_view;
  const int age = has_view ? std::clamp(view - message.stamp(), -2, 2) : 0;
  if (!by_corrupt && age == 0) return;
  add(hash_of(message.kind().index, reaction.carrier->kind().index, by_corrupt, age,
              reaction.dispatches.size(), reaction.view != view, reaction.decided),
      danger_, round_);
}

void Milestones::note_margin(const Reason& reason) {
  const int margin = reason.is_obstacle ? static_cast<int>(reason.passed)
                                        : std::clamp(reason.have - reason.needed, -2, 1);
  const auto address = reinterpret_cast<std::uintptr_t>(reason.what);
  const std::uint64_t test = hash_of(address, margin, round_);
  if (std::exchange(last_margin_, test) == test) return;
  // By its text, since addresses differ between compilers and between runs.
  add(hash_of(Random(0, reason.what).next(), margin, tension_.own.is_settled), danger_, round_);
}

void Milestones::note_stall() {
  constexpr int levels = 24;
  constexpr int for_spoilt_view = 4;
  const Record& record = *record_;
  const std::optional<std::int64_t> claim = record.rounds_for_liveness();
  if (!claim) return;
  for (; record.chain && sides_.is_past(static_cast<int>(stall_.confirmed), round_);
       ++stall_.confirmed) {
    stall_.since = std::max(stall_.since, round_);
    stall_.spoilt_views = 0;
  }
  if (const int view = *std::ranges::max_element(views_); view > stall_.view) {
    const bool had_its_chance = stall_.view_began >= stall_.since &&
                                record.correct.contains(record.instance->leader_of(stall_.view));
    if (had_its_chance && round_ - stall_.view_began >= target_.stride() - 2) ++stall_.spoilt_views;
    stall_.view = view;
    stall_.view_began = round_;
  }
  const auto waited = static_cast<int>((round_ - stall_.since) * levels / (*claim + 1));
  stall_.danger =
      round_ < stall_.since
          ? -1
          : std::min(waited + for_spoilt_view * stall_.spoilt_views + tension_.danger() / 4,
                     2 * levels);
}

}  // namespace sleepysim::search
