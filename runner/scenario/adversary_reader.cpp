#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runner/scenario/blocks_section.hpp"
#include "runner/scenario/sections.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {

const std::initializer_list<std::string_view> adversary_keys{
    "corrupt",       "awake",    "personas",   "send", "shifts", "delays",         "backlog",
    "participation", "strategy", "corrupt_at", "keys", "blocks", "skip_impossible"};

namespace {

// A bare whole number is a party's id, so a share needs its %, point or slash.
bool looks_like_share(const std::string& text) {
  return text.find_first_of("%/") != std::string::npos ||
         (text.find('.') != std::string::npos && parse_real(text));
}

bool is_max(const Node& node) {
  return node.is_scalar() && equal_ignoring_case(node.text(), "max");
}

Corruption read_corruption(const Node& node, const PartyNames& names) {
  using Form = Corruption::Form;
  if (is_max(node)) return {.form = Form::most, .place = node.place()};
  if (node.is_scalar() && looks_like_share(node.text())) {
    return {.form = Form::share, .share = node.share(), .place = node.place()};
  }
  if (!node.is_map()) return {.listed = names.read(node), .place = node.place()};

  node.allow_only({"count", "share", "leader"});
  const Node* count = node.find("count");
  const Node* share = node.find("share");
  if ((count == nullptr) == (share == nullptr)) {
    node.fail("expected either a count or a share", "Write {count: 9} or {share: 30%}");
  }
  Corruption corrupt{.form = Form::most, .place = node.place()};
  if (share != nullptr) {
    corrupt.form = Form::share;
    corrupt.share = share->share();
  } else if (!is_max(*count)) {
    corrupt.form = Form::count;
    corrupt.count = static_cast<int>(count->integer(0, names.parties()));
  }
  if (const Node* leader = node.find("leader")) corrupt.leader = leader->boolean();
  return corrupt;
}

std::vector<ScheduledCorruption> read_corrupt_at(const Node& node, const PartyNames& names) {
  if (!node.is_map()) {
    node.fail("expected rounds and their parties, but found " + node.describe(),
              "Write {5: 3-8} to corrupt parties 3 to 8 from round 5 on");
  }
  std::vector<ScheduledCorruption> entries;
  for (const auto& [key, value] : node.entries()) {
    const RoundRange rounds = read_rounds(key);
    if (rounds.last != rounds.first && rounds.last != RoundRange::open) {
      key.fail("a party stays corrupt, so the rounds " + key.describe() + " cannot end",
               fmt::format("Write {}", rounds.first));
    }
    const auto same = std::ranges::find(entries, rounds.first, &ScheduledCorruption::round);
    if (same != entries.end()) {
      key.fail(fmt::format("round {} is listed twice", rounds.first), "List each round once");
    }
    entries.push_back({rounds.first, names.read(value), value.place()});
  }
  return entries;
}

PartiesByRound read_by_round(const Node* node, const PartyNames& names) {
  if (node == nullptr) return {};
  if (!node->is_map()) return {{RoundRange{}, names.read(*node)}};
  PartiesByRound by_round;
  std::map<Round, std::pair<Round, const Node*>> taken;  // by last round
  for (const auto& [key, value] : node->entries()) {
    const RoundRange rounds = read_rounds(key);
    const auto next = taken.lower_bound(rounds.first);
    if (next != taken.end() && next->second.first <= rounds.last) {
      key.fail(
          fmt::format("the rounds {} overlap {}", key.describe(), next->second.second->describe()),
          "List each round once");
    }
    taken[rounds.last] = {rounds.first, &key};
    by_round.emplace_back(rounds, names.read(value));
  }
  return by_round;
}

ScriptedPersona read_persona(const Node& node, const PartyNames& names) {
  node.allow_only({"parties", "input", "to", "ignore"});
  ScriptedPersona persona{.parties = names.read(node.at("parties")), .place = node.place()};
  if (const Node* input = node.find("input")) persona.input = read_input(*input);
  persona.to = read_by_round(node.find("to"), names);
  persona.ignore = read_by_round(node.find("ignore"), names);
  return persona;
}

ScriptedMessage read_message(const Node& node, const PartyNames& names,
                             const ScriptedBlocks& blocks) {
  ScriptedMessage message;
  message.place = node.place();
  message.from = names.read(node.at("from"));
  message.kind = node.at("kind").text();
  if (const Node* value = node.find("value")) message.value = read_value(*value);
  if (const Node* number = node.find("number")) {
    message.number = static_cast<int>(number->integer(0, std::numeric_limits<int>::max()));
  }
  if (const Node* round = node.find("for_round")) message.for_round = read_round(*round);
  if (const Node* view = node.find("view")) {
    if (message.for_round) view->fail("`view` is another name for `for_round`", "Keep one of them");
    message.for_round = read_round(*view);
  }
  if (const Node* slot = node.find("slot")) message.slot = read_round(*slot);
  if (const Node* block = node.find("block")) {
    if (message.value || message.slot)
      block->fail("`block` takes the place of `value` and `slot`", "Remove those, or `block`");
    message.block = named_block(*block, blocks);
  }
  if (const Node* sets = section(node, "sets")) {
    for (const auto& [name, set] : sets->entries())
      message.sets.emplace_back(name.text(), names.read(set));
  }
  if (const Node* carry = node.find("carry")) {
    auto& carried = message.carry.emplace();
    for (const Node* item : list_items(carry)) {
      item->allow_only({"from", "kind", "value", "number", "for_round", "view", "slot", "block",
                        "sets", "carry"});
      carried.push_back(read_message(*item, names, blocks));
    }
  }
  return message;
}

ScriptedSend read_send(const Node& node, const PartyNames& names, const ScriptedBlocks& blocks) {
  node.allow_only({"round", "from", "to", "delay", "kind", "value", "number", "for_round", "view",
                   "slot", "block", "sets", "carry"});
  ScriptedSend send{.round = read_round(node.at("round")),
                    .message = read_message(node, names, blocks)};
  if (const Node* to = node.find("to")) send.to = names.read(*to);
  if (const Node* delay = node.find("delay")) send.delay = read_offset(*delay);
  return send;
}

ScriptedShift read_shift(const Node& node, const PartyNames& names) {
  node.allow_only({"round", "at", "wake", "sleep"});
  ScriptedShift shift{.rounds = read_rounds(node.at("round")),
                      .at = read_offset(node.at("at")),
                      .place = node.place()};
  const Node* wake = node.find("wake");
  const Node* sleep = node.find("sleep");
  if (wake == nullptr && sleep == nullptr)
    node.fail("this shift changes nothing", "Add 'wake' or 'sleep'");
  if (wake != nullptr) shift.wake = names.read(*wake);
  if (sleep != nullptr) shift.sleep = names.read(*sleep);
  return shift;
}

ScriptedDelay read_delay(const Node& node, const PartyNames& names) {
  node.allow_only({"round", "from", "to", "delay", "kind", "view"});
  const auto parties_or_all = [&](std::string_view key) {
    const Node* parties = node.find(key);
    return parties != nullptr ? names.read(*parties) : PartySet::all(names.parties());
  };
  const Node* rounds = node.find("round");
  ScriptedDelay delay{rounds != nullptr ? read_rounds(*rounds) : RoundRange{},
                      parties_or_all("from"),
                      parties_or_all("to"),
                      {},
                      node.place(),
                      is_max(node.at("delay"))};
  if (const Node* kind = node.find("kind")) delay.kind = kind->text();
  if (const Node* view = node.find("view")) delay.view = read_round(*view);
  if (delay.is_longest) return delay;
  delay.delay = read_offset(node.at("delay"));
  if (delay.delay.amount == 0)
    node.at("delay").fail("a delay must be positive", "Write 1 tick or more");
  return delay;
}

void read_backlog(const Node& node, const PartyNames& names, Script& script) {
  const Node* order = &node;
  if (node.is_map()) {
    node.allow_only({"order", "first"});
    order = node.find("order");
    if (const Node* first = node.find("first")) script.backlog_first = names.read(*first);
  }
  if (order != nullptr) script.backlog = static_cast<Backlog>(order->choice(backlog_names));
}

}  // namespace

