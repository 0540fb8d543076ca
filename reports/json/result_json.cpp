#include "reports/json/result_json.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "reports/json/chain_json.hpp"
#include "reports/json/gossip_json.hpp"
#include "reports/told_verdicts.hpp"
#include "sim/chain/chain_record.hpp"
#include "sim/network/nanoseconds.hpp"
#include "support/format_version.hpp"
#include "support/json_integer.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

class ResultWriter {
 public:
  explicit ResultWriter(const Outcome& outcome)
      : outcome_(outcome), record_(outcome.record), verdicts_(outcome.verdicts) {}

  Json document() const {
    Json result;
    result["version"] = format_version::result;
    result["scenario"] = scenario_to_json(outcome_.scenario);
    result["assumptions"] = assumptions();
    result["claims"] = claims();
    result["good_case"] = verdicts_.good_case;
    for (const auto& [name, verdict] : verdicts_.properties())
      result["properties"][name] = name_of(verdict.status);
    result["violations"] = violations();
    result["lateness"] = lateness();
    result["unmet_expectations"] = sentences(unmet_expectations(outcome_));
    result["warnings"] = sentences(outcome_.warnings);
    result["adversary"] = {{"description", printable(outcome_.adversary_description)},
                           {"corrupt", record_.corrupt.size()},
                           {"corruption", name_of(verdicts_.corruption)},
                           {"extra_wakes", outcome_.extra_wakes}};
    result["delta"] = delta();
    result["latency"] = latency();
    if (decides_over_time(outcome_)) result["decided_by"] = decided_by();
    result["deciders"] = verdicts_.deciders;
    const Traffic traffic = traffic_of(record_);
    result["traffic"] = {{"deliveries", traffic.deliveries},
                         {"bytes", json_integer(traffic.bytes)}};
    if (record_.gossip) result["gossip"] = gossip_to_json(*record_.gossip);
    if (record_.chain) {
      result["chain"] = chain_to_json(outcome_);
    } else {
      result["rounds"] = rounds();
    }
    Json& parties = result["parties"] = Json::array();
    for (PartyId id = 0; id < std::ssize(record_.parties); ++id) parties.push_back(party(id));
    return result;
  }

 private:
  static Json sentences(const std::vector<std::string>& texts) {
    Json list = Json::array();
    for (const std::string& text : texts) list.push_back(printable(text));
    return list;
  }

  static Json number_or_null(Value value) {
    return value.is_bottom() ? Json() : json_integer(value.number());
  }

  static std::optional<Time> unless_lost(Time delay) {
    return delay > lost / 2 ? std::nullopt : std::optional(delay);
  }

  void put_time(Json& object, std::optional<Time> time, const std::string& prefix = "") const {
    const NetworkSpec& network = outcome_.scenario.network;
    if (network.on_platform()) {
      object[prefix + "seconds"] = time ? Json(seconds_of(*time)) : Json();
    } else if (network.model == NetworkModel::bounded) {
      object[prefix + "ticks"] = time ? Json(*time) : Json();
    }
  }

  Json assumptions() const {
    Json object{{"bounded", !verdicts_.boundedness.violated()},
                {"synchronous", !verdicts_.synchrony.violated()},
                {"participation", name_of(verdicts_.participation)},
                {"stable", !verdicts_.stability.violated()},
                {"fits_protocol", verdicts_.misfits().empty()}};
    for (const auto& [name, verdict] : verdicts_.own_assumptions)
      object["own"][name] = !verdict.violated();
    return object;
  }

  Json violations() const {
    Json stories = Json::object();
    const auto tell = [&](const std::string& name, const Verdict& verdict) {
      if (verdict.violated()) stories[name] = printable(verdict.story);
    };
    for (const auto& [name, verdict] : verdicts_.properties()) tell(name, verdict);
    tell("bounded", verdicts_.boundedness);
    if (verdicts_.assumes_synchrony) tell("synchronous", verdicts_.synchrony);
    const std::vector<std::string> misfits = verdicts_.misfits();
    if (!misfits.empty()) stories["fits_protocol"] = printable(join(misfits, " "));
    return stories;
  }

  Json claims() const {
    const auto& [resilience, participation, corruption] = record_.instance->claims();
    return {{"resilience", resilience.level.text()},
            {"participation", name_of(participation.level)},
            {"corruption", name_of(corruption.level)}};
  }

