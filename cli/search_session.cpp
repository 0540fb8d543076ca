#include "cli/search_session.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

/// The search casts the parties itself, so a file's own cast must not stand against --parties.
Node without_cast(const Node& document) {
  Node kept = Node::map(document.place());
  for (const auto& [key, value] : document.entries()) {
    const std::string name = lower_case(key.text());
    const auto cast = {"groups", "leader", "inputs", "adversary", "expect"};
    if (std::ranges::find(cast, name) == cast.end()) kept.set(key.text(), value);
  }
  return kept;
}

std::string search_pace(std::uint64_t executions, double seconds) {
  const double rate = static_cast<double>(executions) / std::max(seconds, 1e-3);
  return fmt::format("{} in {}, {} a second", format_count(executions, "execution"),
                     format_duration(static_cast<std::int64_t>(seconds * 1e9)),
                     format_thousands(static_cast<std::uint64_t>(rate)));
}

}  // namespace

std::vector<Option> with_search_options(std::vector<Option> own) {
  own.push_back({"time", "DURATION", "Stop after this long, as in 30s"});
  own.push_back({"goal", "GOAL", "any (the default), safety or early-decision"});
  own.push_back({"participation", "MODEL",
                 "static, unknown, stable or dynamic; by default what the protocol claims"});
  own.push_back({"out", "FILE", "Write the witness as a scenario"});
  own.push_back({"jobs", "N", "The number of threads; by default one for each core"});
  return own;
}

SearchSession::SearchSession(const Arguments& arguments, int most_parties) : arguments_(arguments) {
  const Node document = arguments.scenario_document();
  const Node* parties = document.find("parties");
  size_given_ = parties != nullptr;
  target_ = read_scenario(arguments.has("parties") ? without_cast(document) : document,
                          arguments.scenario_directory());
  if (size_given_ && target_.parameters.parties > most_parties) {
    parties->fail(
        fmt::format("this search takes at most {} parties", format_thousands(most_parties)),
        "Give fewer with --parties: most attacks need under 15");
  }
  for (const char* option : {"platform", "model", "delta"}) {
    if (arguments.has(option)) {
      warnings_.push_back(
          fmt::format("--{} has no effect on the search, which runs under lockstep. Give it to "
                      "`run`, with the witness",
                      option));
    }
  }
  if (const auto model = arguments.value("participation")) {
    model_.participation =
        static_cast<Participation>(model->choice({"static", "unknown", "stable", "dynamic"}));
  }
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
  options.progress = [this](const SearchProgress& now) {
    progress_->update(fmt::format("{}, now with {} parties",
                                  search_pace(now.executions, now.seconds), now.parties));
  };
  return options;
}

std::string SearchSession::protocol_in_words() const {
  const ProtocolInfo& info = *target_.protocol;
  const bool literal = target_.parameters.reading == Reading::literal;
  return fmt::format("{} ({}{}, {} participation)", info.name, literal ? "literal reading, " : "",
                     name_of(info.problem),
                     name_of(model_.participation.value_or(info.participation)));
}

std::string SearchSession::present(const Witness& witness) {
  std::string text = wrapped(witness.violation);
  for (const std::string& line : witness.beyond_claims) text += wrapped(line);
  text += "\n";
  for (const std::string& line : witness.story) text += "  " + wrapped(line, 4).substr(4);
  if (!out_) return text + "\nAdd --out FILE to save it as a scenario.\n";
  out_->write(witness_to_yaml(witness));
  out_->commit();
  return text + "\nReplay: " + arguments_.replay_command(arguments_.value("out")->text()) + "\n";
}

void SearchSession::finish(std::uint64_t executions, double seconds) {
  progress_.reset();
  fmt::print(stderr, "{}\n", search_pace(executions, seconds));
}

}  // namespace sleepysim
