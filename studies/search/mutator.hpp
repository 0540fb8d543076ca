// Makes attacks, and changes them a little at a time.
#pragma once

#include "studies/search/sampler.hpp"

namespace sleepysim::search {

inline constexpr int most_deep_actions = 160;

/// The rounds in which a change falls, both included.
struct Window {
  Round first = 0;
  Round last = 0;
};

/// Every attack that it hands back fits the target's model.
class Mutator {
 public:
  Mutator(const Target& target, Sampler& sampler, Style style = Style::fast_path)
      : target_(target), sampler_(sampler), style_(style) {}

  /// Random corrupt parties, inputs and sleepers, with a few actions.
  Attack fresh(Window window);
  void mutate(Attack& attack, Window window);
  /// Changes who sleeps in the window, or who is corrupted in it.
  void change_roster(Attack& attack, Window window);
  /// Adds one of the donor's sends.
  void splice(Attack& attack, const Attack& donor);

 private:
  // Each change returns false if it does not apply.
  bool add_send();
  bool add_split();
  bool add_support();
  bool drop_send();
  bool change_audience();
  bool change_message();
  bool add_personas();
  bool drop_persona();
  bool change_persona();
  bool change_inputs();
  bool change_sleep();
  bool change_corrupt();
  bool delay_corruption();
  bool move_party();
  bool mirror();
  bool reseed();

  void change_once();
  void choose_corrupt();
  void choose_inputs();
  Round round();
  /// Those corrupted later are among them.
  PartySet correct() const { return target_.everyone() - attack_->corrupt_in(0); }
  PartySet audience();
  ScriptedSend* some_send();
  bool has_room() const;
  /// A view or a block cannot be guessed blindly, so a deep attack leaves those to its improviser.
  bool draws_messages() const {
    return style_ == Style::fast_path || (target_.has_fast_path() && !target_.has_views());
  }

  const Target& target_;
  Sampler& sampler_;
  Style style_;
  Attack* attack_ = nullptr;
  Window window_;
};

}  // namespace sleepysim::search
