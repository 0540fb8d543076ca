#include "support/format_version.hpp"

#include <fmt/format.h>

#include <limits>

namespace sleepysim::format_version {

void check(const Node& stated, int newest) {
  if (stated.integer(1, std::numeric_limits<int>::max()) <= newest) return;
  stated.fail(fmt::format("this file has version {}, and this sleepysim reads version {}",
                          stated.text(), newest),
              "Upgrade sleepysim");
}

void check_document(const Node& document, int newest) {
  if (const Node* stated = document.find("version")) check(*stated, newest);
}

}  // namespace sleepysim::format_version
