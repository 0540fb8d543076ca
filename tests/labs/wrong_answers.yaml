# Each is a solution with one `text` of a `file` replaced, or the whole file if there is no `text`. The
# replacement is given `with` it, or comes `from` a file in wrong/. `and` is a further change. The
# answer must fail that check, with a message that `says` so.
1-quorums:
  - {file: mended.py, text: self.rho.quorum(heard), with: heard // 2 + 1, check: 6, says: decided}
  - {file: mended.py, text: latency=1, with: latency=9, check: 6, says: must register}
  - {file: mended.py, text: self.rho.quorum(heard), with: int(0.76 * heard) + 1, check: 7, says: With 25 parties}
  - {file: mended.py, text: self.rho.quorum(heard), with: "4", check: 4, says: With 2 parties}
  - {file: mended.py, text: self.rho.quorum(heard), with: "self.rho.quorum(heard) if heard < 14 else heard // 2 + 1", check: 6, says: "parties: Correct"}
  - {file: mended.py, text: "latency=1,", with: "latency=1, unsafe='it is a draft',", check: 4, says: marked unsafe}
  - {file: mended.cpp, text: rho_.quorum(heard), with: "heard < 20 ? rho_.quorum(heard) : heard", check: 7, says: With 20 parties}
  - {file: stall.yaml, with: "protocol: fixed-quorum", check: 1, says: holds no answer}
  - {file: stall.yaml, with: "adversary: {awake: []}", check: 1, says: good_case_latency}
  - {file: split.yaml, text: "corrupt: 0", with: "corrupt_at: {0: 0, 3: 1}", check: 2, says: corrupt}
2-golden-ratio:
  - {file: golden.py, text: turn.view.of(self.echo).conflicting(), with: "False", check: 4, says: decided}
  - {file: golden.py, text: self.rho.quorum(forwarders), with: int(0.6 * forwarders) + 1, check: 7, says: With 21 parties}
  - {file: golden.py, text: self.rho.quorum(votes.count()), with: int(0.62 * votes.count()) + 1, check: 1, says: With 21 parties}
  - {file: golden.cpp, text: rho_.quorum(forwarders), with: forwarders * 3 / 5 + 1, check: 7, says: With 21 parties}
  - {file: lie.yaml, text: "rho: 0.39", with: "rho: 0.5", and: {file: lie.yaml, text: "parties: 13\ngroups: {Corrupt: [0, 9-12]}", with: "parties: 12\ngroups: {Corrupt: [0, 8-11]}"}, check: 5, says: bounded}
3-adversary:
  - {file: g3.yaml, with: "groups: {C: []}", check: 1, says: must decide is empty}
  - {file: g2.yaml, with: "{parties: 12, groups: {A: 0-3, C: 8-11}, inputs: {0: C}, adversary: {corrupt: C, personas: [{parties: C}]}}", check: 2, says: In g2.yaml}
  - {file: g2.yaml, text: "C: 8-11}\ninputs: {1: A, 0: C}", with: "C: [], D: 8-11}\ninputs: {1: A, 0: D}", and: {file: g2.yaml, text: "0-: C", with: "0-: D"}, check: 3, says: is empty}
  - {file: g3.yaml, with: "{parties: 12, groups: {A: 0-3, B: 4-7, C: 8-11}, inputs: {0: C}, adversary: {corrupt: B, personas: [{parties: B, to: A}, {parties: B, input: 0, to: C}]}}", check: 3, says: In g3.yaml}
  - {file: traitor.yaml, with: "adversary:", check: 5, says: holds no answer}
4-delta:
  - {file: budget.yaml, text: "protocol: ba1", with: "protocol: control-late-step", check: 6, says: marked unsafe}
  - {file: budget.yaml, text: "protocol: ba1", with: "protocol: bracha", check: 6, says: The task is agreement}
  - {file: budget.yaml, text: "protocol: ba1", with: "protocol: ba1-static", check: 6, says: static}
  - {file: budget.yaml, text: 185ms, with: auto, check: 6, says: not auto}
  - {file: tight.yaml, text: "protocol: bb2", with: "protocol: bb3", check: 1, says: "is 'bb2', not 'bb3'"}
  - {file: lossy.yaml, text: 1.25s, with: auto, check: 8, says: not auto}
  - {file: lossy.yaml, text: "delta: 1.25s", with: "", check: 8, says: holds no answer}
5-your-own:
  - {file: mine.cpp, from: telepathy.cpp, check: 3, says: shares state}
  - {file: mine.cpp, from: float65.cpp, check: 6, says: With 23 parties}
  - {file: mine.py, text: self.rho.quorum(heard.count()), with: int(0.65 * heard.count()) + 1, check: 6, says: With 23 parties}
  - {file: mine.py, text: self.rho.quorum(heard.count()), with: int(0.66 * heard.count()) + 1, check: 6, says: With 53 parties}
  - {file: mine.py, text: self.rho.quorum(heard.count()), with: int(0.7 * heard.count()) + 1, check: 1, says: good_case_latency}
  - {file: mine.py, text: self.rho.quorum(heard.count()), with: "self.rho.quorum(heard.count()) if heard.count() <= 64 else 1", check: 6, says: "parties: Expected agreement"}
  - {file: mine.py, text: "turn.view.of(self.vote).plurality()[0]", with: turn.input, check: 5, says: decided}
6-timeouts:
  - {file: reliable.py, text: "self.ready, f + 1", with: "self.ready, f", check: 3, says: validity}
  - {file: reliable.py, text: "self.ready, f + 1", with: "self.ready, f", check: 4, says: decide}
  - {file: reliable.py, text: "self.ready, f + 1", with: "self.ready, n - f", check: 4, says: never decided}
  - {file: reliable.py, text: "self.ready, n - f", with: "self.ready, f + 1", check: 5, says: totality}
  - {file: reliable.py, text: "self.echo, n - f", with: "self.echo, 2 * f + 1", check: 6, says: totality}
  - {file: reliable.py, text: state.has_echoed = True, with: pass, check: 6, says: totality}
  - {file: reliable.py, text: "self.echo, n - f", with: "self.echo, 2 * f + 1", check: 7, says: "parties: Correct"}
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
  - {file: reliable.py, text: "self.ready, f + 1", with: "self.ready, min(f + 1, 3)", check: 3, says: With 10 parties}
  - {file: reliable.py, text: "self.ready, n - f", with: "self.ready, min(n - f, 5)", check: 5, says: With 10 parties}
  - {file: reliable.py, text: 'declare("ready")', with: 'declare("ready", valid=lambda ready: ready.value != 9)', check: 3, says: without `valid`}
  - {file: reliable.py, text: "state = turn.memory(State)\n        if not state.is_ready", with: "state = State\n        if not state.is_ready", check: 4, says: shares state}
  - {file: views.py, text: "vote.value, stamp=vote.stamp)", with: vote.value), check: 15, says: decide}
  - {file: views.py, text: stamp=vote.stamp), with: stamp=0), check: 11, says: decide}
  - {file: views.py, text: stamp=vote.stamp), with: stamp=vote.stamp + 1), check: 11, says: decide}
  - {file: views.cpp, text: ", .stamp = vote.stamp()}", with: "}", check: 15, says: decide}
  - {file: views.py, text: setup.parties - setup.rho.most_corrupt(setup.parties), with: 2 * setup.rho.most_corrupt(setup.parties) + 1, check: 16, says: agreement}
  - {file: views.py, text: "        self.vote =", with: "        setup.rotate_leaders([0, 1, 2])\n        self.vote =", check: 14, says: lead in turn}
  - {file: views.py, text: vote.stamp not in, with: turn.view_number not in, check: 17, says: decided 0}
  - {file: cut.yaml, text: "until: 5, ", with: "", check: 1, says: never arrived}
