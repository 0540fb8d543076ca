// The data of a `run` page, as run_data.cpp and lanes.cpp write it. Times are nanoseconds on a
// platform and ticks elsewhere. Values are text.

/** Bit i of hexadecimal digit d stands for party 4 d + i. */
type Bitmap = string;

interface Verdict {
  name: string;
  status: "holds" | "violated" | "not-applicable";
  story: string;
}

interface Decision {
  value: string;
  round: number;
  time: number;
}

/** Parties with the same history. */
interface Lane {
  /** From the start. */
  corrupt: boolean;
  /** Set if it was corrupted during the run: as that round started, or after its step. */
  corrupted?: { round: number; after_step: boolean };
  input?: string;
  decision?: Decision;
  halted?: number;
  fallback_input?: string;
  /** A round each. */
  steps: number[];
}

type Nap = [from: number, to: number];

/** Lanes, and the tables that their steps point into. A view or audience of -1 is none, or all. */
interface Histories {
  lane_of: number[];
  lanes: Lane[];
  steps: [note: number, view: number, tests: number[], sent: number[], naps: Nap[]][];
  notes: string[];
  views: number[][];
  facts: [subject: string, count: number, signers: string][];
  tests: [text: string, passed: boolean][];
  sent: [
    kind: string,
    value: string,
    weight: number,
    lag: number,
    audience: number,
    corrupt: boolean,
  ][];
  audiences: Bitmap[];
}

interface RoundData {
  awake: number;
  corrupt: number;
  /** A message sent on waking missed the next round. */
  late_waker?: boolean;
  /** A message never arrived. The round then has no `slowest`. */
  lost?: boolean;
  deliveries: number;
  bytes: number;
  slowest?: { delay: number; sender: number; recipient: number };
}

interface PlatformData {
  name: string;
  sites: { name: string; at?: [longitude: number, latitude: number] }[];
  /** Each is steps east and north in turn, in tenths of a degree, the first from 0, 0. */
  coastlines: number[][];
  cable_count: number;
  /** Empty if there are too many to draw. */
  cables: [number, number][];
  site_of: number[];
}

/** The resilience that the protocol claims, if rho is above it. */
type ExceededClaim = { text: string; value: number } | null;

/** In order of time. Sets of parties are as in "0-3, 7". */
interface CorruptMessages {
  /** `sender` is the first of `from`. Without `to`, it is for everyone. */
  listed: {
    at: number;
    sender: number;
    from: string;
    what: string;
    to?: string;
    arrives?: number;
  }[];
  /** False if some are left out, to keep the page small. */
  whole: boolean;
}

/** What the page of any run has. */
interface RunBasics {
  setting: {
    protocol: string;
    problem: string;
    unsafe: string;
    reading: string;
    rho: string;
    exceeded_claim: ExceededClaim;
    seed: string;
    model: string;
    adversary: string;
    file: string;
  };
  verdicts: {
    failed: boolean;
    properties: Verdict[];
    /** A violation here is only a warning. */
    conditions: Verdict[];
    participation: string;
    corruption: string;
    good_case: boolean;
    latency: { rounds: number; time: number } | null;
  };
  warnings: string[];
  delta: number;
  platform: PlatformData | null;
  leader?: number;
  faults?: { from: number; until?: number; what: string }[];
  gst?: number;
  /** How far each party's clock is behind the one that is furthest ahead. */
  clock_lags?: number[];
  /** The transport, the spread, GST and skew, in words. */
  network_traits?: string[];
}

/** Of a round protocol that decides one value. */
interface RunData extends RunBasics {
  groups: { name: string; members: Bitmap }[];
  round_count: number;
  /** The first rounds only, if all of them would make the page too large. */
  rounds: RoundData[];
  histories: Histories;
  fallback_start?: number;
}
