// The layers of a space-time diagram: heading, messages and lanes.
import * as d3 from "d3";
import {
  corruptionMark,
  corruptLifeline,
  decisionMark,
  haltMark,
  lifeline,
  messageLines,
  quietMark,
  sendMark,
  valueSign,
} from "./diagram_marks.js";
import { label, shape } from "./dom.js";
import { inBitmap } from "./execution.js";
import { clipped, formatNumber } from "./format.js";
import { CORRUPT, GRID, INK, MUTED, NEUTRAL, valueColour } from "./palette.js";

/**
 * The part of an execution that is in sight, and where it is drawn.
 * @typedef {object} Frame
 * @property {import("./cursor.js").Cursor} cursor
 * @property {import("./rows.js").Row[]} rows
 * @property {import("./rows.js").Row} chosenRow
 * @property {number[]} rounds
 * @property {(round: number) => number} x
 * @property {(index: number) => number} y of a row in sight
 * @property {number} right where the last round ends
 * @property {number} bottom
 */

const MOST_ROWS_WITH_ALL_MESSAGES = 9;

/**
 * @param {Frame} frame
 * @param {number} round
 * @returns {SVGGElement} its number, its time, and the kinds of message sent in it
 */
function roundHeading({ cursor, rows, x, bottom }, round) {
  const { execution } = cursor;
  const chosen = round === cursor.round;
  const width = x(1) - x(0);
  const senders = rows.filter((row) => row.cell(round).sent.length > 0);
  const correct = senders.filter((row) => row.cell(round).sent.some((sent) => !sent.corrupt));
  const sent = (correct.length > 0 ? correct : senders).flatMap((row) => row.cell(round).sent);
  const kinds = [...new Set(sent.map(({ kind }) => kind.replace(/^fallback\./, "")))];
  const { slowest, late_waker: lateWaker, lost } = execution.data.rounds[round];
  const late = lateWaker ?? lost ?? (slowest?.delay ?? 0) > execution.data.delta;
  const notes = [...kinds.slice(0, late ? 1 : 2), ...(late ? [lost ? "⚠ lost" : "⚠ late"] : [])];
  const time = formatNumber((round * execution.data.delta) / execution.timeUnit().size);
  return shape(
    "g",
    { transform: `translate(${x(round)},0)`, "text-anchor": "middle" },
    shape("path", { d: `M0,42V${bottom}`, stroke: chosen ? INK : GRID }),
    chosen && shape("rect", { x: -15, y: 22, width: 30, height: 20, rx: 10 }),
    label(0, 32, `${round}`, { "font-weight": 700, fill: chosen ? "white" : INK }),
    ...notes.map((note, line) =>
      label(width / 2, 53 + 12 * line, clipped(note, Math.floor(width / 5.4)), {
        "font-size": 10,
        fill: MUTED,
      }),
    ),
    execution.hasClock() && label(0, bottom + 10, time, { "font-size": 10, fill: MUTED }),
  );
}

/**
 * @param {Frame} frame
 * @returns {SVGGElement}
 */
export function headingLayer(frame) {
  const { cursor, rounds, x, right, bottom } = frame;
  const { execution } = cursor;
  const layer = shape(
    "g",
    {},
    label(8, 32, "Round", { fill: MUTED }),
    label(8, 53, "Messages", { fill: MUTED, "font-size": 10 }),
  );
  if (execution.hasClock()) {
    layer.append(
      label(8, bottom + 10, `Time (${execution.timeUnit().name})`, {
        fill: MUTED,
        "font-size": 10,
      }),
    );
  }
  const start = execution.data.fallback_start;
  if (start !== undefined) {
    const turn = Math.min(Math.max(x(start), x(rounds[0])), right);
    for (const { name, from, to } of [
      { name: "FAST PATH", from: x(rounds[0]), to: turn - 4 },
      { name: "FALLBACK", from: turn, to: right },
    ]) {
      if (to <= from) continue;
      layer.append(
        shape("path", { d: `M${from},17H${to}`, stroke: NEUTRAL }),
        label(from, 8, name, { "font-size": 9, "letter-spacing": 1, fill: MUTED }),
      );
    }
  }
  layer.append(...rounds.map((round) => roundHeading(frame, round)));
  return layer;
}

/**
 * How much a message stands out: most if the chosen party reads it now; 0 if it is not drawn.
 * @param {Frame} frame
 * @param {{round: number, read: number, selective: boolean, to: import("./rows.js").Row}} message
 * @returns {number}
 */
function messageStrength({ cursor, rows, chosenRow }, { round, read, selective, to }) {
  if (read === cursor.round && to === chosenRow) return 0.95;
  const few = rows.length <= MOST_ROWS_WITH_ALL_MESSAGES;
  if (selective) return few ? 0.55 : 0.3;
  if (round === cursor.round) return few ? 0.4 : 0.2;
  return few ? 0.16 : 0;
}

