// The marks of an event-driven space-time diagram, and its legend. Marks are outlines, so that
// thousands of one sort make a single path.
import {
  corruptionMark,
  corruptLifeline,
  decisionMark,
  haltMark,
  lifeline,
  messageLines,
} from "./diagram_marks.js";
import { label, shape } from "./dom.js";
import { CORRUPT, INK, MUTED, NEUTRAL, seriesColour } from "./palette.js";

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
  const { fill, stroke } = turnLook(cause);
  return shape("path", { d, class: `turns ${cause}`, fill, stroke, "stroke-width": 1.2 * size });
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number} view
 * @returns {SVGTextElement}
 */
export function viewMark(x, y, view) {
  const halo = { stroke: "white", "stroke-width": 2.5, "paint-order": "stroke" };
  return label(x + 4, y - 8, `v${view}`, {
    class: "view",
    "font-size": 9,
    "font-weight": 700,
    fill: INK,
    ...halo,
  });
}

/**
 * @param {string} d
 * @returns {SVGPathElement} where the first party entered a view
 */
export function viewLines(d) {
  return shape("path", {
    d,
    class: "views",
    stroke: MUTED,
    "stroke-dasharray": "2 3",
    fill: "none",
  });
}

/**
 * @param {string} d
 * @returns {SVGPathElement}
 */
export function causeLines(d) {
  return shape("path", {
    d,
    class: "causes",
    fill: "none",
    stroke: INK,
    "stroke-width": 2.2,
    "stroke-linecap": "round",
  });
}

/**
 * @param {number} cx
 * @param {number} cy
 * @param {number} r
 * @returns {SVGCircleElement}
 */
export function chosenRing(cx, cy, r) {
  return shape("circle", { cx, cy, r, fill: "none", stroke: INK, "stroke-width": 2 });
}

/**
 * Only what the execution has.
 * @param {import("./timeline.js").Timeline} timeline
 * @param {number[]} kinds
 * @returns {import("./legend.js").LegendEntry[]}
 */
export function timelineKey({ fates, texts, parties }, kinds) {
  const turns = fates.flatMap((fate) => fate.turns);
  const causes = [...TURN_CAUSES].reverse();
  const values = [...new Set(fates.flatMap(({ decision }) => decision?.value ?? []))].slice(0, 4);
  const hasViews = turns.some(({ view }) => view);
  const corrupt = parties.filter((party) => fates[party].corrupt_from !== undefined);
  const slant = "M-10,6L10,-6";
  /** @typedef {[boolean, SVGElement, string]} Candidate */
  /** @type {Candidate[]} */
  const candidates = [
    [true, lifeline(-11, 11, 0.3, NEUTRAL), "awake"],
    [fates.some(({ sleeps }) => sleeps.length > 0), lifeline(-11, 11, 0, NEUTRAL), "asleep"],
    [corrupt.length > 0, corruptLifeline(-11, 11), "corrupt"],
    [fates.some((fate) => fate.corrupt_from), corruptionMark(), "is corrupted"],
    ...causes.map(
      (cause) =>
        /** @type {Candidate} */ ([
          turns.some((turn) => turn.cause === cause),
          turnMarks(cause, turnLook(cause).outline(0, 0, 4)),
          turnLook(cause).meaning,
        ]),
    ),
    [hasViews, viewMark(-9, 8, 1), "enters view 1"],
    [hasViews, viewLines("M0,-7V7"), "a view's first entry"],
    ...values.map(
      (value) => /** @type {Candidate} */ ([true, decisionMark(value, 9), `decides ${value}`]),
    ),
    [turns.some(({ halts }) => halts), haltMark(), "halts"],
    ...kinds.map(
      (kind, index) =>
        /** @type {Candidate} */ ([
          true,
          messageLines(slant, seriesColour(index), false, 0.9),
          texts[kind],
        ]),
    ),
    [
      turns.some(({ cause }) => cause === "adversary"),
      messageLines(slant, MUTED, true, 0.9),
      "corrupt message",
    ],
    [true, chosenRing(0, 0, 7), "the chosen turn"],
    [true, causeLines(slant), "what led to it"],
  ];
  return candidates.filter(([occurs]) => occurs).map(([, sample, meaning]) => [sample, meaning]);
}
