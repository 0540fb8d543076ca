"""Part 2. An attack on the longest chain. So far the corrupt parties mine as correct ones do."""

from sleepysim import Block, Move, Settings, Strategy, strategy


@strategy("secret", summary="Mines in secret, and publishes when that undoes a confirmed block")
class Secret(Strategy):
    def __init__(self, settings: Settings) -> None:
        # The end of the corrupt parties' chain. Block() is genesis.
        self.tip = Block()

    # Runs in each slot, after the correct parties have sent their blocks.
    def act(self, move: Move) -> None:
        public = move.blocks.longest(move.sent)
        # TODO: keep a chain of your own, and choose when to publish it and when to give it up.
        if self.mine(move):
            self.publish(move)
        if public.height > self.tip.height:
            self.tip = public

    def mine(self, move: Move) -> bool:
        """Adds a block to the tip if a corrupt party has won this slot, and says whether."""
        for party in sorted(move.corrupt):
            if move.is_eligible(party, move.kinds["block"], move.round):
                self.tip = move.make_block(party, self.tip, move.round)
                return True
        return False

    def publish(self, move: Move) -> None:
        """Shows everyone the tip, and with it the whole chain that ends there."""
        tip = self.tip
        if tip.proposer in move.corrupt:
            message = move.sign(tip.proposer, move.kinds["block"], tip, stamp=tip.slot)
            move.send(message, move.correct)
