// What the paper's two tables claim, and which protocol stands for each row. Nothing measured.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sleepysim/protocol.hpp"

namespace sleepysim {

/// On what the paper rests a figure.
enum class Basis { proved, implied, cited, open };

struct ClaimedFigure {
  std::string text;
  Basis basis = Basis::proved;
};

struct TableClaim {
  Problem problem = Problem::agreement;
  Participation participation = Participation::dynamic;
  /// The good-case latency. With `or_more`, the row is for every latency from this one up.
  Round rounds = 0;
  bool or_more = false;
  ClaimedFigure achievable;
  /// Table 1 only.
  ClaimedFigure impossible{};
  /// The protocol that is measured for the row.
  std::string protocol;
  /// The lower bound that is played against it, if the row has one.
  std::string bound{};
  /// Whether our entry for the row is not the paper's.
  bool differs = false;
  std::string note{};
  /// The latency that we claim, where it is not the paper's.
  std::optional<Round> our_rounds{};

  /// Whether a protocol with this good-case latency stands for the row.
  bool allows(Round latency) const {
    const Round claimed = our_rounds.value_or(rounds);
    return or_more ? latency <= claimed : latency == claimed;
  }
};

const std::vector<TableClaim>& table_one_claims();
const std::vector<TableClaim>& table_two_claims();

}  // namespace sleepysim