7-forks:
  - {file: secret.py, text: BEHIND = 3, with: BEHIND = 10**6, check: 2, says: With seed}
  - {file: secret.py, text: " and not self.tip.extends(confirmed)", with: "", check: 3, says: With seed}
  - {file: secret.py, text: "self.mine(move)", with: "move.corrupt_parties(range(18, 30)); self.mine(move)", check: 2, says: assumes static corruption}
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
  - {file: fish.py, text: "of(self.vote, vote_round(slot - 1))", with: "of(self.vote, vote_round(slot))", check: 11, says: preferred}
  - {file: fish.cpp, text: "of(vote_, vote_round(slot - 1))", with: "of(vote_, vote_round(slot))", check: 11, says: preferred}
  - {file: fish.py, text: turn.memory(State).frozen | proposals, with: turn.view | proposals, check: 12, says: preferred}
  - {file: fish.py, text: slot - self.kappa, with: slot - 100, check: 7, says: no block is confirmed}
  - {file: fish.py, text: "        self.vote =", with: "        setup.rotate_leaders([0, 1, 2])\n        self.vote =", check: 9, says: lead in turn}
  - {file: fish.py, text: "period=ROUNDS_PER_SLOT, names_block=True)", with: "period=ROUNDS_PER_SLOT, names_block=True, valid=lambda vote: vote.signer != 3)", check: 9, says: without `valid`}
  - {file: secret.py, text: "self.mine(move)", with: "return", check: 2, says: With seed 0}
  - {file: depth.yaml, text: "options: {kappa: 10, block_chance: 0.01}", with: "", check: 4, says: holds no answer}
