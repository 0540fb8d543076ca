// The block tree: the slots around the chosen block, over a strip that shows the whole run.
import * as d3 from "d3";
import {
  blockMark,
  chosenBlockMark,
  conflictLine,
  parentLine,
  sightFrame,
  signMark,
  stripTicks,
} from "./block_marks.js";
import { BRANCHES_SHOWN } from "./block_tree.js";
import { within } from "./cursor.js";
import { label, paint, picture, shape, steerablePicture } from "./dom.js";
import { bandLayer, faultBands } from "./fault_bands.js";
import { capitalized, formatNumber } from "./format.js";
import { steadyLegend } from "./legend.js";
import { GRID, INK, MUTED } from "./palette.js";
import { isPresenting } from "./presentation.js";

/** @typedef {import("./block_tree.js").BlockTree} BlockTree */
/** @typedef {import("./block_tree.js").TreeBlock} TreeBlock */

const TREE_BOX = { width: 940, left: 58, right: 930, top: 34, height: 230, columns: 22 };
const PROJECTED_TREE_BOX = { width: 560, left: 44, right: 552, top: 34, height: 190, columns: 12 };

/** @returns {typeof TREE_BOX} */
function treeBox() {
  return isPresenting() ? PROJECTED_TREE_BOX : TREE_BOX;
}

/**
 * @param {BlockTree} tree
 * @param {number} y
 * @returns {{drawing: SVGGElement, x: (column: number) => number}} a click on it goes to that slot
 */
function runStrip(tree, y) {
  const { left, right } = treeBox();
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
    class: "picker guide",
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
      { "pointer-events": "none" },
      ...stripTicks(ticks(tree.forks, 4), ticks(troubled, 9)),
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
  const { left, right, columns } = treeBox();
  const step = (right - left) / columns;
  const lines = [...blocks]
    .sort((a, b) => b.branch - a.branch)
    .map((block) => {
      const [x, y] = spot(block);
      const [fromX, fromY] = block.parent ? spot(block.parent) : [x, y];
      const bend = Math.min(fromX + step, x);
      const middle = (fromX + bend) / 2;
      return parentLine(
        `M${fromX},${fromY}C${middle},${fromY} ${middle},${y} ${bend},${y}H${x}`,
        block,
      );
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
  const { width, left, right, top, height, columns: shown } = treeBox();
  const playing = isPresenting();
  const svg = playing
    ? picture(title)
    : steerablePicture(`${title}. The arrow keys choose a block.`, {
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
  const keyOfMarks = steadyLegend(width, playing ? 3 : 2);
  const step = (right - left) / shown;
  let first = -Infinity;

  tree.watch(() => {
    const { chosen, columns } = tree;
    const isInSight = chosen.column >= first && chosen.column < first + shown;
    first = within(
      isInSight ? first : Math.min(chosen.column - Math.floor(shown / 3), tree.rivalColumn(shown)),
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
        shape("path", { class: "guide", d: `M0,${top - 8}V${bottom - 14}`, stroke: GRID }),
        label(
          0,
          14,
          slot < 0 ? "start" : `${slot}`,
          column === chosen.column ? { "font-weight": 700, fill: INK } : {},
        ),
        hidden > 0 && signMark(label(0, bottom - 7, `+${hidden}`), "further blocks"),
      );
    });
    const marks = drawn.map((block) => {
      const text = block.empty ? "⊥" : `${block.height === 0 ? "G" : block.proposer}`;
      const mark = shape(
        "g",
        { class: `block ${block.fate}`, transform: `translate(${spot(block).join()})` },
        shape("title", {}, capitalized(tree.nameOf(block))),
        block === chosen && !playing && chosenBlockMark(),
        blockMark(block, text),
      );
      mark.addEventListener("click", () => tree.choose(block));
      return mark;
    });
    const frame = {
      x: strip.x(first),
      width: Math.max(strip.x(first + visible.length) - strip.x(first), 3),
    };
    const lines = parentLines(tree, [...drawn, ...leaving], spot);
    const layers = [
      bandLayer(
        bands,
        (column) => x(column - 0.5),
        [first, first + visible.length],
        [top - 10, bottom - 12],
      ),
      ...headings,
      shape("g", { "clip-path": "url(#in-sight)" }, ...lines),
      ...marks,
      strip.drawing,
      sightFrame({ ...frame, y: bottom + 9, height: 22 }),
    ];
    const key = keyOfMarks([...marks, ...layers], bottom + 48);
    const edges = shape("rect", { x: left - 8, width: right - left + 16, height: bottom + 8 });
    paint(svg, width, bottom + 48 + key.height, [
      shape("clipPath", { id: "in-sight" }, edges),
      label(4, 14, capitalized(tree.chain.slot_word), { "font-size": 10, fill: MUTED }),
      ...layers,
      key.drawing,
    ]);
  });
  return svg;
}
