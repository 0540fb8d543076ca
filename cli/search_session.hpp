// What `search` and `threshold` share: their options, their progress line and their witness.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "studies/search/search.hpp"
#include "support/output_file.hpp"

namespace sleepysim {

/// --time, --jobs, --goal and --out, after the command's own options.
std::vector<Option> with_search_options(std::vector<Option> own);

class SearchSession {
 public:
  /// Throws InputError for a bad budget, too many parties, or an --out that cannot be written.
  SearchSession(const Arguments& arguments, int most_parties);

  /// Whether the file or an option gives the number of parties.
  bool size_given() const { return size_given_; }
  Scenario& target() { return target_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// `executions` is the budget unless --executions is given.
  SearchOptions options(std::uint64_t executions);

  /// As in "bb2 (broadcast, dynamic participation)".
  std::string protocol_in_words() const;
  /// Writes the witness to --out, and returns the lines that tell it.
  std::string present(const Witness& witness);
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
  std::optional<Progress> progress_{std::in_place};
  Interrupt interrupt_;
};

}  // namespace sleepysim
