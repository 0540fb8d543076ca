#include <algorithm>
#include <bit>

#include "sim/model/faults.hpp"
#include "sleepysim/basics.hpp"

namespace sleepysim {
namespace {

[[noreturn]] void refuse_negative_party(PartyId party) {
  throw ApiMisuse("it put party " + std::to_string(party) +
                  " in a set, but ids run from 0. Check the arithmetic that gave this id");
}

}  // namespace

PartySet::PartySet(std::initializer_list<PartyId> parties) {
  for (const PartyId party : parties) insert(party);
}

PartySet PartySet::range(PartyId first, PartyId last) {
  PartySet set;
  if (last < first) return set;
  if (first < 0) refuse_negative_party(first);
  for (int index = last / 64; index >= first / 64; --index) {
    std::uint64_t bits = ~std::uint64_t{0};
    if (index == last / 64) bits >>= 63 - last % 64;
    if (index == first / 64) bits &= ~std::uint64_t{0} << (first % 64);
    set.set_word(index, bits);
  }
  return set;
}

int PartySet::size() const {
  int count = std::popcount(low_);
  for (const std::uint64_t bits : high_) count += std::popcount(bits);
  return count;
}

std::vector<PartyId> PartySet::ids() const {
  std::vector<PartyId> ids;
  ids.reserve(size());
  for (const PartyId party : *this) ids.push_back(party);
  return ids;
}

std::string PartySet::text() const {
  std::string text;
  for (PartyId first = first_from(0); first >= 0;) {
    PartyId last = first;
    while (contains(last + 1)) ++last;
    text += (text.empty() ? "" : ", ") + std::to_string(first);
    if (last > first) text += "-" + std::to_string(last);
    first = first_from(last + 1);
  }
  return text.empty() ? "nobody" : text;
}

void PartySet::insert(PartyId party) {
  if (party < 0) refuse_negative_party(party);
  set_word(party / 64, word(party / 64) | std::uint64_t{1} << (party % 64));
}

void PartySet::erase(PartyId party) {
  if (party < 0) return;
  set_word(party / 64, word(party / 64) & ~(std::uint64_t{1} << (party % 64)));
}

PartySet& PartySet::operator|=(const PartySet& other) {
  for (int i = other.word_count() - 1; i >= 0; --i) set_word(i, word(i) | other.word(i));
  return *this;
}

PartySet& PartySet::operator&=(const PartySet& other) {
  for (int i = 0; i < word_count(); ++i) set_word(i, word(i) & other.word(i));
  return *this;
}

PartySet& PartySet::operator-=(const PartySet& other) {
  for (int i = 0; i < word_count(); ++i) set_word(i, word(i) & ~other.word(i));
  return *this;
}

void PartySet::set_word(int index, std::uint64_t bits) {
  if (index == 0) {
    low_ = bits;
    return;
  }
  if (index >= word_count()) {
    if (bits == 0) return;
    high_.resize(index);
  }
  high_[index - 1] = bits;
  while (!high_.empty() && high_.back() == 0) high_.pop_back();
}

PartyId PartySet::first_from(PartyId party) const {
  int index = party / 64;
  std::uint64_t bits = word(index) & ~std::uint64_t{0} << (party % 64);
  while (bits == 0) {
    if (++index >= word_count()) return -1;
    bits = word(index);
  }
  return index * 64 + std::countr_zero(bits);
}

}  // namespace sleepysim
