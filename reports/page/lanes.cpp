#include "reports/page/lanes.hpp"

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>

#include "reports/trace/history.hpp"

namespace sleepysim {
namespace {

/// Keeps a page for 1,000 parties under 5 MB.
std::size_t history_budget_bytes(int parties) {
  constexpr std::size_t bytes_per_party = 4'000;
  return bytes_per_party * std::clamp(parties, 1'000, 10'000);
}

/// Values are text, as a JavaScript number cannot hold them all.
Json lane_fate(const Record& record, PartyId party) {
  const PartyRecord& fate = record.parties[party];
  Json lane{{"corrupt", fate.corrupted && fate.corrupted->from() == 0}};
  if (const auto& fell = fate.corrupted; fell && fell->from() > 0) {
    lane["corrupted"] = {{"round", fell->round}, {"after_step", fell->after_step}};
  }
  if (const auto input = history::relevant_input(record, party)) lane["input"] = input->text();
  if (const auto& decision = fate.decision) {
    lane["decision"] = {
        {"value", decision->value.text()}, {"round", decision->round}, {"time", decision->time}};
  }
  if (fate.halted) lane["halted"] = *fate.halted;
  if (fate.fallback_input) lane["fallback_input"] = fate.fallback_input->text();
  return lane;
}

class LaneFolder {
 public:
  explicit LaneFolder(const Record& record) : record_(record), history_(record) {
    const Instance& instance = *record.instance;
    const bool has_leader = is_broadcast(instance.info().problem);
    history::Catalogue<std::pair<bool, std::string>> fates;
    for (PartyId party = 0; party < std::ssize(record.parties); ++party) {
      const bool leads = has_leader && party == instance.parameters().leader;
      lane_of_.push_back(fates.add({leads, lane_fate(record, party).dump()}));
    }
    for (const char* table : {"steps", "notes", "views", "facts", "tests", "sent", "audiences"}) {
      json_[table] = Json::array();
    }
  }

  Json fold() && {
    const int parties = static_cast<int>(record_.parties.size());
    while (columns_.size() < record_.rounds.size() && bytes() < history_budget_bytes(parties)) {
      columns_.push_back(
          history_.tell(static_cast<Round>(columns_.size()), PartySet::all(parties)));
      split_lanes(columns_.back());
      copy_new_entries();
    }
    json_["rounds"] = columns_.size();
    json_["lane_of"] = lane_of_;
    json_["lanes"] = lanes();
    return std::move(json_);
  }

 private:
  std::size_t bytes() const {
    constexpr std::size_t fate_bytes = 110;
    constexpr std::size_t round_bytes = 130;
    const std::size_t step_bytes = std::to_string(history_.steps().size()).size() + 1;
    return table_bytes_ + lane_count_ * fate_bytes +
           columns_.size() * (round_bytes + lane_count_ * step_bytes);
  }

  void split_lanes(const std::vector<int>& steps) {
    history::Catalogue<std::pair<int, int>> lanes;
    for (std::size_t party = 0; party < steps.size(); ++party) {
      lane_of_[party] = lanes.add({lane_of_[party], steps[party]});
    }
    lane_count_ = lanes.size();
  }

  template <typename Items, typename Convert>
  void copy_new(const char* name, const Items& items, const Convert& convert) {
    Json& table = json_[name];
    for (auto index = static_cast<int>(table.size()); index < std::ssize(items); ++index) {
      table.push_back(Json(convert(items[index])));
      table_bytes_ += table.back().dump(-1, ' ', false, Json::error_handler_t::replace).size() + 1;
    }
  }

  void copy_new_entries() {
    copy_new("notes", history_.notes(), std::identity());
    copy_new("views", history_.views(), std::identity());
    copy_new("steps", history_.steps(), [](const history::Step& step) {
      return Json::array({step.note, step.view, step.tests, step.sent, step.naps});
    });
    copy_new("facts", history_.facts(), [](const history::Fact& fact) {
      return Json::array({fact.subject, fact.count, fact.signers});
    });
    copy_new("tests", history_.tests(), [](const history::Test& test) {
      return Json::array({test.text, test.passed});
    });
    copy_new("sent", history_.sent(), [](const history::Sent& sent) {
      return Json::array(
          {sent.kind, sent.value, sent.weight, sent.lag, sent.audience, sent.corrupt});
    });
    copy_new("audiences", history_.audiences(), party_bitmap);
  }

  /// Lanes are numbered in the order of their first parties.
  Json lanes() const {
    Json lanes = Json::array();
    for (PartyId party = 0; party < std::ssize(lane_of_); ++party) {
      if (lane_of_[party] < std::ssize(lanes)) continue;
      Json lane = lane_fate(record_, party);
      Json& steps = lane["steps"] = Json::array();
      for (const std::vector<int>& column : columns_) steps.push_back(column[party]);
      lanes.push_back(std::move(lane));
    }
    return lanes;
  }

  const Record& record_;
  history::HistoryBuilder history_;
  std::vector<int> lane_of_;
  std::size_t lane_count_ = 0;
  /// A round each: every party's step.
  std::vector<std::vector<int>> columns_;
  Json json_;
  std::size_t table_bytes_ = 0;
};

}  // namespace

Json lanes_to_json(const Record& record) {
  return LaneFolder(record).fold();
}

std::string party_bitmap(const PartySet& parties) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string bitmap;
  for (int word = 0; word < parties.word_count(); ++word) {
    for (unsigned shift = 0; shift < 64; shift += 4) {
      bitmap += digits[(parties.word(word) >> shift) & 0xFU];
    }
  }
  bitmap.erase(bitmap.find_last_not_of('0') + 1);
  return bitmap;
}

}  // namespace sleepysim
