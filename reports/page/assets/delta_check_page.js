// The page of `delta-check`.
import { banner, chip } from "./banner.js";
import { chart, seriesOver } from "./chart.js";
import { card, html, table } from "./dom.js";
import { counted, countedParties, formatMilliseconds, formatNumber } from "./format.js";

/** @type {Record<DeltaClaim, string>} */
const CLAIM_NAMES = {
  same_outcome: "Same outcome",
  churn_safety: "Safe under churn",
  churn_latency: "Latency under churn",
};
const DELTA_CLAIMS = /** @type {DeltaClaim[]} */ (Object.keys(CLAIM_NAMES));
/** @type {Record<StudyVerdict, import("./banner.js").Tone>} */
const VERDICT_TONES = { holds: "holds", violated: "violated", inconclusive: "warning" };

/**
 * @param {string[]} warnings
 * @returns {HTMLElement[]}
 */
function warningParagraphs(warnings) {
  return warnings.map((warning) => html("p", {}, `Warning: ${warning}`));
}

/**
 * @param {ClaimTally} tally
 * @param {string} prefix
 * @returns {HTMLElement}
 */
function tallyChip({ verdict, runs, failures }, prefix = "") {
  const words = {
    holds: `holds in ${counted(runs, "run")}`,
    violated: `fails in ${formatNumber(failures)} of ${counted(runs, "run")}`,
    "not-applicable": "not tried",
  };
  return chip(verdict, prefix + words[verdict]);
}

/**
 * @param {DeltaCheckData["rows"][number]} row
 * @returns {string}
 */
function deltaRowName({ network, delta }) {
  return network === "bounded" && "ticks" in delta ? counted(delta.ticks, "tick") : network;
}

/**
 * @param {DeltaCheckData} data
 * @returns {HTMLElement[]}
 */
function deltaCharts({ rows, claims, claimed_latency: claimed }) {
  const axis = { label: "Delta, or platform", categories: rows.map(deltaRowName) };
  const passing = chart({
    title: "Runs in which each claim holds",
    mark: "bars",
    x: axis,
    y: { label: "Share of runs (%)" },
    series: DELTA_CLAIMS.filter((claim) => claims[claim].runs > 0).map((claim) =>
      seriesOver(
        CLAIM_NAMES[claim],
        rows,
        (row) => 100 * (1 - row[claim].failures / row[claim].runs),
      ),
    ),
  });
  if (claims.churn_latency.runs === 0) return [passing];
  const latency = chart({
    title: "Good-case latency under churn",
    mark: "dots",
    x: axis,
    y: { label: "Latest decision (multiples of Delta)" },
    series: [
      seriesOver(
        "awake at the boundary",
        rows,
        (row) => row.churn_latency.at_boundary_deltas ?? NaN,
      ),
      seriesOver("waking in between", rows, (row) => row.churn_latency.with_wakers_deltas ?? NaN),
    ],
    rules: [
      { y: claimed, name: "T" },
      { y: claimed + 1, name: "T + 1" },
    ],
  });
  return [latency, passing];
}

/**
 * @param {DeltaCheckData["skew"]} skew
 * @returns {HTMLElement[]}
 */
function skewCharts(skew) {
  if (!skew) return [];
  /** @type {(name: string, key: "guaranteed" | "timely" | "sound" | "safe") => import("./chart.js").Series} */
  const series = (name, key) => ({
    name,
    points: skew.rows.map((row) => ({ x: 100 * row.delay, y: 100 * row[key] })),
  });
  return [
    chart({
      title: "Clock skew that was stood",
      mark: "line",
      x: { label: "What messages take (% of Delta)", measured: true },
      y: { label: "Each clock is off by (% of Delta)" },
      series: [
        series("guaranteed", "guaranteed"),
        series("nothing is late", "timely"),
        series("no property fails", "sound"),
        series("safe", "safe"),
      ],
      rules: [{ y: 100 * skew.greatest_tried, name: "the most tried" }],
    }),
  ];
}

/**
 * @param {ShortfallData} data
 * @returns {HTMLElement[]}
 */
function shortfallPage({ verdict, protocol, parties, platform, story, shrink, warnings }) {
  /** @type {(name: string, key: "late" | "unsafe") => import("./chart.js").Series} */
  const series = (name, key) => ({
    name,
    points: shrink.map((step) => ({
      x: step.delta.seconds * 1000,
      y: (100 * step[key]) / step.runs,
    })),
  });
  const top = banner({
    tone: VERDICT_TONES[verdict],
    headline: {
      violated: `Too short a Delta breaks ${protocol}`,
      holds: `No run broke ${protocol} as Delta shrank`,
      inconclusive: "Nobody decided in any run",
    }[verdict],
    setting: `${countedParties(parties)} on ${platform}`,
    details: [html("p", {}, story), ...warningParagraphs(warnings)],
  });
  const failing = chart({
    title: "Failing runs as Delta shrinks",
    mark: "line",
    x: { label: "Delta (ms)", measured: true },
    y: { label: "Share of runs (%)" },
    series: [series("a message is late", "late"), series("safety is violated", "unsafe")],
  });
  return [top, html("div", { class: "charts" }, failing)];
}

/**
 * @param {DeltaCheckData | ShortfallData} data
 * @returns {HTMLElement[]}
 */
export function deltaCheckPage(data) {
  if ("shrink" in data) return shortfallPage(data);
  const { protocol, mismatches, claims, violating_at_delta_one: violating } = data;
  const undecided = data.nobody_decided_at_delta_one;
  const top = banner({
    tone: VERDICT_TONES[data.verdict],
    headline: {
      violated: `The Delta = 1 results of ${protocol} do not carry over`,
      holds: `The Delta = 1 results of ${protocol} carry over in every run`,
      inconclusive: "Nobody decided, so there was nothing to compare",
    }[data.verdict],
    setting: `${countedParties(data.parties)} · ${counted(data.scenarios, "scenario")} · claimed latency T = ${data.claimed_latency}`,
    details: [
      ...mismatches.map(({ claim, network, story }) =>
        html(
          "p",
          {},
          html("b", {}, `${claim === "skew" ? "Clock skew" : CLAIM_NAMES[claim]}, ${network}: `),
          story,
        ),
      ),
      violating > 0 &&
        html(
          "p",
          {},
          `A property is violated already at Delta = 1 in ${counted(violating, "scenario")}.`,
        ),
      undecided > 0 &&
        html("p", {}, `Nobody decided at Delta = 1 in ${counted(undecided, "scenario")}.`),
      data.event_driven &&
        html(
          "p",
          {},
          "An event-driven run follows the delays, so the same outcome here means that no further property fails.",
        ),
      ...warningParagraphs(data.warnings),
      data.churn_skipped && html("p", {}, `Churn was not tried: ${data.churn_skipped}.`),
      html(
        "p",
        { class: "chips" },
        ...DELTA_CLAIMS.map((claim) => tallyChip(claims[claim], `${CLAIM_NAMES[claim]}: `)),
      ),
    ],
  });
  const rows = data.rows.map((row) => [
    row.network,
    "ticks" in row.delta ? counted(row.delta.ticks, "tick") : formatMilliseconds(row.delta.seconds),
    ...DELTA_CLAIMS.map((claim) => tallyChip(row[claim])),
  ]);
  return [
    top,
    html("div", { class: "charts" }, ...deltaCharts(data), ...skewCharts(data.skew)),
    card("The three claims", table(["Network", "Delta", ...Object.values(CLAIM_NAMES)], rows)),
  ];
}
