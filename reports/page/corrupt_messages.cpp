#include "reports/page/corrupt_messages.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <vector>

#include "reports/phrases.hpp"

namespace sleepysim {

Json corrupt_messages_to_json(const Record& record, Time focus) {
  constexpr std::size_t most_listed = 400;
  std::vector<const Dispatch*> sent;
  std::size_t before_focus = 0;
  for (const Dispatch& dispatch : record.dispatches) {
    if (!dispatch.corrupt || dispatch.relayed) continue;
    sent.push_back(&dispatch);
    if (dispatch.time <= focus) before_focus = sent.size();
  }
  Json listed = Json::array();
  const std::size_t first = before_focus - std::min(before_focus, most_listed);
  std::size_t next = first;
  for (; next < sent.size() && (next < before_focus || listed.size() < most_listed); ++next) {
    const Dispatch& dispatch = *sent[next];
    for (const Messages group : dispatch.messages.groups()) {
      const PartySet signers = group.signers().to_set();
      Json entry{{"at", dispatch.time},
                 {"sender", *signers.begin()},
                 {"from", brief_text(signers)},
                 {"what", content_text(*record.instance, group.content())}};
      if (dispatch.to.size() < std::ssize(record.parties))
        entry["to"] = brief_text(dispatch.to.to_set());
      if (dispatch.delay) entry["arrives"] = dispatch.time + *dispatch.delay;
      listed.push_back(std::move(entry));
    }
  }
  // One dispatch may hold any number of messages.
  const auto excess = std::ssize(listed) - static_cast<std::ptrdiff_t>(2 * most_listed);
  if (excess > 0) listed.erase(listed.begin(), listed.begin() + excess);
  return {{"listed", std::move(listed)},
          {"whole", first == 0 && next == sent.size() && excess <= 0}};
}

}  // namespace sleepysim
