#include <fmt/format.h>

#include "runner/scenario/named_files.hpp"
#include "runner/scenario/sections.hpp"
#include "runner/scenario/transport_section.hpp"
#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {

const std::initializer_list<std::string_view> network_keys{
    "model",        "platform",    "placement",   "delta",      "delays",
    "asynchronous", "bandwidth",   "jitter",      "signatures", "value_size",
    "sign_time",    "verify_time", "gst",         "clock_skew", "faults",
    "spread",       "transport",   "connections", "loss",       "window"};

namespace {

constexpr std::uint64_t most_value_bytes = 1'000'000'000;
constexpr Time longest_signature_time = 60'000'000'000;

enum class DeltaForm { automatic, ticks, duration };

DeltaForm form_of_delta(const Node* delta) {
  if (delta == nullptr || equal_ignoring_case(delta->text(), "auto")) return DeltaForm::automatic;
  return parse_real(delta->text()) ? DeltaForm::ticks : DeltaForm::duration;
}

bool overridden(const Node* node) {
  return node != nullptr && node->is_override();
}

// An option outranks the file: --platform or --delta moves the run to a model that can use it.
NetworkModel choose_model(const Node* model, const Node* platform, const Node* delta) {
  const DeltaForm form = form_of_delta(delta);
  if (model == nullptr) {
    const bool timed = platform != nullptr || form == DeltaForm::duration;
    return timed ? NetworkModel::route : NetworkModel::bounded;
  }
  const NetworkSpec named{static_cast<NetworkModel>(model->choice(model_names))};
  if (overridden(model) || named.on_platform()) return named.model;
  if (overridden(platform) || (overridden(delta) && form == DeltaForm::duration)) {
    return NetworkModel::route;
  }
  return overridden(delta) && form == DeltaForm::ticks ? NetworkModel::bounded : named.model;
}

Time read_delta_duration(const Node& delta) {
  if (const auto bare = parse_real(delta.text()); bare && *bare > 0) {
    delta.fail("the duration " + delta.describe() + " has no unit",
               "On a platform write one such as 250ms, or auto; for ticks, use the model bounded");
  }
  const Time nanoseconds = parse_real(delta.text()) ? 0 : delta.nanoseconds();
  if (nanoseconds <= 0) delta.fail("Delta must be positive", "Write one such as 250ms, or auto");
  if (nanoseconds > limits::nanoseconds_per_round) {
    delta.fail(fmt::format("Delta is past the limit of {} s",
                           format_thousands(limits::nanoseconds_per_round / 1'000'000'000)),
               "Write a shorter one");
  }
  return nanoseconds;
}

Time read_delta_ticks(const Node& delta, NetworkModel model) {
  const auto ticks = parse_real(delta.text());
  if (!ticks) {
    delta.fail(
        fmt::format("Delta is {}, but the model {} counts ticks", delta.describe(), name_of(model)),
        "Write a whole number, or use the model route");
  }
  if (*ticks <= 0) delta.fail("Delta must be positive", "Write a number of ticks, 1 or more");
  if (model == NetworkModel::lockstep && *ticks != 1) {
    delta.fail("under lockstep Delta is 1", "Leave Delta out, or use the model bounded");
  }
  return delta.integer(1, limits::ticks_per_round);
}

std::optional<Time> read_delta(const Node* delta, const NetworkSpec& spec, bool model_overridden) {
  const DeltaForm form = form_of_delta(delta);
  if (form == DeltaForm::automatic) return std::nullopt;
  const bool fits = spec.on_platform()
                        ? form == DeltaForm::duration
                        : form == DeltaForm::ticks && spec.model == NetworkModel::bounded;
  if (!fits && model_overridden && !delta->is_override()) {
    // It was written for the file's own model, and must still make sense there.
    if (form == DeltaForm::ticks) read_delta_ticks(*delta, NetworkModel::bounded);
    if (form == DeltaForm::duration) read_delta_duration(*delta);
    return std::nullopt;
  }
  return spec.on_platform() ? read_delta_duration(*delta) : read_delta_ticks(*delta, spec.model);
}

Time read_signature_time(const Node* node) {
  if (node == nullptr || node->text() == "0") return 0;
  const Time time = node->nanoseconds();
  if (time > longest_signature_time) {
    node->fail(node->describe() + " is past the limit of 60 s a signature",
               "Write one such as 50us");
  }
  return time;
}

CostModel read_cost(const Node& network) {
  CostModel cost;
  if (const Node* scheme = network.find("signatures")) {
    cost.signatures = static_cast<Signatures>(scheme->choice(signatures_names));
  }
  if (const Node* size = network.find("value_size")) {
    cost.value_bytes = size->bytes();
    if (cost.value_bytes > most_value_bytes) {
      size->fail(size->describe() + " is past the limit of " + format_bytes(most_value_bytes),
                 "Write a smaller size");
    }
  }
  cost.sign_time = read_signature_time(network.find("sign_time"));
  cost.verify_time = read_signature_time(network.find("verify_time"));
  return cost;
}

Node write_platform(const Style& style) {
  const Node& platform = style.scenario.network.platform;
  if (platform.is_null()) return Node::scalar(std::string(default_platform));
  if (!is_platform_file(platform)) {
    return style.with_absolute_file(platform);
  }
  Node as_map = Node::map();
  as_map.set("file", platform);
  return style.with_absolute_file(as_map).at("file");
}

}  // namespace

NetworkSpec read_network(const Node& network, const PartyNames& names) {
  network.allow_only(network_keys);
  const Node* model = network.find("model");
  const Node* platform = section(network, "platform");
  const Node* delta = network.find("delta");
  NetworkSpec spec;
  spec.model = choose_model(model, platform, delta);
  spec.delta = read_delta(delta, spec, overridden(model) || overridden(platform));
  if (platform != nullptr) {
    spec.platform = *platform;
  } else if (spec.on_platform()) {
    spec.platform = Node::scalar(std::string(default_platform), network.place());
  }
  if (const Node* node = network.find("placement")) spec.placement = *node;
  if (const Node* node = network.find("delays"))
    spec.delays = static_cast<Delays>(node->choice(delays_names));
  if (const Node* node = network.find("asynchronous")) spec.asynchronous = node->boolean();
  read_access_bandwidth(network, spec);
  spec.tcp = read_transport(network, spec);
  if (const Node* node = network.find("jitter")) spec.jitter = node->share();
  spec.cost = read_cost(network);
  spec.faults = read_faults(network, spec, names);
  spec.gossip_degree = read_spread(network, spec, names.parties());
  return spec;
}

Node write_network(const Style& style) {
  const NetworkSpec& spec = style.scenario.network;
  const NetworkSpec usual;
  const bool has_platform = spec.on_platform() || !spec.platform.is_null();
  Node network = Node::map();
  style.put(network, "model", Node::scalar(std::string(name_of(spec.model))),
            spec.model == (has_platform ? NetworkModel::route : NetworkModel::bounded));
  if (has_platform) network.set("platform", write_platform(style));
  if (!spec.placement.is_null()) network.set("placement", style.with_absolute_file(spec.placement));
  if (spec.on_platform()) {
    style.put(network, "delta", spec.delta ? write_duration(*spec.delta) : Node::scalar("auto"),
              !spec.delta);
  } else {
    const Time ticks = spec.model == NetworkModel::bounded ? spec.delta.value_or(1) : 1;
    style.put(network, "delta", write_number(ticks), ticks == 1);
  }
  style.put(network, "delays", Node::scalar(std::string(name_of(spec.delays))),
            spec.delays == usual.delays);
  style.put(network, "asynchronous", write_boolean(spec.asynchronous), !spec.asynchronous);
  write_access_bandwidth(network, style);
  write_transport(network, style);
  style.put(network, "jitter", write_share(spec.jitter), spec.jitter == 0);
  const CostModel& cost = spec.cost;
  style.put(network, "signatures", Node::scalar(std::string(name_of(cost.signatures))),
            cost.signatures == usual.cost.signatures);
  style.put(network, "value_size", Node::scalar(fmt::format("{}B", cost.value_bytes)),
            cost.value_bytes == usual.cost.value_bytes);
  style.put(network, "sign_time", write_duration(cost.sign_time), cost.sign_time == 0);
  style.put(network, "verify_time", write_duration(cost.verify_time), cost.verify_time == 0);
  write_spread(network, spec);
  write_faults(network, style);
  return network;
}

}  // namespace sleepysim::notation
