// A chart for each measure of a sweep, across one axis of its grid.
import * as d3 from "d3";
import { chart } from "./chart.js";
import { byteUnit } from "./format.js";
import { groupedBy } from "./rows.js";

/**
 * @typedef {object} SweepSlice
 * @property {SweepPoint[]} points
 * @property {string} across
 * @property {string | undefined} apart the axis whose values each get a series
 * @property {string} held the other axes' values, in words
 * @property {"mean" | "p50" | "p90" | "p99"} statistic
 */
/** @typedef {Omit<import("./chart.js").Point, "x"> | null} Reading */

/** @type {{key: SweepMeasure, title: string, quantity: string, unit?: {name: string, size: number}}[]} */
const SWEEP_MEASURES = [
  {
    key: "latency_seconds",
    title: "Latency in milliseconds",
    quantity: "latency",
    unit: { name: "ms", size: 1e-3 },
  },
  {
    key: "latency_rounds",
    title: "Latency in rounds",
    quantity: "latency",
    unit: { name: "rounds", size: 1 },
  },
  {
    key: "latency_ticks",
    title: "Latency in ticks",
    quantity: "latency",
    unit: { name: "ticks", size: 1 },
  },
  {
    key: "half_seconds",
    title: "Until half have decided",
    quantity: "time",
    unit: { name: "ms", size: 1e-3 },
  },
  {
    key: "p90_seconds",
    title: "Until 90% have decided",
    quantity: "time",
    unit: { name: "ms", size: 1e-3 },
  },
  {
    key: "all_seconds",
    title: "Until all have decided",
    quantity: "time",
    unit: { name: "ms", size: 1e-3 },
  },
  {
    key: "half_ticks",
    title: "Until half have decided, in ticks",
    quantity: "time",
    unit: { name: "ticks", size: 1 },
  },
  {
    key: "p90_ticks",
    title: "Until 90% have decided, in ticks",
    quantity: "time",
    unit: { name: "ticks", size: 1 },
  },
  {
    key: "all_ticks",
    title: "Until all have decided, in ticks",
    quantity: "time",
    unit: { name: "ticks", size: 1 },
  },
  {
    key: "block_latency_seconds",
    title: "Until a block is confirmed",
    quantity: "latency",
    unit: { name: "ms", size: 1e-3 },
  },
  {
    key: "block_latency_p99_seconds",
    title: "Until 99% of blocks are confirmed",
    quantity: "latency",
    unit: { name: "ms", size: 1e-3 },
  },
  {
    key: "block_latency_rounds",
    title: "Until a block is confirmed, in rounds",
    quantity: "latency",
    unit: { name: "rounds", size: 1 },
  },
  {
    key: "transaction_latency_seconds",
    title: "Until a transaction is confirmed",
    quantity: "latency",
    unit: { name: "ms", size: 1e-3 },
  },
  {
    key: "transaction_latency_p99_seconds",
    title: "Until 99% of transactions are confirmed",
    quantity: "latency",
    unit: { name: "ms", size: 1e-3 },
  },
  {
    key: "transaction_latency_rounds",
    title: "Until a transaction is confirmed, in rounds",
    quantity: "latency",
    unit: { name: "rounds", size: 1 },
  },
  {
    key: "confirmed",
    title: "Confirmed blocks",
    quantity: "length",
    unit: { name: "blocks", size: 1 },
  },
  { key: "reorgs", title: "Reorgs", quantity: "count", unit: { name: "reorgs", size: 1 } },
  {
    key: "blocks_per_second",
    title: "Blocks a second",
    quantity: "throughput",
    unit: { name: "blocks/s", size: 1 },
  },
  {
    key: "blocks_per_round",
    title: "Blocks a round",
    quantity: "throughput",
    unit: { name: "blocks/round", size: 1 },
  },
  {
    key: "transactions_per_second",
    title: "Transactions a second",
    quantity: "throughput",
    unit: { name: "tx/s", size: 1 },
  },
  {
    key: "transactions_per_round",
    title: "Transactions a round",
    quantity: "throughput",
    unit: { name: "tx/round", size: 1 },
  },
  {
    key: "reach_all_seconds",
    title: "Until gossip has brought the largest message to all",
    quantity: "time",
    unit: { name: "ms", size: 1e-3 },
  },
  { key: "mean_hops", title: "Hops of gossip", quantity: "path", unit: { name: "hops", size: 1 } },
  {
    key: "cut_off_parties",
    title: "Parties cut off from gossip",
    quantity: "count",
    unit: { name: "parties", size: 1 },
  },
  { key: "delta_seconds", title: "Delta", quantity: "Delta", unit: { name: "ms", size: 1e-3 } },
  { key: "bytes_to_decision", title: "Traffic until the decision", quantity: "traffic" },
  { key: "bytes", title: "Traffic until halting", quantity: "traffic" },
];

