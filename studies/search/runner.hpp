// Runs an attack, no further than is useful, and judges it.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "sim/engine/lockstep.hpp"
#include "studies/search/attack.hpp"
#include "studies/search/judge.hpp"
#include "studies/search/tally.hpp"

namespace sleepysim::search {

enum class Depth {
  /// To the horizon, and on to `decisions` if something is already amiss.
  fast_path,
  /// Until every correct party that will be awake has decided.
  decisions,
  halting,
};

struct Trial : Judgement {
  /// Good until the runner's next run.
  const Record* record = nullptr;
  bool good_case = false;
  bool hand_off_failed = false;
  /// The first value decided before the fallback or, without one, by the good-case round.
  std::optional<Value> early_value{};
  /// Beside that decider, a correct party was awake and stayed undecided.
  bool split = false;
};

struct Finding {
  Attack attack;
  Violation violation;
  Style style = Style::fast_path;
};

struct Hooks {
  /// Told what each send came to, if anything, just before it goes out, and all that was sent.
  std::function<void(const Move&, const ScriptedSend&, Messages made, Messages sent)> on_send{};
  /// Runs in each round before the script does, and may add to the attack up to `last_round`.
  std::function<void(Move&, Messages sent)> before_script{};
  Round last_round = 0;
};

/// One for each thread.
class Runner {
 public:
  explicit Runner(Objective objective);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;

  Trial run(const Target& target, const Attack& attack, Depth depth, Hooks hooks = {});
  /// Takes out of the attack that ran last what came to nothing. Returns whether there was any.
  bool drop_idle_actions(Attack& attack) const;

  /// Runs it, without its idle actions, and so as its witness would.
  std::optional<Violation> confirm(const Target& target, Attack& attack, Depth depth);

  const Objective& objective() const { return objective_; }
  /// Of every run so far, but for those that confirm.
  const Coverage& coverage() const { return tally_.coverage(); }
  /// Roughly the parties' turns so far.
  std::uint64_t work() const { return work_; }

 private:
  class Player;

  Trial play(const Target& target, const Attack& attack, Depth depth, Hooks hooks);
  bool seen_enough(const Record& record) const;

  Objective objective_;
  Lockstep engine_;
  std::shared_ptr<Player> player_;
  Plan plan_;
  const Target* target_ = nullptr;
  const Attack* attack_ = nullptr;
  Depth depth_ = Depth::fast_path;
  Round last_planned_ = 0;
  Round last_played_ = 0;
  Tally tally_;
  std::uint64_t work_ = 0;
};

}  // namespace sleepysim::search
