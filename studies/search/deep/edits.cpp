#include "studies/search/deep/edits.hpp"

#include <algorithm>
#include <array>

namespace sleepysim::search {
namespace {

class TimingEditor {
 public:
  TimingEditor(Attack& attack, const Target& target, Sampler& sampler, Window window)
      : attack_(attack),
        script_(attack.script),
        target_(target),
        sampler_(sampler),
        window_(window) {}

  void edit() {
    static constexpr std::array edits{
        &TimingEditor::change_delay,   &TimingEditor::change_delay, &TimingEditor::change_delay,
        &TimingEditor::drop_delay,     &TimingEditor::move_send,    &TimingEditor::move_send,
        &TimingEditor::change_signers, &TimingEditor::move_gst,     &TimingEditor::postpone,
        &TimingEditor::change_shift,   &TimingEditor::order_backlog};
    for (int draws = 8; draws > 0 && !(this->*sampler_.pick(edits))(); --draws) {
    }
  }

  void refine() {
    attack_.delta = instants_per_round;
    if (!sampler_.one_in(4)) {
      ScriptedDelay fast{
          {window_.first}, sampler_.most(correct()), target_.everyone(), instants(1)};
      if (sampler_.one_in(2)) fast.from = sampler_.subset(correct());
      if (sampler_.one_in(3)) fast.to = sampler_.subset(correct());
      // First, so that it yields to every other.
      script_.delays.insert(script_.delays.begin(), std::move(fast));
    }
    while (sampler_.one_in(2) && change_shift()) {
    }
  }

 private:
  // Each returns false if it does not apply.

  bool change_delay() {
    if (script_.delays.empty()) return false;
    ScriptedDelay& delay = sampler_.pick(script_.delays);
    RoundRange& rounds = delay.rounds;
    switch (sampler_.below(7)) {
      case 0: delay.from = sampler_.nudge(delay.from, correct()); break;
      case 1: delay.to = sampler_.nudge(delay.to, correct()); break;
      case 2: rounds.first = std::clamp(rounds.first + nudge(), 0, rounds.last); break;
      case 3:
        rounds.last = std::max(rounds.first, std::min(rounds.last, window_.last) + nudge());
        break;
      case 4:
        delay.kind = delay.kind ? std::nullopt : std::optional(sampler_.pick(target_.kinds()).name);
        break;
      default:
        delay.is_longest = !delay.is_longest && sampler_.one_in(4);
        delay.delay = nudged(delay.delay);
    }
    return true;
  }

  bool drop_delay() {
    if (script_.delays.empty()) return false;
    script_.delays.erase(script_.delays.begin() +
                         sampler_.below(static_cast<int>(script_.delays.size())));
    return true;
  }

  bool move_send() {
    if (script_.send.empty()) return false;
    ScriptedSend& send = sampler_.pick(script_.send);
    if (sampler_.one_in(3)) script_.send.push_back(ScriptedSend(send));
    ScriptedSend& moved = sampler_.one_in(2) ? script_.send.back() : sampler_.pick(script_.send);
    if (attack_.delta > 1 && sampler_.one_in(2)) {
      moved.delay = nudged(moved.delay.value_or(instants(instants_per_round)));
    } else {
      moved.round = std::clamp(moved.round + nudge(), 0, target_.last_round());
    }
    if (sampler_.one_in(3)) moved.to = sampler_.subset(correct());
    return true;
  }

  bool change_signers() {
    if (script_.send.empty()) return false;
    ScriptedMessage* message = &sampler_.pick(script_.send).message;
    PartySet pool = attack_.corrupt;
    for (; !message->carry->empty() && !sampler_.one_in(4); pool = target_.everyone())
      message = &sampler_.pick(*message->carry);
    message->from = sampler_.nudge(message->from, pool);
    return true;
  }

  bool move_gst() {
    if (attack_.gst == 0) return false;
    attack_.gst = sampler_.one_in(3) ? 1 + sampler_.below(attack_.gst)
                                     : std::clamp(attack_.gst + nudge(), 1, target_.last_round());
    return true;
  }

  /// All that the corrupt parties send from some round on comes later, as near a deadline.
  bool postpone() {
    if (script_.send.empty() || target_.instance()->chain()) return false;
    const Round first = sampler_.one_in(2) ? 0 : sampler_.pick(script_.send).round;
    const Round room = target_.last_round() - attack_.last_move();
    if (room <= 0) return false;
    const Round rounds = 1 + sampler_.below(std::min(room, target_.survey().lifetime + 1));
    for (ScriptedSend& send : script_.send) {
      if (send.round >= first) send.round += rounds;
    }
    return true;
  }

  bool change_shift() {
    if (attack_.delta == 1 || target_.participation() < Participation::stable) return false;
    const Round round = std::min(window_.first + sampler_.steps(0.6), window_.last);
    std::erase_if(script_.shifts, [=](const auto& shift) { return shift.rounds.first == round; });
    const PartySet parties = sampler_.subset(correct());
    ScriptedShift shift{{round, round}, instants(1 + sampler_.below(instants_per_round - 1))};
    if (sampler_.one_in(3)) {
      shift.sleep = parties;
    } else {
      set_in(script_.awake, round, parties_in(script_.awake, round) - parties);
      shift.wake = target_.everyone();
    }
    script_.shifts.push_back(std::move(shift));
    return true;
  }

  bool order_backlog() {
    if (target_.participation() < Participation::stable) return false;
    script_.backlog = sampler_.one_in(2) ? Backlog::oldest_first : Backlog::newest_first;
    script_.backlog_first = sampler_.one_in(2) ? PartySet{} : sampler_.subset(target_.everyone());
    return true;
  }

  PartySet correct() const { return target_.everyone() - attack_.corrupt_in(0); }

  /// A few rounds sooner or later.
  int nudge() {
    const int rounds = 1 + (sampler_.one_in(3) ? sampler_.below(2 * target_.stride()) : 0);
    return sampler_.one_in(2) ? rounds : -rounds;
  }

  Offset nudged(Offset time) {
    const Time step =
        instants(attack_.delta > 1 && sampler_.one_in(2) ? 1 : instants_per_round).amount;
    time.amount = std::max(time.amount + nudge() * step, instants(1).amount);
    return time;
  }

  Attack& attack_;
  Script& script_;
  const Target& target_;
  Sampler& sampler_;
  Window window_;
};

}  // namespace

void edit_timing(Attack& attack, const Target& target, Sampler& sampler, Window window) {
  TimingEditor(attack, target, sampler, window).edit();
}

void refine_time(Attack& attack, const Target& target, Sampler& sampler, Window window) {
  TimingEditor(attack, target, sampler, window).refine();
}

void take_side(ScriptedPersona& persona, Round round, const PartySet& side, bool is_deaf,
               const Attack& attack, const Target& target) {
  // In rounds, a persona hears itself only by way of the network.
  const bool in_rounds = !target.instance()->info().event_driven;
  set_from(persona.to, round, in_rounds ? side | attack.corrupt : side);
  set_from(persona.ignore, round, is_deaf ? target.everyone() - attack.corrupt - side : PartySet{});
}

}  // namespace sleepysim::search
