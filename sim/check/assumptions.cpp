// Whether the execution stayed within the model: the bound, synchrony, participation, corruption.
#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "sim/check/story.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

bool keeps_bound(const Record& record, int corrupt, const PartySet& awake) {
  return record.instance->parameters().rho.bounds(corrupt, corrupt + awake.size());
}

Verdict over_bound(const Record& record, const std::string& when, int corrupt,
                   const PartySet& awake) {
  return violation(fmt::format("{}, {} of the {} awake parties were corrupt: not under rho = {}.",
                               when, corrupt, corrupt + awake.size(),
                               record.instance->parameters().rho.text()));
}

int corrupt_at_end(const RoundRecord& round) {
  return round.corrupt + round.corrupted_after_step.size();
}

PartySet awake_all_round(const RoundRecord& round) {
  PartySet awake = round.awake - round.corrupted_after_step;
  for (const Shift& shift : round.shifts) awake &= shift.awake;
  return awake;
}

struct LateMessage {
  Round round = 0;
  const Slowest* message = nullptr;
  bool from_waker = false;
};

/// Of the rounds before `end`. Its message is null if none was late.
LateMessage latest_message(const Record& record, Round end) {
  LateMessage worst;
  Time longest = record.delta;
  for (Round round = 0; round < end && round < std::ssize(record.rounds); ++round) {
    const RoundRecord& played = record.rounds[round];
    for (const bool from_waker : {false, true}) {
      const std::optional<Slowest>& late = from_waker ? played.slowest_from_waker : played.slowest;
      if (!late || late->delay <= longest) continue;
      longest = late->delay;
      worst = {round, &*late, from_waker};
    }
  }
  return worst;
}

std::string tell_delay(const Record& record, const LateMessage& late) {
  if (late.message->delay > lost / 2) return "never arrived";
  // A delay just over Delta must not read as 100%.
  const double share = static_cast<double>(late.message->delay) / static_cast<double>(record.delta);
  const std::string percent = format_thousands(
      static_cast<std::uint64_t>(std::clamp(std::round(share * 100), 101.0, 1e19)));
  const std::string& link = late.message->link;
  return fmt::format("{} {}% of Delta{}{}",
                     late.from_waker ? "was sent on waking, and arrived" : "took", percent,
                     late.from_waker ? " after the round's start" : "",
                     link.empty() ? "" : " (slowest link: " + link + ")");
}

template <typename Level>
std::string claimant(const Record& record, const LimitedClaim<Level>& claim) {
  const std::string& name = record.instance->info().name;
  return claim.limited_by.empty() ? name : name + "'s fallback " + claim.limited_by;
}

}  // namespace

Verdict check_boundedness(const Record& record) {
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    const RoundRecord& played = record.rounds[round];
    if (!keeps_bound(record, played.corrupt, played.awake)) {
      return over_bound(record, fmt::format("In round {}", round), played.corrupt, played.awake);
    }
    const int corrupt = corrupt_at_end(played);
    if (corrupt > played.corrupt) {
      const PartySet left = played.awake - played.corrupted_after_step;
      if (!keeps_bound(record, corrupt, left)) {
        return over_bound(record, fmt::format("After the steps of round {}", round), corrupt, left);
      }
    }
    for (const Shift& shift : played.shifts) {
      if (!keeps_bound(record, corrupt, shift.awake)) {
        return over_bound(record, fmt::format("Inside round {}", round), corrupt, shift.awake);
      }
    }
  }
  return {};
}

Verdict check_synchrony(const Record& record) {
  const LateMessage worst = latest_message(record, std::numeric_limits<Round>::max());
  if (worst.message == nullptr) return {};
  std::string story =
      fmt::format("In round {}, a message from party {} to party {} came late: it {}.", worst.round,
                  worst.message->sender, worst.message->recipient, tell_delay(record, worst));
  // A backlog makes each round worse than the last, but the early ones bear on the decision.
  const Round claimed = record.instance->claimed_latency();
  const LateMessage early = latest_message(record, claimed);
  if (early.message != nullptr && early.message != worst.message) {
    story += fmt::format(" Before the claimed decision in round {}, the worst {}.", claimed,
                         tell_delay(record, early));
  }
  return violation(std::move(story));
}

