// The model's small value types: parties, rounds, values, the bound rho, and seeded randomness.
#pragma once

#include <compare>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace sleepysim {

/// A party's number, from 0.
using PartyId = int;
/// A round's number, from 0.
using Round = int;
/// Ticks under `lockstep` and `bounded`, nanoseconds on a platform.
using Time = std::int64_t;

/// Later than every instant.
inline constexpr Time never = std::numeric_limits<Time>::max();

/// A non-negative integer, or bottom. Bottom sorts last, so the smallest value wins a tie.
class Value {
 public:
  /// Bottom, which stands for no value.
  constexpr Value() = default;
  /// That number. A negative one throws, which ends a protocol's run as its fault. A `constexpr`
  /// value is not checked, so that a program that has one still compiles.
  constexpr Value(std::int64_t number) : rank_(static_cast<std::uint64_t>(number)) {
    if (number < 0 && !std::is_constant_evaluated()) refuse_negative(number);
  }

  /// Whether it is bottom.
  constexpr bool is_bottom() const { return rank_ == bottom_rank; }
  /// The number; -1 for bottom, from which no Value can be made again.
  constexpr std::int64_t number() const { return static_cast<std::int64_t>(rank_); }
  /// The number, or "bottom".
  std::string text() const;

  /// Orders by number, with bottom last.
  friend constexpr auto operator<=>(Value, Value) = default;

 private:
  [[noreturn]] static void refuse_negative(std::int64_t number);

  static constexpr std::uint64_t bottom_rank = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t rank_ = bottom_rank;
};

/// No value. No party has it as its input, and a decision for it stands for an agreed default.
inline constexpr Value bottom;

/// The least count that is more than half of `total`.
constexpr int majority(int total) {
  return total / 2 + 1;
}

/// The bound on the corrupt share of the awake parties. Every comparison is exact.
class Rho {
 public:
  /// That fraction. Throws std::invalid_argument outside (0, 1].
  Rho(std::int64_t numerator, std::int64_t denominator);
  static Rho golden();    ///< 1 - 1/phi
  static Rho plastic();   ///< 1/psi^3, where psi is the plastic ratio: psi^3 = psi + 1
  static Rho root_two();  ///< 1 - 1/sqrt(2)
  /// Reads "0.4", "2/5", "40%", "1-1/phi", "1-1/sqrt(2)" or "1/psi^3". Empty for anything else.
  static std::optional<Rho> parse(std::string_view text);

  /// Whether corrupt < rho * awake, where `awake` counts the corrupt parties too.
  bool bounds(int corrupt, int awake) const;
  /// The largest integer below rho * total: f in the static protocols.
  int most_corrupt(int total) const;
  /// The least count above (1 - rho) * total.
  int quorum(int total) const { return total > 0 ? total - most_corrupt(total) : 1; }
  /// The least count above rho * total.
  int more_than_share(int total) const;

  /// The nearest double, for display. Thresholds made from it would not be exact.
  double approximate() const { return approximate_; }
  /// A form that `parse` reads back exactly.
  std::string text() const;

  /// Orders by size, exactly.
  friend std::strong_ordering operator<=>(const Rho& left, const Rho& right);
  /// Whether both are the same number.
  friend bool operator==(const Rho& left, const Rho& right) { return std::is_eq(left <=> right); }

 private:
  enum class Form { fraction, golden, root_two, plastic };
  Rho(Form form, double approximate) : form_(form), approximate_(approximate) {}
  std::strong_ordering compare_share(std::int64_t part, std::int64_t whole) const;

  Form form_ = Form::fraction;
  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
  double approximate_ = 0;
};

/// An editable set of parties. Sets within the first 64 parties never allocate.
class PartySet {
 public:
  /// Visits the ids in ascending order, as in `for (PartyId party : set)`.
  class Iterator {
   public:
    /// What it yields.
    using value_type = PartyId;
    /// For the standard algorithms.
    using difference_type = std::ptrdiff_t;
    /// Past the end of any set.
    Iterator() = default;
    /// At that party of the set.
    Iterator(const PartySet* set, PartyId party) : set_(set), party_(party) {}
    /// The party that it is at.
    PartyId operator*() const { return party_; }
    /// Moves to the next party.
    Iterator& operator++() {
      party_ = set_->first_from(party_ + 1);
      return *this;
    }
    /// The same, but returns where it was.
    Iterator operator++(int) { return std::exchange(*this, {set_, set_->first_from(party_ + 1)}); }
    /// Whether both are at the same party.
    bool operator==(const Iterator& other) const { return party_ == other.party_; }

