// What the platform tests share.
#pragma once

#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "platforms/platform.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using PlatformPtr = std::shared_ptr<const Platform>;
using Milliseconds = std::vector<std::vector<double>>;

/// `spec` is YAML, as a scenario has it under `platform`.
PlatformPtr load_spec(const std::string& spec);
/// `options` is YAML such as "unit: s, times: one-way".
PlatformPtr load_path(const std::string& path, const std::string& options = "");
/// Writes `bytes` to a new file named "net", whose name thus tells nothing of its format.
PlatformPtr load_text(const std::string& bytes, const std::string& options = "");
/// The message of the InputError from `load_text`, or "accepted".
std::string refusal_of(const std::string& bytes, const std::string& options = "");

std::vector<std::string> site_names(const Platform& platform);
SiteId site_named(const Platform& platform, const std::string& name);
double milliseconds(const Platform& platform, const std::string& from, const std::string& to);
Milliseconds all_milliseconds(const Platform& platform);
std::vector<std::string> route_names(const Platform& platform, SiteId from, SiteId to);

/// Tests of the public sample files, which skip where those are absent.
class PublicData : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!shared_data("zoo")) GTEST_SKIP() << "../shared/data is absent";
  }
  static std::string path(const std::string& name) { return shared_data(name).value_or(name); }
};

}  // namespace sleepysim::testing