/**
 * @param {SweepPoint[]} points
 * @param {string} axis
 * @returns {string[]} in the grid's order
 */
export function axisValues(points, axis) {
  return [...new Set(points.map(({ parameters }) => String(parameters[axis] ?? "all")))];
}

/**
 * @param {number[]} values
 * @param {number} ratio
 * @returns {boolean}
 */
function spreadWidely(values, ratio) {
  const [least = 0, most = 0] = d3.extent(values);
  return least > 0 && most / least >= ratio;
}

/**
 * @param {SweepSlice} slice
 * @returns {import("./chart_axes.js").Axis}
 */
function acrossAxis({ points, across }) {
  const names = axisValues(points, across);
  const numbers = names.map(Number);
  if (names.length < 2 || numbers.some(Number.isNaN)) return { label: across, categories: names };
  const log = spreadWidely(numbers, 16);
  return { label: log ? `${across} (log scale)` : across, log, ticks: numbers, floating: true };
}

/**
 * @param {SweepSlice} slice
 * @param {{title: string, label: string, intervalName?: string}} words
 * @param {(point: SweepPoint) => Reading} read
 * @returns {HTMLElement[]} none if no point has a reading
 */
function sliceChart(slice, { title, label, intervalName }, read) {
  const { points, across, apart } = slice;
  const x = acrossAxis(slice);
  const nameOf = (/** @type {SweepPoint} */ { parameters }) =>
    apart ? `${apart} ${parameters[apart]}` : "all runs";
  const series = [...groupedBy(points, nameOf)].map(([name, group]) => {
    const readings = group.flatMap((point) => {
      const [reading, at] = [read(point), String(point.parameters[across] ?? "all")];
      return reading ? [{ ...reading, x: x.categories?.indexOf(at) ?? Number(at) }] : [];
    });
    return { name, points: readings.sort((left, right) => left.x - right.x) };
  });
  const drawn = series.flatMap((each) => each.points);
  if (drawn.length === 0) return [];
  const log =
    !x.categories &&
    spreadWidely(
      drawn.flatMap(({ y, interval }) => [y, ...(interval ?? [])]),
      200,
    );
  return [
    chart({
      title,
      mark: x.categories ? "bars" : "line",
      x,
      y: { label: [label, log && "log scale", slice.held].filter(Boolean).join(", "), log },
      series,
      intervalName: drawn.some(({ interval }) => interval) ? intervalName : undefined,
    }),
  ];
}

/**
 * @param {SweepSlice} slice
 * @param {(typeof SWEEP_MEASURES)[number]} measure
 * @returns {HTMLElement[]}
 */
function measureChart(slice, { key, title, quantity, unit }) {
  const { statistic, points } = slice;
  const { name, size } = unit ?? byteUnit(d3.median(points, (point) => point[key]?.mean) ?? 0);
  const label = `${statistic === "mean" ? "Mean" : statistic} ${quantity} (${name})`;
  return sliceChart(slice, { title, label, intervalName: "95% interval of the mean" }, (point) => {
    const summary = point[key];
    if (!summary) return null;
    const { low, high } = summary;
    const y = summary[statistic] / size;
    if (statistic !== "mean" || low === null || high === null) return { y };
    return { y, interval: [low / size, high / size] };
  });
}

/**
 * @param {SweepSlice} slice
 * @returns {HTMLElement[]} one for each property beyond the first five that some run violated
 */
function propertyCharts(slice) {
  const broken = (/** @type {SweepPoint} */ point, /** @type {string} */ name) =>
    point.violated_by_property?.[name] ?? 0;
  return Object.keys(slice.points[0]?.violated_by_property ?? {})
    .filter((name) => slice.points.some((point) => broken(point, name) > 0))
    .flatMap((name) =>
      sliceChart(slice, { title: `Violations of ${name}`, label: "Runs (%)" }, (point) =>
        point.runs > point.failed
          ? { y: (100 * broken(point, name)) / (point.runs - point.failed) }
          : null,
      ),
    );
}

/**
 * @param {SweepSlice} slice
 * @returns {HTMLElement[]}
 */
export function sweepCharts(slice) {
  const ticksAreRounds = slice.points.every(
    (point) => point.latency_ticks?.mean === point.latency_rounds?.mean,
  );
  const measures = SWEEP_MEASURES.filter(({ key }) => !(ticksAreRounds && key === "latency_ticks"));
  const charts = measures.flatMap((measure) => measureChart(slice, measure));
  if (slice.points.every(({ violated }) => violated === 0)) return charts;
  const words = {
    title: "Violations",
    label: "Runs with a violation (%)",
    intervalName: "95% interval",
  };
  const violations = sliceChart(slice, words, ({ violated_share: { value, low, high } }) =>
    value === null ? null : { y: 100 * value, interval: [100 * low, 100 * high] },
  );
  return [...violations, ...propertyCharts(slice), ...charts];
}
