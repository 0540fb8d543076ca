#include "sim/engine/interference.hpp"

#include <algorithm>
#include <map>

namespace sleepysim {

void Interference::reset(const Plan& plan, const Timing& timing) {
  plan_ = &plan;
  timing_ = &timing;
  classes_.clear();
}

Time Interference::delay_under(const DelayRule& rule, Time sent) const {
  if (plan_->asynchronous && (rule.ticks != never || !plan_->gst)) {
    return std::min(rule.ticks, lost - sent);
  }
  return std::min(rule.ticks, std::max(sent, plan_->gst.value_or(0)) - sent + timing_->delta);
}

Time Interference::arrival(PartyId sender, PartyId recipient, Time sent, Time unheld,
                           const DelayRule* rule) const {
  if (rule == nullptr) return plan_->partitions.held(sender, recipient, sent, unheld);
  const Time delay = delay_under(*rule, sent);
  // Without a network, the adversary's choice takes the policy's place.
  if (timing_->network == nullptr) unheld = sent + std::min(delay, timing_->delta);
  return std::max(plan_->partitions.held(sender, recipient, sent, unheld), sent + delay);
}

const std::vector<std::vector<PartyId>>& Interference::recipient_classes() {
  if (!classes_.empty()) return classes_;
  std::map<std::vector<int>, std::size_t> known;
  std::vector<int> key;
  for (PartyId party = 0; party < plan_->instance->parameters().parties; ++party) {
    key.assign(1, timing_->recipient_class(party));
    for (const Partition& cut : plan_->partitions.all()) key.push_back(cut.side_of(party));
    const auto [entry, is_new] = known.try_emplace(key, classes_.size());
    if (is_new) classes_.emplace_back();
    classes_[entry->second].push_back(party);
  }
  return classes_;
}

}  // namespace sleepysim
