// Which quantity a heading or a key names.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platforms/import/source.hpp"
#include "support/words.hpp"

namespace sleepysim::platforms {

inline constexpr std::string_view sender_words =
    "source src from origin sender sending client probe";
inline constexpr std::string_view recipient_words =
    "destination dst dest to target receiver receiving recipient server";

/// It has a word such as "latency" or "rtt".
bool names_latency(const Words& words);
/// As "throughput", "loss" and "rtt_stddev" do.
bool names_other_quantity(std::string_view heading);
/// As "avg", "p90" and "rtt_ms" do.
bool names_time_statistic(std::string_view heading);
/// It names something that would change when messages arrive.
bool bears_on_timing(std::string_view heading);

/// The heading that best names a typical latency. Empty if none does, or several do equally.
std::optional<std::size_t> likeliest_time(const std::vector<std::string>& headings);
/// The one that the option `column` names, else the likeliest, with a warning that names those left
/// out. `noun` is "column" or "key". Throws InputError if it is unclear, or another quantity.
std::size_t choose_time(const std::vector<std::string>& headings, std::string_view noun, int line,
                        Source& source);

/// Throws InputError if a matrix's heading, or else its title, says that it holds no times.
void refuse_other_quantity(std::string_view heading, int line, const Source& source);
/// What a warning adds after naming something that is not applied. It may be empty.
std::string_view stand_in_for(std::string_view heading);

}  // namespace sleepysim::platforms
