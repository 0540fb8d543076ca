// The block tree: the slots around the chosen block, over a strip that shows the whole run.
import * as d3 from "d3";
import { blockMark, conflictLine, fateLook, treeKey } from "./block_marks.js";
import { BRANCHES_SHOWN } from "./block_tree.js";
import { within } from "./cursor.js";
import { label, paint, shape, steerablePicture } from "./dom.js";
import { bandKey, bandLayer, faultBands } from "./fault_bands.js";
import { capitalized, formatNumber } from "./format.js";
import { legend } from "./legend.js";
import { CORRUPT, GRID, HIGHLIGHT, INK, MUTED, NEUTRAL } from "./palette.js";

/** @typedef {import("./block_tree.js").BlockTree} BlockTree */
/** @typedef {import("./block_tree.js").TreeBlock} TreeBlock */

const TREE_BOX = { width: 940, left: 58, right: 930, top: 34, height: 250, columns: 22 };

/**
 * @param {BlockTree} tree
 * @param {number} y
 * @returns {{drawing: SVGGElement, x: (column: number) => number}} a click on it goes to that slot
 */
function runStrip(tree, y) {
  const { left, right } = TREE_BOX;
  const { columns, blocks, chain } = tree;
  const x = (/** @type {number} */ column) => left + ((right - left) * column) / columns.length;
  const ticks = (/** @type {TreeBlock[]} */ some, /** @type {number} */ half) =>
    [...new Set(some.map(({ column }) => Math.round(x(column + 0.5))))]
      .map((at) => `M${at},${y - half}v${2 * half}`)
      .join("");
  const troubled = [...chain.reorgs, ...(chain.conflict ?? [])].flatMap(
    ([place]) => blocks[place] ?? [],
  );
  const area = shape("rect", {
    class: "picker",
    x: left,
    y: y - 9,
    width: right - left,
    height: 18,
    rx: 4,
    fill: "#f0f2f5",
  });
  area.addEventListener("click", (event) => {
    const box = area.getBoundingClientRect();
    tree.moveToColumn(Math.floor(((event.clientX - box.left) / box.width) * columns.length));
  });
  const small = { "font-size": 10, fill: MUTED };
  const drawing = shape(
    "g",
    {},
    area,
    shape(
      "g",
      { "pointer-events": "none", "stroke-width": 1.5 },
      shape("path", { d: ticks(tree.forks, 4), stroke: MUTED }),
      shape("path", { d: ticks(troubled, 9), stroke: CORRUPT }),
    ),
    label(4, y, "Run", small),
    label(left, y + 18, formatNumber(Math.max(blocks[0].slot, 0)), small),
    label(right, y + 18, formatNumber(Math.max(blocks.at(-1)?.slot ?? 0, 0)), {
      ...small,
      "text-anchor": "end",
    }),
  );
  return { drawing, x };
}

/**
 * @param {BlockTree} tree
 * @param {TreeBlock[]} blocks
 * @param {(block: TreeBlock) => [number, number]} spot
 * @returns {SVGElement[]} a line from each to its parent, the main chain's on top
 */
function parentLines(tree, blocks, spot) {
  const step = (TREE_BOX.right - TREE_BOX.left) / TREE_BOX.columns;
  const lines = [...blocks]
    .sort((a, b) => b.branch - a.branch)
    .map((block) => {
      const [x, y] = spot(block);
      const [fromX, fromY] = block.parent ? spot(block.parent) : [x, y];
      const bend = Math.min(fromX + step, x);
      const middle = (fromX + bend) / 2;
      return shape("path", {
        d: `M${fromX},${fromY}C${middle},${fromY} ${middle},${y} ${bend},${y}H${x}`,
        fill: "none",
        stroke: block.fate === "orphaned" ? NEUTRAL : fateLook(block.fate).stroke,
        "stroke-width": block.branch === 0 ? 2.5 : 1.5,
      });
    });
  const rivals = (tree.chain.conflict ?? []).flatMap(([place]) => tree.blocks[place] ?? []);
  return rivals.length === 2 ? [...lines, conflictLine(`M${rivals.map(spot).join("L")}`)] : lines;
}

/**
 * @param {BlockTree} tree
 * @returns {import("./fault_bands.js").Band[]} over the slots whose first block was made in them
 */
function bandsByColumn({ data, columns }) {
  const made = columns.map((blocks) => d3.min(blocks, (block) => block.made) ?? 0);
  return faultBands(data).map((band) => ({
    ...band,
    from: d3.bisectLeft(made, band.from),
    to: d3.bisectLeft(made, band.to),
  }));
}

/**
 * @param {BlockTree} tree
 * @param {string} title
 * @returns {SVGSVGElement}
 */
