// The space-time diagram: parties against time. It shows the rounds and rows around the cursor.
import * as d3 from "d3";
import { ROWS_SHOWN, within } from "./cursor.js";
import { headingLayer, laneLayer, messageLayer } from "./diagram_layers.js";
import { chosenLane, skewMark } from "./diagram_marks.js";
import { HALO, label, paint, picture, shape, steerablePicture, textWidth } from "./dom.js";
import { bandLayer, faultBands } from "./fault_bands.js";
import { steadyLegend } from "./legend.js";
import { MUTED } from "./palette.js";

/** @typedef {import("./cursor.js").Cursor} Cursor */
/** @typedef {import("./diagram_layers.js").Frame} Frame */
/**
 * @typedef {object} DiagramOptions
 * @property {number} width
 * @property {number} roundsShown at most; fewer if the decisions come early
 * @property {number} [lanesHeight] to squeeze the lanes into, where room is scarce
 * @property {(frame: Frame) => SVGElement[]} [underlay]
 */

const FEWEST_ROUNDS_SHOWN = 8;
const LONGEST_VIOLATION_SHOWN = 22;
/** Of a usual legend, were it one row. */
const LEGEND_LENGTH = 1700;
const DIAGRAM_MARGIN = { left: 146, right: 78, top: 74 };

/**
 * Scrolls only as far as is needed to keep the chosen place, and its neighbours, in sight.
 * @param {number} first
 * @param {number} chosen
 * @param {number} shown
 * @param {number} count
 * @returns {number} the new first
 */
function scrolled(first, chosen, shown, count) {
  return within(Math.max(Math.min(first, chosen - 1), chosen + 2 - shown), count - shown);
}

/**
 * @param {Cursor} cursor
 * @returns {Record<string, () => void>}
 */
function diagramKeys(cursor) {
  return {
    ArrowLeft: () => cursor.moveTo({ round: cursor.round - 1 }),
    ArrowRight: () => cursor.moveTo({ round: cursor.round + 1 }),
    Home: () => cursor.moveTo({ round: 0 }),
    End: () => cursor.moveTo({ round: cursor.execution.lastRound }),
    ArrowUp: () => cursor.moveToRow(cursor.rowIndex() - 1),
    ArrowDown: () => cursor.moveToRow(cursor.rowIndex() + 1),
    PageUp: () => cursor.moveToRow(cursor.rowIndex() - ROWS_SHOWN),
    PageDown: () => cursor.moveToRow(cursor.rowIndex() + ROWS_SHOWN),
  };
}

/**
 * @param {Frame} frame
 * @returns {SVGGElement} a place to click around each step
 */
function clickLayer({ cursor, rows, rounds, x, y }) {
  const [width, height] = [x(1) - x(0), y(1) - y(0)];
  const targets = d3.cross(d3.range(rows.length), rounds, (index, round) => {
    const target = shape("rect", {
      x: x(round) - width / 2,
      y: y(index) - height / 2,
      width,
      height,
      rx: 6,
    });
    Object.assign(target.dataset, { party: rows[index].parties[0], round });
    target.addEventListener("click", () =>
      cursor.moveToRow(cursor.rows.indexOf(rows[index]), round),
    );
    return target;
  });
  return shape("g", { class: "targets guide", fill: "none", "pointer-events": "all" }, ...targets);
}

/**
 * @param {Frame} frame
 * @returns {string} what part of the execution is in sight; empty if all is
 */
