// The marks of the block tree, and its legend.
import { BLOCK_FATES, BRANCHES_SHOWN } from "./block_tree.js";
import { label, shape } from "./dom.js";
import { CORRUPT, INK, MUTED, seriesColour } from "./palette.js";

/** @typedef {import("./block_tree.js").BlockTree} BlockTree */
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
  const { fill, stroke, text: ink } = fateLook(fate);
  const [half, tall] = text ? [14, 9] : [8, 5.5];
  const box = (/** @type {number} */ margin) => ({
    x: -half - margin,
    y: -tall - margin,
    width: 2 * (half + margin),
    height: 2 * (tall + margin),
  });
  const dash = fate === "orphaned" ? "3 2" : undefined;
  return shape(
    "g",
    {},
    corrupt && shape("rect", { ...box(2.5), fill: "white", stroke: CORRUPT, "stroke-width": 1.5 }),
    shape("rect", {
      ...box(0),
      rx: corrupt ? 0 : 5,
      fill,
      stroke,
      "stroke-width": 1.3,
      "stroke-dasharray": dash,
    }),
    label(0, 0, fate === "conflicting" ? `${text}!` : text, {
      "text-anchor": "middle",
      "font-size": text.length > 3 ? 8 : 10,
      "font-weight": 700,
      fill: ink,
    }),
    reorg && reorgMark(half, -tall),
  );
}

/**
 * @param {number} x
 * @param {number} y
 * @returns {SVGPathElement}
 */
function reorgMark(x, y) {
  return shape("path", {
    d: `M${x - 4},${y - 4}l8,8m0,-8l-8,8`,
    stroke: CORRUPT,
    "stroke-width": 2.2,
  });
}

/**
 * @param {string} d
 * @returns {SVGPathElement}
 */
export function conflictLine(d) {
  return shape("path", {
    d,
    class: "conflict",
    fill: "none",
    stroke: CORRUPT,
    "stroke-width": 2,
    "stroke-dasharray": "2 3",
  });
}

/**
 * @param {BlockTree} tree
 * @returns {import("./legend.js").LegendEntry[]}
 */
export function treeKey({ blocks, chain, forks }) {
  /** @typedef {[boolean, SVGElement, string]} Candidate */
  /** @type {Candidate[]} */
  const candidates = [
    ...BLOCK_FATES.map(
      (fate) =>
        /** @type {Candidate} */ ([
          blocks.some((block) => block.fate === fate),
          blockMark({ fate }),
          fateLook(fate).meaning,
        ]),
    ),
    [
      blocks.some(({ corrupt }) => corrupt),
      blockMark({ fate: "pending", corrupt: true }),
      "the adversary's",
    ],
    [
      blocks.some(({ empty }) => empty),
      label(0, 0, "⊥", { "text-anchor": "middle", fill: INK }),
      "empty",
    ],
    [chain.reorgs.length > 0, reorgMark(0, 0), "left by a reorg"],
    [chain.conflict !== undefined, conflictLine("M-10,0H10"), "the conflict"],
    [
      blocks.some(({ branch }) => branch === BRANCHES_SHOWN),
      label(0, 0, "+3", { "text-anchor": "middle" }),
      "further blocks",
    ],
    [
      forks.length > 0,
      shape("path", { d: "M0,-4V4", stroke: MUTED, "stroke-width": 1.5 }),
      "a fork, in the strip",
    ],
    [
      chain.reorgs.length > 0 || chain.conflict !== undefined,
      shape("path", { d: "M0,-9V9", stroke: CORRUPT, "stroke-width": 1.5 }),
      "a reorg or the conflict",
    ],
  ];
  return candidates.filter(([occurs]) => occurs).map(([, sample, meaning]) => [sample, meaning]);
}
