#include "reports/terminal/delta_check_summary.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string claim_tally_text(const ClaimTally& tally) {
  if (tally.runs == 0) return "-";
  if (tally.failures == 0) return fmt::format("ok ({})", tally.runs);
  return fmt::format("FAILS {} of {}", tally.failures, tally.runs);
}

std::string delta_claims_table(const DeltaCheck& check) {
  TextTable table({"network", "Delta", check.is_event_driven ? "no new violation" : "same outcome",
                   "safe under churn", "latency under churn"});
  table.align_right({1});
  for (const DeltaRow& row : check.rows) {
    std::string latency = claim_tally_text(row.churn_latency);
    if (row.churn_latency.runs > 0) {
      latency +=
          fmt::format(": {:.3g} Delta, wakers {:.3g}", row.boundary_latency, row.waker_latency);
    }
    table.add({row.network,
               row.on_platform ? format_duration(row.delta) : std::to_string(row.delta),
               claim_tally_text(row.same_outcome), claim_tally_text(row.churn_safety), latency});
  }
  return table.text(2);
}

std::string skew_tolerance_text(const SkewTolerance& skew) {
  if (skew.rows.empty()) return "";
  TextTable table({"messages take", "guaranteed", "nothing is late", "no property fails", "safe"});
  table.align_right({0, 1, 2, 3, 4});
  const auto up_to = [](int percent) {
    return percent == SkewTolerance::greatest_skew ? "all tried" : fmt::format("{}%", percent);
  };
  for (const SkewRow& row : skew.rows) {
    table.add({fmt::format("{}%", row.delay), up_to(row.guaranteed), up_to(row.timely),
               up_to(row.sound), up_to(row.safe)});
  }
  return wrapped(
             fmt::format("How far each clock may be off, as a share of Delta, in {} and up to {}%:",
                         format_count(skew.scenarios, "scenario"), SkewTolerance::greatest_skew)) +
         "\n" + table.text(2) + "\n" +
         "Past the guarantee, an adversary that aims at the clocks may break it sooner.\n";
}

}  // namespace

std::string summarize_delta_check(const DeltaCheck& check, const SaveScenario& save) {
  std::string text = fmt::format(
      "{} among {} parties, claimed latency {}: {}, with the number of runs in brackets\n\n{}\n",
      check.protocol, check.parties, check.claimed_latency,
      format_count(check.scenarios, "scenario"), delta_claims_table(check));
  text += skew_tolerance_text(check.skew);
  if (!check.churn_skipped.empty()) {
    text += "Churn inside rounds was not tried: " + check.churn_skipped + ".\n";
  }
  if (check.violating_references > 0) {
    text += fmt::format("At Delta = 1 a property already fails in {}, which must carry over.\n",
                        format_count(check.violating_references, "scenario"));
  }
  if (check.undecided_references > 0) {
    text += fmt::format("At Delta = 1 nobody decided in {}.\n",
                        format_count(check.undecided_references, "scenario"));
  }
  for (const DeltaMismatch& mismatch : check.mismatches) {
    std::string name = mismatch.claim;
    std::replace(name.begin(), name.end(), '_', '-');
    text += fmt::format("MISMATCH in {} ({})\n", name, mismatch.network);
    text += wrapped(mismatch.story, 2);
    text += "  " + save(name + "-reference", mismatch.reference, mismatch.story) + "\n";
    text += "  " + save(name, mismatch.differing, mismatch.story) + "\n";
  }
  if (check.verdict() == StudyVerdict::inconclusive)
    return text + "Inconclusive: there was no decision to compare.\n";
  if (check.holds()) text += "The Delta = 1 results held in every run: evidence, not proof.\n";
  return text;
}

std::string summarize_shortfall(const Shortfall& shortfall, const SaveScenario& save) {
  TextTable table({"of the least", "Delta", "a message is late",
                   shortfall.is_chain ? "the log forks" : "agreement or validity breaks",
                   "nobody decides"});
  table.align_right({0, 1, 2, 3, 4});
  const auto share = [&](int count) {
    return fmt::format("{:.0f}%", 100.0 * count / shortfall.runs);
  };
  for (const ShortfallStep& step : shortfall.steps) {
    table.add({fmt::format("{}%", step.percent), format_duration(step.delta), share(step.late),
               share(step.unsafe), share(step.nobody_decided)});
  }
  std::string text = fmt::format("{} among {} parties on {}: the share of {} at each Delta\n\n{}",
                                 shortfall.protocol, shortfall.parties, shortfall.platform,
                                 format_count(shortfall.runs, "scenario"), table.text(2));
  if (shortfall.witness) {
    text += "\n" + wrapped(shortfall.story) + "  " +
            save("delta-too-short", *shortfall.witness, shortfall.story) + "\n";
  }
  return shortfall.verdict() == StudyVerdict::inconclusive
             ? text + "\nInconclusive: nobody decided in any run.\n"
             : text;
}

}  // namespace sleepysim
