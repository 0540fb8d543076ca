#include "sim/model/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/model/engine_access.hpp"
#include "support/node.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

constexpr int longest_period = 1'000;

const Node* given_option(const Parameters& parameters, std::string_view name) {
  const Node* node = parameters.options ? parameters.options->find(name) : nullptr;
  return node != nullptr && !node->is_null() ? node : nullptr;
}

Node option_node(const Setup& setup, std::string_view name) {
  const Instance& instance = EngineAccess::instance(setup);
  const int depth = EngineAccess::depth(setup);
  const std::vector<ProtocolOption>& declared = instance.layers()[depth].options;
  const auto option = std::ranges::find(declared, name, &ProtocolOption::name);
  if (option == declared.end()) {
    throw ProtocolFault(fmt::format(
        "it reads the option `{}`, which it does not have. Add it to ProtocolInfo::options", name));
  }
  // A fallback has no options of its own in a scenario.
  if (const Node* given = depth == 0 ? given_option(instance.parameters(), name) : nullptr) {
    return *given;
  }
  return Node::scalar(option->by_default, {fmt::format("the default of options.{}", name)});
}

/// As in "n-f" or "2f+1". Empty for anything else.
std::optional<std::int64_t> evaluate_sum(std::string text, int parties, int faulty) {
  constexpr std::size_t most_digits = 6;
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '*'; });
  std::int64_t sum = 0;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find_first_of("+-", begin + 1), text.size());
    std::string_view term = std::string_view(text).substr(begin, end - begin);
    std::int64_t factor = term.starts_with('-') ? -1 : 1;
    if (begin > 0) term.remove_prefix(1);
    const bool has_letter = term.ends_with('n') || term.ends_with('f');
    if (has_letter) {
      factor *= term.back() == 'n' ? parties : faulty;
      term.remove_suffix(1);
    }
    const auto times = has_letter && term.empty() ? 1 : parse_unsigned(term);
    if (!times || term.size() > most_digits) return std::nullopt;
    sum += factor * static_cast<std::int64_t>(*times);
    begin = end;
  }
  return sum;
}

}  // namespace

const ProtocolOption& period_option() {
  static const ProtocolOption period{"period", "1", "Rounds from one slot's start to the next"};
  return period;
}

Round read_period(const Parameters& parameters) {
  const Node* period = given_option(parameters, period_option().name);
  return period != nullptr ? static_cast<Round>(period->integer(1, longest_period)) : 1;
}

void check_option_keys(const Instance& instance) {
  if (!instance.parameters().options) return;
  const ProtocolInfo& info = instance.info();
  std::vector<std::string> names;
  names.reserve(info.options.size() + 1);
  for (const ProtocolOption& option : info.options) names.push_back(option.name);
  if (instance.repeats_broadcast()) names.push_back(period_option().name);
  for (const auto& [key, value] : instance.parameters().options->entries()) {
    const std::string name = lower_case(key.text());
    if (value.is_null() || std::ranges::find(names, name) != names.end()) continue;
    std::string remedy = names.empty() ? "It has none, so remove this" : suggest_name(name, names);
    if (name == period_option().name && is_broadcast(info.problem) && !instance.chain()) {
      remedy = "Add `slots`, which makes it a chain with that option";
    }
    key.fail(fmt::format("{} has no option {}", info.name, key.describe()), remedy);
  }
}

int Setup::integer_option(std::string_view name, int least, int most) const {
  return static_cast<int>(option_node(*this, name).integer(least, most));
}

double Setup::chance_option(std::string_view name) const {
  const Node node = option_node(*this, name);
  const std::string text = lower_case(node.text());
  const auto winners =
      text.ends_with("/n") ? parse_real(text.substr(0, text.size() - 2)) : std::nullopt;
  const double chance = winners ? std::clamp(*winners / parties(), 0.0, 1.0) : node.share();
  if (chance == 0) node.fail("with a chance of 0 nobody ever wins", "Write one such as 0.1 or 10%");
  return chance;
}

bool Setup::flag_option(std::string_view name) const {
  return option_node(*this, name).boolean();
}

int Setup::quorum_option(std::string_view name) const {
  const Node node = option_node(*this, name);
  const std::string text = lower_case(node.text());
  std::optional<std::int64_t> size;
  if (text.find_first_of("%./") == std::string::npos) {
    size = evaluate_sum(text, parties(), rho().most_corrupt(parties()));
  } else {
    // A product such as 0.07 * 100 comes out a hair above the whole number.
    size = static_cast<std::int64_t>(std::ceil(node.share() * parties() - 1e-9));
  }
  if (!size || *size < 1 || *size > parties()) {
    node.fail(fmt::format("{} is no quorum among {}", node.describe(),
                          format_count(parties(), "party", "parties")),
              fmt::format("Write a count from 1 to {}, a share such as 67%, or a sum such as n-f",
                          parties()));
  }
  return static_cast<int>(*size);
}

std::vector<PartyId> Setup::parties_option(std::string_view name) const {
  Node node = option_node(*this, name);
  if (node.is_scalar() && node.text().starts_with('[')) {
    node = parse_yaml(node.text(), node.place().file);
  }
  if (node.is_scalar()) node = Node::list({node});
  std::vector<PartyId> ids;
  for (const Node& item : node.items()) {
    ids.push_back(static_cast<PartyId>(item.integer(0, parties() - 1)));
  }
  return ids;
}

}  // namespace sleepysim