Verdict check_timing(const Record& record) {
  const ProtocolInfo& info = record.instance->info();
  if (info.synchrony == SynchronyModel::synchronous) return check_synchrony(record);
  const auto misfit = [&](Round round, const Slowest& message) {
    return violation(fmt::format(
        "{} assumes that messages arrive {}, but in round {} one from party {} to party {} {}.",
        info.name,
        info.synchrony == SynchronyModel::asynchronous ? "in the end" : "within Delta after GST",
        round, message.sender, message.recipient, tell_delay(record, {round, &message})));
  };
  if (info.synchrony == SynchronyModel::partially_synchronous && record.late_after_gst) {
    return misfit(static_cast<Round>(record.late_after_gst->sent / record.delta),
                  record.late_after_gst->message);
  }
  const LateMessage worst = latest_message(record, std::numeric_limits<Round>::max());
  return worst.message != nullptr && worst.message->delay > lost / 2
             ? misfit(worst.round, *worst.message)
             : Verdict{};
}

Verdict check_stability(const Record& record) {
  for (Round last = 0; last < std::ssize(record.rounds); ++last) {
    const Round first = std::max(0, last - 2);
    PartySet steady = awake_all_round(record.rounds[last]);
    for (Round round = first; round < last; ++round) {
      steady &= awake_all_round(record.rounds[round]);
    }
    const int corrupt = corrupt_at_end(record.rounds[last]);
    if (!keeps_bound(record, corrupt, steady)) {
      return over_bound(
          record, fmt::format("Counting only those awake through rounds {} to {}", first, last),
          corrupt, steady);
    }
  }
  return {};
}

Participation participation_of(const Record& record) {
  if (record.rounds.empty()) return Participation::static_set;
  const RoundRecord& first = record.rounds.front();
  const int awake = first.awake.size() + first.corrupt;
  // The same parties are awake if only corrupt ones have left the first set, and as many are awake.
  const PartySet lasting = first.awake & record.correct;
  for (const RoundRecord& round : record.rounds) {
    const bool same = (round.awake & record.correct) == lasting &&
                      (round.awake - first.awake).empty() &&
                      round.awake.size() + round.corrupt == awake &&
                      (round.corrupted_after_step - round.awake).empty();
    if (!same || !round.shifts.empty()) return Participation::dynamic;
  }
  return awake == std::ssize(record.parties) ? Participation::static_set : Participation::unknown;
}

Verdict check_participation(const Record& record) {
  const auto& claim = record.instance->claims().participation;
  const Participation found = participation_of(record);
  if (found <= claim.level) return {};
  if (claim.level == Participation::stable) return check_stability(record);
  return violation(fmt::format("{} assumes {} participation, but this execution's was {}.",
                               claimant(record, claim), name_of(claim.level), name_of(found)));
}

CorruptionModel corruption_of(const Record& record) {
  if (record.rounds.empty() || record.rounds.front().corrupt == record.corrupt.size()) {
    return CorruptionModel::static_set;
  }
  return record.keys == KeyModel::kept ? CorruptionModel::kept_keys
                                       : CorruptionModel::evolving_keys;
}

Verdict check_corruption(const Record& record) {
  const auto& claim = record.instance->claims().corruption;
  const CorruptionModel found = corruption_of(record);
  if (found <= claim.level) return {};
  const bool is_static = claim.level == CorruptionModel::static_set;
  return violation(fmt::format("{} assumes {}, but this execution's corruption was {}.",
                               claimant(record, claim),
                               is_static ? "static corruption" : "evolving keys", name_of(found)));
}

}  // namespace sleepysim
