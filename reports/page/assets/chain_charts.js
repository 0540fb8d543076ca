// A chain's growth, participation and latencies.
import { card, table } from "./dom.js";
import { faultBands } from "./fault_bands.js";
import { formatMilliseconds, formatNumber } from "./format.js";
import { CORRUPT } from "./palette.js";
import { timeAxisOf } from "./run_clock.js";

/** @typedef {import("./chart.js").Chart} Chart */

/**
 * Two charts on one time axis, the first to stand over the second.
 * @param {ChainRunData} data
 * @returns {[Chart, Chart]}
 */
export function growthCharts(data) {
  const { growth, corrupt } = data.chain;
  const x = timeAxisOf(data, growth.at(-1)?.[0] ?? 0);
  const curve = (/** @type {string} */ name, /** @type {number} */ field) => ({
    name,
    points: growth.map((sample) => ({ x: sample[0] / x.size, y: sample[field] })),
  });
  const varies = growth.some(([, , , fewest, most]) => fewest < most);
  const awake = varies
    ? [curve("correct, at most", 4), curve("correct, at least", 3)]
    : [curve("correct", 4)];
  const shared = { mark: /** @type {const} */ ("steps"), x, bands: faultBands(data, x.size) };
  return [
    {
      ...shared,
      title: "Confirmed length",
      y: { label: "Log (blocks)", whole: true },
      series: [curve("by some correct party", 1), curve("by every awake correct party", 2)],
    },
    {
      ...shared,
      title: "Participation",
      y: { label: "Awake (parties)", whole: true },
      series: corrupt.length > 0 ? [...awake, { ...curve("corrupt", 5), colour: CORRUPT }] : awake,
    },
  ];
}

/**
 * @param {ChainRunData} data
 * @returns {Chart | undefined} none if nothing was confirmed
 */
export function confirmationChart({ chain, platform, delta }) {
  const series = [
    { name: "blocks", waits: chain.block_waits },
    { name: "transactions", waits: chain.transaction_waits },
  ]
    .filter(({ waits }) => waits.length > 0)
    .map(({ name, waits }) => {
      const shares = new Map(waits.map((wait, index) => [wait, index + 1]));
      return {
        name,
        points: [[waits[0], 0], ...shares].map(([wait, y]) => ({
          x: wait / (platform ? 1e6 : delta),
          y,
        })),
      };
    });
  if (series.length === 0) return undefined;
  return {
    title: "Confirmation latency",
    mark: "steps",
    x: { label: `Latency (${platform ? "ms" : "rounds"})` },
    y: { label: "Confirmed within that time (%)", ticks: [0, 25, 50, 75, 100] },
    series,
  };
}

/**
 * @param {ChainRunData} data
 * @returns {HTMLElement}
 */
export function chainFigures({ chain: { figures } }) {
  const { transactions } = figures;
  const sorts = transactions.submitted === 0 ? [figures] : [figures, transactions];
  const wait = (/** @type {ChainRates} */ { latency }, /** @type {keyof Waits} */ figure) => {
    const [rounds, seconds] = [latency.rounds[figure], latency.seconds[figure]];
    if (rounds === null) return "none";
    return `${formatNumber(rounds)} rounds${seconds === null ? "" : `, ${formatMilliseconds(seconds)}`}`;
  };
  const rate = (
    /** @type {ChainRates} */ { throughput: { per_round: round, per_second: second } },
  ) =>
    `${formatNumber(round)} a round${second === null ? "" : `, ${formatNumber(second)} a second`}`;
  const counts = [
    `${formatNumber(figures.confirmed)}${figures.empty > 0 ? `, ${formatNumber(figures.empty)} of them empty` : ""}`,
    `${formatNumber(Number(transactions.confirmed))} of ${formatNumber(Number(transactions.submitted))}`,
  ];
  return card(
    "Figures",
    table(["", "Blocks", "Transactions"].slice(0, sorts.length + 1), [
      ["Confirmed", ...counts.slice(0, sorts.length)],
      ["Mean latency", ...sorts.map((sort) => wait(sort, "mean"))],
      ["Median", ...sorts.map((sort) => wait(sort, "p50"))],
      ["99th percentile", ...sorts.map((sort) => wait(sort, "p99"))],
      ["Throughput", ...sorts.map(rate)],
    ]),
  );
}
