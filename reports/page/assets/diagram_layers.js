// The layers of a space-time diagram: heading, messages and lanes.
import * as d3 from "d3";
import {
  chosenRing,
  corruptionMark,
  corruptLifelines,
  corruptLook,
  corruptName,
  decisionMark,
  haltMark,
  lifeline,
  messageLines,
  quietMark,
  sendMark,
  valueLook,
  valueSign,
} from "./diagram_marks.js";
import { label, shape, textWidth } from "./dom.js";
import { inBitmap } from "./execution.js";
import { clipped, formatNumber } from "./format.js";
import { CORRUPT, GRID, INK, MUTED, NEUTRAL, valueColour } from "./palette.js";
import { groupedBy } from "./rows.js";

/**
 * The part of an execution that is in sight, and where it is drawn.
 * @typedef {object} Frame
 * @property {import("./cursor.js").Cursor} cursor
 * @property {import("./rows.js").Row[]} rows
 * @property {import("./rows.js").Row | undefined} chosenRow none while it is played
 * @property {number[]} rounds
 * @property {(round: number) => number} x
 * @property {(index: number) => number} y of a row in sight
 * @property {number} right where the last round ends
 * @property {number} bottom
 * @property {boolean} terse whether a lane has room for one line of text only
 */

const MOST_ROWS_WITH_ALL_MESSAGES = 9;

/**
 * @param {import("./execution.js").Execution} execution
 * @param {number} round
 * @returns {string[]} a note if a correct message of that round was late or lost
 */
function deliveryTrouble({ data }, round) {
  const { slowest, late_waker: lateWaker, lost } = data.rounds[round];
  if (lost) return ["⚠ lost"];
  return lateWaker || (slowest?.delay ?? 0) > data.delta ? ["⚠ late"] : [];
}

/**
 * @param {Frame} frame
 * @param {number} round
 * @returns {SVGGElement} its number, its time, and the kinds of message sent in it
 */
function roundHeading({ cursor, rows, x, bottom }, round) {
  const { execution } = cursor;
  const chosen = round === cursor.round;
  const width = x(1) - x(0);
  const isPast = cursor.reveals(round);
  const senders = rows.filter((row) => isPast && row.cell(round).sent.length > 0);
  const correct = senders.filter((row) => row.cell(round).sent.some((sent) => !sent.corrupt));
  const sent = (correct.length > 0 ? correct : senders).flatMap((row) => row.cell(round).sent);
  const kinds = [...new Set(sent.map(({ kind }) => kind.replace(/^fallback\./, "")))];
  const trouble = isPast ? deliveryTrouble(execution, round) : [];
  const notes = [...kinds.slice(0, 2 - trouble.length), ...trouble];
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
    { class: "guide" },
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
      if (to - from < 60) continue;
      layer.append(
        shape("path", { d: `M${from},17H${to}`, stroke: NEUTRAL }),
        label(from, 8, name, { "font-size": 10, "letter-spacing": 1, fill: MUTED }),
      );
    }
  }
  layer.append(...rounds.map((round) => roundHeading(frame, round)));
  return layer;
}

/**
 * How much a message stands out: most if the chosen party reads it now; 0 if it is not drawn.
 * @param {Frame} frame
 * @param {{round: number, read: number, selective: boolean, corrupt: boolean, to: import("./rows.js").Row}} message
 * @returns {number}
 */
function messageStrength({ cursor, rows, chosenRow }, { round, read, selective, corrupt, to }) {
  if (read === cursor.round && to === chosenRow) return 0.95;
  const few = rows.length <= MOST_ROWS_WITH_ALL_MESSAGES;
  const [aimed, current, other] = few ? [0.9, 0.4, 0.16] : [0.45, 0.2, 0];
  if (cursor.playing && !selective) return round === cursor.round ? 0.7 : 0.14;
  if (selective) return aimed;
  return round === cursor.round || corrupt ? current : other;
}

/**
 * Lines that look alike are joined into one path.
 * @param {Frame} frame
 * @returns {SVGGElement}
 */
