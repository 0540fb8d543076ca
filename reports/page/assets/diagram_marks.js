// The marks of a space-time diagram, each with its meaning.
import * as d3 from "d3";
import { HALO, label, shape } from "./dom.js";
import { clipped } from "./format.js";
import { keyed } from "./legend.js";
import { CORRUPT, HIGHLIGHT, INK, MUTED, NEUTRAL, valueColour } from "./palette.js";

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
 * @param {string} [decided] the value, which colours it
 * @returns {SVGPathElement}
 */
export function lifeline(from, to, awake, decided) {
  const d = `M${from},0H${to}`;
  if (awake === 0) return sleepLines(d);
  const stroke =
    decided === undefined ? NEUTRAL : d3.interpolateRgb(valueColour(decided), "white")(0.45);
  const line = shape("path", { d, stroke, "stroke-width": 1 + (LIFELINE_WIDTH - 1) * awake });
  const some = awake < 1 - 1e-9;
  const meaning = some ? "some awake" : "awake";
  return keyed(line, decided === undefined ? meaning : `${meaning}, decided`, () =>
    lifeline(-11, 11, some ? 0.35 : 1, decided),
  );
}

/**
 * @param {string} d
 * @param {number} width
 * @returns {SVGPathElement}
 */
export function sleepLines(d, width = 1.5) {
  const look = { stroke: MUTED, "stroke-width": width, "stroke-dasharray": "1.5 4" };
  return keyed(shape("path", { d, class: "sleep", ...look }), "asleep", () =>
    sleepLines("M-11,0H11"),
  );
}

/**
 * @param {string} d two lines for each stretch
 * @param {number} width
 * @returns {SVGPathElement}
 */
export function corruptLifelines(d, width = 1) {
  const lines = shape("path", { d, stroke: CORRUPT, "stroke-width": width, opacity: 0.65 });
  return keyed(lines, "corrupt", () => corruptLifelines("M-11,-2H11M-11,2H11"));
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
  const mark = shape(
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
  return keyed(mark, corrupt ? "corrupt, sends" : "sends the value shown", () =>
    sendMark(["1"], corrupt),
  );
}

/**
 * @param {string} value
 * @param {number} radius
 * @returns {SVGGElement}
 */
export function decisionMark(value, radius = 14) {
  const d = `M0,${-radius}L${radius},0L0,${radius}L${-radius},0Z`;
  const mark = shape(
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
  return keyed(mark, `decides ${valueSign(value)}`, () => decisionMark(value, 10));
}

/** @returns {SVGPathElement} a bolt */
export function corruptionMark() {
  const d = "M4,-11L-5,1H-1L-3,11L6,-2H1Z";
  const bolt = shape("path", { d, class: "corruption", fill: CORRUPT, stroke: "white" });
  return keyed(bolt, "is corrupted");
}

/** @returns {SVGCircleElement} */
export function quietMark() {
  return keyed(shape("circle", { r: 3, fill: MUTED, stroke: "white" }), "sends nothing");
}

/**
 * @param {string} d
 * @param {number} size up to 1
 * @returns {SVGPathElement}
 */
export function haltMark(d = "M0,-8V8", size = 1) {
  return keyed(shape("path", { d, stroke: MUTED, "stroke-width": 3 * size }), "halts", haltMark);
}

/**
 * @param {number} cx
 * @param {number} cy
 * @param {number} r
 * @param {string} meaning
 * @returns {SVGCircleElement}
 */
export function chosenRing(cx, cy, r, meaning) {
  const ring = shape("circle", { cx, cy, r, fill: "none", stroke: INK, "stroke-width": 2 });
  return keyed(ring, meaning, () => chosenRing(0, 0, 7, meaning));
}

/**
 * @param {{x?: number, y: number, width: number, height: number}} box
 * @returns {SVGRectElement}
 */
export function chosenLane(box) {
  const stripe = shape("rect", { ...box, rx: 5, fill: HIGHLIGHT, opacity: 0.7 });
  return keyed(stripe, "the chosen lane", () =>
    chosenLane({ x: -11, y: -7, width: 22, height: 14 }),
  );
}

/** @typedef {{colour: string, meaning: string, corrupt?: boolean}} MessageLook */

/** @type {() => MessageLook} */
export const corruptLook = () => ({ colour: CORRUPT, meaning: "corrupt message", corrupt: true });

/**
 * @param {string} value
 * @returns {MessageLook}
 */
export function valueLook(value) {
  const colour = valueColour(value);
  if (colour === MUTED) return { colour, meaning: "message" };
  return { colour, meaning: `message for ${value.length === 1 ? value : "a larger value"}` };
}

/**
 * @param {string} d
 * @param {MessageLook} look
 * @param {number} strength from 0 to 1
 * @returns {SVGPathElement}
 */
export function messageLines(d, look, strength) {
  const lines = shape("path", {
    d,
    class: look.corrupt ? "messages corrupt" : "messages",
    fill: "none",
    stroke: look.colour,
    "stroke-width": 0.8 + strength,
    "stroke-dasharray": look.corrupt ? "4 3" : undefined,
    opacity: strength,
  });
  return keyed(lines, look.meaning, () => messageLines("M-10,6L10,-6", look, 0.9));
}

/**
 * @param {number} x
 * @param {number} y
 * @param {string} text what a corrupt party sends there
 * @returns {SVGTextElement}
 */
export function corruptName(x, y, text) {
  const look = { "font-size": 10, "font-weight": 700, fill: CORRUPT, ...HALO };
  return label(x, y, text, { class: "corrupt-name", ...look });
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
  const strip = shape("path", { d, class: "skew", fill: MUTED, opacity: 0.14 });
  return keyed(strip, "steps, spread by clock skew", () => skewMark(-4, 4, -7, 7));
}
