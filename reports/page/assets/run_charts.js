// Decision times, participation, traffic and delays of one execution.
import * as d3 from "d3";
import { everCorrupt } from "./execution.js";
import { faultBands } from "./fault_bands.js";
import { byteUnit } from "./format.js";
import { CORRUPT, valueColour } from "./palette.js";
import { groupedBy } from "./rows.js";

/** @typedef {import("./chart.js").Chart} Chart */
/** @typedef {import("./execution.js").Execution} Execution */

const ROUND_AXIS = { label: "Round", whole: true };

/**
 * @param {Execution} execution
 * @returns {Chart}
 */
export function decisionChart(execution) {
  const unit = execution.timeUnit();
  const lanes = execution.parties
    .map((party) => execution.lane(party))
    .filter((lane) => lane.decision !== undefined || !everCorrupt(lane));
  const decisions = lanes.flatMap(({ decision }) => decision ?? []).sort((a, b) => a.time - b.time);
  const end = (execution.data.round_count * execution.data.delta) / unit.size;
  const series = [...groupedBy(decisions, ({ value }) => value)].map(([value, made]) => {
    const totals = new Map(made.map(({ time }, index) => [time / unit.size, index + 1]));
    const points = [[0, 0], ...totals, [end, made.length]].map(([x, y]) => ({ x, y }));
    return { name: `decided ${value}`, colour: valueColour(value), points };
  });
  const nobody = { name: "nobody decided", points: [0, end].map((x) => ({ x, y: 0 })) };
  return {
    title: "Decision times",
    mark: "steps",
    x: { label: `Time (${unit.name})`, whole: !execution.data.platform },
    y: { label: "Decided so far (parties)", whole: true },
    series: series.length > 0 ? series : [nobody],
    rules: [{ y: lanes.length, name: "all correct parties" }],
    bands: faultBands(execution.data, unit.size),
  };
}

/**
 * @param {Execution} execution
 * @param {(round: RoundData) => number} measure
 * @returns {import("./chart.js").Point[]}
 */
function byRound(execution, measure) {
  return execution.data.rounds.map((round, x) => ({ x, y: measure(round) }));
}

/**
 * @param {Execution} execution
 * @returns {Chart}
 */
export function trafficChart(execution) {
  const unit = byteUnit(d3.max(execution.data.rounds, ({ bytes }) => bytes) ?? 0);
  return {
    title: "Traffic by round",
    mark: "bars",
    x: ROUND_AXIS,
    y: { label: `Delivered (${unit.name})` },
    series: [
      {
        name: "all messages, once for each recipient",
        points: byRound(execution, ({ bytes }) => bytes / unit.size),
      },
    ],
  };
}

/**
 * @param {Execution} execution
 * @returns {Chart}
 */
export function participationChart(execution) {
  return {
    title: "Participation by round",
    mark: "line",
    x: ROUND_AXIS,
    y: { label: "Awake (parties)", whole: true },
    series: [
      { name: "correct", points: byRound(execution, ({ awake }) => awake) },
      { name: "corrupt", colour: CORRUPT, points: byRound(execution, ({ corrupt }) => corrupt) },
    ],
  };
}

/**
 * @param {Execution} execution
 * @returns {Chart}
 */
export function delayChart(execution) {
  const unit = execution.timeUnit();
  const points = byRound(execution, ({ slowest }) => (slowest?.delay ?? 0) / unit.size);
  return {
    title: "Slowest message by round",
    mark: "bars",
    x: ROUND_AXIS,
    y: { label: `Delay (${unit.name})`, whole: !execution.data.platform },
    series: [{ name: "the slowest correct message", points }],
    rules: [{ y: execution.data.delta / unit.size, name: "Delta" }],
  };
}