   private:
    const PartySet* set_ = nullptr;
    PartyId party_ = -1;
  };

  /// The empty set.
  PartySet() = default;
  /// Those parties, as in `{0, 3}`.
  PartySet(std::initializer_list<PartyId> parties);
  /// `first` to `last`, both included.
  static PartySet range(PartyId first, PartyId last);
  /// Every party of that many: 0 to `parties` - 1.
  static PartySet all(int parties) { return range(0, parties - 1); }

  /// Whether the party is in the set.
  bool contains(PartyId party) const {
    return party >= 0 && ((word(party / 64) >> (party % 64)) & 1U) != 0;
  }
  /// The number of parties.
  int size() const;
  /// Whether it holds nobody.
  bool empty() const { return low_ == 0 && high_.empty(); }
  /// At the least id.
  Iterator begin() const { return {this, first_from(0)}; }
  /// Past the greatest id.
  Iterator end() const { return {this, -1}; }
  /// The ids in ascending order.
  std::vector<PartyId> ids() const;
  /// As in "0-3, 7"; "nobody" when empty.
  std::string text() const;

  /// Adds a party. A negative id throws.
  void insert(PartyId party);
  /// Takes a party out, if it is in.
  void erase(PartyId party);
  /// Adds the parties of `other`.
  PartySet& operator|=(const PartySet& other);
  /// Keeps only the parties that are in `other` too.
  PartySet& operator&=(const PartySet& other);
  /// Takes out the parties of `other`.
  PartySet& operator-=(const PartySet& other);
  /// The union.
  friend PartySet operator|(PartySet left, const PartySet& right) { return left |= right; }
  /// The intersection.
  friend PartySet operator&(PartySet left, const PartySet& right) { return left &= right; }
  /// The difference.
  friend PartySet operator-(PartySet left, const PartySet& right) { return left -= right; }
  /// Whether both hold the same parties.
  friend bool operator==(const PartySet&, const PartySet&) = default;

  /// How many 64-bit words hold the set. Bit i of word w stands for party 64 w + i.
  int word_count() const { return static_cast<int>(high_.size()) + 1; }
  /// One of those words; zero past the last.
  std::uint64_t word(int index) const {
    if (index == 0) return low_;
    return index < word_count() ? high_[index - 1] : 0;
  }
  /// Replaces one of those words, which sets 64 parties at once.
  void set_word(int index, std::uint64_t bits);

 private:
  PartyId first_from(PartyId party) const;

  std::uint64_t low_ = 0;
  std::vector<std::uint64_t> high_;  // never ends in a zero word
};

/// A seeded stream of numbers (SplitMix64) that is the same under every compiler, which the
/// standard distributions are not.
class Random {
 public:
  /// The stream that the seed fixes.
  explicit Random(std::uint64_t seed) : state_(seed) {}
  /// A stream of its own for each purpose, so that one use never shifts another.
  Random(std::uint64_t seed, std::string_view purpose);

  /// Hashes two numbers into one, as for a new seed.
  static constexpr std::uint64_t mix(std::uint64_t left, std::uint64_t right) {
    return scramble(scramble(left + step) ^ right);
  }

  /// The next 64 uniform bits.
  std::uint64_t next() { return scramble(state_ += step); }
  /// Uniform in 0 to `bound` - 1.
  int below(int bound) { return static_cast<int>(((next() >> 32U) * bound) >> 32U); }
  /// Uniform in [0, 1).
  double unit() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
  /// True with that probability.
  bool chance(double probability) { return unit() < probability; }

  /// Puts the items in a uniformly random order.
  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (int left = static_cast<int>(items.size()); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  static constexpr std::uint64_t step = 0x9e3779b97f4a7c15U;
  static constexpr std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace sleepysim
