#include "studies/search/shrink.hpp"

#include <algorithm>
#include <tuple>

#include "studies/search/campaign.hpp"
#include "studies/search/fit.hpp"
#include "studies/search/mutator.hpp"
#include "studies/search/simplify.hpp"

namespace sleepysim::search {

namespace {

/// In Runner::work. A limit on time would make the witness depend on the machine.
constexpr std::uint64_t work_for_each_stage = 2'000'000;
constexpr std::uint64_t executions_for_each_size = 6'000;
constexpr int random_edits = 1'500;

auto size_of(const Finding& finding) {
  // An action weighs as much as four rounds: a reader skips the fallback's rounds.
  const Attack& attack = finding.attack;
  return std::tuple(attack.size(), 4 * attack.actions() + finding.violation.round,
                    attack.corrupt.size(), detail_of(attack));
}

class Shrinker {
 public:
  Shrinker(Finding finding, Targets& targets, const SearchOptions& options)
      : best_(std::move(finding)),
        targets_(targets),
        options_(options),
        runner_({options.goal, best_.violation.property}),
        depth_(needs_halting() ? Depth::halting : Depth::decisions) {}

  Finding run() && {
    minimize();
    if (!options_.keep_size) {
      drop_parties();
      search_smaller_sizes();
      minimize();
      drop_parties();
    }
    search_again();
    search_sooner();
    edit_at_random();
    minimize();
    regroup();
    return std::move(best_);
  }

 private:
  bool needs_halting() const {
    const Promise::Kind kind = best_.violation.property.kind;
    return kind == Promise::termination || kind == Promise::fault || kind == Promise::further;
  }
  const Target& target() { return targets_.at(best_.attack.size()); }
  void begin_stage() { work_limit_ = runner_.work() + work_for_each_stage; }
  bool may_go_on() const {
    return runner_.work() < work_limit_ && (options_.interrupt == nullptr || !*options_.interrupt);
  }

  std::optional<Finding> check(Attack attack) {
    const Target* target = targets_.find(attack.size());
    if (target == nullptr) return std::nullopt;
    fit(attack, *target);
    const std::optional<Violation> violation = runner_.confirm(*target, attack, depth_);
    if (!violation) return std::nullopt;
    return Finding{std::move(attack), *violation, best_.style};
  }

  bool improves(Attack attack) {
    if (!may_go_on()) return false;
    std::optional<Finding> finding = check(std::move(attack));
    if (!finding || size_of(*finding) >= size_of(best_)) return false;
    best_ = std::move(*finding);
    return true;
  }

  void minimize() {
    begin_stage();
    simplify();
  }

  void simplify() {
    do {
      drop_slots();
      drop_runs(&Script::send);
      drop_runs(&Script::delays);
    } while (offer_simpler_attacks(
                 best_.attack, target(),
                 [&](const Attack& simpler) { return improves(simpler) || !may_go_on(); }) &&
             may_go_on());
  }

  void drop_slots() {
    for (int step = best_.attack.slots / 2; step > 0; step /= 2) {
      Attack shorter = best_.attack;
      for (shorter.slots -= step; shorter.slots > 0 && improves(shorter);) shorter.slots -= step;
    }
  }

  /// A deep attack is mostly idle talk, which goes soonest in long runs.
  template <typename Action>
  void drop_runs(std::vector<Action> Script::*actions) {
    const auto count = [&] { return std::ssize(best_.attack.script.*actions); };
    for (auto length = count() / 2; length > 2; length /= 2) {
      for (auto end = count(); end >= length; end = std::min(end - length, count())) {
        Attack fewer = best_.attack;
        std::vector<Action>& list = fewer.script.*actions;
        list.erase(list.begin() + end - length, list.begin() + end);
        improves(std::move(fewer));
      }
    }
  }

  Campaign campaign_at(int parties, std::uint64_t seed, std::uint64_t executions) {
    return {.target = targets_.find({parties, best_.attack.slots}),
            .seed = seed,
            .executions = best_.style == Style::deep ? executions / 4 : executions,
            .style = best_.style,
            .seeks_stall = !best_.violation.is_about_safety && target().instance()->liveness()};
  }

  /// Keeps every group's share of the parties, as nearly as it can.
  Attack scaled(int parties, Random& random) {
    const std::vector<PartyId> order = sorted_by_role(best_.attack, target());
    const int before = best_.attack.parties;
    const int offset = random.below(before);
    std::vector<PartyId> parts(parties);
    for (int party = 0; party < parties; ++party) {
      parts[party] = order[(party * before + offset) / parties];
    }
    if (target().has_one_leader()) parts[leader] = leader;
    return renumber(best_.attack, parts);
  }

