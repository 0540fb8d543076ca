// What `search` and `threshold` share: their options, their progress line and their witness.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "studies/search/search.hpp"
#include "studies/search/settings.hpp"
#include "support/output_file.hpp"

namespace sleepysim {

/// The shared options, after the command's own options.
std::vector<Option> with_search_options(std::vector<Option> own);

class SearchSession {
 public:
  /// Throws InputError for too many parties, a setting that cannot be applied, or an --out that
  /// cannot be written.
  SearchSession(const Arguments& arguments, SearchMode mode, int most_parties);

  /// Whether the file or an option gives the number of parties.
  bool size_given() const { return size_given_; }
  Scenario& target() { return target_; }
  /// `executions` is the budget unless --executions is given.
  SearchOptions options(std::uint64_t executions);

  /// Writes the witness to --out, and adds to the text how to replay it.
  Output output(StudyVerdict verdict, const std::optional<Witness>& witness, std::string text,
                Json json);
  /// Ends the progress line with the rate. It goes to standard error, so that equal searches print
  /// equal results.
  void finish(std::uint64_t executions, double seconds);

 private:
  const Arguments& arguments_;
  bool size_given_ = false;
  Scenario target_;
  AdversaryModel model_;
  std::vector<std::string> warnings_;
  std::optional<OutputFile> out_;
  Interrupt interrupt_;
};

}  // namespace sleepysim
