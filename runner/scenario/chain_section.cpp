// The keys `options`, `slots` and `load`.
#include <fmt/format.h>

#include "runner/scenario/sections.hpp"
#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {
namespace {

constexpr double most_transaction_rate = 1e9;
constexpr std::uint64_t most_block_bytes = 1'000'000'000;

void read_rate(const Node& node, Load& load) {
  const std::string text = lower_case(node.text());
  const std::size_t slash = text.find('/');
  const std::optional<double> count = parse_real(trim(std::string_view(text).substr(0, slash)));
  const std::string_view unit =
      slash != text.npos ? trim(std::string_view(text).substr(slash + 1)) : "";
  load.per_round = unit == "round";
  if (!count || *count <= 0 ||
      !(load.per_round || unit == "s" || unit == "sec" || unit == "second")) {
    node.fail(node.describe() + " is not a rate of transactions",
              "Write one such as 500/s or 20/round");
  }
  if (*count > most_transaction_rate) {
    node.fail(fmt::format("{} is past the limit of 1,000,000,000 a {}", node.describe(),
                          load.per_round ? "round" : "second"),
              "Write a lower rate");
  }
  load.rate = *count;
}

Load read_load(const Node& node) {
  Load load;
  if (!node.is_map()) {
    read_rate(node, load);
    return load;
  }
  node.allow_only({"rate", "size", "block_size"});
  read_rate(node.at("rate"), load);
  const auto read_size = [&](const char* key, std::uint64_t& bytes) {
    const Node* size = node.find(key);
    if (size != nullptr) bytes = size->bytes();
    if (size != nullptr && (bytes == 0 || bytes > most_block_bytes)) {
      size->fail(size->describe() + " is not from 1 B to the limit of 1 GB",
                 "Write a size such as 250B or 2MB");
    }
  };
  read_size("size", load.transaction_bytes);
  read_size("block_size", load.block_bytes);
  if (load.transaction_bytes > load.block_bytes) {
    node.fail(fmt::format("a transaction of {} does not fit a block of {}",
                          format_bytes(load.transaction_bytes), format_bytes(load.block_bytes)),
              "Lower `size`, or raise `block_size`");
  }
  return load;
}

int read_slots(const Node& node, const ProtocolInfo& protocol) {
  if (protocol.problem != Problem::log && !is_broadcast(protocol.problem)) {
    node.fail(fmt::format("{} solves {}, which has no leader to propose a block", protocol.name,
                          name_of(protocol.problem)),
              "Use a broadcast or a chain, such as bb2 or goldfish, or leave `slots` out");
  }
  if (parse_real(node.text()).value_or(0) > limits::slots) {
    node.fail(fmt::format("{} slots are past the limit of {}", node.describe(),
                          format_thousands(limits::slots)),
              "Run fewer, or several seeds with `sweep`");
  }
  return static_cast<int>(node.integer(1, limits::slots));
}

}  // namespace

void read_chain_keys(const Node& document, Scenario& scenario) {
  if (const Node* options = section(document, "options")) {
    if (!options->is_map()) {
      options->fail("expected a protocol's options, but found " + options->describe(),
                    "Write them as in {kappa: 10}");
    }
    scenario.parameters.options = std::make_shared<const Node>(*options);
  }
  if (const Node* slots = section(document, "slots"))
    scenario.parameters.slots = read_slots(*slots, *scenario.protocol);
  if (const Node* load = section(document, "load")) scenario.load = read_load(*load);
}

void write_chain_keys(Node& document, const Style& style) {
  const Scenario& scenario = style.scenario;
  Node options = Node::map();
  if (style.resolved) {
    for (const ProtocolOption& option : scenario.protocol->options)
      options.set(option.name, Node::scalar(option.by_default));
  }
  if (scenario.parameters.options) {
    for (const auto& [key, value] : scenario.parameters.options->entries()) {
      if (!value.is_null()) options.set(lower_case(key.text()), value);
    }
  }
  if (!options.entries().empty()) document.set("options", std::move(options));
  if (scenario.parameters.slots > 0) document.set("slots", write_number(scenario.parameters.slots));
  const Load& load = scenario.load;
  if (load.rate == 0) return;
  Node map = Node::map();
  map.set("rate", Node::scalar(fmt::format("{}/{}", load.rate, load.per_round ? "round" : "s")));
  map.set("size", Node::scalar(fmt::format("{}B", load.transaction_bytes)));
  style.put(map, "block_size", Node::scalar(fmt::format("{}B", load.block_bytes)),
            load.block_bytes == Load{}.block_bytes);
  document.set("load", std::move(map));
}

}  // namespace sleepysim::notation