AdversarySpec read_adversary(const Node& adversary, const PartyNames& names) {
  adversary.allow_only(adversary_keys);
  AdversarySpec spec;
  spec.corrupt.place = adversary.place();
  if (const Node* node = adversary.find("corrupt")) spec.corrupt = read_corruption(*node, names);
  if (const Node* node = adversary.find("participation")) spec.participation = *node;
  if (const Node* node = adversary.find("strategy")) spec.strategy = *node;
  if (const Node* node = section(adversary, "corrupt_at")) {
    spec.corrupt_at = read_corrupt_at(*node, names);
  }
  if (const Node* node = section(adversary, "keys")) {
    spec.keys = static_cast<KeyModel>(node->choice({"kept", "evolving"}));
    spec.keys_place = node->place();
  }
  Script& script = spec.script;
  script.awake = read_by_round(section(adversary, "awake"), names);
  const auto read_list = [&](std::string_view key, auto& list, auto read_item) {
    for (const Node* item : list_items(section(adversary, key)))
      list.push_back(read_item(*item, names));
  };
  read_list("personas", script.personas, read_persona);
  if (const Node* node = section(adversary, "blocks")) script.blocks = read_blocks(*node, names);
  for (const Node* item : list_items(section(adversary, "send")))
    script.send.push_back(read_send(*item, names, script.blocks));
  read_list("shifts", script.shifts, read_shift);
  read_list("delays", script.delays, read_delay);
  if (const Node* node = section(adversary, "backlog")) read_backlog(*node, names, script);
  if (const Node* node = adversary.find("skip_impossible"))
    script.skip_impossible = node->boolean();
  return spec;
}

}  // namespace sleepysim::notation
