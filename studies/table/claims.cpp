#include "studies/table/claims.hpp"

namespace sleepysim {
namespace {

TableClaim broadcast_row(Round rounds, Participation participation, const char* protocol,
                         ClaimedFigure achievable, ClaimedFigure impossible = {},
                         const char* bound = "") {
  return {.problem = Problem::broadcast,
          .participation = participation,
          .rounds = rounds,
          .achievable = std::move(achievable),
          .impossible = std::move(impossible),
          .protocol = protocol,
          .bound = bound};
}

TableClaim agreement_row(Round rounds, Participation participation, const char* protocol,
                         ClaimedFigure achievable, ClaimedFigure impossible = {},
                         const char* bound = "") {
  TableClaim claim = broadcast_row(rounds, participation, protocol, std::move(achievable),
                                   std::move(impossible), bound);
  claim.problem = Problem::agreement;
  return claim;
}

TableClaim or_slower(TableClaim claim) {
  claim.or_more = true;
  return claim;
}

TableClaim with_note(TableClaim claim, const char* note) {
  claim.note = note;
  return claim;
}

TableClaim differing(TableClaim claim, const char* note) {
  claim.differs = true;
  return with_note(std::move(claim), note);
}

TableClaim taking(Round rounds, TableClaim claim) {
  claim.our_rounds = rounds;
  return claim;
}

}  // namespace

const std::vector<TableClaim>& table_one_claims() {
  using enum Participation;
  const ClaimedFigure open{"open", Basis::open};
  const ClaimedFigure half{"1/2"};
  const ClaimedFigure half_cited{"1/2", Basis::cited};
  const ClaimedFigure half_implied{"1/2", Basis::implied};
  static const std::vector<TableClaim> claims{
      broadcast_row(2, static_set, "anrx21", half_cited, open),
      broadcast_row(2, unknown, "bb2-up", half, open),
      broadcast_row(2, dynamic, "bb2", {"0.382"}, {"0.382"}, "bb2"),
      or_slower(broadcast_row(3, static_set, "anrx21", half_cited, open)),
      or_slower(broadcast_row(3, unknown, "bb2-up", half_implied, open)),
      or_slower(broadcast_row(3, dynamic, "bb3", half, half_cited)),
      agreement_row(1, static_set, "ba1-static", {"1/3"}, {"1/3"}, "ba1-static"),
      agreement_row(1, unknown, "ba1", {"0.293", Basis::implied}, {"0.293"}, "ba1"),
      agreement_row(1, dynamic, "ba1", {"0.293"}, {"0.293", Basis::implied}, "ba1"),
      differing(or_slower(agreement_row(2, static_set, "ba2-static", half_implied, half_cited)),
                "The figure stands, by a protocol of ours in place of ba2."),
      differing(agreement_row(2, unknown, "ba2-up", half_implied, half_cited),
                "The figure stands, by a protocol of ours in place of ba2."),
      differing(agreement_row(2, dynamic, "ba2-plastic", half, half_cited, "ba2"),
                "The threshold is 1/psi^3 = 0.4302, by a protocol and a lower bound of ours."),
      differing(or_slower(agreement_row(3, dynamic, "ba3", half, half_cited)),
                "The paper's rows for 2 or more rounds hold from 3 on, by a protocol of ours."),
  };
  return claims;
}

const std::vector<TableClaim>& table_two_claims() {
  using enum Participation;
  const ClaimedFigure half{"1/2", Basis::cited};
  const ClaimedFigure third{"1/3", Basis::cited};
  static const std::vector<TableClaim> claims{
      broadcast_row(2, static_set, "anrx21", half),
      broadcast_row(3, unknown, "kw21-bb", third),
      with_note(broadcast_row(4, dynamic, "mmr23", half),
                "It has no late-decision rule here, so a sleeper may wait for the fallback."),
      agreement_row(1, static_set, "ba1-static", {"1/3"}, {}, "ba1-static"),
      agreement_row(4, static_set, "mr21", half),
      differing(taking(4, agreement_row(3, unknown, "kw21", third)),
                "A phase takes 3 rounds, after one in which parties announce themselves."),
      agreement_row(4, dynamic, "gafni-losa", half),
      with_note(agreement_row(3, stable, "dstz23", half),
                "It has no late-decision rule here, so a sleeper may wait for the fallback."),
  };
  return claims;
}

}  // namespace sleepysim
