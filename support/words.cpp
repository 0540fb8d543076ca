#include "support/words.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace sleepysim {
namespace {

enum class LetterKind { none, small, capital, digit };

bool is_ascii_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

LetterKind letter_kind(std::string_view rest) {
  if (is_ascii_digit(rest[0])) return LetterKind::digit;
  if (rest[0] >= 'A' && rest[0] <= 'Z') return LetterKind::capital;
  if (rest[0] >= 'a' && rest[0] <= 'z') return LetterKind::small;
  // The no-break space, and the block with dashes, quotes and arrows.
  const bool is_punctuation = rest.starts_with("\u00a0") || rest[0] == '\xe2';
  return static_cast<unsigned char>(rest[0]) < 0x80 || is_punctuation ? LetterKind::none
                                                                      : LetterKind::small;
}

bool continues_word(LetterKind last, LetterKind next) {
  return last == next || (last == LetterKind::capital && next == LetterKind::small);
}

}  // namespace

std::vector<Word> split_words(std::string_view text) {
  std::vector<Word> words;
  LetterKind last = LetterKind::none;
  for (std::size_t at = 0, length = 0; at < text.size(); at += length) {
    const std::string_view rest = text.substr(at);
    length = std::max(utf8_length(rest), 1);
    const bool is_decimal_point =
        last == LetterKind::digit && rest.size() > 1 && rest[0] == '.' && is_ascii_digit(rest[1]);
    const LetterKind kind = is_decimal_point ? last : letter_kind(rest);
    if (kind != LetterKind::none) {
      if (!continues_word(last, kind)) words.push_back({"", at});
      words.back().end = at + length;
    }
    last = kind;
  }
  for (Word& word : words) word.text = lower_case(text.substr(word.start, word.end - word.start));
  return words;
}

std::string narrowed(std::string_view text) {
  if (text.find_first_of("\xe3\xef") == std::string_view::npos) return std::string(text);
  std::string narrow;
  while (!text.empty()) {
    const std::string_view letter = text.substr(0, std::max(utf8_length(text), 1));
    text.remove_prefix(letter.size());
    if (letter >= "\uff01" && letter <= "\uff5e" && letter.size() == 3) {
      narrow += static_cast<char>(' ' + (letter[1] == '\xbd' ? 0x40 : 0) + (letter[2] & 0x3f));
    } else {
      narrow += letter == "\u3000" ? " " : letter;
    }
  }
  return narrow;
}

bool is_one_of(std::string_view word, std::string_view list) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

Words::Words(std::string_view text) {
  for (Word& word : split_words(narrowed(text))) words_.push_back(std::move(word.text));
}

bool Words::has_any(std::string_view list) const {
  return std::ranges::any_of(words_, [&](const auto& word) { return is_one_of(word, list); });
}

bool Words::has_only(std::string_view list) const {
  return std::ranges::all_of(words_, [&](const auto& word) { return is_one_of(word, list); });
}

bool Words::has_phrase(std::string_view phrase) const {
  return !std::ranges::search(words_, split(phrase, ' ')).empty();
}

std::string Words::joined() const {
  return join(words_, "");
}

}  // namespace sleepysim
