#include "sim/model/set_table.hpp"

#include <algorithm>
#include <functional>

namespace sleepysim {
namespace {

// 64 counters side by side: digits[k] holds bit k of each. Adds `weight` to those in `members`.
void add_to_counters(std::span<std::uint64_t> digits, std::uint64_t members, unsigned weight) {
  for (; weight != 0; weight &= weight - 1) {
    std::uint64_t carry = members;
    for (int digit = std::countr_zero(weight); carry != 0; ++digit) {
      digits[digit] ^= carry;
      carry &= ~digits[digit];
    }
  }
}

std::uint64_t counters_reaching(std::span<const std::uint64_t> digits, unsigned needed) {
  std::uint64_t reaching = ~std::uint64_t{0};
  for (const std::uint64_t digit : digits) {
    reaching = (needed & 1U) != 0 ? reaching & digit : reaching | digit;
    needed >>= 1U;
  }
  return reaching;
}

/// Zero for a word of zeros.
std::uint64_t hash_of_word(std::uint32_t index, std::uint64_t bits) {
  bits = (bits ^ (bits >> 32U)) * (0x9e3779b97f4a7c15U + 0xbf58476d1ce4e5baU * index);
  return (bits ^ (bits >> 29U)) * 0x94d049bb133111ebU;
}

}  // namespace

void SetTable::clear() {
  extras_.clear();
  words_.clear();
  entries_.assign(1, Entry{});
  index_.clear();
  memo_.clear();
}

SetId SetTable::intern(std::uint32_t first_word, std::span<const std::uint64_t> words) {
  while (!words.empty() && words.back() == 0) words = words.first(words.size() - 1);
  if (words.empty()) return empty_set;
  for (; words.front() == 0; ++first_word) words = words.subspan(1);

  std::uint64_t hash = 0;
  std::uint32_t end = first_word;
  for (const std::uint64_t bits : words) hash += hash_of_word(end++, bits);
  const SetId found = index_.find(hash, [&](SetId set) {
    const Entry& entry = entries_[set];
    return entry.hash == hash && entry.first == first_word && entry.end == end &&
           std::equal(words.begin(), words.end(), &words_[flat(set).offset]);
  });
  if (found != IdIndex::none) return found;

  Entry entry{words_.size(), first_word, end, 0, empty_set, hash};
  for (const std::uint64_t bits : words) {
    entry.size += std::popcount(bits);
    words_.push_back(bits);
  }
  const auto set = static_cast<SetId>(entries_.size());
  entries_.push_back(entry);
  index_.insert(hash, set);
  return set;
}

SetId SetTable::of_members(std::span<const std::uint32_t> members) {
  if (members.empty()) return empty_set;
  const auto [least, most] = std::minmax_element(members.begin(), members.end());
  const std::uint32_t first = *least / 64;
  scratch_.assign(*most / 64 - first + 1, 0);
  for (const std::uint32_t member : members) {
    scratch_[member / 64 - first] |= std::uint64_t{1} << (member % 64);
  }
  return intern(first, scratch_);
}

SetId SetTable::extend(SetId base, std::span<const std::uint32_t> extras) {
  constexpr std::uint32_t few_words = 4;
  if (extras.empty()) return base;
  if (base == empty_set) base = of_members(extras.first(1));
  const std::uint32_t first = std::min(entries_[base].first, extras.front() / 64);
  const std::uint32_t end = std::max(entries_[base].end, extras.back() / 64 + 1);
  if (end - first <= few_words) return unite(base, of_members(extras));

  Entry entry = flat(base);
  entry.offset = extras_.size();
  entry.first = first;
  entry.end = end;
  entry.base = base;
  for (auto next = extras.begin(); next != extras.end();) {
    const std::uint32_t index = *next / 64;
    const std::uint64_t before = word(entries_[base], index);
    std::uint64_t after = before;
    for (; next != extras.end() && *next / 64 == index; ++next) {
      const std::uint64_t bit = std::uint64_t{1} << (*next % 64);
      if ((after & bit) == 0) extras_.push_back(*next);
      after |= bit;
    }
    entry.hash += hash_of_word(index, after) - hash_of_word(index, before);
  }
  const std::span<const std::uint32_t> added = std::span(extras_).subspan(entry.offset);
  entry.size += static_cast<int>(added.size());

  const SetId found = added.empty() ? base : index_.find(entry.hash, [&](SetId set) {
    return entries_[set].hash == entry.hash && entries_[set].size == entry.size &&
           is_extension_by(set, base, added);
  });
  if (found != IdIndex::none) {
    extras_.resize(entry.offset);
    return found;
  }
  const auto set = static_cast<SetId>(entries_.size());
  entries_.push_back(entry);
  index_.insert(entry.hash, set);
  return set;
}

// The sizes are known to match, so it is enough that the set holds both parts.
bool SetTable::is_extension_by(SetId set, SetId base, std::span<const std::uint32_t> extras) const {
  if (const auto known = extension(set); known && known->base == base) {
    return std::ranges::equal(known->extras, extras);
  }
  const Entry& whole = flat(set);
  const Entry& part = entries_[base];
  for (std::uint32_t index = part.first; index < part.end; ++index) {
    if ((word(part, index) & ~word(whole, index)) != 0) return false;
  }
  return std::ranges::all_of(extras, [&](std::uint32_t member) { return contains(set, member); });
}

void SetTable::flatten(SetId set) const {
  const auto stored = extension(set);
  if (!stored) return;
  Entry& entry = entries_[set];
  entry.offset = words_.size();
  entry.base = empty_set;
  for (std::uint32_t index = entry.first; index < entry.end; ++index) {
    words_.push_back(word(entries_[stored->base], index));
  }
  for (const std::uint32_t member : stored->extras) {
    words_[entry.offset + member / 64 - entry.first] |= std::uint64_t{1} << (member % 64);
  }
}

template <typename Combine>
SetId SetTable::combine(SetId left, SetId right, std::uint32_t first, std::uint32_t end,
                        Combine bits) {
  const Entry& one = flat(left);
  const Entry& other = flat(right);
  scratch_.clear();
  for (std::uint32_t index = first; index < end; ++index) {
    scratch_.push_back(bits(word(one, index), word(other, index)));
  }
  return intern(first, scratch_);
}

void SetTable::widen(Entry& hull, SetId set) const {
  if (set == empty_set) return;
  const Entry& entry = entries_[set];
  hull.first = hull.end == 0 ? entry.first : std::min(hull.first, entry.first);
  hull.end = std::max(hull.end, entry.end);
}

SetId SetTable::unite(SetId left, SetId right) {
  if (left == right || right == empty_set) return left;
  if (left == empty_set) return right;
  return memo_.recall(Question::unite, left, right, [&] {
    Entry hull = entries_[left];
    widen(hull, right);
    return combine(left, right, hull.first, hull.end, std::bit_or{});
  });
}

SetId SetTable::intersect(SetId left, SetId right) {
  if (left == right) return left;
  return memo_.recall(Question::intersect, left, right, [&] {
    return combine(left, right, std::max(entries_[left].first, entries_[right].first),
                   std::min(entries_[left].end, entries_[right].end), std::bit_and{});
  });
}

SetId SetTable::subtract(SetId left, SetId right) {
  if (left == right) return empty_set;
  if (right == empty_set) return left;
  return memo_.recall(Question::subtract, left, right, [&] {
    return combine(left, right, entries_[left].first, entries_[left].end,
                   [](std::uint64_t kept, std::uint64_t dropped) { return kept & ~dropped; });
  });
}

SetId SetTable::unite_all(std::span<const SetId> sets) {
  if (sets.empty()) return empty_set;
  if (sets.size() <= 2) return unite(sets.front(), sets.back());
  // The list is interned like a set, which gives it an id under which to remember its union.
  scratch_.assign((sets.size() + 1) / 2, 0);
  for (std::size_t i = 0; i < sets.size(); ++i) {
    scratch_[i / 2] |= std::uint64_t{sets[i]} << (i % 2 * 32);
  }
  return memo_.recall(Question::unite_all, intern(0, scratch_), 0, [&] {
    Entry hull;
    for (const SetId set : sets) widen(hull, set);
    scratch_.assign(hull.end - hull.first, 0);
    for (const SetId set : sets) {
      const Entry& entry = flat(set);
      for (std::uint32_t index = entry.first; index < entry.end; ++index) {
        scratch_[index - hull.first] |= words_[entry.offset + index - entry.first];
      }
    }
    return intern(hull.first, scratch_);
  });
}

SetId SetTable::covered(std::span<const Weighted> sets, int needed) {
  Entry hull;
  int total = 0;
  for (const auto& [set, weight] : sets) {
    widen(hull, set);
    total += weight;
  }
  if (total < needed) return empty_set;

  const std::size_t digits = std::bit_width(static_cast<unsigned>(total));
  counters_.assign((hull.end - hull.first) * digits, 0);
  const auto counters_of = [&](std::uint32_t index) {
    return std::span(counters_).subspan((index - hull.first) * digits, digits);
  };
  for (const auto& [set, weight] : sets) {
    const Entry& entry = flat(set);
    for (std::uint32_t index = entry.first; index < entry.end; ++index) {
      add_to_counters(counters_of(index), word(entry, index), weight);
    }
  }
  scratch_.clear();
  for (std::uint32_t index = hull.first; index < hull.end; ++index) {
    scratch_.push_back(counters_reaching(counters_of(index), needed));
  }
  return intern(hull.first, scratch_);
}

}  // namespace sleepysim
