#include "runner/setting_use.hpp"

#include <algorithm>

namespace sleepysim {

std::string UnusedSetting::warning() const {
  return key + " has no effect: " + reason;
}

void UnusedSetting::refuse_if_decisive() const {
  if (!remedy.empty()) throw InputError(place, key + " cannot be applied: " + reason, remedy);
}

SettingUse::SettingUse(const Scenario& scenario, std::string_view user)
    : user_(user), notices_(scenario.notices) {
  entries_.reserve(scenario.given.size());
  for (const GivenSetting& setting : scenario.given) entries_.push_back({setting});
}

void SettingUse::applied(Keys keys) {
  mark(keys, Use::applied);
}

void SettingUse::idle(Keys keys, std::string_view reason) {
  mark(keys, Use::idle, reason);
}

void SettingUse::overridden(Keys keys, std::string_view reason) {
  mark(keys, Use::overridden, reason);
}

void SettingUse::refused(Keys keys, std::string_view reason, std::string_view remedy) {
  mark(keys, Use::refused, reason, remedy);
}

void SettingUse::mark(Keys keys, Use use, std::string_view reason, std::string_view remedy) {
  for (Entry& entry : entries_) {
    const std::string_view given = entry.setting.key;
    const auto covers = [&](std::string_view key) {
      return given.starts_with(key) && (given.size() == key.size() || given[key.size()] == '.');
    };
    if (std::ranges::none_of(keys, covers)) continue;
    entry.use = use;
    entry.reason = reason;
    entry.remedy = remedy;
  }
}

std::vector<UnusedSetting> SettingUse::unused() const {
  std::vector<UnusedSetting> found;
  for (const auto& [setting, use, reason, remedy] : entries_) {
    const bool counts = !setting.is_default || (use == Use::overridden && !setting.is_stored);
    if (use == Use::applied || !counts) continue;
    if (use == Use::unclaimed) {
      found.push_back({setting.key, setting.place, user_ + " does not use it", "Leave it out"});
    } else {
      found.push_back({setting.key, setting.place, reason, remedy});
    }
  }
  return found;
}

std::vector<std::string> SettingUse::enforce() const {
  std::vector<std::string> warnings = notices_;
  for (const UnusedSetting& setting : unused()) {
    setting.refuse_if_decisive();
    warnings.push_back(setting.warning());
  }
  return warnings;
}

bool is_stored(const Scenario& scenario, std::string_view key) {
  const auto given = std::ranges::find(scenario.given, key, &GivenSetting::key);
  return given != scenario.given.end() && given->is_stored;
}

void add_warnings(std::vector<std::string>& warnings, const std::vector<std::string>& more) {
  for (const std::string& warning : more) {
    if (std::ranges::find(warnings, warning) == warnings.end()) warnings.push_back(warning);
  }
}

}  // namespace sleepysim
