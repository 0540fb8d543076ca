# Each is a solution with one `text` replaced. It must fail that check, with a message that `says` so.
1-quorums:
  - {file: mended.py, text: self.rho.quorum(heard), with: heard // 2 + 1, check: 6, says: decided}
  - {file: mended.py, text: latency=1, with: latency=9, check: 6, says: must register}
2-golden-ratio:
  - {file: golden.py, text: turn.view.of(self.echo).conflicting(), with: "False", check: 4, says: decided}
5-your-own:
  - {file: mine.py, text: "turn.view.of(self.vote).plurality()[0]", with: turn.input, check: 5, says: decided}