  Json slowest_message(Round round, const Slowest& slowest) const {
    Json entry{{"round", round}, {"from", slowest.sender}, {"to", slowest.recipient}};
    put_time(entry, unless_lost(slowest.delay));
    if (!slowest.link.empty()) entry["link"] = printable(slowest.link);
    return entry;
  }

  Json delta() const {
    Json object = Json::object();
    put_time(object, delta_of(outcome_));
    if (const std::optional<Round> round = round_that_sets_delta(outcome_))
      object["set_by"] = slowest_message(*round, *record_.rounds[*round].slowest);
    return object;
  }

  Json lateness() const {
    constexpr std::size_t most_listed = 10'000;
    Json late = Json::array();
    for (Round round = 0; round < std::ssize(record_.rounds) && late.size() < most_listed;
         ++round) {
      const RoundRecord& played = record_.rounds[round];
      const Slowest worst =
          std::ranges::max(played.slowest.value_or(Slowest{}),
                           played.slowest_from_waker.value_or(Slowest{}), {}, &Slowest::delay);
      if (worst.delay > record_.delta) late.push_back(slowest_message(round, worst));
    }
    return late;
  }

  Json latency() const {
    const auto& latency = verdicts_.latency;
    Json object{{"rounds", latency ? Json(latency->rounds) : Json()}};
    put_time(object, latency ? std::optional(latency->time) : std::nullopt);
    object["claimed_rounds"] = record_.instance->claimed_latency();
    return object;
  }

  Json decided_by() const {
    const auto instant = [&](std::optional<Time> time) {
      const auto delta = static_cast<double>(record_.delta);
      Json object{{"rounds", time ? Json(static_cast<double>(*time) / delta) : Json()}};
      put_time(object, time);
      return object;
    };
    const DecisionTimes times = decision_times(record_);
    return {
        {"half", instant(times.half)}, {"p90", instant(times.most)}, {"all", instant(times.all)}};
  }

  Json rounds() const {
    std::map<Round, int> decided;
    std::map<Round, int> corrupted;
    for (const PartyRecord& party : record_.parties) {
      if (corrupted_in_run(party)) ++corrupted[party.corrupted->round];
      if (party.decision) ++decided[party.decision->round];
    }
    Json list = Json::array();
    for (const RoundRecord& round : record_.rounds) {
      const auto number = static_cast<Round>(list.size());
      Json entry{{"round", number},
                 {"awake", round.awake.size() + round.corrupt},
                 {"awake_correct", round.awake.size()},
                 {"decided", decided[number]},
                 {"deliveries", round.deliveries},
                 {"bytes", json_integer(round.bytes)}};
      if (corrupted.contains(number)) entry["corrupted"] = corrupted[number];
      put_time(entry, unless_lost(round.slowest ? round.slowest->delay : 0), "slowest_");
      list.push_back(std::move(entry));
    }
    return list;
  }

  Json party(PartyId id) const {
    const PartyRecord& party = record_.parties[id];
    Json entry{{"id", id},
               {"corrupt", record_.corrupt.contains(id)},
               {"input", number_or_null(party.input)}};
    if (corrupted_in_run(party)) {
      entry["corrupted"] = {{"round", party.corrupted->round},
                            {"after_step", party.corrupted->after_step}};
    }
    if (const auto& deployment = outcome_.deployment) {
      entry["site"] = printable(deployment->topology->sites()[deployment->site_of[id]].name);
    }
    Json& decision = entry["decision"];
    if (party.decision) {
      decision = {{"value", number_or_null(party.decision->value)},
                  {"round", party.decision->round}};
      put_time(decision, party.decision->time);
      if (outcome_.scenario.protocol->problem == Problem::graded_agreement)
        decision["grade"] = party.decision->grade;
    }
    if (record_.chain) entry["confirmed"] = record_.chain->tips[id]->height;
    if (!record_.clock_lags.empty()) put_time(entry, record_.clock_lag(id), "clock_lag_");
    entry["halted"] = party.halted ? Json(*party.halted) : Json();
    return entry;
  }

  const Outcome& outcome_;
  const Record& record_;
  const Verdicts& verdicts_;
};

}  // namespace

Json result_to_json(const Outcome& outcome, const std::string& explanation) {
  Json result = ResultWriter(outcome).document();
  if (!explanation.empty()) result["explanation"] = explanation;
  return result;
}

}  // namespace sleepysim
