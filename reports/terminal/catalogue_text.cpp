#include "reports/terminal/catalogue_text.hpp"

#include <fmt/format.h>

#include "reports/terminal/text_table.hpp"
#include "runner/catalogue.hpp"
#include "sim/model/options.hpp"

namespace sleepysim {

namespace {

const char* corruption_in_a_word(CorruptionModel corruption) {
  if (corruption == CorruptionModel::static_set) return "static";
  return corruption == CorruptionModel::kept_keys ? "adaptive" : "adaptive (evolving keys)";
}

const char* synchrony_in_a_word(SynchronyModel synchrony) {
  if (synchrony == SynchronyModel::synchronous) return "sync";
  return synchrony == SynchronyModel::asynchronous ? "async" : "partial sync";
}

std::string options_text() {
  TextTable table({"Options", "option", "default"});
  const auto add = [&](const std::string& owner, const ProtocolOption& option) {
    table.add({"  " + owner, option.name, option.by_default, option.summary});
  };
  for (const ProtocolInfo* info : registered_protocols()) {
    for (const ProtocolOption& option : info->options)
      add(&option == info->options.data() ? info->name : "", option);
  }
  add("a broadcast with `slots`", period_option());
  return table.text();
}

}  // namespace

std::string catalogue_text() {
  TextTable protocols({"Protocols", "problem", "rounds", "rho", "participation", "corruption",
                       "network", "runs on", "from"});
  for (const ProtocolInfo* info : registered_protocols()) {
    protocols.add({"  " + info->name, std::string(name_of(info->problem)),
                   info->latency_for ? "varies" : std::to_string(info->latency),
                   fmt::format("{:.3f}", info->resilience.approximate()),
                   std::string(name_of(info->participation)),
                   corruption_in_a_word(info->corruption), synchrony_in_a_word(info->synchrony),
                   info->event_driven ? "events" : "rounds",
                   (info->unsafe.empty() ? "" : "UNSAFE. ") +
                       (info->provenance.empty() ? info->summary : info->provenance)});
  }
  std::string text = protocols.text() + "\n" + options_text();
  for (const CatalogueSection& section : catalogue_sections()) {
    TextTable table;
    for (const auto& [name, summary] : section.entries) table.add({name, summary});
    text += "\n" + section.title + "\n" + table.text(2);
  }
  return text;
}

}  // namespace sleepysim
