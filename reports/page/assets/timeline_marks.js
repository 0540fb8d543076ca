// The marks of an event-driven space-time diagram, each with its meaning. Marks are outlines, so that
// thousands of one sort make a single path.
import { HALO, label, shape } from "./dom.js";
import { keyed } from "./legend.js";
import { CORRUPT, INK, MUTED, NEUTRAL } from "./palette.js";

/** @typedef {Turn["cause"]} Cause */
/** @typedef {(x: number, y: number, r: number) => string} Outline */

/** @type {Outline} */
const discOutline = (x, y, r) =>
  `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;
/** @type {Outline} */
export const diamondOutline = (x, y, r) => `M${x},${y - r}l${r},${r}l${-r},${r}l${-r},${-r}Z`;

/**
 * Of several turns at one instant, the one whose cause comes first here is drawn.
 * @type {Cause[]}
 */
export const TURN_CAUSES = ["adversary", "timer", "quorum", "message", "wake", "start"];

/**
 * @param {Cause} cause
 * @returns {{outline: Outline, fill: string, stroke: string, meaning: string}}
 */
export function turnLook(cause) {
  /** @type {Record<Cause, ReturnType<typeof turnLook>>} */
  const looks = {
    adversary: {
      outline: (x, y, r) => `M${x - r},${y - r}h${2 * r}v${2 * r}h${-2 * r}Z`,
      fill: "white",
      stroke: CORRUPT,
      meaning: "the adversary sends",
    },
    timer: {
      outline: (x, y, r) => `M${x - r},${y - 1.3 * r}h${2 * r}l${-2 * r},${2.6 * r}h${2 * r}Z`,
      fill: "#f0b429",
      stroke: INK,
      meaning: "a timer runs out",
    },
    quorum: {
      outline: (x, y, r) => `M${x},${y - 1.3 * r}l${1.2 * r},${2.2 * r}h${-2.4 * r}Z`,
      fill: INK,
      stroke: INK,
      meaning: "has a quorum",
    },
    message: { outline: discOutline, fill: "white", stroke: INK, meaning: "acts on a message" },
    wake: {
      outline: (x, y, r) => `M${x - r},${y - r}l${2 * r},${r}l${-2 * r},${r}Z`,
      fill: "white",
      stroke: MUTED,
      meaning: "acts on waking",
    },
    start: {
      outline: (x, y, r) => discOutline(x, y, 0.8 * r),
      fill: MUTED,
      stroke: MUTED,
      meaning: "acts at its start",
    },
  };
  return looks[cause];
}

/**
 * @param {Cause} cause
 * @param {string} d
 * @param {number} size of the marks, up to 1
 * @returns {SVGPathElement}
 */
export function turnMarks(cause, d, size = 1) {
  const { fill, stroke, meaning, outline } = turnLook(cause);
  const marks = shape("path", {
    d,
    class: `turns ${cause}`,
    fill,
    stroke,
    "stroke-width": 1.2 * size,
  });
  return keyed(marks, meaning, () => turnMarks(cause, outline(0, 0, 4)));
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number} view
 * @returns {SVGTextElement}
 */
export function viewMark(x, y, view) {
  const look = { class: "view", "font-size": 10, "font-weight": 700, fill: INK, ...HALO };
  const mark = label(x + 4, y - 8, `v${view}`, look);
  return keyed(mark, "enters view 1", () => viewMark(-9, 8, 1));
}

/**
 * @param {string} d
 * @returns {SVGPathElement} where the first party entered a view
 */
export function viewLines(d) {
  const look = { class: "views", stroke: MUTED, "stroke-dasharray": "2 3", fill: "none" };
  return keyed(shape("path", { d, ...look }), "a view's first entry", () => viewLines("M0,-7V7"));
}

/**
 * @param {string} d
 * @returns {SVGPathElement}
 */
export function causeLines(d) {
  const look = { fill: "none", stroke: INK, "stroke-width": 2.2, "stroke-linecap": "round" };
  const lines = shape("path", { d, class: "causes", ...look });
  return keyed(lines, "what led to the turn", () => causeLines("M-10,6L10,-6"));
}

/**
 * @param {string} d
 * @param {number} width
 * @returns {SVGPathElement}
 */
export function awakeLines(d, width = 2.8) {
  const lines = shape("path", { d, stroke: NEUTRAL, "stroke-width": width });
  return keyed(lines, "awake", () => awakeLines("M-11,0H11"));
}
