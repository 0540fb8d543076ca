// The keys `gst`, `clock_skew` and `faults` of a scenario's network.
#include <fmt/format.h>

#include "runner/scenario/sections.hpp"
#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {
namespace {

constexpr std::size_t most_faults = 1'000;

Time read_instant(const Node& node, const NetworkSpec& network) {
  const std::optional<double> bare = parse_real(node.text());
  if (bare == 0.0) return 0;
  if (bare && network.on_platform()) {
    node.fail("the time " + node.describe() + " has no unit",
              "On a platform write one such as 1.5s; for ticks, use the model bounded");
  }
  const Time time = bare ? node.integer(0, limits::latest_fault) : node.nanoseconds();
  if (!bare && time > 0 && !network.on_platform()) {
    node.fail(fmt::format("{} is a duration, but the model {} counts ticks", node.describe(),
                          name_of(network.model)),
              "Write a whole number of ticks, or add a platform, as with --platform world");
  }
  if (time > limits::latest_fault) {
    node.fail(fmt::format("{} is past the limit of {} s", node.describe(),
                          format_thousands(limits::latest_fault / 1'000'000'000)),
              "Write an earlier time");
  }
  return time;
}

std::pair<Time, Time> read_span(const Node& fault, const NetworkSpec& network) {
  const Node* from = fault.find("from");
  const Node* until = fault.find("until");
  const Time begin = from != nullptr ? read_instant(*from, network) : 0;
  if (until == nullptr) return {begin, never};
  const Time end = read_instant(*until, network);
  if (end <= begin) {
    until->fail(
        fmt::format("this fault ends at {}, which is not after its start", until->describe()),
        "Make `until` later than `from`, or leave it out for a fault that never ends");
  }
  return {begin, end};
}

std::vector<PartySet> read_sides(const Node& node, const PartyNames& names) {
  const char* example = "Write each side's parties, as in [0-3, 4-7] or [[0, 2], [1, 3]]";
  if (!node.is_list()) node.fail("expected a list of sides, but found " + node.describe(), example);
  std::vector<PartySet> sides;
  PartySet listed;
  for (const Node& item : node.items()) {
    const PartySet& side = sides.emplace_back(names.read(item));
    if (side.empty()) item.fail("this side holds nobody", example);
    if (const PartySet both = side & listed; !both.empty()) {
      item.fail(fmt::format("party {} is on two sides of the partition", *both.begin()),
                "List each party once");
    }
    listed |= side;
  }
  if (sides.empty() || sides.front().size() == names.parties()) {
    node.fail("this partition separates nobody", example);
  }
  return sides;
}

LinkFaultSpec read_link_fault(const Node& fault, const NetworkSpec& network) {
  fault.allow_only({"from", "until", "link", "down", "latency", "bandwidth", "loss"});
  const Node& link = fault.at("link");
  if (!network.on_platform()) {
    link.fail(fmt::format("the model {} has no links", name_of(network.model)),
              "Add a platform, as with --platform world, or use a partition");
  }
  const auto [from, until] = read_span(fault, network);
  LinkFaultSpec spec{from, until, link};
  if (const Node* down = fault.find("down")) spec.down = down->boolean();
  if (const Node* latency = fault.find("latency")) spec.latency = read_instant(*latency, network);
  if (const Node* rate = fault.find("bandwidth")) spec.bytes_per_second = rate->bytes_per_second();
  if (const Node* loss = fault.find("loss")) spec.loss = loss->share();
  if (spec.loss == 1.0) {
    fault.at("loss").fail("with a loss of 100% nothing ever arrives", "Write `down: true`");
  }
  const bool degrades = spec.latency || spec.bytes_per_second || spec.loss;
  if (spec.down == degrades) {
    fault.fail(degrades ? "a link that is down has no latency, bandwidth or loss"
                        : "this fault changes nothing",
               "Give either `down: true`, or any of `latency`, `bandwidth` and `loss`");
  }
  return spec;
}

Node write_instant(Time time, const NetworkSpec& network) {
  return network.on_platform() ? write_duration(time) : write_number(time);
}

Node write_span(Time from, Time until, const NetworkSpec& network) {
  Node fault = Node::map();
  fault.set("from", write_instant(from, network));
  if (until != never) fault.set("until", write_instant(until, network));
  return fault;
}

}  // namespace

FaultsSpec read_faults(const Node& node, const NetworkSpec& network, const PartyNames& names) {
  FaultsSpec spec;
  if (const Node* gst = section(node, "gst")) spec.gst = read_instant(*gst, network);
  if (const Node* skew = section(node, "clock_skew")) {
    spec.clock_skew = read_instant(*skew, network);
  }
  const std::vector<const Node*> faults = list_items(section(node, "faults"));
  if (faults.size() > most_faults) {
    node.at("faults").fail(fmt::format("{} faults are past the limit of {}", faults.size(),
                                       format_thousands(most_faults)),
                           "List fewer");
  }
  for (const Node* fault : faults) {
    fault->allow_only(
        {"from", "until", "partition", "link", "down", "latency", "bandwidth", "loss"});
    const Node* sides = fault->find("partition");
    if ((sides == nullptr) == (fault->find("link") == nullptr)) {
      fault->fail("a fault needs either a `partition` or a `link`",
                  "Write one such as {from: 0s, until: 1s, partition: [0-3, 4-7]}");
    }
    if (sides == nullptr) {
      spec.links.push_back(read_link_fault(*fault, network));
      continue;
    }
    fault->allow_only({"from", "until", "partition"});
    const auto [from, until] = read_span(*fault, network);
    spec.partitions.push_back({from, until, read_sides(*sides, names)});
  }
  return spec;
}

void write_faults(Node& map, const Style& style) {
  const NetworkSpec& network = style.scenario.network;
  const FaultsSpec& spec = network.faults;
  if (spec.gst) map.set("gst", write_instant(*spec.gst, network));
  if (spec.clock_skew > 0) map.set("clock_skew", write_instant(spec.clock_skew, network));
  Node faults;
  for (const Partition& partition : spec.partitions) {
    Node sides = Node::list();
    for (const PartySet& side : partition.sides) sides.append(style.parties(side));
    Node fault = write_span(partition.from, partition.until, network);
    fault.set("partition", std::move(sides));
    faults.append(std::move(fault));
  }
  for (const LinkFaultSpec& link : spec.links) {
    Node fault = write_span(link.from, link.until, network);
    fault.set("link", link.link);
    if (link.down) fault.set("down", write_boolean(true));
    if (link.latency) fault.set("latency", write_duration(*link.latency));
    if (link.bytes_per_second) fault.set("bandwidth", write_bandwidth(*link.bytes_per_second));
    if (link.loss) fault.set("loss", write_share(*link.loss));
    faults.append(std::move(fault));
  }
  if (!faults.is_null()) map.set("faults", std::move(faults));
}

}  // namespace sleepysim::notation