export function blockTreeDiagram(tree, title) {
  const { width, left, right, top, height, columns: shown } = TREE_BOX;
  const svg = steerablePicture(`${title}. The arrow keys choose a block.`, {
    ArrowLeft: () => tree.moveToColumn(tree.chosen.column - 1),
    ArrowRight: () => tree.moveToColumn(tree.chosen.column + 1),
    ArrowUp: () => tree.moveInColumn(-1),
    ArrowDown: () => tree.moveInColumn(1),
    PageUp: () => tree.moveToColumn(tree.chosen.column - shown),
    PageDown: () => tree.moveToColumn(tree.chosen.column + shown),
    Home: () => tree.moveToColumn(0),
    End: () => tree.moveToColumn(Infinity),
  });
  const bottom = top + height + 14;
  const strip = runStrip(tree, bottom + 20);
  const bands = bandsByColumn(tree);
  const key = legend([...treeKey(tree), ...bandKey(bands)], bottom + 48, width);
  const step = (right - left) / shown;
  let first = -Infinity;

  tree.watch(() => {
    const { chosen, columns } = tree;
    const isInSight = chosen.column >= first && chosen.column < first + shown;
    first = within(
      isInSight ? first : chosen.column - Math.floor(shown / 3),
      columns.length - shown,
    );
    const visible = columns.slice(first, first + shown);
    const x = (/** @type {number} */ column) => left + (column - first + 0.5) * step;
    const widest = Math.min(
      d3.max(visible.flat(), ({ branch }) => branch) ?? 0,
      BRANCHES_SHOWN - 1,
    );
    const rowHeight = Math.min(52, height / (2 * Math.ceil(widest / 2) + 1));
    /** @type {(block: TreeBlock) => [number, number]} */
    const spot = ({ column, branch }) => {
      const side = Math.ceil(branch / 2) * (branch % 2 === 1 ? 1 : -1);
      return [
        x(column),
        branch === BRANCHES_SHOWN ? bottom - 7 : top + height / 2 + side * rowHeight,
      ];
    };
    const isDrawn = (/** @type {TreeBlock} */ block) =>
      block.branch < BRANCHES_SHOWN || block === chosen;
    const drawn = visible.flat().filter(isDrawn);
    const leaving = columns
      .slice(first + shown, first + 3 * shown)
      .flat()
      .filter((block) => isDrawn(block) && (block.parent?.column ?? Infinity) < first + shown);
    const headings = visible.map((blocks) => {
      const { column, slot } = blocks[0];
      const hidden = blocks.filter((block) => !isDrawn(block)).length;
      return shape(
        "g",
        {
          transform: `translate(${x(column)},0)`,
          "text-anchor": "middle",
          "font-size": 10,
          fill: MUTED,
        },
        shape("path", { d: `M0,${top - 8}V${bottom - 14}`, stroke: GRID }),
        label(
          0,
          14,
          slot < 0 ? "start" : `${slot}`,
          column === chosen.column ? { "font-weight": 700, fill: INK } : {},
        ),
        hidden > 0 && label(0, bottom - 7, `+${hidden}`),
      );
    });
    const marks = drawn.map((block) => {
      const text = block.empty ? "⊥" : `${block.height === 0 ? "G" : block.proposer}`;
      const mark = shape(
        "g",
        { class: `block ${block.fate}`, transform: `translate(${spot(block).join()})` },
        shape("title", {}, capitalized(tree.nameOf(block))),
        block === chosen &&
          shape("rect", {
            x: -19,
            y: -14,
            width: 38,
            height: 28,
            rx: 8,
            fill: HIGHLIGHT,
            stroke: INK,
            "stroke-width": 2,
          }),
        blockMark(block, text),
      );
      mark.addEventListener("click", () => tree.choose(block));
      return mark;
    });
    const frame = {
      x: strip.x(first),
      width: Math.max(strip.x(first + visible.length) - strip.x(first), 3),
    };
    paint(svg, width, bottom + 48 + key.height, [
      shape(
        "clipPath",
        { id: "in-sight" },
        shape("rect", { x: left - 8, width: right - left + 16, height: bottom + 8 }),
      ),
      label(4, 14, capitalized(tree.chain.slot_word), { "font-size": 10, fill: MUTED }),
      bandLayer(
        bands,
        (column) => x(column - 0.5),
        [first, first + visible.length],
        [top - 10, bottom - 12],
      ),
      ...headings,
      shape(
        "g",
        { "clip-path": "url(#in-sight)" },
        ...parentLines(tree, [...drawn, ...leaving], spot),
      ),
      ...marks,
      strip.drawing,
      shape("rect", {
        ...frame,
        y: bottom + 9,
        height: 22,
        rx: 3,
        fill: "none",
        stroke: INK,
        "stroke-width": 1.5,
      }),
      key.drawing,
    ]);
  });
  return svg;
}
