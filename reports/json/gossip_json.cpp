#include "reports/json/gossip_json.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "sim/network/nanoseconds.hpp"
#include "support/json_integer.hpp"

namespace sleepysim {
namespace {

Json reach_to_json(const Reach& reach) {
  return {{"half", seconds_of(reach.half)},
          {"p90", seconds_of(reach.most)},
          {"all", seconds_of(reach.all)}};
}

Json cut_off_to_json(const CutOff& cut_off) {
  return {{"parties", cut_off.parties.ids()},
          {"messages", cut_off.messages},
          {"deliveries", cut_off.deliveries},
          {"first",
           {{"from", cut_off.sender},
            {"to", cut_off.recipient},
            {"sent_seconds", seconds_of(cut_off.sent)}}}};
}

}  // namespace

Json gossip_to_json(const GossipStatistics& gossip) {
  Json object{{"degree", gossip.degree},
              {"messages", gossip.messages},
              {"copies", gossip.copies},
              {"duplicates", gossip.duplicates},
              {"bytes", json_integer(static_cast<std::uint64_t>(std::min(gossip.bytes, 1e19)))},
              {"hops", nullptr},
              {"reach_seconds", nullptr},
              {"largest_message", nullptr},
              {"cut_off", gossip.cut_off ? cut_off_to_json(*gossip.cut_off) : Json()}};
  if (!gossip.largest) return object;
  const GossipedMessage& largest = *gossip.largest;
  object["hops"] = {{"mean", gossip.mean_hops}, {"max", gossip.most_hops}};
  object["reach_seconds"] = {{"median", reach_to_json(gossip.median)},
                             {"max", reach_to_json(gossip.longest)}};
  object["largest_message"] = {{"from", largest.sender},
                               {"sent_seconds", seconds_of(largest.sent)},
                               {"bytes", json_integer(largest.bytes)},
                               {"max_hops", largest.most_hops},
                               {"reach_seconds", reach_to_json(largest.reach)}};
  return object;
}

}  // namespace sleepysim
