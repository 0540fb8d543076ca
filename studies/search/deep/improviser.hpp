// Adds to an attack while it runs. It sees what has been sent, so what it adds makes sense there,
// and it writes each step into the script, so the attack then replays without it.
#pragma once

#include <array>
#include <set>
#include <tuple>

#include "studies/search/deep/composer.hpp"
#include "studies/search/mutator.hpp"

namespace sleepysim::search {

/// The chance of each move in a round in which something happens. Each execution draws its own, and
/// leaves some moves out: an attack seldom needs them all, and one may spoil another.
struct Tactics {
  static constexpr double often = 0.6;

  /// The corrupt parties repeat what correct ones say.
  double repeat = 0;
  /// They send each kind that is due, for one value to each of so many camps.
  double press = 0;
  int camps = 1;
  /// They send any one message.
  double invent = 0;
  /// One kind of correct message is delayed.
  double delay = 0;
  /// The network is cut, in the first round and in each new view.
  double cut = 0;
  /// A bit for each kind that the corrupt parties send.
  std::uint64_t kinds = ~std::uint64_t{0};
  /// A bit for each kind that they send so that it comes about as a timer runs out.
  std::uint64_t last_moment = 0;

  static Tactics draw(Sampler& sampler);
};

class Improviser {
 public:
  /// `side` is the correct parties that it sets against the others.
  Improviser(const Target& target, Sampler& sampler, Attack& attack, Window window, Tactics tactics,
             const PartySet& side);

  /// `sent` is all that the adversary has seen.
  void act(Move& move, Messages sent);

 private:
  /// Parties that are told one story.
  struct Camp {
    PartySet parties;
    Value value{};
    /// In a protocol with blocks, the end of its branch.
    std::optional<Value> tip{};
  };

  bool may_send(const KindInfo& kind, Round round) const;
  void send_messages(Composer& composer, Move& move, Messages fresh);
  void repeat(Composer& composer, const Move& move, Messages fresh);
  void press(Composer& composer, Move& move, int number);
  Value subject_for(Composer& composer, Camp& camp, const KindInfo& kind, Round stamp);
  const KindInfo& some_kind(const Composer& composer);
  void invent(Composer& composer, const Move& move);
  void rephrase(Composer& composer, const Move& move, const KindInfo& kind, Round stamp,
                Value value, const PartySet& to);
  PartySet audience();
  void send(const Move& move, ScriptedMessage message, const PartySet& to);

  // In network_moves.cpp.
  void delay_one_kind(const Move& move, Messages fresh);
  void cut_network(const Move& move);
  PartySet isolated_parties(const Move& move);
  void choose_length(const Move& move, ScriptedDelay& delay, int rounds_left);
  std::optional<Offset> time_to_deadline(const Move& move, const PartySet& recipients);
  void assign_twins(Round round, const PartySet& side);

  const Target& target_;
  Sampler& sampler_;
  Attack& attack_;
  Window window_;
  Tactics tactics_;
  std::array<Camp, 2> camps_;
  /// Whom most of its messages go to. Without it, each has an audience of its own.
  std::optional<PartySet> audience_;
  /// How many instants they take. Without it, each takes its own.
  std::optional<int> pace_;
  KeptMessages seen_;
  Messages sent_;
  int view_ = -1;
  /// By camp, kind and stamp.
  std::set<std::tuple<int, int, Round>> pressed_;
};

}  // namespace sleepysim::search
