#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <sstream>

#include "sim/network/tcp_connection.hpp"
#include "support/text.hpp"
#include "tests/harness/harness.hpp"
#include "tests/network/direct.hpp"

namespace sleepysim::testing {
namespace {

Deployment with_tcp(Deployment deployment, TcpSettings settings, std::uint64_t seed = 0) {
  deployment.tcp = settings;
  deployment.seed = seed;
  return deployment;
}

/// 50 ms one way, at 100 Mbps.
Deployment tcp_pair(TcpSettings settings) {
  return with_tcp(star_of({25, 25}, 100), settings);
}

double median_among(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

TEST(Tcp, OneMessageTakesWhatItDoesInNs3) {
  for (const auto& [bytes, cold, warm] :
       {std::tuple{200U, 50.0, 50.0}, {64'000U, 252.0, 55.0}, {1'000'000U, 659.0, 133.0}}) {
    EXPECT_NEAR(Direct(tcp_pair({Connections::cold})).send(0, {{0, {bytes}}}), cold, cold / 100);
    EXPECT_NEAR(Direct(tcp_pair({Connections::warm})).send(0, {{0, {bytes}}}), warm, warm / 100);
  }
}

TEST(Tcp, SlowStartBeginsAboveTenSegments) {
  EXPECT_NEAR(Direct(tcp_pair({Connections::cold})).send(0, {{0, {14'480}}}), 51.3, 0.1);
  EXPECT_NEAR(Direct(tcp_pair({Connections::cold})).send(0, {{0, {14'481}}}), 150.3, 0.5);
}

TEST(Tcp, AFullFlightWaitsForADelayedAcknowledgementAsInNs3) {
  for (const auto& [segments, expected] :
       {std::pair{28U, 150}, {30U, 190}, {31U, 250}, {66U, 251}, {70U, 290}, {71U, 350}}) {
    Direct direct(with_tcp(star_of({25, 25}, 1000), {Connections::cold}));
    EXPECT_NEAR(direct.send(0, {{0, {segments * tcp_segment_bytes}}}), expected, 1);
  }
}

TEST(Tcp, AVeryLongMessageKeepsThePaceOfALongOne) {
  const auto per_megabyte = [](std::uint64_t megabytes) {
    std::vector<double> paces;
    for (std::uint64_t seed = 0; seed < 9; ++seed) {
      Direct direct(with_tcp(star_of({25, 25}, 100), {Connections::cold, 0.01}, seed));
      paces.push_back(direct.send(0, {{0, {megabytes * 1'000'000}}}) /
                      static_cast<double>(megabytes));
    }
    return median_among(paces);
  };
  EXPECT_NEAR(per_megabyte(1000) / per_megabyte(8), 1, 0.2);
}

TEST(Tcp, MessagesInARowShareTheWindowAndKeepTheirOrder) {
  Direct direct(tcp_pair({Connections::cold}));
  double last = 0;
  for (int count = 0; count < 5; ++count) last = direct.send(0, {{0, {14'480}}});
  EXPECT_NEAR(last, 252, 3);
  EXPECT_GE(direct.send(1, {to_parties(0, 100, {1})}), last - 1.001);

  Direct both(tcp_pair({Connections::cold}));
  both.send(0, {{0, {200}}, {0, {64'000}}});
  EXPECT_LT(both.delay(0, 1), 56);
  EXPECT_GT(both.delay(1, 1), 250);
}

TEST(Tcp, AConnectionGoesColdAfterIdlingAndWarmsAgain) {
  for (const Transmission& message : {Transmission{0, {64'000}}, to_parties(0, 64'000, {1})}) {
    Direct direct(tcp_pair({Connections::idle}));
    EXPECT_NEAR(direct.send(0, {message}), 55, 1);
    EXPECT_NEAR(direct.send(350, {message}), 55, 1);
    EXPECT_NEAR(direct.send(1400, {message}), 252, 3);
    direct.send(1750, {message});
    EXPECT_NEAR(direct.send(2100, {message}), 55, 1);
    EXPECT_NEAR(direct.send(2100, {{1, {64'000}}}), 252, 3);
  }
  Direct warm(tcp_pair({Connections::warm}));
  EXPECT_NEAR(warm.send(1e6, {{0, {64'000}}}), 55, 1);
}

TEST(Tcp, TheWindowLimitsALongPath) {
  const TcpSettings narrow{Connections::warm, 0, 50 * tcp_segment_bytes};
  EXPECT_NEAR(Direct(tcp_pair(narrow)).send(0, {{0, {1000 * tcp_segment_bytes}}}),
              19 * 100.36 + 50 + 6, 1);
}

TEST(Tcp, ACopyIsOnTheWireBeforeItTravels) {
  Direct direct(with_tcp(star_of({5, 5, 20, 70}, 100), {Connections::warm}));
  direct.send(0, {{0, {64'000}}});
  const double on_wire = 3 * (64'000 + 45 * 54) / 12.5e3;
  EXPECT_NEAR(direct.delay(0, 1), on_wire + 10, 0.2);
  EXPECT_NEAR(direct.delay(0, 3), on_wire + 75, 0.2);
}

TEST(Tcp, AQueueThatOverflowsCostsATimeout) {
  const auto from_ten = [](std::uint64_t bytes) {
    Deployment deployment =
        with_tcp(star_of(std::vector<double>(11, 5), 1000), {Connections::warm});
    deployment.downlink_bytes_per_second = 1.502e6;
    std::vector<Transmission> burst;
    for (PartyId sender = 1; sender <= 10; ++sender)
      burst.push_back(to_parties(sender, bytes, {0}));
    return Direct(deployment).send(0, burst);
  };
  EXPECT_NEAR(from_ten(9 * tcp_segment_bytes), 10 + 90, 2);
  EXPECT_NEAR(from_ten(12 * tcp_segment_bytes), 10 + 300 + 220, 2);
}

TEST(Tcp, UploadAndDownloadRatesAreApart) {
  Deployment deployment = with_tcp(star_of({1, 1, 1}, 80), {Connections::warm});
  deployment.downlink_bytes_per_second = 1e6;
  Direct direct(deployment);
  EXPECT_NEAR(direct.send(0, {{0, {72'400}}}), 2 + 75.1, 2);
  EXPECT_THAT(direct.slowest().link, ::testing::StartsWith("downlink"));
}

TEST(Tcp, ALinksJitterIsSeededAndInItsRange) {
  const Deployment ideal = two_ends({0, 1}, 1e4, {.jitter = 10'000'000});
  const auto delays = [](const Deployment& deployment) {
    Direct direct(deployment);
    std::vector<double> all(30);
    for (int burst = 0; burst < 30; ++burst) all[burst] = direct.send(1e3 * burst, {{0, {200}}});
    return all;
  };
  const std::vector<double> drawn = delays(with_tcp(ideal, {}));
  EXPECT_NEAR(std::ranges::min(drawn), 41, 1);
  EXPECT_NEAR(std::ranges::max(drawn), 49, 1.01);
  EXPECT_EQ(delays(with_tcp(ideal, {})), drawn);
  EXPECT_NE(delays(with_tcp(ideal, {}, 1)), drawn);
  EXPECT_THAT(delays(ideal), ::testing::Each(::testing::DoubleNear(40, 0.01)));
}

/// How many of the copies between the two sites take each whole number of milliseconds.
std::map<int, int> crossing_delays(const Deployment& deployment) {
  const auto parties = static_cast<int>(deployment.site_of.size());
  Direct direct(deployment);
  direct.send(0, from_everyone(parties, 100));
  std::map<int, int> counts;
  for (PartyId sender = 0; sender < parties; ++sender) {
    for (PartyId recipient = 1 - sender % 2; recipient < parties; recipient += 2) {
      ++counts[static_cast<int>(direct.delay(sender, recipient))];
    }
  }
  return counts;
}

std::vector<SiteId> alternating_sites(int parties) {
  std::vector<SiteId> sites(parties);
  for (int party = 0; party < parties; ++party) sites[party] = party % 2;
  return sites;
}

TEST(Tcp, ALostLoneSegmentWaitsForTheTimerWhichThenDoubles) {
  // The second size has more losses than are played out one by one.
  for (const int parties : {100, 700}) {
    const Deployment link = two_ends(alternating_sites(parties), 1e7, {.loss = 0.05});
    const Deployment deployment = with_tcp(link, {Connections::warm, 0.05});
    std::map<int, int> counts = crossing_delays(deployment);
    const double copies = parties * parties / 2.0;
    const double loss = 1 - 0.95 * 0.95;
    EXPECT_NEAR(counts[40] / copies, 1 - loss, 0.015);
    EXPECT_NEAR(counts[40 + 280] / copies, loss * (1 - loss), 0.015);
    EXPECT_NEAR(counts[40 + 280 + 560] / copies, loss * loss * (1 - loss), 0.004);
    EXPECT_EQ(crossing_delays(deployment), crossing_delays(deployment));
    EXPECT_NE(crossing_delays(with_tcp(link, {Connections::warm, 0.05}, 1)), counts);
  }
}

TEST(Tcp, AmongManyCopiesTheSlowestIsLostAgainAndAgain) {
  // Of 2,000,000 copies at 3%, some 54 are lost three times, 1.6 four times, and 0.05 five times.
  std::vector<double> slowest;
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    Direct direct(with_tcp(two_ends(alternating_sites(2000), 1e7, {.loss = 0.03}),
                           {Connections::warm}, seed));
    slowest.push_back(direct.send(0, from_everyone(2000, 100)));
  }
  EXPECT_NEAR(median_among(slowest), 40 + 280 * 15, 2);
}

TEST(Tcp, ALossWithSegmentsBehindItCostsOneRoundTrip) {
  const TcpSettings settings{Connections::cold};
  const TcpPath path{0.05, 1e-9};
  Random random(1);
  const TcpTransfer early = lossy_transfer(settings, path, 10, 14'480, 2, random);
  EXPECT_EQ(early.timeouts, 0);
  EXPECT_DOUBLE_EQ(early.window_seconds + early.repair_seconds, 0.05);
  const TcpTransfer last = lossy_transfer(settings, path, 10, 14'480, 9, random);
  EXPECT_EQ(last.timeouts, 1);
  EXPECT_DOUBLE_EQ(last.window_seconds + last.repair_seconds, 0.05 + 0.25);
}

TEST(Tcp, AMessageWaitsBehindALostOne) {
  Direct direct(tcp_pair({Connections::warm, 0.3}));
  double last_arrival = 0;
  double slowest = 0;
  for (int burst = 0; burst < 60; ++burst) {
    const double now = 20.0 * burst;
    const double delay =
        direct.send(now, {burst % 3 == 0 ? to_parties(0, 99, {1}) : Transmission{0, {99}}});
    EXPECT_GE(now + delay, last_arrival - 1e-5);
    last_arrival = now + delay;
    slowest = std::max(slowest, delay);
  }
  EXPECT_GT(slowest, 350);
}

TEST(Tcp, EvenAHopelessPathEnds) {
  const double slowest = Direct(tcp_pair({Connections::cold, 0.999999})).send(0, {{0, {20'000}}});
  EXPECT_GT(slowest, 1e6);
  EXPECT_TRUE(std::isfinite(slowest));
}

/// The error in the slowest delivery, for a row of ns-3's times on stars.
double error_in_reference_row(const std::vector<std::string>& cells) {
  std::vector<double> latencies;
  std::istringstream list(cells[13]);
  for (double latency = 0; list >> latency;) latencies.push_back(latency);
  const std::uint64_t bytes = std::stoull(cells[4]);
  const TcpSettings settings{cells[6] == "warm" ? Connections::warm : Connections::cold,
                             std::stod(cells[5])};
  const std::vector<Transmission> burst =
      cells[0] == "all-to-all" ? from_everyone(std::stoi(cells[1]), bytes)
                               : std::vector<Transmission>{{std::stoi(cells[2]), {bytes}}};
  const Deployment star = star_of(latencies, std::stod(cells[3]));
  std::vector<double> slowest;
  for (std::uint64_t seed = 0; seed < (settings.loss > 0 ? 9 : 1); ++seed) {
    slowest.push_back(Direct(with_tcp(star, settings, seed)).send(0, burst));
  }
  return std::abs(median_among(slowest) / std::stod(cells[8]) - 1);
}

TEST(Tcp, StaysCloseToNs3OnTheReferenceStars) {
  const auto file = shared_data("tcp-reference.csv");
  if (!file) GTEST_SKIP() << "../shared/data is absent";
  std::istringstream lines(read_file(*file));
  std::string line;
  std::getline(lines, line);
  std::vector<double> without_loss;
  std::vector<double> with_loss;
  while (std::getline(lines, line)) {
    const auto parts = split(line, ',');
    const std::vector<std::string> cells(parts.begin(), parts.end());
    (cells[5] == "0" ? without_loss : with_loss).push_back(error_in_reference_row(cells));
  }
  EXPECT_LT(median_among(without_loss), 0.01);
  EXPECT_LT(std::ranges::max(without_loss), 0.17);
  EXPECT_LT(median_among(with_loss), 0.2);
}

}  // namespace
}  // namespace sleepysim::testing
