// What the other pages read of each command's JSON.

interface ProofStep {
  kind: string;
  claim: string;
  holds: boolean;
  evidence: string;
  executions: string[];
  /** `parties` as in "0-3, 7". */
  who: { name: string; parties: string } | null;
  /** For a `same-view` step, the last round; null for ever. */
  round: number | null;
}

interface LowerBoundData {
  verdict: string;
  conclusion: string;
  bound: { statement: string; source: string; threshold: number };
  protocol: string;
  rho: number;
  exceeded_claim: ExceededClaim;
  parties: number | null;
  steps: ProofStep[];
  violation: { execution: string; story: string } | null;
  executions: { name: string; summary: string; run: RunData }[];
}

interface ThresholdData {
  verdict: string;
  participation: string;
  protocol: string;
  reading: string;
  resilience: number;
  rho: number | null;
  parties: number | null;
  executions: number;
  interrupted: boolean;
  sizes: { parties: number; rho: number | null; executions: number }[];
  witness: { violation: string; story: string[]; scenario: unknown } | null;
}

interface TimedLatency {
  rounds: number;
  seconds: number;
}

interface Calibration {
  protocol: string;
  platform: string;
  model: string;
  margin: number;
  violation: string | null;
  nobody_decided: boolean;
  warnings: string[];
  delta: { seconds: number; needed_seconds: number; skew_seconds?: number };
  set_by: { round: number; kinds: string[]; from: string; to: string; link: string };
  good_case: TimedLatency | null;
  fallback: TimedLatency | null;
  /** Null but for a round protocol that decides once. */
  fast_path: { safe_seconds: number } | null;
  silent_leader?: TimedLatency | null;
  reliability?: {
    share: number;
    runs: number;
    seconds: number;
    low_seconds: number | null;
    high_seconds: number | null;
    runs_for_a_bound: number;
  };
  transports?: Record<
    "ideal" | "tcp" | "cold_tcp",
    { seconds: number; needed_seconds: number } | null
  >;
  advice?: {
    summary: string;
    needed_seconds: number;
    changes: { change: string; set: string[]; needed_seconds: number }[];
  };
  chain?: {
    run: string;
    confirmed: number;
    block_latency_seconds: { mean: number } | null;
    transaction_latency_seconds: { mean: number } | null;
    transactions_per_second: number;
    longest_gap_seconds: number | null;
  }[];
  rounds: { round: number; slowest_seconds: number; bytes: number; in_fallback: boolean }[];
}

interface CalibrateData extends Calibration {
  ranking: Calibration[];
}

interface SweepSummary {
  mean: number;
  /** The 95% interval of the mean; null for one run. */
  low: number | null;
  high: number | null;
  p50: number;
  p90: number;
  p99: number;
}

type SweepMeasure =
  | "latency_rounds"
  | "latency_seconds"
  | "latency_ticks"
  | "half_seconds"
  | "p90_seconds"
  | "all_seconds"
  | "half_ticks"
  | "p90_ticks"
  | "all_ticks"
  | "block_latency_seconds"
  | "block_latency_p99_seconds"
  | "block_latency_rounds"
  | "transaction_latency_seconds"
  | "transaction_latency_p99_seconds"
  | "transaction_latency_rounds"
  | "confirmed"
  | "reorgs"
  | "blocks_per_second"
  | "blocks_per_round"
  | "transactions_per_second"
  | "transactions_per_round"
  | "reach_all_seconds"
  | "mean_hops"
  | "cut_off_parties"
  | "delta_seconds"
  | "bytes"
  | "bytes_to_decision";

interface SweepPoint extends Partial<Record<SweepMeasure, SweepSummary | null>> {
  parameters: Record<string, string | number>;
  runs: number;
  violated: number;
  failed: number;
  undecided: number;
  violated_by_property?: Record<string, number>;
  violated_share: { value: number | null; low: number; high: number };
}

interface SweepData {
  file: string;
  axes: string[];
  runs: number;
  grid_runs: number;
  violated: number;
  failed: number;
  undecided: number;
  nobody_decided: number;
  idle_axes: string[];
  warnings: string[];
  points: SweepPoint[];
}

interface ClaimTally {
  verdict: Verdict["status"];
  runs: number;
  failures: number;
  at_boundary_deltas?: number;
  with_wakers_deltas?: number;
}

type DeltaClaim = "same_outcome" | "churn_safety" | "churn_latency";

type StudyVerdict = "holds" | "violated" | "inconclusive";

interface DeltaCheckData {
  verdict: StudyVerdict;
  warnings: string[];
  nobody_decided_at_delta_one: number;
  protocol: string;
  parties: number;
  claimed_latency: number;
  scenarios: number;
  violating_at_delta_one: number;
  churn_skipped: string | null;
  claims: Record<DeltaClaim, ClaimTally>;
  rows: (Record<DeltaClaim, ClaimTally> & {
    network: string;
    delta: { ticks: number } | { seconds: number };
  })[];
  event_driven?: boolean;
  /** In shares of Delta. */
  skew?: {
    greatest_tried: number;
    rows: Record<"delay" | "guaranteed" | "timely" | "sound" | "safe", number>[];
  };
  mismatches: { claim: DeltaClaim | "skew"; network: string; story: string }[];
}

/** From `delta-check --shrink`. */
interface ShortfallData {
  verdict: StudyVerdict;
  warnings: string[];
  protocol: string;
  parties: number;
  platform: string;
  story: string;
  shrink: { delta: { seconds: number }; runs: number; late: number; unsafe: number }[];
}
