#include "support/assets.hpp"

#include "support/register_asset.hpp"

#include <map>

namespace sleepysim {
namespace {

std::map<std::string_view, std::string_view>& embedded_assets() {
  static std::map<std::string_view, std::string_view> assets;
  return assets;
}

}  // namespace

std::string_view asset(std::string_view name) {
  return embedded_assets().at(name);
}

std::vector<std::string> asset_names(std::string_view prefix) {
  std::vector<std::string> names;
  for (const auto& [name, bytes] : embedded_assets()) {
    if (name.starts_with(prefix)) names.emplace_back(name);
  }
  return names;
}

RegisterAsset::RegisterAsset(const char* name, const char* bytes, int size) {
  embedded_assets().emplace(name, std::string_view(bytes, size));
}

}  // namespace sleepysim
