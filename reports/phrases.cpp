#include "reports/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/network/nanoseconds.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string partition_phrase(const Partition& partition, int parties) {
  constexpr std::size_t most_sides = 4;
  std::vector<std::string> sides;
  PartySet rest = PartySet::all(parties);
  for (const PartySet& side : partition.sides) {
    sides.push_back(brief_text(side));
    rest -= side;
  }
  if (!rest.empty()) sides.push_back(brief_text(rest));
  if (sides.size() > most_sides) return fmt::format("partition into {} sides", sides.size());
  return "partition " + join(sides, " | ");
}

std::string link_phrase(const LinkFaultSpec& fault, const NetworkSpec& network) {
  std::vector<std::string> ends;
  if (fault.link.is_list()) {
    for (const Node& end : fault.link.items()) ends.push_back(printable(end.text()));
  } else {
    ends.push_back(printable(fault.link.text()));
  }
  std::vector<std::string> changes;
  if (fault.latency) changes.push_back("a latency of " + span_text(network, *fault.latency));
  if (fault.bytes_per_second)
    changes.push_back(fmt::format("{:g} Mbps", *fault.bytes_per_second / 125e3));
  if (fault.loss) changes.push_back(fmt::format("{:g}% loss", *fault.loss * 100));
  return fmt::format("link {} {}", join(ends, " - "),
                     fault.down ? "down" : "with " + join_in_words(changes, "and"));
}

std::string transport_phrase(const TcpSettings& tcp) {
  std::vector<std::string> details;
  if (tcp.connections != Connections::idle)
    details.emplace_back(tcp.connections == Connections::cold ? "cold" : "warm");
  if (tcp.loss > 0) details.push_back(fmt::format("{:g}% loss", tcp.loss * 100));
  return details.empty() ? "TCP" : fmt::format("TCP ({})", join(details, ", "));
}

}  // namespace

std::string span_text(const NetworkSpec& network, Time span) {
  if (network.model == NetworkModel::lockstep) return format_count(span, "round");
  if (!network.on_platform()) return format_count(span, "tick");
  const double seconds = seconds_of(span);
  if (seconds >= 7200) return fmt::format("{:.1f} h", seconds / 3600);
  if (seconds >= 120) return fmt::format("{:.1f} min", seconds / 60);
  if (seconds >= 10) return fmt::format("{:.1f} s", seconds);
  const double milliseconds = static_cast<double>(span) / 1e6;
  return fmt::format("{:.{}f} ms", milliseconds, span > 0 && milliseconds < 1 ? 3 : 1);
}

std::string instant_text(const NetworkSpec& network, Time time) {
  if (!network.on_platform())
    return fmt::format("{} {}", network.model == NetworkModel::lockstep ? "round" : "tick", time);
  // Late instants keep their milliseconds, so that neighbours can be told apart.
  const double seconds = seconds_of(time);
  return seconds >= 10 ? fmt::format("{:.3f} s", seconds) : span_text(network, time);
}

const char* slot_word(const Instance& instance) {
  return instance.rounds_per_slot() > 0 ? "slot" : "view";
}

std::string block_name(const Instance& instance, const BlockData& block) {
  if (!instance.repeats_broadcast() || block.height == 0) return block.text();
  if (block.payload.is_bottom()) return fmt::format("the empty block of slot {}", block.slot);
  return fmt::format("{} with the value {}", block.text(), block.payload.text());
}

std::string value_text(const KindInfo& kind, Value value) {
  if (kind.spec.holds == Holds::nothing) return "";
  if (!kind.spec.names_block || value.is_bottom()) return value.text();
  return (kind.spec.proposes ? "with " : "for ") + block_text(value);
}

std::string content_text(const KindInfo& kind, Value value, Round stamp) {
  std::string text = kind.name;
  if (kind.spec.holds != Holds::nothing) text += " " + value_text(kind, value);
  const bool names_its_view =
      kind.spec.names_block && text.ends_with(fmt::format("slot {}", stamp));
  return kind.spec.per_view && !names_its_view ? fmt::format("{} (view {})", text, stamp) : text;
}

std::string content_text(const Instance& instance, Content content) {
  return content_text(instance.kind(content.kind()), content.value(), content.stamp());
}

std::string decision_text(const Instance& instance, const Decision& decision) {
  if (instance.info().problem != Problem::graded_agreement) return decision.value.text();
  return fmt::format("{} with grade {}", decision.value.text(), decision.grade);
}

std::string property_label(const std::string& name) {
  if (name == "good_case_latency") return "good-case latency";
  if (name == "hand_off") return "hand-off";
  return name == "reorg_resilience" ? "reorg resilience" : name;
}

std::vector<FaultPhrase> fault_phrases(const Scenario& scenario) {
  const FaultsSpec& faults = scenario.network.faults;
  std::vector<FaultPhrase> phrases;
  phrases.reserve(faults.partitions.size() + faults.links.size());
  for (const Partition& cut : faults.partitions)
    phrases.push_back({cut.from, cut.until, partition_phrase(cut, scenario.parameters.parties)});
  for (const LinkFaultSpec& link : faults.links)
    phrases.push_back({link.from, link.until, link_phrase(link, scenario.network)});
  std::ranges::stable_sort(phrases, {}, &FaultPhrase::from);
  return phrases;
}

std::string fault_text(const NetworkSpec& network, const FaultPhrase& fault) {
  return fmt::format("{} from {} {}", fault.what, instant_text(network, fault.from),
                     fault.until == never ? "on" : "until " + instant_text(network, fault.until));
}

std::vector<std::string> network_traits(const NetworkSpec& network) {
  std::vector<std::string> traits;
  if (network.tcp) traits.push_back(transport_phrase(*network.tcp));
  if (network.gossip_degree)
    traits.push_back(fmt::format("gossip of degree {}", *network.gossip_degree));
  if (network.faults.gst) traits.push_back("GST at " + instant_text(network, *network.faults.gst));
  if (network.faults.clock_skew > 0)
    traits.push_back("clocks off by up to " + span_text(network, network.faults.clock_skew));
  return traits;
}

std::string brief_text(const PartySet& parties) {
  constexpr int most_ranges_shown = 6;
  PartySet shown;
  int ranges = 0;
  for (const PartyId party : parties) {
    const bool starts_range = party == 0 || !parties.contains(party - 1);
    if (starts_range && ++ranges > most_ranges_shown) {
      return fmt::format("{} and {} more", shown.text(), parties.size() - shown.size());
    }
    shown.insert(party);
  }
  return parties.text();
}

}  // namespace sleepysim
