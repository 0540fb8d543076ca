// A hash index over items that are kept elsewhere and named by dense ids.
#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

namespace sleepysim {

/// One step of a fast hash. Its upper half is well mixed.
constexpr std::uint64_t hash_step(std::uint64_t hash, std::uint64_t word) {
  return ((hash ^ (hash >> 29U)) + word + 1) * 0x9e3779b97f4a7c15U;
}

/// Unlike a standard map it allocates nothing once warm, which the search's speed depends on.
class IdIndex {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  IdIndex() { clear(); }

  void clear() {
    // The search does this four times in each execution, and not every compiler makes the loop a
    // memset. A slot of all ones has the id `none`.
    slots_.resize(initial_slots);
    std::memset(static_cast<void*>(slots_.data()), 0xFF, initial_slots * sizeof(Slot));
    used_ = 0;
  }

  template <typename Matches>
  std::uint32_t find(std::uint64_t hash, const Matches& matches) const {
    const std::uint32_t tag = tag_of(hash);
    for (std::size_t at = home(tag); slots_[at].id != none; at = after(at)) {
      if (slots_[at].tag == tag && matches(slots_[at].id)) return slots_[at].id;
    }
    return none;
  }

  void insert(std::uint64_t hash, std::uint32_t id) {
    if (++used_ * 2 > slots_.size()) grow();
    place({tag_of(hash), id});
  }

 private:
  static constexpr std::size_t initial_slots = 512;

  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t id = none;
  };

  static std::uint32_t tag_of(std::uint64_t hash) {
    return static_cast<std::uint32_t>(hash_step(hash, 0) >> 32U);
  }
  std::size_t home(std::uint32_t tag) const { return (tag * slots_.size()) >> 32U; }
  std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }

  void place(Slot slot) {
    std::size_t at = home(slot.tag);
    while (slots_[at].id != none) at = after(at);
    slots_[at] = slot;
  }

  void grow() {
    spare_.swap(slots_);
    slots_.assign(spare_.size() * 2, Slot{});
    for (const Slot slot : spare_) {
      if (slot.id != none) place(slot);
    }
  }

  std::vector<Slot> slots_;
  std::vector<Slot> spare_;
  std::size_t used_ = 0;
};

}  // namespace sleepysim
