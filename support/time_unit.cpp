#include "support/time_unit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim {
namespace {

struct TimeUnitNames {
  std::string_view symbol;
  double nanoseconds;
  std::string_view others;
};

constexpr auto time_unit_names = std::to_array<TimeUnitNames>({
    {"ms", 1e6, "msec msecs milli millis millisec millisecs millisecond milliseconds"},
    {"s", 1e9, "sec secs second seconds"},
    {"us", 1e3,
     "\u00b5s \u03bcs usec usecs \u00b5sec \u03bcsec micro micros microsec microsecs microsecond "
     "microseconds"},
    {"ns", 1, "nsec nsecs nano nanos nanosec nanosecs nanosecond nanoseconds"},
    {"min", 60e9, "m mins minute minutes"},
    {"h", 3600e9, "hr hrs hour hours"},
    {"d", 86400e9, "day days"},
});

constexpr std::string_view words_before_a_unit =
    "in unit units latency latencies delay delays rtt rtts owd ping time times timestamp way trip "
    "avg average mean median start end stop begin duration length";

TimeUnit multiple_of(const TimeUnit& unit, double count) {
  if (count == 1) return unit;
  return {fmt::format("{} {}", count, unit.symbol), unit.nanoseconds * count};
}

// Decides whether a unit's name in a text is the unit of the file's numbers.
class UnitMention {
 public:
  UnitMention(std::string_view text, const std::vector<Word>& words, std::size_t index)
      : text_(text), words_(words), index_(index) {}

  /// How many of the unit each number counts. Empty if the word means something else here.
  std::optional<double> multiple() const {
    const std::string_view before = word_before(1);
    const bool is_of_something_else = is_one_of(
        before, "per every each few several many half one timeout interval period window jitter");
    if (is_of_something_else || gap_before() == "'") {
      return std::nullopt;
    }
    if (before == "of" && word_before(2) == "tenths") return 0.1;
    if (before == "of" && word_before(2) == "hundredths") return 0.01;
    const auto count = parse_real(before);
    if (count && *count > 0 && !gap_holds("_([,:;") && !follows_a_label()) return counted(*count);
    return is_meant_as_unit() ? std::optional(1.0) : std::nullopt;
  }

 private:
  std::string_view word_before(std::size_t steps) const {
    return index_ >= steps ? std::string_view(words_[index_ - steps].text) : "";
  }

  std::string_view gap_before(std::size_t steps = 0) const {
    const std::size_t at = index_ - steps;
    const std::size_t start = at == 0 ? 0 : words_[at - 1].end;
    return text_.substr(start, words_[at].start - start);
  }

  bool gap_holds(std::string_view marks, std::size_t steps = 0) const {
    return gap_before(steps).find_first_of(marks) != std::string_view::npos;
  }

  // The number is part of a name, as in "p50 us".
  bool follows_a_label() const {
    return index_ >= 2 && gap_before(1).empty() && word_before(2) != "x";
  }

  std::optional<double> counted(double count) const {
    const bool is_multiplier =
        is_one_of(word_before(2), "x \u00d7 unit units in") ||
        (word_before(2) == "of" && is_one_of(word_before(3), "unit units multiples ticks")) ||
        (gap_holds("([*", 1) && is_one_of(word_before(2), words_before_a_unit));
    return is_multiplier && !(word_before(2) == "in" && next_word_follows()) ? std::optional(count)
                                                                             : std::nullopt;
  }

  std::string_view word_after() const {
    return index_ + 1 < words_.size() ? std::string_view(words_[index_ + 1].text) : "";
  }

  // As in "in US regions", but not "rtt_us_avg" or "in us, one way".
  bool next_word_follows() const {
    if (word_after().empty() || is_one_of(word_after(), words_before_a_unit) ||
        is_one_of(word_after(), "one oneway round between from since")) {
      return false;
    }
    const std::size_t end = words_[index_].end;
    return text_.substr(end, words_[index_ + 1].start - end).find_first_not_of(" -_") ==
           std::string_view::npos;
  }

  bool is_meant_as_unit() const {
    const Word& word = words_[index_];
    const bool is_also_a_word = is_one_of(
        word.text, "s us ns m h d hr min second minute minutes hour hours day days micro nano");
    const std::string_view written = text_.substr(word.start, word.end - word.start);
    const bool has_small_letters = text_.find_first_of("aeiou") != std::string_view::npos;
    if (is_one_of(written, "US NS") && has_small_letters && !gap_holds("_")) return false;
    if (words_.size() == 1) return !is_one_of(word.text, "min m second minute hour day");
    if (!is_also_a_word) return true;
    if (index_ == 0 || next_word_follows()) return false;
    const bool after_cue = is_one_of(word_before(1), words_before_a_unit);
    const bool in_own_brackets = gap_holds("([") && gap_holds(" ");
    return after_cue || in_own_brackets || gap_holds("_") || parse_real(word_before(1));
  }

  std::string_view text_;
  const std::vector<Word>& words_;
  std::size_t index_;
};

}  // namespace

std::optional<TimeUnit> time_unit_named(std::string_view name) {
  const std::string word = lower_case(trim(narrowed(name)));
  for (const auto& [symbol, nanoseconds, others] : time_unit_names) {
    if (word == symbol || is_one_of(word, others))
      return TimeUnit{std::string(symbol), nanoseconds};
  }
  return std::nullopt;
}

std::optional<TimeUnit> parse_time_unit(std::string_view text) {
  text = trim(text);
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const auto unit = time_unit_named(text.substr(digits));
  const auto count = digits == 0 ? 1.0 : parse_real(text.substr(0, digits));
  if (!unit || !count || *count <= 0) return std::nullopt;
  return multiple_of(*unit, *count);
}

std::vector<TimeUnit> stated_time_units(std::string_view written) {
  const std::string text = narrowed(written);
  const std::vector<Word> words = split_words(text);
  std::vector<TimeUnit> units;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const auto named = time_unit_named(words[index].text);
    const auto count = named ? UnitMention(text, words, index).multiple() : std::nullopt;
    if (!named || !count) continue;
    const TimeUnit unit = multiple_of(*named, *count);
    if (std::ranges::count(units, unit.symbol, &TimeUnit::symbol) == 0) units.push_back(unit);
  }
  return units;
}

}  // namespace sleepysim