export function messageLayer(frame) {
  const { cursor, rows, x, y, right } = frame;
  const rounds = frame.rounds.filter((round) => cursor.reveals(round));
  const link = d3.linkHorizontal();
  /** @type {Map<string, Set<string>>} */
  const lines = new Map();
  for (const [round, from] of d3.cross(rounds, d3.range(rows.length))) {
    for (const { value, lag, audience, corrupt } of rows[from].cell(round).sent) {
      rows.forEach((to, index) => {
        if (audience !== null && !to.parties.some((party) => inBitmap(audience, party))) return;
        const read = round + lag;
        const selective = audience !== null;
        const strength = messageStrength(frame, { round, read, selective, corrupt, to });
        if (strength === 0 || (index === from && lag === 1)) return;
        const look = JSON.stringify([corrupt ? corruptLook() : valueLook(value), strength]);
        const line = link({
          source: [x(round), y(from)],
          target: [Math.min(x(read), right), y(index)],
        });
        lines.set(look, (lines.get(look) ?? new Set()).add(line ?? ""));
      });
    }
  }
  const paths = [...lines].map(([look, paths]) => {
    /** @type {[import("./diagram_marks.js").MessageLook, number]} */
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
  if (row.corruptIn(round))
    return [corruptLifelines(`M${x(round)},-2H${x(round + 1)}M${x(round)},2H${x(round + 1)}`)];
  const { spans, halted } = row.cell(round);
  if (halted) return [];
  const { decision } = row;
  const decided = decision && decision.round <= round ? decision.value : undefined;
  return spans.map(({ from, to, awake }) =>
    lifeline(x(round + from), x(round + to), awake, decided),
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
 * A fallback's multicasts are many and alike, so they are named in the chosen round only.
 * @param {Frame} frame
 * @param {import("./rows.js").Row} row
 * @param {number} round
 * @returns {import("./execution.js").Sent[]}
 */
function corruptToName({ cursor, rounds }, row, round) {
  if (!rounds.includes(round) || !cursor.reveals(round)) return [];
  const inFallback = round >= (cursor.execution.data.fallback_start ?? Infinity);
  return row
    .cell(round)
    .sent.filter(
      ({ corrupt, audience }) =>
        corrupt && (audience !== null || round === cursor.round || !inFallback),
    );
}

/**
 * @param {Frame} frame
 * @param {import("./rows.js").Row} row
 * @param {number} round
 * @returns {SVGElement | null} what the adversary sends, in as many words as fit
 */
function corruptStepName(frame, row, round) {
  const sent = corruptToName(frame, row, round);
  if (sent.length === 0) return null;
  const isFree = round !== frame.rounds.at(-1) && corruptToName(frame, row, round + 1).length === 0;
  const room = (isFree ? 2 : 1) * (frame.x(1) - frame.x(0)) - 2;
  const kinds = [...groupedBy(sent, ({ kind }) => kind.replace(/^fallback\./, ""))];
  const named = kinds.map(([kind, alike]) =>
    `${kind} ${[...new Set(alike.map(({ value }) => valueSign(value)))].sort().join()}`.trim(),
  );
  const more = kinds.length > 1 ? "…" : "";
  const fitting = [named.join(", "), named[0] + more, kinds[0][0] + more].find(
    (text) => 1.08 * textWidth(text, 10) < room,
  );
  return corruptName(-9, -15, fitting ?? clipped(kinds[0][0], Math.floor(room / 6)));
}

/**
 * @param {Frame} frame
 * @param {import("./rows.js").Row} row
 * @returns {import("./dom.js").Child[]} its name on the left, and its outcome on the right
 */
function laneLabels({ cursor, right, terse }, row) {
  const decision = row.decision && cursor.reveals(row.decision.round) && row.decision;
  const corrupt = row.corrupt || row.corrupted !== undefined;
  const small = { "font-size": 10, fill: MUTED };
  const traits = !terse && row.traits();
  const name = terse ? row.terseName() : row.name();
  return [
    label(8, traits ? -6 : 0, name, { "font-weight": 700, fill: terse && corrupt ? CORRUPT : INK }),
    traits && label(8, 8, traits, { ...small, fill: corrupt ? CORRUPT : MUTED }),
    ...(decision
      ? [
          label(right + 10, terse ? 0 : -6, `decides ${valueSign(decision.value)}`, {
            "font-weight": 700,
            fill: valueColour(decision.value),
          }),
          !terse && label(right + 10, 8, `in round ${decision.round}`, small),
        ]
      : [!corrupt && label(right + 10, 0, "undecided", { fill: MUTED })]),
  ];
}

/**
 * @param {Frame} frame
 * @param {import("./rows.js").Row} row
 * @param {number} index
 * @returns {SVGGElement}
 */
export function laneLayer(frame, row, index) {
  const { cursor, x, y } = frame;
  const rounds = frame.rounds.filter((round) => cursor.reveals(round));
  const at = (/** @type {number} */ round, /** @type {SVGElement | null} */ mark) =>
    mark && shape("g", { transform: `translate(${x(round)},0)` }, mark);
  const { decision, corrupted } = row;
  // Beside the step's own mark: before it, or after it.
  const beside = (corrupted?.after_step ? 21 : -15) / (x(1) - x(0));
  const decided = decision && rounds.includes(decision.round);
  const chosen = chosenRing(0, 0, Math.min(17, (y(1) - y(0)) / 2 + 2), "the chosen step");
  return shape(
    "g",
    { class: "lane", transform: `translate(0,${y(index)})` },
    ...laneLabels(frame, row),
    ...rounds.flatMap((round) => laneStretches(frame, row, round)),
    ...rounds.map((round) => at(round, stepMark(row, round))),
    ...rounds.map((round) => at(round, corruptStepName(frame, row, round))),
    decided && at(decision.time / cursor.execution.data.delta, decisionMark(decision.value)),
    corrupted && rounds.includes(corrupted.round) && at(corrupted.round + beside, corruptionMark()),
    row === frame.chosenRow && at(cursor.round, chosen),
  );
}
