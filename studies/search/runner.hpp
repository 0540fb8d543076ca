// Runs an attack under lockstep, no further than is useful, and judges it.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "sim/engine/lockstep.hpp"
#include "studies/search/attack.hpp"
#include "studies/search/search.hpp"

namespace sleepysim::search {

enum class Depth {
  /// To the horizon, and on to `decisions` if something is already amiss.
  fast_path,
  /// Until every correct party that will be awake has decided.
  decisions,
  halting,
};

/// Something that an execution can violate.
struct Promise {
  /// The gravest first.
  enum Kind { fault, agreement, validity, good_case_latency, termination, further };

  Kind kind = fault;
  /// For `further`, its place in Verdicts::further.
  std::size_t index = 0;

  friend bool operator==(const Promise&, const Promise&) = default;
};

/// Which violations count.
struct Objective {
  Goal goal = Goal::any;
  /// Shrinking keeps to the property that was found.
  std::optional<Promise> property{};
  /// Only a violation that shows before this round.
  Round before = RoundRange::open;
};

struct Violation {
  Promise property;
  /// The round in which it shows.
  Round round = 0;
};

struct Trial {
  /// Good until the runner's next run.
  const Record* record = nullptr;
  std::optional<Violation> violation;
  bool good_case = false;
  bool hand_off_failed = false;
  /// The first value decided before the fallback or, without one, by the good-case round.
  std::optional<Value> early_value;
  /// Beside that decider, a correct party was awake and stayed undecided.
  bool split = false;
  /// It broke an assumption of the protocol's own, so only a fault counts.
  bool beyond_assumptions = false;
};

struct Finding {
  Attack attack;
  Violation violation;
};

/// Told what each send came to, if anything, just before it goes out.
using SendListener = std::function<void(const Move&, const ScriptedSend&, Messages)>;

/// One for each thread.
class Runner {
 public:
  explicit Runner(Objective objective);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;

  Trial run(const Target& target, const Attack& attack, Depth depth, SendListener listener = {});

  /// Of every run so far.
  const Coverage& coverage() const { return coverage_; }
  /// The rounds run so far, each counted once for every party.
  std::uint64_t work() const { return work_; }

 private:
  class Player;

  Trial judge(const Record& record) const;
  bool seen_enough(const Record& record) const;
  void count(const Trial& trial);

  Objective objective_;
  Lockstep engine_;
  std::shared_ptr<Player> player_;
  Plan plan_;
  const Target* target_ = nullptr;
  const Attack* attack_ = nullptr;
  Depth depth_ = Depth::fast_path;
  Round last_planned_ = 0;
  Coverage coverage_;
  std::uint64_t work_ = 0;
};

/// The checker's verdict, for a fault too.
NamedVerdict check(Promise property, const Record& record);
/// Whether the record meets Goal::early_decision.
bool contradicts_early_decision(const Record& record);

}  // namespace sleepysim::search