function sightNote({ cursor, rows, rounds }) {
  const first = cursor.rows.indexOf(rows[0]) + 1;
  const { round_count: total } = cursor.execution.data;
  return [
    rows.length < cursor.rows.length &&
      `lanes ${first}-${first + rows.length - 1} of ${cursor.rows.length}`,
    !cursor.playing &&
      rounds.length < total &&
      `rounds ${rounds[0]}-${rounds.at(-1)} of 0-${total - 1}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/**
 * @param {Cursor} cursor
 * @param {number} most
 * @returns {number} how many rounds to show: more than `most` if the violation needs them
 */
function roundsInSight({ execution, opening, playing }, most) {
  const roundCount = execution.lastRound + 1;
  if (playing) return Math.min(most, roundCount);
  const lastDecision = d3.max(execution.histories.lanes, (lane) => lane.decision?.round);
  const telling = Math.max(FEWEST_ROUNDS_SHOWN, (lastDecision ?? Infinity) + 2, opening.round + 2);
  const needed = opening.round - opening.since + 2;
  const widened = needed <= LONGEST_VIOLATION_SHOWN ? Math.max(most, needed) : most;
  return Math.min(widened, roundCount, telling);
}

/**
 * @param {Cursor} cursor
 * @param {boolean} terse
 * @returns {number} the width that the lanes' names need
 */
function nameRoom({ rows }, terse) {
  const widths = rows
    .slice(0, ROWS_SHOWN)
    .flatMap((row) =>
      terse
        ? 1.12 * textWidth(row.terseName(), 12)
        : [1.12 * textWidth(row.name(), 12), textWidth(row.traits(), 10)],
    );
  return Math.max(50, ...widths) + 30;
}

/**
 * @param {Cursor} cursor
 * @param {string} title
 * @param {DiagramOptions} options
 * @returns {SVGSVGElement}
 */
export function diagram(cursor, title, { width, roundsShown, lanesHeight, underlay }) {
  const { playing, rowsShown } = cursor;
  const svg = playing
    ? picture(title)
    : steerablePicture(`${title}. The arrow keys choose a lane and a round.`, diagramKeys(cursor));
  const { data } = cursor.execution;
  const bands = faultBands(data, data.delta);
  const skew = (d3.max(data.clock_lags ?? []) ?? 0) / data.delta;
  const roundCount = cursor.execution.lastRound + 1;
  const shown = roundsInSight(cursor, roundsShown);
  const { top } = DIAGRAM_MARGIN;
  const terse = (lanesHeight ?? Infinity) / Math.min(cursor.rows.length, rowsShown) < 34;
  const left = lanesHeight ? nameRoom(cursor, terse) : DIAGRAM_MARGIN.left;
  const right = width - DIAGRAM_MARGIN.right;
  const footer = cursor.execution.hasClock() ? 22 : 6;
  const keyOfMarks = steadyLegend(width, Math.ceil(LEGEND_LENGTH / width));
  let [firstRound, firstRow] = [0, 0];

  cursor.watch(() => {
    const chosen = cursor.rowIndex();
    firstRound = playing
      ? within(cursor.round + 1 - shown, roundCount - shown)
      : scrolled(firstRound, cursor.round, shown, roundCount);
    firstRow = scrolled(firstRow, chosen, rowsShown, cursor.rows.length);
    const rows = cursor.rows.slice(firstRow, firstRow + rowsShown);
    const rowHeight = Math.max(terse ? 25 : 34, Math.min(52, (lanesHeight ?? 280) / rows.length));
    /** @type {Frame} */
    const frame = {
      cursor,
      rows,
      chosenRow: playing ? undefined : cursor.rows[chosen],
      rounds: d3.range(firstRound, firstRound + shown),
      x: (round) => left + ((round - firstRound) * (right - left)) / shown,
      y: (index) => top + (index + 0.5) * rowHeight,
      right,
      terse,
      bottom: top + rows.length * rowHeight,
    };
    const behind = [
      !playing && chosenLane({ y: frame.y(chosen - firstRow - 0.5), width, height: rowHeight }),
      bandLayer(bands, frame.x, [firstRound, firstRound + shown], [top - 4, frame.bottom]),
      ...(skew > 0 ? frame.rounds : []).map((round) =>
        skewMark(frame.x(round), frame.x(round + skew), top - 4, frame.bottom),
      ),
      ...(underlay?.(frame) ?? []),
    ];
    const messages = messageLayer(frame);
    const lanes = rows.map((row, index) => laneLayer(frame, row, index));
    const key = keyOfMarks([...lanes, messages, ...behind], frame.bottom + footer);
    paint(svg, width, frame.bottom + footer + key.height, [
      ...behind,
      headingLayer(frame),
      messages,
      ...lanes,
      label(width - 4, 8, sightNote(frame), {
        "font-size": 10,
        fill: MUTED,
        "text-anchor": "end",
        ...HALO,
      }),
      key.drawing,
      !playing && clickLayer(frame),
    ]);
  });
  return svg;
}
