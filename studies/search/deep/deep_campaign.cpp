#include "studies/search/deep/deep_campaign.hpp"

#include <algorithm>

#include "studies/search/deep/edits.hpp"
#include "studies/search/deep/improviser.hpp"
#include "studies/search/deep/milestones.hpp"
#include "studies/search/deep/opening.hpp"
#include "studies/search/fit.hpp"

namespace sleepysim::search {
namespace {

/// What an improviser starts from.
struct Improvisation {
  Window window;
  Tactics tactics;
  PartySet side;
};

std::pair<Trial, Depth> play(const Target& target, Runner& runner, Sampler& sampler, Attack& attack,
                             const std::optional<Improvisation>& plan) {
  std::optional<Improviser> improviser;
  Hooks hooks;
  if (plan) {
    improviser.emplace(target, sampler, attack, plan->window, plan->tactics, plan->side);
    hooks.before_script = [&](Move& move, Messages sent) { improviser->act(move, sent); };
    hooks.last_round = plan->window.last;
  }
  const Depth depth = sampler.one_in(8) ? Depth::halting : Depth::decisions;
  return {runner.run(target, attack, depth, std::move(hooks)), depth};
}

class DeepExplorer {
 public:
  DeepExplorer(const Campaign& campaign, Runner& runner)
      : campaign_(campaign),
        target_(*campaign.target),
        runner_(runner),
        sampler_(target_, campaign.seed),
        mutator_(target_, sampler_, Style::deep),
        milestones_(target_) {}

  /// Returns the violation of `attack()`, if it has one.
  std::optional<Violation> step(std::uint64_t index) {
    constexpr std::uint64_t first_openings = 24;
    if (index < campaign_.starts.size()) {
      attack_ = campaign_.starts[index];
      return attempt({});
    }
    if (archive_.empty() || index < first_openings || sampler_.one_in(12)) return open();
    const bool stalls = !stalls_.empty() && !sampler_.one_in(8);
    const Archive::Entry& entry = (stalls ? stalls_ : archive_).pick(sampler_);
    attack_ = *entry.attack;
    const Round round = std::min(entry.milestone.round, target_.last_round());
    if (stalls && !sampler_.one_in(4)) return prolong(round);
    const int style = sampler_.below(10);
    if (style < 6) return resume(round, stalls);
    if (style == 6) return interfere(round);
    return style == 7 ? prune() : edit(round);
  }

  Attack& attack() { return attack_; }

 private:
  std::optional<Violation> open() {
    Opening opening = draw_opening(target_, sampler_);
    attack_ = std::move(opening.attack);
    const Window window = window_from(opening.first_round, opening.is_whole);
    if (target_.may_hold() && !sampler_.one_in(5)) put_gst_after(window);
    if (sampler_.one_in(2)) mutator_.change_roster(attack_, window);
    if (sampler_.one_in(4)) refine_time(attack_, target_, sampler_, window);
    return improvise(window, opening.tactics, opening.side);
  }

  /// Keeps what led to that round, and goes on otherwise.
  std::optional<Violation> resume(Round round, bool stalls) {
    if (sampler_.one_in(3)) round = std::max(round - 1 - sampler_.steps(0.7), 0);
    forget_from(attack_, round);
    for (ScriptedDelay& delay : attack_.script.delays) {
      const int odds = delay.kind && delay.rounds.first == 0 ? 12 : 3;
      if (delay.rounds.contains(round) && sampler_.one_in(odds)) delay.rounds.last = round - 1;
    }
    const bool stabilizes = sampler_.one_in(campaign_.seeks_stall ? 2 : 10);
    const Window window =
        window_from(round, sampler_.one_in(stabilizes || round > attack_.gst ? 3 : 8));
    const bool is_unstable = !stalls && (round <= attack_.gst || attack_.script.delays.empty());
    if (target_.may_hold() && is_unstable) {
      attack_.gst = round;
      if (!stabilizes) put_gst_after(window);
    }
    if (sampler_.one_in(target_.participation() == Participation::static_set ? 6 : 2))
      mutator_.change_roster(attack_, window);
    if (sampler_.one_in(stalls ? 2 : 10)) refine_time(attack_, target_, sampler_, window);
    if (sampler_.one_in(6)) change_personas(round);
    return improvise(window);
  }

  /// Whether a view fails is often settled in the one before.
  std::optional<Violation> prolong(Round round) {
    if (sampler_.one_in(3)) return interfere(round);
    return resume(std::max(round - sampler_.below(target_.stride() + 1), 0), true);
  }

  /// Adds a few moves on the way to that round, and keeps the rest.
  std::optional<Violation> interfere(Round round) {
    const Round first = sampler_.below(round + 1);
    const Window window{first, std::min(first + sampler_.steps(0.5), target_.last_round())};
    return improvise(window);
  }

  std::optional<Violation> edit(Round round) {
    const Round last = std::min(round + target_.stride(), target_.last_round());
    do {
      const Window window{sampler_.one_in(2) ? 0 : sampler_.below(round + 1), last};
      if (sampler_.one_in(2)) {
        mutator_.mutate(attack_, window);
      } else {
        edit_timing(attack_, target_, sampler_, window);
      }
    } while (sampler_.one_in(4));
    fit(attack_, target_);
    return attempt({});
  }

