// Holds `world` against two clouds' measurements, and prints the figures of
// docs/research/world-platform.md.
#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "platforms/geography.hpp"
#include "tests/platforms/loading.hpp"

namespace sleepysim::testing {
namespace {

using SiteOfRegion = std::map<std::string, std::string>;

const SiteOfRegion aws_regions = {{"us-east-1", "Ashburn"},
                                  {"us-east-2", "Columbus"},
                                  {"us-west-1", "San Jose"},
                                  {"us-west-2", "Boardman"},
                                  {"ca-central-1", "Montreal"},
                                  {"ca-west-1", "Calgary"},
                                  {"mx-central-1", "Queretaro"},
                                  {"sa-east-1", "Sao Paulo"},
                                  {"eu-west-1", "Dublin"},
                                  {"eu-west-2", "London"},
                                  {"eu-west-3", "Paris"},
                                  {"eu-central-1", "Frankfurt"},
                                  {"eu-central-2", "Zurich"},
                                  {"eu-south-1", "Milan"},
                                  {"eu-south-2", "Zaragoza"},
                                  {"eu-north-1", "Stockholm"},
                                  {"af-south-1", "Cape Town"},
                                  {"il-central-1", "Tel Aviv"},
                                  {"me-south-1", "Manama"},
                                  {"me-central-1", "Dubai"},
                                  {"ap-south-1", "Mumbai"},
                                  {"ap-south-2", "Hyderabad"},
                                  {"ap-southeast-1", "Singapore"},
                                  {"ap-southeast-2", "Sydney"},
                                  {"ap-southeast-3", "Jakarta"},
                                  {"ap-southeast-4", "Melbourne"},
                                  {"ap-southeast-5", "Kuala Lumpur"},
                                  {"ap-southeast-7", "Bangkok"},
                                  {"ap-east-1", "Hong Kong"},
                                  {"ap-east-2", "Taipei"},
                                  {"ap-northeast-1", "Tokyo"},
                                  {"ap-northeast-2", "Seoul"},
                                  {"ap-northeast-3", "Osaka"}};

// One region for each site that has one nearby, and whose row and column are both filled in.
const SiteOfRegion azure_regions = {{"East US", "Ashburn"},
                                    {"West US", "San Jose"},
                                    {"West US 2", "Boardman"},
                                    {"Canada East", "Montreal"},
                                    {"Mexico Central", "Queretaro"},
                                    {"Brazil South", "Sao Paulo"},
                                    {"North Europe", "Dublin"},
                                    {"UK South", "London"},
                                    {"France Central", "Paris"},
                                    {"Germany West Central", "Frankfurt"},
                                    {"Switzerland North", "Zurich"},
                                    {"Italy North", "Milan"},
                                    {"Sweden Central", "Stockholm"},
                                    {"South Africa West", "Cape Town"},
                                    {"Israel Central", "Tel Aviv"},
                                    {"UAE North", "Dubai"},
                                    {"Central India", "Mumbai"},
                                    {"Malaysia West", "Kuala Lumpur"},
                                    {"Southeast Asia", "Singapore"},
                                    {"East Asia", "Hong Kong"},
                                    {"Korea Central", "Seoul"},
                                    {"Japan West", "Osaka"},
                                    {"Japan East", "Tokyo"},
                                    {"Australia East", "Sydney"},
                                    {"Australia Southeast", "Melbourne"}};

struct RelativeError {
  double median = 0;
  double p90 = 0;
};

using Estimate = double (*)(const std::string& from, const std::string& to);

double along_cables(const std::string& from, const std::string& to) {
  static const PlatformPtr world = load_spec("world");
  return milliseconds(*world, from, to);
}

double along_great_circle(const std::string& from, const std::string& to) {
  static const PlatformPtr world = load_spec("world");
  const auto at = [](const std::string& name) {
    return world->topology->sites()[site_named(*world, name)].coordinates.value_or(Coordinates{});
  };
  return platforms::great_circle_km(at(from), at(to)) * 1.5 / 200;
}

RelativeError report_error(const char* label, const Platform& measured, const SiteOfRegion& regions,
                           Estimate estimate) {
  std::vector<double> errors;
  for (const auto& [from_region, from] : regions) {
    for (const auto& [to_region, to] : regions) {
      if (from == to) continue;
      errors.push_back(
          std::abs(estimate(from, to) / milliseconds(measured, from_region, to_region) - 1));
    }
  }
  std::ranges::sort(errors);
  const RelativeError error{errors[errors.size() / 2], errors[errors.size() * 9 / 10]};
  fmt::print("{:<28} {:>5} pairs  median {:4.1f}%  p90 {:4.1f}%  worst {:4.1f}%\n", label,
             errors.size(), 100 * error.median, 100 * error.p90, 100 * errors.back());
  return error;
}

TEST_F(PublicData, WorldIsCloseToAws) {
  const auto aws = load_path(path("matrices/aws-p50.json"));
  const RelativeError world = report_error("AWS, world", *aws, aws_regions, along_cables);
  const RelativeError plain =
      report_error("AWS, great circle x 1.5", *aws, aws_regions, along_great_circle);
  EXPECT_LE(world.median, 0.15);
  EXPECT_LE(world.p90, 0.35);
  EXPECT_LT(world.p90, plain.p90);
}

TEST_F(PublicData, WorldBeatsTheGreatCircleOnAzure) {
  const auto azure = load_path(path("matrices/azure.csv"));
  const RelativeError world = report_error("Azure, world", *azure, azure_regions, along_cables);
  const RelativeError plain =
      report_error("Azure, great circle x 1.5", *azure, azure_regions, along_great_circle);
  EXPECT_LT(world.p90, plain.p90);
}

}  // namespace
}  // namespace sleepysim::testing
