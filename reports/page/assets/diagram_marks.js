// The marks of a space-time diagram, and its legend.
import { label, shape } from "./dom.js";
import { clipped } from "./format.js";
import { CORRUPT, MUTED, NEUTRAL, valueColour } from "./palette.js";

const LIFELINE_WIDTH = 7;

/**
 * @param {string} value
 * @returns {string}
 */
export function valueSign(value) {
  return value === "bottom" ? "⊥" : clipped(value, 3);
}

/**
 * A stretch of a lane, as thick as its share of awake parties. Sleep is dotted.
 * @param {number} from
 * @param {number} to
 * @param {number} awake
 * @param {string} colour
 * @returns {SVGPathElement}
 */
export function lifeline(from, to, awake, colour) {
  const d = `M${from},0H${to}`;
  if (awake > 0)
    return shape("path", { d, stroke: colour, "stroke-width": 1 + (LIFELINE_WIDTH - 1) * awake });
  return shape("path", { d, stroke: MUTED, "stroke-width": 1.5, "stroke-dasharray": "1.5 4" });
}

/**
 * @param {number} from
 * @param {number} to
 * @returns {SVGPathElement}
 */
export function corruptLifeline(from, to) {
  return shape("path", { d: `M${from},-2H${to}M${from},2H${to}`, stroke: CORRUPT, opacity: 0.55 });
}

/**
 * A step, around the values that it sends. A corrupt party's is square.
 * @param {string[]} values
 * @param {boolean} corrupt
 * @returns {SVGGElement}
 */
export function sendMark(values, corrupt) {
  const text = values.length > 2 ? "…" : values.map(valueSign).join(",");
  const colour = values.length === 1 ? valueColour(values[0]) : MUTED;
  const half = text === "" ? 5 : Math.max(8, 3.2 * text.length + 2);
  const tall = Math.min(half, 8);
  const outline = { stroke: corrupt ? CORRUPT : colour, "stroke-width": 1.5, fill: "white" };
  return shape(
    "g",
    {},
    shape("rect", {
      x: -half,
      y: -tall,
      width: 2 * half,
      height: 2 * tall,
      rx: corrupt ? 1 : tall,
      ...outline,
    }),
    label(0, 0, text, {
      "text-anchor": "middle",
      "font-size": 10,
      "font-weight": 700,
      fill: colour,
    }),
  );
}

/**
 * @param {string} value
 * @param {number} radius
 * @returns {SVGGElement}
 */
export function decisionMark(value, radius = 14) {
  const d = `M0,${-radius}L${radius},0L0,${radius}L${-radius},0Z`;
  return shape(
    "g",
    { class: "decision" },
    shape("path", { d, fill: valueColour(value), stroke: "white", "stroke-width": 1.5 }),
    label(0, 0, valueSign(value), {
      "text-anchor": "middle",
      "font-size": radius * 0.85,
      "font-weight": 700,
      fill: "white",
    }),
  );
}

/** @returns {SVGPathElement} a bolt */
export function corruptionMark() {
  return shape("path", {
    d: "M4,-11L-5,1H-1L-3,11L6,-2H1Z",
    class: "corruption",
    fill: CORRUPT,
    stroke: "white",
  });
}

/** @returns {SVGCircleElement} */
export function quietMark() {
  return shape("circle", { r: 3, fill: MUTED, stroke: "white" });
}

/** @returns {SVGPathElement} */
export function haltMark() {
  return shape("path", { d: "M0,-8V8", stroke: MUTED, "stroke-width": 3 });
}

/**
 * @param {string} d
 * @param {string} colour
 * @param {boolean} corrupt
 * @param {number} strength from 0 to 1
 * @returns {SVGPathElement}
 */
export function messageLines(d, colour, corrupt, strength) {
  return shape("path", {
    d,
    class: corrupt ? "messages corrupt" : "messages",
    fill: "none",
    stroke: corrupt ? CORRUPT : colour,
    "stroke-width": 0.8 + strength,
    "stroke-dasharray": corrupt ? "4 3" : undefined,
    opacity: strength,
  });
}

/**
 * The part of a round over which skewed clocks spread its steps.
 * @param {number} left
 * @param {number} right
 * @param {number} top
 * @param {number} bottom
 * @returns {SVGPathElement}
 */
export function skewMark(left, right, top, bottom) {
  const d = `M${left},${top}H${right}V${bottom}H${left}Z`;
  return shape("path", { d, class: "skew", fill: MUTED, opacity: 0.14 });
}

/**
 * @param {boolean} adaptive whether any party is corrupted during the run
 * @param {boolean} skewed whether the clocks differ
 * @returns {import("./legend.js").LegendEntry[]}
 */
export function diagramKey(adaptive, skewed) {
  /** @type {import("./legend.js").LegendEntry[]} */
  const clocks = skewed ? [[skewMark(-4, 4, -7, 7), "steps, spread by clock skew"]] : [];
  /** @type {import("./legend.js").LegendEntry[]} */
  const moment = adaptive ? [[corruptionMark(), "is corrupted"]] : [];
  return [
    [lifeline(-11, 11, 1, NEUTRAL), "awake"],
    [lifeline(-11, 11, 0.35, NEUTRAL), "some awake"],
    [lifeline(-11, 11, 0, NEUTRAL), "asleep"],
    [corruptLifeline(-11, 11), "corrupt"],
    ...moment,
    [sendMark(["1"], false), "sends 1"],
    [decisionMark("1", 11), "decides 1"],
    [haltMark(), "halts"],
    [messageLines("M-10,6L10,-6", MUTED, false, 0.8), "message"],
    [messageLines("M-10,6L10,-6", MUTED, true, 0.8), "corrupt message"],
    ...clocks,
  ];
}
