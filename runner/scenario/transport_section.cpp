#include "runner/scenario/transport_section.hpp"

#include <fmt/format.h>

#include "sim/network/tcp_connection.hpp"

namespace sleepysim::notation {
namespace {

const std::vector<std::string> transport_names{"ideal", "tcp"};
const std::vector<std::string> connections_names{"cold", "warm", "idle"};

/// The most that TCP's window scaling can express.
constexpr std::uint64_t most_window_bytes = 1U << 30U;

double read_loss(const Node& node) {
  const double loss = node.share();
  if (loss == 1) {
    node.fail("with a loss of 100% nothing ever arrives",
              "Write a share such as 0.1%, or cut parties off with network.faults");
  }
  return loss;
}

std::uint64_t read_window(const Node& node) {
  const std::uint64_t bytes = node.bytes();
  if (bytes < tcp_segment_bytes || bytes > most_window_bytes) {
    node.fail(fmt::format("the window {} is outside one segment, {} B, to 1 GiB", node.describe(),
                          tcp_segment_bytes),
              "Write one such as 4MB");
  }
  return bytes;
}

[[noreturn]] void refuse_without_tcp(const Node& setting, std::string_view what,
                                     const NetworkSpec& spec) {
  if (spec.model == NetworkModel::route) {
    setting.fail(fmt::format("{} needs TCP, but the transport is ideal", what),
                 "Add `transport: tcp`, as with --set network.transport=tcp");
  }
  setting.fail(
      fmt::format("the model {} cannot use {}", name_of(spec.model), what),
      "It needs a platform, the model route and `transport: tcp`, as with --platform world "
      "--model route --set network.transport=tcp");
}

}  // namespace

void read_access_bandwidth(const Node& node, NetworkSpec& spec) {
  const Node* bandwidth = node.find("bandwidth");
  if (bandwidth == nullptr) return;
  if (bandwidth->is_list() || (bandwidth->is_map() && bandwidth->entries().empty())) {
    bandwidth->fail("expected one rate, or one for each direction",
                    "Write 100Mbps, or {up: 20Mbps, down: 200Mbps}");
  }
  if (!bandwidth->is_map()) {
    spec.access_bytes_per_second = bandwidth->bytes_per_second();
    return;
  }
  bandwidth->allow_only({"up", "down"});
  const auto rate = [&](std::string_view direction) {
    const Node* given = section(*bandwidth, direction);
    return given != nullptr ? given->bytes_per_second() : NetworkSpec{}.access_bytes_per_second;
  };
  spec.access_bytes_per_second = rate("up");
  if (const double down = rate("down"); down != spec.access_bytes_per_second) {
    spec.downlink_bytes_per_second = down;
  }
}

std::optional<TcpSettings> read_transport(const Node& node, const NetworkSpec& spec) {
  const Node* transport = section(node, "transport");
  const bool is_tcp = transport != nullptr && transport->choice(transport_names) == 1;
  TcpSettings tcp;
  if (const Node* connections = section(node, "connections")) {
    tcp.connections = static_cast<Connections>(connections->choice(connections_names));
  }
  if (const Node* loss = section(node, "loss")) tcp.loss = read_loss(*loss);
  if (const Node* window = section(node, "window")) tcp.window_bytes = read_window(*window);
  if (is_tcp) {
    if (spec.model != NetworkModel::route) refuse_without_tcp(*transport, "TCP", spec);
    return tcp;
  }
  // An option or a sweep may switch TCP off, to compare the two. The run then warns of the rest.
  if (transport != nullptr && transport->is_override()) return std::nullopt;
  for (const std::string_view key : {"connections", "loss", "window"}) {
    const Node* setting = section(node, key);
    if (setting == nullptr || (key == "loss" && tcp.loss == 0)) continue;
    refuse_without_tcp(*setting, fmt::format("`{}`", key), spec);
  }
  return std::nullopt;
}

void write_access_bandwidth(Node& map, const Style& style) {
  const NetworkSpec& spec = style.scenario.network;
  Node up = write_bandwidth(spec.access_bytes_per_second);
  if (!spec.downlink_bytes_per_second) {
    style.put(map, "bandwidth", std::move(up),
              spec.access_bytes_per_second == NetworkSpec{}.access_bytes_per_second);
    return;
  }
  Node both = Node::map();
  both.set("up", std::move(up));
  both.set("down", write_bandwidth(*spec.downlink_bytes_per_second));
  map.set("bandwidth", std::move(both));
}

void write_transport(Node& map, const Style& style) {
  const std::optional<TcpSettings>& tcp = style.scenario.network.tcp;
  if (!tcp) return;
  const TcpSettings usual;
  map.set("transport", Node::scalar("tcp"));
  style.put(map, "connections", Node::scalar(connections_names[static_cast<int>(tcp->connections)]),
            tcp->connections == usual.connections);
  style.put(map, "loss", write_share(tcp->loss), tcp->loss == 0);
  style.put(map, "window", Node::scalar(fmt::format("{}B", tcp->window_bytes)),
            tcp->window_bytes == usual.window_bytes);
}

}  // namespace sleepysim::notation