  void drop_parties() {
    constexpr int tries = 12;
    begin_stage();
    Random random(best_.attack.parties);
    for (int parties = 2; parties < best_.attack.parties && may_go_on(); ++parties) {
      for (int left = tries; left > 0 && !improves(scaled(parties, random)); --left) {
      }
    }
    for (PartyId gone = best_.attack.parties - 1; gone >= 0 && best_.attack.parties > 2; --gone) {
      improves(renumber(best_.attack, (target().everyone() - PartySet{gone}).ids()));
    }
  }

  /// Thresholds round differently at another size, so a scaled attack is only a start there.
  void search_smaller_sizes() {
    constexpr int starts = 6;
    begin_stage();
    Random random(best_.attack.parties);
    for (int parties = 2; parties < best_.attack.parties && may_go_on(); ++parties) {
      Campaign campaign = campaign_at(parties, random.next(), executions_for_each_size);
      if (campaign.target == nullptr) continue;
      if (!targets_.is_tight(parties)) campaign.executions /= 16;
      for (int start = 0; start < starts; ++start) {
        fit(campaign.starts.emplace_back(scaled(parties, random)), *campaign.target);
      }
      if (auto found = run_campaign(campaign, runner_, [&] { return may_go_on(); })) {
        improves(std::move(found->attack));
      }
    }
  }

  /// Another attack at this size may be of a simpler sort altogether.
  void search_again() {
    constexpr int campaigns = 6;
    begin_stage();
    for (int index = 0; index < campaigns && best_.attack.actions() > 1; ++index) {
      const Campaign campaign =
          campaign_at(best_.attack.parties, Random::mix(0, index), executions_for_each_size / 3);
      consider(run_campaign(campaign, runner_, [&] { return may_go_on(); }));
    }
  }

  /// The fallback may disagree a whole phase sooner, given a push in its first rounds. A deep
  /// attack may have spent whole views on nothing.
  void search_sooner() {
    const bool is_deep = best_.style == Style::deep;
    if ((!is_deep && !target().fallback_start()) || best_.violation.round <= target().horizon())
      return;
    begin_stage();
    std::uint64_t spent = 0;
    for (Round before = RoundRange::open;
         best_.violation.round < before && (is_deep || spent == 0);) {
      before = best_.violation.round;
      Runner runner({options_.goal, best_.violation.property, before});
      const Campaign campaign{&target(),      spent, executions_for_each_size / 6,
                              {best_.attack}, true,  best_.style};
      consider(run_campaign(campaign, runner, [&] {
        return spent + runner.work() < work_for_each_stage && may_go_on();
      }));
      spent += runner.work();
    }
  }

  /// Keeps it if it is smaller once simplified.
  void consider(std::optional<Finding> other) {
    if (!other) return;
    std::swap(best_, *other);
    simplify();
    if (size_of(*other) <= size_of(best_)) best_ = std::move(*other);
  }

  /// Finds what no single step does, such as one send in place of a persona.
  void edit_at_random() {
    begin_stage();
    Sampler sampler(target(), best_.attack.parties);
    Mutator mutator(target(), sampler, best_.style);
    for (int edit = 0; edit < random_edits && may_go_on(); ++edit) {
      Attack attack = best_.attack;
      if (!attack.script.personas.empty() && sampler.one_in(2)) {
        attack.script.personas.erase(
            attack.script.personas.begin() +
            sampler.below(static_cast<int>(attack.script.personas.size())));
      }
      if (!attack.script.send.empty() && sampler.one_in(2)) {
        attack.script.send.erase(attack.script.send.begin() +
                                 sampler.below(static_cast<int>(attack.script.send.size())));
      }
      const Round last = sampler.one_in(3) ? target().reach() : target().horizon() - 1;
      mutator.mutate(attack,
                     {0, best_.style == Style::deep ? std::max(last, attack.last_round()) : last});
      if (attack.actions() <= best_.attack.actions()) improves(std::move(attack));
    }
  }

  /// Renumbers the parties so that each group is one range, unless the attack rests on their ids.
  void regroup() {
    std::ranges::stable_sort(best_.attack.script.send, {}, &ScriptedSend::round);
    std::optional<Finding> tidy =
        check(renumber(best_.attack, sorted_by_role(best_.attack, target())));
    if (tidy && size_of(*tidy) <= size_of(best_)) best_ = std::move(*tidy);
  }

  Finding best_;
  Targets& targets_;
  const SearchOptions& options_;
  Runner runner_;
  Depth depth_;
  std::uint64_t work_limit_ = 0;
};

}  // namespace

Finding shrink(Finding finding, Targets& targets, const SearchOptions& options) {
  return Shrinker(std::move(finding), targets, options).run();
}

}  // namespace sleepysim::search
