#include "runner/scenario/named_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <mutex>
#include <tuple>

#include "platforms/platform.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {
namespace {

namespace fs = std::filesystem;

/// A result may lie in a folder such as out/may/, with its platform two folders up.
constexpr int most_folders_up = 3;

bool is_plain_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

// Calls `visit` with each setting that names a file, and with the name in it.
template <typename AnyScenario, typename Visit>
void for_each_named_file(AnyScenario& scenario, const Visit& visit) {
  auto& platform = scenario.network.platform;
  if (is_platform_file(platform)) visit(platform, Node(platform));
  for (auto* setting : {&platform, &scenario.adversary.participation}) {
    const Node* file = setting->is_map() ? setting->find("file") : nullptr;
    if (file != nullptr && file->is_scalar()) visit(*setting, Node(*file));
  }
}

// The prefix keeps it from being read as a number.
std::string checksum_text(const fs::path& file) {
  return fmt::format("c{:016x}", checksum_of(file));
}

const Node* checksum_for(const Node* checksums, const std::string& path) {
  if (checksums == nullptr) return nullptr;
  for (const auto& [file, checksum] : checksums->entries()) {
    if (file.text() == path) return &checksum;
  }
  return nullptr;
}

// Where /a/b/c may have gone: a/b/c, b/c or c, in `folder` or a little above it.
std::vector<fs::path> files_near(const fs::path& folder, const fs::path& stored) {
  std::vector<fs::path> endings;
  for (auto part = stored.end(); --part != stored.begin();)
    endings.insert(endings.begin(), endings.empty() ? *part : *part / endings.front());
  std::error_code failure;
  fs::path root = fs::canonical(folder.empty() ? "." : folder, failure);
  std::vector<fs::path> found;
  for (int up = 0; up <= most_folders_up && !failure; ++up, root = root.parent_path()) {
    for (const fs::path& ending : endings) {
      if (is_plain_file(root / ending)) found.push_back(root / ending);
    }
  }
  return found;
}

fs::path find_by_checksum(const Node& name, const Node& checksum, const fs::path& folder) {
  const auto matches = [&](const fs::path& file) { return checksum_text(file) == checksum.text(); };
  fs::path stored = name.text();
  if (is_plain_file(stored) && matches(stored)) return stored;
  const std::vector<fs::path> near = files_near(folder, stored);
  if (const auto same = std::ranges::find_if(near, matches); same != near.end()) return *same;
  if (!is_plain_file(stored) && near.empty()) {
    name.fail(fmt::format("there is no file '{}', nor one of that name near this file",
                          printable(stored.string())),
              "Put it in this file's folder");
  }
  name.fail(fmt::format("'{}' is not the file that this scenario was saved with: its contents "
                        "differ",
                        printable((is_plain_file(stored) ? stored : near.front()).string())),
            "Put the earlier file in this file's folder, or accept the new one with "
            "--set checksums={}");
}

fs::path find_by_name(const Node& name, Scenario& scenario) {
  fs::path stored = name.text();
  std::error_code ignored;
  if (name.is_override()) return stored;
  if (fs::exists(stored, ignored)) {
    const fs::path beside = scenario.directory / stored.filename();
    if (is_plain_file(stored) && is_plain_file(beside) &&
        checksum_of(beside) != checksum_of(stored)) {
      scenario.notices.push_back(
          fmt::format("'{}' is used, and differs from '{}' beside the scenario",
                      printable(stored.string()), printable(beside.string())));
    }
    return stored;
  }
  const std::vector<fs::path> near = files_near(scenario.directory, stored);
  if (near.empty()) return stored;
  scenario.notices.push_back(
      fmt::format("there is no file '{}', so '{}' is used. No checksum says that it is the same",
                  printable(stored.string()), printable(near.front().string())));
  return near.front();
}

std::uint64_t read_checksum(const fs::path& path) {
  std::uint64_t checksum = 0;
  std::ifstream file(path, std::ios::binary);
  for (std::string line; std::getline(file, line);) checksum = mix_text(checksum, line);
  return checksum;
}

}  // namespace

bool is_platform_file(const Node& platform) {
  if (!platform.is_scalar()) return false;
  static const auto known = list_platforms();
  // A generator may be named with its size, as in "ring:12".
  const std::string_view name = split(platform.text(), ':').front();
  return std::ranges::none_of(
      known, [&](const auto& entry) { return equal_ignoring_case(entry.first, name); });
}

std::uint64_t mix_text(std::uint64_t digest, std::string_view text) {
  for (const char letter : text) digest = Random::mix(digest, static_cast<unsigned char>(letter));
  return Random::mix(digest, text.size());
}

// A sweep asks at each of its points.
std::uint64_t checksum_of(const fs::path& file) {
  static std::mutex mutex;
  static std::map<std::tuple<fs::path, std::uintmax_t, fs::file_time_type>, std::uint64_t> known;
  std::error_code ignored;
  const std::lock_guard lock(mutex);
  const auto [entry, is_new] =
      known.try_emplace({file, fs::file_size(file, ignored), fs::last_write_time(file, ignored)});
  if (is_new) entry->second = read_checksum(file);
  return entry->second;
}

Node write_checksums(const Scenario& scenario) {
  Node checksums;
  for_each_named_file(scenario, [&](const Node& /*setting*/, const Node& name) {
    std::error_code unreachable;
    const fs::path file = fs::canonical(scenario.directory / name.text(), unreachable);
    if (!unreachable && is_plain_file(file))
      checksums.set(file.string(), Node::scalar(checksum_text(file)));
  });
  return checksums;
}

void locate_named_files(const Node* checksums, Scenario& scenario) {
  for_each_named_file(scenario, [&](Node& setting, const Node& name) {
    if (!fs::path(name.text()).is_absolute()) return;
    const Node* checksum = name.is_override() ? nullptr : checksum_for(checksums, name.text());
    const fs::path file = checksum != nullptr
                              ? find_by_checksum(name, *checksum, scenario.directory)
                              : find_by_name(name, scenario);
    if (file == name.text()) return;
    Node found = Node::scalar(file.string(), name.place());
    if (setting.is_map()) return setting.set("file", std::move(found));
    setting = std::move(found);
  });
}

}  // namespace sleepysim::notation
