# Each is a solution with one `text` replaced. It must fail that check, with a message that `says` so.
1-quorums:
  - {file: mended.py, text: self.rho.quorum(heard), with: heard // 2 + 1, check: 6, says: decided}
  - {file: mended.py, text: latency=1, with: latency=9, check: 6, says: must register}
2-golden-ratio:
  - {file: golden.py, text: turn.view.of(self.echo).conflicting(), with: "False", check: 4, says: decided}
5-your-own:
  - {file: mine.py, text: "turn.view.of(self.vote).plurality()[0]", with: turn.input, check: 5, says: decided}
6-timeouts:
  - {file: reliable.py, text: "self.ready, f + 1", with: "self.ready, f", check: 3, says: validity}
  - {file: reliable.py, text: "self.ready, f + 1", with: "self.ready, f", check: 4, says: decide}
  - {file: reliable.py, text: "self.ready, f + 1", with: "self.ready, n - f", check: 4, says: never decided}
  - {file: reliable.py, text: "self.ready, n - f", with: "self.ready, f + 1", check: 5, says: totality}
  - {file: reliable.py, text: "self.echo, n - f", with: "self.echo, 2 * f + 1", check: 6, says: totality}
  - {file: reliable.py, text: state.has_echoed = True, with: pass, check: 6, says: totality}
  - {file: reliable.py, text: '"reliable",', with: '"bracha",', check: 3, says: reliable}
  - {file: reliable.py, text: '"asynchronous"', with: '"synchronous"', check: 4, says: must be an asynchronous}
  - {file: reliable.py, text: '"reliable_broadcast"', with: '"broadcast"', check: 4, says: must register}
  - {file: views.py, text: "self.commit, self.quorum", with: "self.commit, 2", check: 11, says: decided 7}
  - {file: views.py, text: vote.stamp not in turn.memory(State).timed_out, with: "True", check: 12, says: decided 7}
  - {file: views.py, text: vote.stamp not in, with: turn.view_number not in, check: 12, says: decided 7}
  - {file: views.py, text: "return self.certified(turn, view)\n", with: "break\n", check: 13, says: decide}
  - {file: views.py, text: reversed(range(turn.view_number)), with: range(turn.view_number), check: 13, says: decide}
  - {file: views.py, text: " and self.may_vote_for(turn, value)", with: "", check: 14, says: decided 7}
  - {file: views.py, text: "    return False\n", with: "    pass\n", check: 14, says: decided 7}
  - {file: views.py, text: "    return False\n", with: "    return False\n            break\n", check: 14, says: decided 7}
  - {file: views.py, text: "latency=3", with: "latency=30", check: 9, says: must register}
7-forks:
  - {file: secret.py, text: BEHIND = 3, with: BEHIND = 10**6, check: 2, says: With seed}
  - {file: secret.py, text: " and not self.tip.extends(confirmed)", with: "", check: 3, says: With seed}
  - {file: secret.py, text: "self.mine(move)", with: "move.corrupt_parties(range(18, 30)); self.mine(move)", check: 2, says: bounded}
  - {file: depth.yaml, text: "kappa: 10", with: "kappa: 5", check: 4, says: forks}
  - {file: depth.yaml, text: "kappa: 10", with: "kappa: 100", check: 4, says: needs 180}
  - {file: fish.py, text: slot - self.kappa, with: slot - 100, check: 5, says: confirmed}
  - {file: fish.py, text: reorg_resilient=True, with: reorg_resilient=False, check: 9, says: no such property}
  - {file: fish.py, text: turn.prefer(choice), with: pass, check: 6, says: reorg_resilience}
  - {file: fish.py, text: '"log"', with: '"log", participation="static"', check: 7, says: must register}
  - {file: fish.py, text: ", vote_round(slot)), 0", with: "), 0", check: 7, says: forks}
  - {file: fish.py, text: ", vote_round(slot)), 0", with: "), vote_round(slot - 2)", check: 8, says: preferred}
  - {file: fish.py, text: turn.memory(State).frozen | proposals, with: turn.view | proposals, check: 9, says: preferred}
  - {file: fish.py, text: " | proposals | proposals.carried()", with: "", check: 5, says: preferred}
  - {file: fish.py, text: " and turn.memory(State).frozen_in_slot == slot - 1", with: "", check: 10, says: preferred}
  - {file: fish.py, text: " | proposals.carried()", with: "", check: 11, says: preferred}
  - {file: fish.py, text: "(parent), votes)", with: "(parent))", check: 11, says: preferred}
