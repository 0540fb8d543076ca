// What the page of `calibrate` shows beyond one Delta: seeds, transports, changes and chains.
import { chart, seriesOver } from "./chart.js";
import { card, table } from "./dom.js";
import { counted, formatMilliseconds, formatNumber } from "./format.js";

/**
 * @param {Calibration} calibration
 * @returns {string[]}
 */
export function calibrationRemarks({ delta, reliability, advice }) {
  const remarks = advice ? [advice.summary] : [];
  if (delta.skew_seconds) {
    remarks.push(`It allows for two clocks being ${formatMilliseconds(delta.skew_seconds)} apart.`);
  }
  if (!reliability) return remarks;
  const { share, runs, seconds, low_seconds: low, high_seconds: high } = reliability;
  const interval =
    high === null
      ? `It may take more: a bound needs ${counted(reliability.runs_for_a_bound, "seed")}.`
      : `With 95% confidence that Delta is from ${formatMilliseconds(low ?? 0)} to ${formatMilliseconds(high)}.`;
  return [
    `At ${formatMilliseconds(seconds)}, ${Number((100 * share).toPrecision(8))}% of runs have nothing late, going by ${counted(runs, "seed")}. ${interval}`,
    ...remarks,
  ];
}

/**
 * @param {Calibration} calibration
 * @returns {HTMLElement[]}
 */
export function transportCharts({ transports }) {
  if (!transports) return [];
  const rows = [
    { name: "ideal", need: transports.ideal },
    { name: "TCP", need: transports.tcp },
    { name: "TCP, always cold", need: transports.cold_tcp },
  ].flatMap(({ name, need }) => (need ? [{ name, ...need }] : []));
  return [
    chart({
      title: "Delta by transport",
      mark: "bars",
      x: { label: "Transport", categories: rows.map(({ name }) => name) },
      y: { label: "Delta (ms)" },
      series: [
        seriesOver("needed", rows, (row) => 1000 * row.needed_seconds),
        seriesOver("safe", rows, (row) => 1000 * row.seconds),
      ],
    }),
  ];
}

/**
 * @param {Calibration} calibration
 * @returns {HTMLElement[]}
 */
export function findingCards({ advice, chain }) {
  const timeOrDash = (/** @type {number | null | undefined} */ seconds) =>
    typeof seconds === "number" ? formatMilliseconds(seconds) : "–";
  const cards = [];
  if (chain) {
    const header = [
      "Run",
      "Confirmed",
      "Longest gap",
      "A block's mean",
      "A transaction's mean",
      "Transactions a second",
    ];
    const rows = chain.map((pace) => [
      pace.run,
      formatNumber(pace.confirmed),
      timeOrDash(pace.longest_gap_seconds),
      timeOrDash(pace.block_latency_seconds?.mean),
      timeOrDash(pace.transaction_latency_seconds?.mean),
      formatNumber(pace.transactions_per_second),
    ]);
    cards.push(card("The chain at the safe Delta", table(header, rows)));
  }
  if (advice && advice.changes.length > 0) {
    const rows = [{ change: "as it is", set: [], ...advice }, ...advice.changes].map((row) => [
      row.change,
      formatMilliseconds(row.needed_seconds),
      row.set.join(", "),
    ]);
    cards.push(card("What would help", table(["Change", "Needed Delta", "--set"], rows)));
  }
  return cards;
}
