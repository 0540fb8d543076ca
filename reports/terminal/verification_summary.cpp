#include "reports/terminal/verification_summary.hpp"

#include <fmt/format.h>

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

}  // namespace sleepysim