  /// Most of what was improvised does nothing, and would only get in the way of what comes next.
  std::optional<Violation> prune() {
    const int odds = 2 + sampler_.below(6);
    const auto is_dropped = [&](const auto& /*action*/) { return sampler_.one_in(odds); };
    if (!sampler_.one_in(4)) std::erase_if(attack_.script.send, is_dropped);
    if (sampler_.one_in(2)) std::erase_if(attack_.script.delays, is_dropped);
    if (sampler_.one_in(4)) std::erase_if(attack_.script.personas, is_dropped);
    return attempt({});
  }

  Window window_from(Round first, bool is_whole) {
    Round rounds = sampler_.below(3 * target_.stride() + 1);
    if (sampler_.one_in(3)) rounds = sampler_.steps(0.6);
    if (is_whole) rounds = target_.last_round();
    return {first, std::min(first + rounds, target_.last_round())};
  }

  void put_gst_after(Window window) {
    attack_.gst =
        std::min(window.last + sampler_.below(3 * target_.stride()), target_.latest_gst()) + 1;
    attack_.gst = std::max(attack_.gst, window.first);
  }

  void change_personas(Round round) {
    const PartySet side = some_side();
    for (ScriptedPersona& persona : attack_.script.personas) {
      const int style = sampler_.below(4);
      if (style == 0) set_from(persona.to, round, {});
      if (style == 1) take_side(persona, round, target_.everyone(), false, attack_, target_);
      if (style == 2) take_side(persona, round, side, sampler_.one_in(2), attack_, target_);
    }
  }

  /// Most often one that the attack has set apart already.
  PartySet some_side() {
    const PartySet correct = target_.everyone() - attack_.corrupt;
    const Script& script = attack_.script;
    PartySet side;
    if (!script.send.empty() && sampler_.one_in(3)) side = *sampler_.pick(script.send).to & correct;
    if (!script.delays.empty() && sampler_.one_in(3))
      side = sampler_.pick(script.delays).to & correct;
    if (side.empty() || side == correct) return draw_side(correct, target_, sampler_);
    return sampler_.one_in(2) ? side : correct - side;
  }

  std::optional<Violation> improvise(Window window) {
    Tactics tactics = Tactics::draw(sampler_);
    // After GST a protocol that is left alone soon decides.
    if (campaign_.seeks_stall && sampler_.one_in(2)) tactics.invent = Tactics::often;
    if (campaign_.seeks_stall && sampler_.one_in(2)) tactics.delay = Tactics::often;
    return improvise(window, tactics, some_side());
  }

  std::optional<Violation> improvise(Window window, const Tactics& tactics, const PartySet& side) {
    fit(attack_, target_);
    return attempt(Improvisation{window, tactics, side});
  }

  std::optional<Violation> attempt(const std::optional<Improvisation>& plan) {
    Sampler sampler_before = sampler_;
    Attack attack_before = attack_;
    const auto [trial, depth] = play(target_, runner_, sampler_, attack_, plan);
    runner_.drop_idle_actions(attack_);
    if (trial.violation) {
      // What was tried and left out may have changed the order in which messages were made.
      if (auto violation = runner_.confirm(target_, attack_, depth)) return violation;
      // If the very same moves do not show it either, the witness's replay blames the protocol.
      Runner again(runner_.objective());
      const Trial repeated = play(target_, again, sampler_before, attack_before, plan).first;
      return repeated.violation ? std::nullopt : trial.violation;
    }
    if (trial.beyond_assumptions || trial.lucky) return std::nullopt;
    milestones_.read(*trial.record);
    const auto kept = std::make_shared<const Attack>(std::move(attack_));
    // Before GST, a stall needs only the first views, and short runs are cheap.
    if (!campaign_.seeks_stall || kept->gst <= 3 * target_.stride())
      archive_.offer(kept, milestones_.towards_fork());
    if (campaign_.seeks_stall &&
        kept->gst <= std::max(4 * target_.stride(), target_.gst().value_or(0)))
      stalls_.offer(kept, milestones_.towards_stall());
    return std::nullopt;
  }

  const Campaign& campaign_;
  const Target& target_;
  Runner& runner_;
  Sampler sampler_;
  Mutator mutator_;
  Milestones milestones_;
  Archive archive_;
  /// The attacks that came closest to breaking liveness.
  Archive stalls_;
  Attack attack_{0};
};

}  // namespace

std::optional<Finding> run_deep_campaign(const Campaign& campaign, Runner& runner,
                                         const KeepGoing& keep_going) {
  DeepExplorer explorer(campaign, runner);
  for (std::uint64_t index = 0; index < campaign.executions && keep_going(); ++index) {
    if (const auto violation = explorer.step(index))
      return Finding{std::move(explorer.attack()), *violation, Style::deep};
  }
  return std::nullopt;
}

}  // namespace sleepysim::search
