// Lasting copies of the labels that protocols give to their tests.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <string_view>

namespace sleepysim {

class Labels {
 public:
  /// Equal labels get the same address, which is good until `trim`.
  const char* keep(std::string_view label) {
    // Most labels are literals, so the address nearly always finds the copy.
    const std::string*& recent =
        recent_[reinterpret_cast<std::uintptr_t>(label.data()) % recent_.size()];
    if (recent == nullptr || *recent != label) {
      const auto known = kept_.find(label);
      recent = &*(known != kept_.end() ? known : kept_.emplace(label).first);
    }
    return recent->c_str();
  }

  /// Between executions. The labels stay for the next one, unless they keep growing in number.
  void trim() {
    constexpr std::size_t most_kept = 1000;
    if (kept_.size() <= most_kept) return;
    kept_.clear();
    recent_ = {};
  }

 private:
  std::set<std::string, std::less<>> kept_;
  std::array<const std::string*, 61> recent_{};
};

}  // namespace sleepysim
