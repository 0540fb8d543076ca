// Immutable sets of small integers, each stored once as a bitset, so that equal sets have equal
// ids. A large set with a few more members than another is kept as just that, until its bits are
// needed.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sim/model/id_index.hpp"
#include "sim/model/memo.hpp"

namespace sleepysim {

using SetId = std::uint32_t;
inline constexpr SetId empty_set = 0;

class SetTable {
 public:
  struct Weighted {
    SetId set;
    int weight;
  };

  SetTable() { clear(); }
  void clear();

  /// `words` hold the members from 64 * `first_word` on, and must not point into this table.
  SetId intern(std::uint32_t first_word, std::span<const std::uint64_t> words);
  /// In any order, repeats allowed.
  SetId of_members(std::span<const std::uint32_t> members);
  /// `base` with a few more members, in time and space that do not depend on its size. `extras`
  /// ascend, and must not point into this table.
  SetId extend(SetId base, std::span<const std::uint32_t> extras);

  /// How `extend` stored a set. The extras are good until the next `extend`.
  struct Extension {
    SetId base;
    std::span<const std::uint32_t> extras;
  };
  /// Empty for a set that is stored as bits.
  std::optional<Extension> extension(SetId set) const {
    const Entry& entry = entries_[set];
    if (entry.base == empty_set) return std::nullopt;
    const auto count = static_cast<std::size_t>(entry.size - entries_[entry.base].size);
    return Extension{entry.base, std::span(extras_).subspan(entry.offset, count)};
  }

  int size(SetId set) const { return entries_[set].size; }
  bool contains(SetId set, std::uint32_t member) const {
    return ((word(flat(set), member / 64) >> (member % 64)) & 1U) != 0;
  }
  /// The least member of a set that is not empty.
  std::uint32_t front(SetId set) const {
    const Entry& entry = flat(set);
    return entry.first * 64 + std::countr_zero(words_[entry.offset]);
  }

  /// In ascending order. `visit` may add sets.
  template <typename Visit>
  void for_each(SetId set, const Visit& visit) const {
    const Entry entry = flat(set);
    for (std::uint32_t index = entry.first; index < entry.end; ++index) {
      for (std::uint64_t bits = word(entry, index); bits != 0; bits &= bits - 1) {
        visit(index * 64 + std::countr_zero(bits));
      }
    }
  }

  /// Calls `visit(index, bits)` for the members from 64 * `index` on.
  template <typename Visit>
  void for_each_word(SetId set, const Visit& visit) const {
    const Entry entry = flat(set);
    for (std::uint32_t index = entry.first; index < entry.end; ++index) {
      visit(index, word(entry, index));
    }
  }

  SetId unite(SetId left, SetId right);
  SetId intersect(SetId left, SetId right);
  SetId subtract(SetId left, SetId right);
  /// Stores no partial union on the way.
  SetId unite_all(std::span<const SetId> sets);
  /// The members for which the weights of the sets that hold them add up to `needed`, at least 1.
  SetId covered(std::span<const Weighted> sets, int needed);

 private:
  /// Words `first` to `end` - 1. Neither the first nor the last is zero.
  struct Entry {
    /// Into `words_`, or with a base into `extras_`.
    std::size_t offset = 0;
    std::uint32_t first = 0;
    std::uint32_t end = 0;
    int size = 0;
    /// Set while it is stored as an extension.
    SetId base = empty_set;
    /// A sum over its words, so that an extension's follows from its base's.
    std::uint64_t hash = 0;
  };

  /// The set's entry, with its words in place.
  const Entry& flat(SetId set) const {
    if (entries_[set].base != empty_set) [[unlikely]]
      flatten(set);
    return entries_[set];
  }
  void flatten(SetId set) const;
  bool is_extension_by(SetId set, SetId base, std::span<const std::uint32_t> extras) const;

  std::uint64_t word(const Entry& entry, std::uint32_t index) const {
    return index >= entry.first && index < entry.end ? words_[entry.offset + index - entry.first]
                                                     : 0;
  }
  template <typename Combine>
  SetId combine(SetId left, SetId right, std::uint32_t first, std::uint32_t end, Combine bits);
  void widen(Entry& hull, SetId set) const;

  mutable std::vector<std::uint64_t> words_;
  mutable std::vector<Entry> entries_;
  std::vector<std::uint32_t> extras_;
  IdIndex index_;
  Memo memo_;
  std::vector<std::uint64_t> scratch_;
  std::vector<std::uint64_t> counters_;
};

}  // namespace sleepysim
