#include "cli/search_session.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "reports/scenario_files.hpp"
#include "reports/terminal/search_summary.hpp"
#include "support/text.hpp"

namespace sleepysim {

std::vector<Option> with_search_options(std::vector<Option> own) {
  own.push_back({"time", "DURATION", "Stop after this long, as in 30s"});
  own.push_back({"goal", "GOAL", "any (the default), safety or early-decision"});
  own.push_back({"participation", "MODEL",
                 "static, unknown, stable or dynamic; by default what the protocol claims"});
  own.push_back(
      {"corruption", "MODEL",
       "static, or growing with evolving or kept keys; by default what the protocol claims"});
  own.push_back({"synchrony", "MODEL",
                 "synchronous, partial or asynchronous; by default what the protocol claims"});
  own.push_back(
      {"luck", "", "Count a fork even if the corrupt parties owe it to luck in a lottery"});
  own.push_back({"out", "FILE", "Write the witness as a scenario"});
  own.push_back({"jobs", "N", "The number of threads; by default one for each core"});
  return own;
}

SearchSession::SearchSession(const Arguments& arguments, SearchMode mode, int most_parties)
    : arguments_(arguments) {
  const Node document = arguments.scenario_document();
  const Node* parties = document.find("parties");
  size_given_ = parties != nullptr;
  const auto read = arguments.has("parties") ? read_resized_target : read_scenario;
  target_ = read(document, arguments.scenario_directory());
  if (size_given_ && target_.parameters.parties > most_parties) {
    parties->fail(
        fmt::format("this search takes at most {} parties", format_thousands(most_parties)),
        "Give fewer with --parties: most attacks need under 15");
  }
  warnings_ = check_search_settings(target_, mode);
  if (const auto model = arguments.value("participation")) {
    model_.participation =
        static_cast<Participation>(model->choice({"static", "unknown", "stable", "dynamic"}));
  }
  if (const auto model = arguments.value("corruption")) {
    model_.corruption = static_cast<CorruptionModel>(model->choice({"static", "evolving", "kept"}));
  }
  if (const auto model = arguments.value("synchrony")) {
    model_.synchrony =
        static_cast<SynchronyModel>(model->choice({"synchronous", "partial", "asynchronous"}));
  }
  model_.counts_luck = arguments.has("luck");
  if (const auto path = arguments.value("out")) out_.emplace(path->text());
}

SearchOptions SearchSession::options(std::uint64_t executions) {
  constexpr std::int64_t most_executions = 1'000'000'000'000'000;
  SearchOptions options{.executions = executions, .jobs = arguments_.jobs(), .model = model_};
  if (const auto time = arguments_.value("time")) {
    if (time->nanoseconds() <= 0) time->fail("there is no time to search", "Write one such as 30s");
    options.seconds = static_cast<double>(time->nanoseconds()) / 1e9;
  }
  if (const auto given = arguments_.value("executions")) {
    options.executions = given->integer(1, most_executions);
  }
  if (const auto goal = arguments_.value("goal")) {
    options.goal = static_cast<Goal>(goal->choice({"any", "safety", "early-decision"}));
  }
  options.interrupt = &interrupt_.flag();
  options.progress = [](const SearchProgress& now) {
    Progress::report(fmt::format("{}, now with {} parties",
                                 search_pace(now.executions, now.seconds), now.parties));
  };
  return options;
}

Output SearchSession::output(StudyVerdict verdict, const std::optional<Witness>& witness,
                             std::string text, Json json) {
  if (witness && out_) {
    out_->write(witness_to_yaml(*witness));
    out_->commit();
    text += "\nReplay: " + arguments_.replay_command(arguments_.value("out")->text()) + "\n";
  } else if (witness) {
    text += "\nAdd --out FILE to save it as a scenario.\n";
  }
  return {.status = verdict == StudyVerdict::violated ? 1 : 0,
          .text = std::move(text),
          .json = [json = std::move(json)] { return json; },
          .warnings = warnings_};
}

void SearchSession::finish(std::uint64_t executions, double seconds) {
  Progress::finish();
  fmt::print(stderr, "{}\n", search_pace(executions, seconds));
}

}  // namespace sleepysim