/**
 * Lines that look alike are joined into one path.
 * @param {Frame} frame
 * @returns {SVGGElement}
 */
export function messageLayer(frame) {
  const { rows, rounds, x, y, right } = frame;
  const link = d3.linkHorizontal();
  /** @type {Map<string, Set<string>>} */
  const lines = new Map();
  for (const [round, from] of d3.cross(rounds, d3.range(rows.length))) {
    for (const { value, lag, audience, corrupt } of rows[from].cell(round).sent) {
      rows.forEach((to, index) => {
        if (audience !== null && !to.parties.some((party) => inBitmap(audience, party))) return;
        const read = round + lag;
        const strength = messageStrength(frame, { round, read, selective: audience !== null, to });
        if (strength === 0 || (index === from && lag === 1)) return;
        const look = JSON.stringify([corrupt ? "" : valueColour(value), corrupt, strength]);
        const line = link({
          source: [x(round), y(from)],
          target: [Math.min(x(read), right), y(index)],
        });
        lines.set(look, (lines.get(look) ?? new Set()).add(line ?? ""));
      });
    }
  }
  const paths = [...lines].map(([look, paths]) => {
    /** @type {[string, boolean, number]} */
    const style = JSON.parse(look);
    return messageLines([...paths].join(""), ...style);
  });
  return shape("g", {}, ...paths);
}

/**
 * @param {Frame} frame
 * @param {import("./rows.js").Row} row
 * @param {number} round
 * @returns {SVGElement[]}
 */
function laneStretches({ x }, row, round) {
  if (row.corruptIn(round)) return [corruptLifeline(x(round), x(round + 1))];
  const { spans, halted } = row.cell(round);
  if (halted) return [];
  const { decision } = row;
  const colour =
    decision && decision.round <= round
      ? d3.interpolateRgb(valueColour(decision.value), "white")(0.45)
      : NEUTRAL;
  return spans.map(({ from, to, awake }) =>
    lifeline(x(round + from), x(round + to), awake, colour),
  );
}

/**
 * @param {import("./rows.js").Row} row
 * @param {number} round
 * @returns {SVGElement | null}
 */
function stepMark(row, round) {
  const { sent, acting, halted } = row.cell(round);
  if (halted && acting > 0) return haltMark();
  if (sent.length === 0) return acting > 0 ? quietMark() : null;
  const values = [...new Set(sent.map(({ value }) => value).filter(Boolean))].sort();
  return sendMark(
    values,
    sent.some(({ corrupt }) => corrupt),
  );
}

/**
 * @param {Frame} frame
 * @param {import("./rows.js").Row} row
 * @returns {SVGElement[]} its name on the left, and its outcome on the right
 */
function laneLabels({ right }, row) {
  const { decision } = row;
  const corrupt = row.corrupt || row.corrupted !== undefined;
  const traits = row.traits();
  const labels = [
    label(8, traits ? -6 : 0, row.name(), { "font-weight": 700 }),
    label(8, 8, traits, { "font-size": 10, fill: corrupt ? CORRUPT : MUTED }),
  ];
  if (decision) {
    labels.push(
      label(right + 10, -6, `decides ${valueSign(decision.value)}`, {
        "font-weight": 700,
        fill: valueColour(decision.value),
      }),
      label(right + 10, 8, `in round ${decision.round}`, { "font-size": 10, fill: MUTED }),
    );
  } else if (!corrupt) {
    labels.push(label(right + 10, 0, "undecided", { fill: MUTED }));
  }
  return labels;
}

/**
 * @param {Frame} frame
 * @param {import("./rows.js").Row} row
 * @param {number} index
 * @returns {SVGGElement}
 */
export function laneLayer(frame, row, index) {
  const { cursor, rounds, x, y } = frame;
  const at = (/** @type {number} */ round, /** @type {SVGElement | null} */ mark) =>
    mark && shape("g", { transform: `translate(${x(round)},0)` }, mark);
  const { decision, corrupted } = row;
  // Beside the step's own mark: before it, or after it.
  const beside = (corrupted?.after_step ? 21 : -15) / (x(1) - x(0));
  const decided = decision && rounds.includes(decision.round);
  const chosen = shape("circle", { r: 17, fill: "none", stroke: INK, "stroke-width": 2 });
  return shape(
    "g",
    { class: "lane", transform: `translate(0,${y(index)})` },
    ...laneLabels(frame, row),
    ...rounds.flatMap((round) => laneStretches(frame, row, round)),
    ...rounds.map((round) => at(round, stepMark(row, round))),
    decided && at(decision.time / cursor.execution.data.delta, decisionMark(decision.value)),
    corrupted && rounds.includes(corrupted.round) && at(corrupted.round + beside, corruptionMark()),
    row === frame.chosenRow && at(cursor.round, chosen),
  );
}
