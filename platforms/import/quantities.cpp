#include "platforms/import/quantities.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "support/text.hpp"
#include "support/time_unit.hpp"

namespace sleepysim::platforms {
namespace {

constexpr std::string_view bandwidth_words =
    "bandwidth bandwidths bw throughput goodput capacity speed bitrate datarate bps kbps mbps gbps "
    "kbit mbit gbit kbits mbits gbits mb gb kb mib kib";
constexpr std::string_view disturbance_words = "loss packetloss lost jitter";
constexpr std::string_view distance_words =
    "distance distances dist km kilometres kilometers miles";
constexpr std::string_view bookkeeping_words =
    "stddev std stdev sd mdev dev deviation variance var hops hopcount ttl count n samples sent "
    "received rcvd packets seq size bytes timestamp ts date datetime epoch hour day id port ip "
    "price cost percent pct rate ratio cpu load utilization latitude longitude lon lng timeout "
    "interval traffic demand";

bool names_other_measure(const Words& words) {
  return words.has_any(bandwidth_words) || words.has_any(disturbance_words) ||
         words.has_any(distance_words);
}

bool is_median(const Words& words) {
  return words.has_any("median med") || words.has_phrase("p 50");
}

bool is_extreme(const Words& words) {
  return words.has_any("min max minimum maximum best worst wrst last p percentile") &&
         !is_median(words);
}

bool has_time_unit(std::string_view heading) {
  return std::ranges::any_of(stated_time_units(heading),
                             [](const TimeUnit& unit) { return unit.nanoseconds <= 1e9; });
}

/// Higher for a likelier typical latency, and 0 for what is none.
int likelihood_of_time(std::string_view heading) {
  const Words words(heading);
  if (names_other_quantity(heading)) return 0;
  if (is_extreme(words)) return 1;
  const bool is_mean = words.has_any("avg average mean");
  const bool is_bare =
      words.has_only("avg average mean median med p 50 time lat value") || has_time_unit(heading);
  if (names_latency(words) && words.has_any("queue queueing queuing processing")) return 2;
  if (is_mean && names_latency(words)) return 9;
  if (is_mean && is_bare) return 8;
  if (is_median(words) && (is_bare || names_latency(words))) return 7;
  if (names_latency(words)) return 6;
  if (has_time_unit(heading)) return 5;
  if (words.has_only("value") && !words.empty()) return 4;
  return words.has_any("time") ? 3 : 2;
}

[[noreturn]] void refuse_as_time(std::string_view noun, const std::string& heading, int line,
                                 const Source& source) {
  source.fail(line,
              fmt::format("the {} {} names another quantity than time", noun, in_quotes(heading)),
              "Give a file with latencies; if these are, call them so, as in rtt_ms");
}

}  // namespace

bool names_latency(const Words& words) {
  return words.has_any("latency latencies delay delays rtt rtts owd ping pings roundtrip oneway") ||
         words.has_phrase("round trip") || words.has_phrase("one way");
}

bool names_other_quantity(std::string_view heading) {
  const Words words(heading);
  return names_other_measure(words) || words.has_any(bookkeeping_words) ||
         heading.find('%') != std::string_view::npos;
}

bool names_time_statistic(std::string_view heading) {
  const Words words(heading);
  return names_latency(words) ||
         (!words.empty() &&
          (is_median(words) || words.has_only("avg average mean min max ms time") ||
           likelihood_of_time(heading) == 8));
}

bool bears_on_timing(std::string_view heading) {
  const Words words(heading);
  return words.has_any(bandwidth_words) || words.has_any(disturbance_words) ||
         words.has_any(
             "queue queueing buffer mtu ber duplex congestion utilization utilisation "
             "bandwidthup bandwidthdown uplink downlink preferdirectpaths");
}

std::optional<std::size_t> likeliest_time(const std::vector<std::string>& headings) {
  std::vector<int> likelihoods(headings.size());
  std::ranges::transform(headings, likelihoods.begin(), likelihood_of_time);
  const auto best = std::ranges::max_element(likelihoods);
  if (best == likelihoods.end() || *best == 0 || std::ranges::count(likelihoods, *best) > 1)
    return std::nullopt;
  // A heading that says nothing of time will do only where there is no other to choose.
  const auto is_candidate = [](int likelihood) { return likelihood > 0; };
  if (*best <= 2 && std::ranges::count_if(likelihoods, is_candidate) > 1) return std::nullopt;
  if (*best == 2 && headings.size() > 1) return std::nullopt;
  return best - likelihoods.begin();
}

std::size_t choose_time(const std::vector<std::string>& headings, std::string_view noun, int line,
                        Source& source) {
  const Node* option = source.option("column");
  if (option == nullptr && std::ranges::all_of(headings, names_other_quantity))
    refuse_as_time(noun, headings.front(), line, source);
  const auto chosen = option != nullptr ? std::optional<std::size_t>(option->choice(headings))
                                        : likeliest_time(headings);
  if (!chosen) {
    source.fail(line,
                fmt::format("it is not clear which {} holds the latency, of {}", noun,
                            quote_first_few(headings)),
                "Name it: " + option_hint("column", "NAME"));
  }
  const std::string& heading = headings[*chosen];
  if (names_other_measure(Words(heading))) refuse_as_time(noun, heading, line, source);
  if (option == nullptr && headings.size() > 1) {
    source.warn(fmt::format("times taken from the {} {}; set `column` to choose another", noun,
                            in_quotes(heading)));
  }
  if (option == nullptr && likelihood_of_time(heading) == 2)
    source.warn(fmt::format("the {} {} assumed to hold times", noun, in_quotes(heading)));
  for (const std::string& other : headings) {
    if (bears_on_timing(other))
      source.warn(
          fmt::format("the {} {} is not applied{}", noun, in_quotes(other), stand_in_for(other)));
  }
  return *chosen;
}

void refuse_other_quantity(std::string_view heading, int line, const Source& source) {
  const auto says_time = [](std::string_view text) {
    const Words words(text);
    return names_latency(words) && !words.has_any(disturbance_words);
  };
  const auto says_other = [](std::string_view text) {
    const Words words(text);
    return names_other_measure(words) || words.has_any("hops price traffic demand");
  };
  if (says_other(heading) && !says_time(heading))
    refuse_as_time("heading", std::string(heading), line, source);
  const auto mentions_time = [](const Note& note) { return names_latency(Words(note.text)); };
  if (says_time(heading) || has_time_unit(heading) || source.option("unit") != nullptr ||
      std::ranges::any_of(source.notes(), mentions_time)) {
    return;
  }
  for (const Note& note : source.notes()) {
    if (!says_other(note.text)) continue;
    source.fail(note.line, in_quotes(note.text) + " names another quantity than time",
                "If the numbers are latencies, give their unit: " + option_hint("unit", "ms"));
  }
}

std::string_view stand_in_for(std::string_view heading) {
  const Words words(heading);
  if (words.has_any("jitter")) return "; `network.jitter` sets one for every route";
  if (words.has_any(disturbance_words))
    return "; `network.loss` sets one for every route, under TCP";
  return words.has_any(bandwidth_words) ? "; `bandwidth` sets one for links that have none" : "";
}

}  // namespace sleepysim::platforms
