// The space-time diagram: parties against time. It shows the rounds and rows around the cursor.
import * as d3 from "d3";
import { ROWS_SHOWN, within } from "./cursor.js";
import { headingLayer, laneLayer, messageLayer } from "./diagram_layers.js";
import { diagramKey, skewMark } from "./diagram_marks.js";
import { label, paint, shape, steerablePicture } from "./dom.js";
import { bandKey, bandLayer, faultBands } from "./fault_bands.js";
import { legend } from "./legend.js";
import { HIGHLIGHT, MUTED } from "./palette.js";

/** @typedef {import("./cursor.js").Cursor} Cursor */
/** @typedef {import("./diagram_layers.js").Frame} Frame */
/**
 * @typedef {object} DiagramOptions
 * @property {number} width
 * @property {number} roundsShown at most; fewer if the decisions come early
 * @property {(frame: Frame) => SVGElement[]} [underlay]
 */

const FEWEST_ROUNDS_SHOWN = 8;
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
  return shape("g", { class: "targets", fill: "none", "pointer-events": "all" }, ...targets);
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
    rounds.length < total && `rounds ${rounds[0]}-${rounds.at(-1)} of 0-${total - 1}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/**
 * @param {Cursor} cursor
 * @param {string} title
 * @param {DiagramOptions} options
 * @returns {SVGSVGElement}
 */
export function diagram(cursor, title, { width, roundsShown, underlay }) {
  const svg = steerablePicture(
    `${title}. The arrow keys choose a lane and a round.`,
    diagramKeys(cursor),
  );
  const { data } = cursor.execution;
  const bands = faultBands(data, data.delta);
  const skew = (d3.max(data.clock_lags ?? []) ?? 0) / data.delta;
  const roundCount = cursor.execution.lastRound + 1;
  const lastDecision = d3.max(cursor.execution.histories.lanes, (lane) => lane.decision?.round);
  const telling = Math.max(FEWEST_ROUNDS_SHOWN, (lastDecision ?? Infinity) + 2);
  const shown = Math.min(roundsShown, roundCount, telling);
  const adaptive = cursor.execution.histories.lanes.some((lane) => lane.corrupted);
  const right = width - DIAGRAM_MARGIN.right;
  let [firstRound, firstRow] = [0, 0];

  cursor.watch(() => {
    const chosen = cursor.rowIndex();
    firstRound = scrolled(firstRound, cursor.round, shown, roundCount);
    firstRow = scrolled(firstRow, chosen, ROWS_SHOWN, cursor.rows.length);
    const rows = cursor.rows.slice(firstRow, firstRow + ROWS_SHOWN);
    const rowHeight = Math.max(36, Math.min(52, 310 / rows.length));
    /** @type {Frame} */
    const frame = {
      cursor,
      rows,
      chosenRow: cursor.rows[chosen],
      rounds: d3.range(firstRound, firstRound + shown),
      x: (round) =>
        DIAGRAM_MARGIN.left + ((round - firstRound) * (right - DIAGRAM_MARGIN.left)) / shown,
      y: (index) => DIAGRAM_MARGIN.top + (index + 0.5) * rowHeight,
      right,
      bottom: DIAGRAM_MARGIN.top + rows.length * rowHeight,
    };
    const key = legend(
      [...diagramKey(adaptive, skew > 0), ...bandKey(bands)],
      frame.bottom + 26,
      width,
    );
    const band = { y: frame.y(chosen - firstRow - 0.5), width, height: rowHeight, rx: 6 };
    paint(svg, width, frame.bottom + 26 + key.height, [
      shape("rect", { ...band, fill: HIGHLIGHT, opacity: 0.55 }),
      bandLayer(
        bands,
        frame.x,
        [firstRound, firstRound + shown],
        [DIAGRAM_MARGIN.top - 4, frame.bottom],
      ),
      ...(skew > 0 ? frame.rounds : []).map((round) =>
        skewMark(frame.x(round), frame.x(round + skew), DIAGRAM_MARGIN.top - 4, frame.bottom),
      ),
      ...(underlay?.(frame) ?? []),
      headingLayer(frame),
      messageLayer(frame),
      ...rows.map((row, index) => laneLayer(frame, row, index)),
      label(width - 4, 8, sightNote(frame), { "font-size": 10, fill: MUTED, "text-anchor": "end" }),
      key.drawing,
      clickLayer(frame),
    ]);
  });
  return svg;
}
