// The words of a heading, a key or a title, which say what a file's numbers mean.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sleepysim {

struct Word {
  /// In lower case.
  std::string text;
  std::size_t start = 0;
  std::size_t end = 0;
};

/// Its runs of letters and its numbers: "avgRTT_p50" has avg, rtt, p and 50.
std::vector<Word> split_words(std::string_view text);

/// With ASCII for the full-width letters, digits and brackets that East Asian keyboards type.
std::string narrowed(std::string_view text);

/// `list` holds words with one space between them.
bool is_one_of(std::string_view word, std::string_view list);

/// The words of one text, to be asked about.
class Words {
 public:
  explicit Words(std::string_view text);

  bool empty() const { return words_.empty(); }
  bool has_any(std::string_view list) const;
  bool has_only(std::string_view list) const;
  /// As in "one way", whatever stands between the words in the text.
  bool has_phrase(std::string_view phrase) const;
  /// With nothing between them, so that "link_speed" and "LinkSpeed" are equal.
  std::string joined() const;
  const std::vector<std::string>& list() const { return words_; }

 private:
  std::vector<std::string> words_;
};

}  // namespace sleepysim
