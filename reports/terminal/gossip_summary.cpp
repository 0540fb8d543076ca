#include "reports/terminal/gossip_summary.hpp"

#include <algorithm>
#include <cstdint>

#include <fmt/format.h>

#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string reach_table(const GossipStatistics& gossip, const GossipedMessage& largest) {
  TextTable table({"time to reach", "half", "90%", "all"});
  table.align_right({1, 2, 3});
  const auto add = [&](const std::string& label, const Reach& reach) {
    table.add({label, format_duration(reach.half), format_duration(reach.most),
               format_duration(reach.all)});
  };
  add("median", gossip.median);
  add("longest", gossip.longest);
  add(fmt::format("largest message, {}", format_bytes(largest.bytes)), largest.reach);
  return table.text(2);
}

std::string cut_off_story(const CutOff& cut_off) {
  constexpr int most_named = 8;
  const int count = cut_off.parties.size();
  return wrapped(fmt::format(
      "Cut off: {} {} awake and correct, but sleeping or corrupt parties parted {} from most "
      "others. So {} came late, the first from party {} to party {}. No Delta mends that; a higher "
      "degree may.",
      count <= most_named
          ? fmt::format("{} {}", count == 1 ? "party" : "parties", cut_off.parties.text())
          : format_count(count, "party", "parties"),
      count == 1 ? "was" : "were", count == 1 ? "it" : "them",
      format_count(cut_off.messages, "message"), cut_off.sender, cut_off.recipient));
}

}  // namespace

std::string summarize_gossip(const GossipStatistics& gossip) {
  if (!gossip.largest) return "\nGossip: no correct party multicast anything.\n";
  return "\n" +
         wrapped(
             fmt::format("Gossip of degree {}: {} in {}, {}; {:.1f} hops on average, {} at most.",
                         gossip.degree, format_count(gossip.messages, "message"),
                         format_count(gossip.copies, "copy", "copies"),
                         format_bytes(static_cast<std::uint64_t>(std::min(gossip.bytes, 1e19))),
                         gossip.mean_hops, gossip.most_hops)) +
         reach_table(gossip, *gossip.largest) +
         (gossip.cut_off ? "\n" + cut_off_story(*gossip.cut_off) : "");
}

}  // namespace sleepysim
