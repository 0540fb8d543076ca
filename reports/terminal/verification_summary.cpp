#include "reports/terminal/verification_summary.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "reports/terminal/text_table.hpp"

namespace sleepysim {
namespace {

std::string verified_text(const VerifiedFile& result) {
  if (result.unmet.empty()) return "ok      " + result.file + "\n";
  std::string text = "FAILED  " + result.file + "\n";
  for (const std::string& sentence : result.unmet) text += wrapped(sentence, 8);
  return text + "        Replay: " + result.replay + "\n";
}

}  // namespace

std::string summarize_verification(const std::vector<VerifiedFile>& files) {
  std::string text;
  int failed = 0;
  for (const VerifiedFile& file : files) {
    text += verified_text(file);
    if (!file.unmet.empty()) ++failed;
  }
  return text + fmt::format("{} passed, {} failed\n", std::ssize(files) - failed, failed);
}

std::vector<std::string> verification_warnings(const std::vector<VerifiedFile>& files) {
  std::map<std::string, int> givers;
  for (const VerifiedFile& file : files) {
    for (const std::string& warning : file.warnings) ++givers[warning];
  }
  std::vector<std::string> warnings;
  for (const VerifiedFile& file : files) {
    for (const std::string& warning : file.warnings) {
      const int count = std::exchange(givers[warning], 0);
      const bool needs_name = count == 1 && files.size() > 1 && !warning.starts_with(file.file);
      if (count > 0) warnings.push_back(needs_name ? file.file + ": " + warning : warning);
    }
  }
  return warnings;
}

}  // namespace sleepysim
