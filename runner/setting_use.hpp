// A setting is applied, or the user is told. Whoever takes a scenario says here what becomes of its
// keys, and a key that nobody speaks for is refused.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "runner/scenario/scenario.hpp"

namespace sleepysim {

struct UnusedSetting {
  std::string key;
  Place place;
  std::string reason;
  /// Set if leaving the setting out could change a verdict.
  std::string remedy{};

  /// "network.jitter has no effect: ..."
  std::string warning() const;
  /// Throws InputError if it could change a verdict.
  void refuse_if_decisive() const;
};

/// A key such as "network" covers those inside it, and the last word on a key holds. A setting that
/// was not given, or that has its default value, is never reported.
class SettingUse {
 public:
  using Keys = std::initializer_list<std::string_view>;

  /// `user` is the subject of a sentence, as in "the search".
  SettingUse(const Scenario& scenario, std::string_view user);

  void applied(Keys keys);
  /// Leaving them out changes no verdict, so they get a warning.
  void idle(Keys keys, std::string_view reason);
  /// Something else takes their place. A warning even for a default that the user wrote out.
  void overridden(Keys keys, std::string_view reason);
  /// Leaving them out could change a verdict, so they are bad input.
  void refused(Keys keys, std::string_view reason, std::string_view remedy);

  /// In the order of the document.
  std::vector<UnusedSetting> unused() const;
  /// Throws InputError for a refused setting. Otherwise gives the warnings, with the scenario's
  /// notices.
  std::vector<std::string> enforce() const;

 private:
  enum class Use { unclaimed, applied, idle, overridden, refused };
  struct Entry {
    GivenSetting setting;
    Use use = Use::unclaimed;
    std::string reason{};
    std::string remedy{};
  };

  void mark(Keys keys, Use use, std::string_view reason = {}, std::string_view remedy = {});

  std::string user_;
  std::vector<Entry> entries_;
  std::vector<std::string> notices_;
};

/// Whether the key comes from a stored result, which must replay as it ran.
bool is_stored(const Scenario& scenario, std::string_view key);

/// Appends those of `more` that are not there yet.
void add_warnings(std::vector<std::string>& warnings, const std::vector<std::string>& more);

}  // namespace sleepysim
