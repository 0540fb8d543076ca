#include "studies/search/campaign.hpp"

#include "studies/search/corpus.hpp"
#include "studies/search/deep/deep_campaign.hpp"
#include "studies/search/features.hpp"
#include "studies/search/mutator.hpp"

namespace sleepysim::search {

namespace {

class Explorer {
 public:
  Explorer(const Campaign& campaign, Runner& runner)
      : campaign_(campaign),
        target_(*campaign.target),
        runner_(runner),
        sampler_(target_, campaign.seed),
        mutator_(target_, sampler_) {}

  std::optional<Finding> step(std::uint64_t index) {
    if (index < campaign_.starts.size()) return attempt(campaign_.starts[index], Depth::fast_path);
    if (!hand_off_failures_.empty() && (campaign_.drive_only || sampler_.one_in(2))) {
      return go_deep(hand_off_failures_.pick(sampler_));
    }
    if (!fast_path_.empty() && sampler_.one_in(target_.fallback_start() ? 12 : 3)) {
      return go_deep((deep_.empty() || sampler_.one_in(2) ? fast_path_ : deep_).pick(sampler_));
    }
    return explore_fast_path();
  }

 private:
  std::optional<Finding> explore_fast_path() {
    // Now and then a message comes after the horizon, for the late-decision rules.
    const bool late = sampler_.one_in(target_.corruption_grows() ? 3 : 16);
    const Window window{0, target_.horizon() - (late ? 0 : 1)};
    if (fast_path_.empty() || sampler_.one_in(5)) {
      return attempt(mutator_.fresh(window), Depth::fast_path);
    }
    Attack attack = fast_path_.pick(sampler_);
    if (sampler_.one_in(24)) {
      mutator_.splice(attack, fast_path_.pick(sampler_));
    } else {
      mutator_.mutate(attack, window);
    }
    return attempt(std::move(attack), Depth::fast_path);
  }

  /// Keeps the fast path as it was, mostly, and attacks what follows.
  std::optional<Finding> go_deep(Attack attack) {
    const Round start = target_.fallback_start().value_or(target_.horizon());
    mutator_.mutate(attack, {sampler_.one_in(6) ? 0 : start, target_.reach()});
    return attempt(std::move(attack), sampler_.one_in(6) ? Depth::halting : Depth::decisions);
  }

  std::optional<Finding> attempt(Attack attack, Depth depth) {
    const Trial trial = runner_.run(target_, attack, depth);
    if (trial.violation) return Finding{std::move(attack), *trial.violation};
    if (trial.beyond_assumptions) return std::nullopt;
    const int priority = list_features(target_, trial, features_);
    Corpus& by_depth = depth == Depth::fast_path ? fast_path_ : deep_;
    Corpus& corpus = trial.hand_off_failed ? hand_off_failures_ : by_depth;
    corpus.offer(std::move(attack), features_, priority);
    return std::nullopt;
  }

  const Campaign& campaign_;
  const Target& target_;
  Runner& runner_;
  Sampler sampler_;
  Mutator mutator_;
  Corpus fast_path_;
  Corpus deep_;
  /// Attacks under which the hand-off failed, and yet the fallback agreed.
  Corpus hand_off_failures_;
  std::vector<std::uint64_t> features_;
};

}  // namespace

std::optional<Finding> run_campaign(const Campaign& campaign, Runner& runner,
                                    const KeepGoing& keep_going) {
  if (campaign.style == Style::deep) return run_deep_campaign(campaign, runner, keep_going);
  Explorer explorer(campaign, runner);
  for (std::uint64_t index = 0; index < campaign.executions && keep_going(); ++index) {
    if (auto finding = explorer.step(index)) return finding;
  }
  return std::nullopt;
}

}  // namespace sleepysim::search
