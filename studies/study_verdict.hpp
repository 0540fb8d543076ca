// What many runs come to.
#pragma once

#include <string_view>

namespace sleepysim {

enum class StudyVerdict {
  /// No violation was found. That is evidence, not proof.
  holds,
  violated,
  /// No violation was found, but too little was tried for that to mean anything.
  inconclusive,
};

constexpr std::string_view name_of(StudyVerdict verdict) {
  if (verdict == StudyVerdict::inconclusive) return "inconclusive";
  return verdict == StudyVerdict::holds ? "holds" : "violated";
}

}  // namespace sleepysim
