// The marks of the block tree, each with its meaning.
import { label, shape } from "./dom.js";
import { keyed } from "./legend.js";
import { CORRUPT, HIGHLIGHT, INK, MUTED, NEUTRAL, seriesColour } from "./palette.js";

/** @typedef {import("./block_tree.js").TreeBlock} TreeBlock */

/**
 * @param {TreeBlock["fate"]} fate
 * @returns {{fill: string, stroke: string, text: string, meaning: string}}
 */
export function fateLook(fate) {
  return {
    confirmed: {
      fill: seriesColour(0),
      stroke: seriesColour(0),
      text: "white",
      meaning: "confirmed",
    },
    pending: { fill: "white", stroke: seriesColour(0), text: INK, meaning: "not confirmed yet" },
    orphaned: { fill: "#f0f2f5", stroke: MUTED, text: MUTED, meaning: "orphaned" },
    conflicting: {
      fill: CORRUPT,
      stroke: CORRUPT,
      text: "white",
      meaning: "confirmed against the log",
    },
  }[fate];
}

/**
 * The adversary's has sharp corners and a second outline.
 * @param {Pick<TreeBlock, "fate"> & Partial<TreeBlock>} block
 * @param {string} text
 * @returns {SVGGElement}
 */
export function blockMark({ fate, corrupt, reorg }, text = "") {
  const { fill, stroke, text: ink, meaning } = fateLook(fate);
  const [half, tall] = text ? [14, 9] : [8, 5.5];
  const box = (/** @type {number} */ margin) => ({
    x: -half - margin,
    y: -tall - margin,
    width: 2 * (half + margin),
    height: 2 * (tall + margin),
  });
  const dash = fate === "orphaned" ? "3 2" : undefined;
  const outline = { fill, stroke, "stroke-width": 1.3, "stroke-dasharray": dash };
  const body = shape("rect", { ...box(0), rx: corrupt ? 0 : 5, ...outline });
  const rim = shape("rect", { ...box(2.5), fill: "white", stroke: CORRUPT, "stroke-width": 1.5 });
  const name = label(0, 0, fate === "conflicting" ? `${text}!` : text, {
    "text-anchor": "middle",
    "font-size": text.length > 3 ? 8 : 10,
    "font-weight": 700,
    fill: ink,
  });
  const signMeaning = { "⊥": "empty", G: "genesis" }[text];
  return shape(
    "g",
    {},
    corrupt && keyed(rim, "the adversary's", () => blockMark({ fate: "pending", corrupt })),
    keyed(body, meaning, () => blockMark({ fate })),
    signMeaning ? signMark(name, signMeaning) : name,
    reorg && reorgMark(half, -tall),
  );
}

/**
 * @param {SVGTextElement} sign
 * @param {string} meaning
 * @returns {SVGTextElement}
 */
export function signMark(sign, meaning) {
  const look = { "text-anchor": "middle", "font-weight": 700, fill: INK };
  return keyed(sign, meaning, () => label(0, 0, sign.textContent ?? "", look));
}

/**
 * @param {number} x
 * @param {number} y
 * @returns {SVGPathElement}
 */
function reorgMark(x, y) {
  const d = `M${x - 4},${y - 4}l8,8m0,-8l-8,8`;
  const cross = shape("path", { d, stroke: CORRUPT, "stroke-width": 2.2 });
  return keyed(cross, "left by a reorg", () => reorgMark(0, 0));
}

/**
 * @param {string} d
 * @param {string} meaning
 * @param {import("./dom.js").Attributes} look
 * @param {string} sample
 * @returns {SVGPathElement}
 */
function treeLine(d, meaning, look, sample = "M-10,0H10") {
  const line = (/** @type {string} */ path) => shape("path", { d: path, fill: "none", ...look });
  return keyed(line(d), meaning, () => line(sample));
}

/**
 * @param {string} d
 * @param {TreeBlock} block
 * @returns {SVGPathElement}
 */
export function parentLine(d, { fate, branch }) {
  return treeLine(d, "to its parent", {
    stroke: fate === "orphaned" ? NEUTRAL : fateLook(fate).stroke,
    "stroke-width": branch === 0 ? 2.5 : 1.5,
  });
}

/**
 * @param {string} d
 * @returns {SVGPathElement}
 */
export function conflictLine(d) {
  const look = { class: "conflict", stroke: CORRUPT, "stroke-width": 2, "stroke-dasharray": "2 3" };
  return treeLine(d, "the conflict", look);
}

/**
 * @param {string} forks
 * @param {string} troubles
 * @returns {SVGPathElement[]}
 */
export function stripTicks(forks, troubles) {
  return [
    treeLine(forks, "a fork, in the strip", { stroke: MUTED, "stroke-width": 1.5 }, "M0,-4V4"),
    treeLine(troubles, "a reorg or conflict", { stroke: CORRUPT, "stroke-width": 1.5 }, "M0,-9V9"),
  ];
}

/**
 * @param {{x: number, y: number, width: number, height: number}} box
 * @returns {SVGRectElement} the part of the strip that the tree shows
 */
export function sightFrame(box) {
  const frame = shape("rect", { ...box, rx: 3, fill: "none", stroke: INK, "stroke-width": 1.5 });
  return keyed(frame, "in sight", () => sightFrame({ x: -8, y: -6, width: 16, height: 12 }));
}

/**
 * @param {number} size up to 1
 * @returns {SVGRectElement}
 */
export function chosenBlockMark(size = 1) {
  const box = { x: -19 * size, y: -14 * size, width: 38 * size, height: 28 * size, rx: 8 * size };
  const mark = shape("rect", { ...box, fill: HIGHLIGHT, stroke: INK, "stroke-width": 2 });
  return keyed(mark, "the chosen block", () => chosenBlockMark(0.5));
}
