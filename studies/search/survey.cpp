#include "studies/search/survey.hpp"

#include <algorithm>

#include "sim/chain/chain_record.hpp"
#include "sim/check/checks.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/model/engine_access.hpp"

namespace sleepysim::search {
namespace {

constexpr int telling_blocks = 3;

Round lifetime_of(const Record& record) {
  Round last = record.dispatches.empty() ? 0 : record.dispatches.back().round;
  for (const PartyRecord& party : record.parties)
    last = std::max({last, party.halted.value_or(0), party.decision.value_or(Decision{}).round});
  return last;
}

void note_quorums(const Record& record, Survey& survey) {
  for (const Reason& reason : record.reasons) {
    if (reason.is_obstacle) continue;
    int& needed = survey.quorums[reason.what];
    needed = std::max(needed, reason.needed);
  }
  const EventProtocol* protocol = record.instance->event_protocol();
  if (protocol == nullptr) return;
  int number = 0;
  for (const EngineAccess::Rule& rule : EngineAccess::rules(*protocol)) {
    if (rule.size > 0) survey.quorums["rule " + std::to_string(number++)] = rule.size;
  }
}

void note_chain(const Record& record, Survey& survey) {
  const ChainRecord& chain = *record.chain;
  survey.builds_chain = chain.confirmed >= telling_blocks && check_all(record).failure() == nullptr;
  survey.slots_to_confirm = record.instance->parameters().slots;
  if (chain.log.empty()) return;
  for (const BlockData* block : record.blocks->all()) {
    if (block->made < chain.log.front().time)
      survey.depth = std::max(survey.depth, block->height - 1);
  }
  const Round length = record.instance->rounds_per_slot();
  survey.slots_to_confirm =
      1 + (length > 0 ? static_cast<int>(chain.log.front().time) / length : survey.depth);
}

}  // namespace

Survey survey_protocol(Plan plan) {
  constexpr int party_rounds = 20'000;
  const Instance& instance = *plan.instance;
  const int parties = instance.parameters().parties;
  const auto is_long = [most = std::max(64, party_rounds / parties)](const Record& record) {
    return std::ssize(record.rounds) >= most;
  };
  plan.inputs.assign(parties, 0);
  plan.adversary_rests_from = 0;
  plan.stop_when = [&](const Record& record) {
    return is_long(record) || (record.chain && record.chain->confirmed >= telling_blocks);
  };
  Lockstep engine;
  const Record& good = engine.run(plan);
  Survey survey{.lifetime = lifetime_of(good)};
  note_quorums(good, survey);
  if (good.chain) note_chain(good, survey);
  if (instance.rounds_per_slot() > 0) return survey;

  for (PartyId party = 0; party < parties; party += 2) plan.inputs[party] = 1;
  if (parties > 1) plan.corrupt = {instance.leader_of(0)};
  plan.stop_when = [&](const Record& record) {
    if (survey.view_rounds == 0 && record.latest_view > 0)
      survey.view_rounds = static_cast<Round>(record.rounds.size());
    // Beyond its bound a protocol may never end.
    const bool is_bounded = instance.parameters().rho.bounds(1, parties);
    return is_long(record) || (record.chain && record.latest_view > 1) ||
           (!is_bounded && std::ssize(record.rounds) > 4 * survey.lifetime + 16);
  };
  survey.lifetime = std::max(survey.lifetime, lifetime_of(engine.run(plan)));
  return survey;
}

}  // namespace sleepysim::search
