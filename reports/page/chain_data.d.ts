// The data of a chain's page, as chain_data.cpp writes it. A block is named by its place in
// `blocks`, which is -1 for one that is left out.

type PackedBlock = [
  parent: number,
  slot: number,
  proposer: number,
  height: number,
  /** A place in `BLOCK_FATES`. */
  fate: number,
  /** 1 if the adversary made it, plus 2 if it is empty. */
  flags: number,
  made: number,
  transactions: number,
  /** From its making until the first correct party confirmed it, and until all awake had. */
  firstWait?: number,
  commonWait?: number,
];

type Waits = Record<"mean" | "p50" | "p99", number | null>;

interface ChainRates {
  latency: { rounds: Waits; seconds: Waits };
  throughput: { per_round: number; per_second: number | null };
}

interface ChainData {
  slot_word: "slot" | "view";
  /** The `chain` of the result. */
  figures: ChainRates & {
    slots: number;
    confirmed: number;
    empty: number;
    reorgs: number;
    transactions: ChainRates & { submitted: number | string; confirmed: number | string };
  };
  parties: number;
  corrupt: number[];
  /** By slot. Of a very large tree, only those around `opening`. */
  blocks: PackedBlock[];
  block_count: number;
  opening: number;
  reorgs: [block: number, party: number, time: number, head: number][];
  /** The block that was confirmed first, and then its rival. */
  conflict?: [block: number, party: number, time: number][];
  /** The awake counts are those until the next sample. */
  growth: [
    time: number,
    confirmed: number,
    confirmedByAll: number,
    fewestAwake: number,
    mostAwake: number,
    corrupt: number,
  ][];
  /** The percentiles from 1 to 100. Empty if nothing was confirmed. */
  block_waits: number[];
  transaction_waits: number[];
}

interface ChainRunData extends RunBasics {
  chain: ChainData;
  corrupt_messages: CorruptMessages;
}
