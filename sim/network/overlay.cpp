#include "sim/network/overlay.hpp"

#include <algorithm>
#include <utility>

namespace sleepysim {
namespace {

/// Enough to leave no trace of the graph that the swaps start from.
constexpr int swaps_per_chord = 10;

/// A ring, which keeps the graph connected, and chords across it.
class RingWithChords {
 public:
  RingWithChords(int size, int degree)
      : size_(size), joined_(static_cast<std::size_t>(size) * size) {
    for (int step = 1; step <= degree / 2; ++step) {
      for (int node = 0; node < size; ++node) add(node, (node + step) % size, step > 1);
    }
    if (degree % 2 == 0) return;
    for (int node = 0; node < size / 2; ++node) add(node, node + size / 2, true);
  }

  /// Two chords trade ends, again and again, which changes no node's degree.
  void shuffle_chords(Random& random) {
    const int count = static_cast<int>(chords_.size());
    for (int left = swaps_per_chord * count; left > 0; --left) {
      auto& [a, b] = chords_[random.below(count)];
      auto& [c, d] = chords_[random.below(count)];
      if (random.chance(0.5)) std::swap(c, d);
      if (a == d || c == b || joined(a, d) || joined(c, b)) continue;
      set(a, b, false);
      set(c, d, false);
      std::swap(b, d);
      set(a, b, true);
      set(c, d, true);
    }
  }

  bool joined(int from, int to) const { return joined_[cell(from, to)]; }

 private:
  std::size_t cell(int from, int to) const { return static_cast<std::size_t>(from) * size_ + to; }

  void set(int from, int to, bool value) {
    joined_[cell(from, to)] = value;
    joined_[cell(to, from)] = value;
  }

  void add(int from, int to, bool is_chord) {
    set(from, to, true);
    if (is_chord) chords_.emplace_back(from, to);
  }

  int size_;
  std::vector<bool> joined_;
  std::vector<std::pair<int, int>> chords_;
};

}  // namespace

std::vector<std::vector<PartyId>> make_overlay(int parties, int degree, std::uint64_t seed) {
  Random random(seed, "gossip overlay");
  RingWithChords graph(parties, std::min(degree, parties - 1));
  graph.shuffle_chords(random);
  std::vector<int> node_of = PartySet::all(parties).ids();
  random.shuffle(node_of);

  std::vector<std::vector<PartyId>> neighbours(parties);
  for (PartyId party = 0; party < parties; ++party) {
    for (PartyId other = 0; other < parties; ++other) {
      if (graph.joined(node_of[party], node_of[other])) neighbours[party].push_back(other);
    }
  }
  return neighbours;
}

}  // namespace sleepysim
